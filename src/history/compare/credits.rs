//! Who did each thing that happened between two versions.

use std::ops::Range;

use super::Restored;
use crate::format::{Anchor, Annotation, Body, Extent, Note};
use crate::history::{Characters, IdChange, Past};
use crate::id::{Author, Id, Ids};
use crate::style::Style;

#[derive(Clone, PartialEq, Eq)]
pub struct Credit {
    pub author: Author,
    pub restored: Option<Restored>,
}

pub struct Credits<'a> {
    /// The author where nothing else tells, as when only one person edited.
    pub usual_author: Author,
    past: &'a Past<'a>,
    ids: Option<&'a IdChange>,
    /// The notes of the restores between the two.
    restores: Vec<&'a Annotation>,
    /// Who made the newest change of a mark, and of a field.
    formatters: [Option<&'a Author>; 2],
}

impl<'a> Credits<'a> {
    pub fn new(past: &'a Past<'a>, ids: Option<&'a IdChange>, sole_author: Option<&Author>) -> Credits<'a> {
        let annotated = past.annotated(ids);
        let newest = |is_wanted: fn(&Annotation) -> bool| {
            let wanted = annotated.iter().filter(|(annotation, _)| is_wanted(annotation));
            wanted.max_by_key(|(annotation, _)| annotation.id.rank()).map(|(_, author)| *author)
        };
        let is_restore =
            |each: &&Annotation| matches!(each.body, Body::Note { note: Note::Restored { .. }, .. });
        Credits {
            usual_author: sole_author.cloned().unwrap_or_default(),
            past,
            ids,
            restores: annotated.iter().map(|(annotation, _)| *annotation).filter(is_restore).collect(),
            formatters: [newest(Annotation::is_mark), newest(|annotation| annotation.field().is_some())],
        }
    }

    pub fn has_restore(&self) -> bool {
        !self.restores.is_empty()
    }

    /// The parts of one of the versions that the other lacks.
    pub fn of_text(&self, characters: &[Characters], is_newer: bool) -> Vec<(Range<usize>, Credit)> {
        let mut credits = Vec::new();
        let Some(IdChange { added, switched }) = self.ids else { return credits };
        for part in characters {
            let mut start = part.range.start;
            for (ids, is_added) in added.divide(part.ids) {
                for (ids, is_switched) in switched.divide(ids) {
                    let credit = match (is_added, is_switched && is_newer) {
                        (true, _) => Some(Credit { author: part.author.clone(), restored: None }),
                        (_, true) => Some(self.of_revival(ids.first, part)),
                        _ => is_switched.then(|| Credit { author: part.hidden_by.clone(), restored: None }),
                    };
                    credits.extend(credit.map(|credit| (start..start + ids.len, credit)));
                    start += ids.len;
                }
            }
        }
        credits
    }

    /// Who changed the marks on a character from the first style to the second.
    pub fn of_marks(&self, character: Option<Id>, styles: &[Style; 2]) -> Author {
        let marks = self.past.state.zip(character).into_iter().flat_map(|((sequence, annotations), id)| {
            let meeting = annotations.marks_meeting(sequence, Extent::around(Ids { first: id, len: 1 }));
            meeting.filter(move |mark| self.covers(mark, id))
        });
        self.of_newest(&mut { marks }, styles, self.formatters[0])
    }

    /// The same for its fields.
    pub fn of_fields(&self, character: Option<Id>, records: &[Style; 2]) -> Author {
        let on_it =
            self.past.state.zip(character).into_iter().flat_map(|((_, annotations), id)| annotations.on(id));
        self.of_newest(
            &mut on_it.filter(|annotation| annotation.field().is_some()),
            records,
            self.formatters[1],
        )
    }

    /// The same for a property.
    pub fn of_property(&self, values: &[Style; 2]) -> Author {
        let all = self.past.state.into_iter().flat_map(|(_, annotations)| annotations.property_values());
        self.of_newest(&mut { all }, values, None)
    }

    /// Whoever added or switched the newest of the candidates whose key differs. A line may have its block from
    /// another line's fields, and then it is `otherwise`.
    fn of_newest(
        &self,
        candidates: &mut dyn Iterator<Item = &Annotation>,
        [old, new]: &[Style; 2],
        otherwise: Option<&Author>,
    ) -> Author {
        let changed = candidates.filter_map(|annotation| {
            let (ids, key) = (self.ids?, &annotation.attribute()?.key);
            let [before, after] = [old, new]
                .map(|style| style.attributes().find(|shown| shown.key == *key).map(|shown| &shown.value));
            let is_added = ids.added.contains(annotation.id);
            let author = if is_added { &annotation.author } else { &annotation.switched_by };
            (before != after && (is_added || ids.switched.contains(annotation.id)))
                .then_some((annotation.id.rank(), author))
        });
        let author = changed.max_by_key(|(rank, _)| *rank).map(|(_, author)| author).or(otherwise);
        author.filter(|author| author.is_named()).unwrap_or(&self.usual_author).clone()
    }

    /// Without a restore, it was an undo, and only whoever deleted text can undo that.
    fn of_revival(&self, id: Id, part: &Characters) -> Credit {
        let restore =
            self.restores.iter().filter(|note| self.covers(note, id)).max_by_key(|note| note.id.rank());
        let (author, from) = match restore {
            Some(Annotation { author, body: Body::Note { note: Note::Restored { from }, .. }, .. }) => {
                (author, Some(*from))
            }
            _ if self.usual_author.is_named() => (&self.usual_author, None),
            _ => (&part.hidden_by, None),
        };
        Credit { author: author.clone(), restored: Some(Restored { writer: part.author.clone(), from }) }
    }

    fn covers(&self, annotation: &Annotation, character: Id) -> bool {
        self.past.state.zip(annotation.extent()).is_some_and(|((sequence, _), extent)| {
            let [start, end] = extent.anchors().map(|anchor| anchor.position(sequence));
            (start..end).contains(&Anchor::StartOf(character).position(sequence))
        })
    }
}
