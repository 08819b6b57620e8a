//! The replicated record of every mark, span, block and embed.
//! Like characters, they are switched off, never removed.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, btree_set};
use std::rc::Rc;

use super::overlaps::Overlaps;
use super::{Anchor, Extent};
use crate::error::{Result, verify};
use crate::id::{Author, Id, Ids};
use crate::limits::MAX_KEYS;
use crate::sequence::{Generation, Sequence};
use crate::structure::{Reason, Scope};
use crate::style::{Attribute, Claim, Style};
use crate::text::is_surrogate;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Annotation {
    pub id: Id,
    /// Raised by an undo, a redo or a span's removal.
    pub generation: Generation,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    /// Of the marks that cover a character, the greatest id wins each key.
    Mark { extent: Extent, attribute: Rc<Attribute> },
    /// A point never covered text, so it does not count as deleted for being empty.
    Span { extent: Extent, is_point: bool },
    /// The greatest id wins each key. It may arrive before its span.
    SpanAttribute { span: Id, attribute: Rc<Attribute> },
    /// Who added a span. It is made off and stays off, which hides it from releases that do not know it.
    SpanAuthor { span: Id, author: Author },
    /// One field of the block that a line end starts, or of an embed. The greatest id wins each key.
    Field { character: Id, attribute: Rc<Attribute> },
    /// What the fields with the next ids meant. It stays off too.
    Scope { extent: Extent, scope: Rc<Scope> },
}

impl Annotation {
    pub fn is_on(&self) -> bool {
        !self.generation.is_off()
    }

    pub fn is_mark(&self) -> bool {
        matches!(self.body, Body::Mark { .. })
    }

    pub fn is_of_block(&self) -> bool {
        matches!(self.body, Body::Field { .. } | Body::Scope { .. })
    }

    /// The mark or span that this is, or belongs to.
    pub fn subject(&self) -> Id {
        if let Body::SpanAttribute { span, .. } = self.body { span } else { self.id }
    }

    /// For a field, the character that it is on and its value.
    pub fn field(&self) -> Option<(Id, &Rc<Attribute>)> {
        if let Body::Field { character, attribute } = &self.body {
            Some((*character, attribute))
        } else {
            None
        }
    }

    pub fn character(&self) -> Option<Id> {
        Some(self.field()?.0)
    }

    pub fn scope(&self) -> Option<(Extent, &Scope)> {
        if let Body::Scope { extent, scope } = &self.body { Some((*extent, scope)) } else { None }
    }

    pub fn extent(&self) -> Option<Extent> {
        match self.body {
            Body::Mark { extent, .. } | Body::Span { extent, .. } | Body::Scope { extent, .. } => {
                Some(extent)
            }
            _ => None,
        }
    }

    /// The first character that this names and the sequence lacks.
    pub fn missing_id(&self, sequence: &Sequence) -> Option<Id> {
        match self.body {
            Body::Field { character, .. } => sequence.tree.find(character).is_none().then_some(character),
            _ => self.extent()?.missing_id(sequence),
        }
    }

    /// Accepts an annotation from outside.
    pub fn check(&self, sequence: &Sequence) -> Result<()> {
        let Body::Field { character, .. } = self.body else {
            return self.extent().map_or(Ok(()), |extent| extent.check(sequence));
        };
        let place = sequence.tree.find(character);
        let is_whole = place.is_some_and(|place| !sequence.unit_at(place).is_some_and(is_surrogate));
        verify(is_whole, "a block or embed is not on a whole character")
    }

    /// None for anything but a mark that is on.
    pub fn claim(&self) -> Option<(Extent, Rc<Claim>)> {
        match &self.body {
            Body::Mark { extent, attribute } if self.is_on() => {
                Some((*extent, Claim::new(self.id, attribute.clone())))
            }
            _ => None,
        }
    }

    /// The characters or the span that this refers to. Scopes have indexes of their own.
    fn targets(&self) -> Option<[Id; 2]> {
        Some(match self.body {
            Body::Mark { extent, .. } | Body::Span { extent, .. } => extent.anchors().map(Anchor::id),
            Body::Scope { .. } => return None,
            Body::SpanAttribute { span, .. } | Body::SpanAuthor { span, .. } => [span, span],
            Body::Field { character, .. } => [character, character],
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Annotations {
    by_id: BTreeMap<Id, Annotation>,
    /// (target, annotation), for each target of each annotation.
    by_target: BTreeSet<(Id, Id)>,
    /// No target has a greater counter, so text typed since needs no search.
    newest_target: u64,
    marks: RefCell<Overlaps>,
    spans: RefCell<Overlaps>,
    /// The start and the id of each scope.
    scopes: BTreeSet<(Id, Id)>,
    /// The end and the id of each scope whose line takes after the one there.
    followers: BTreeSet<(Id, Id)>,
    mark_count: usize,
    field_count: usize,
}

impl Annotations {
    pub fn is_empty(&self) -> bool {
        self.by_id.is_empty()
    }

    pub fn len(&self) -> usize {
        self.by_id.len()
    }

    /// Whether any text is formatted, or ever was.
    pub fn has_marks(&self) -> bool {
        self.mark_count > 0
    }

    /// Whether there are blocks or embeds, or ever were.
    pub fn has_records(&self) -> bool {
        self.field_count > 0
    }

    /// Whether there are marks or spans, whose edges bear on where typed text goes.
    pub fn has_ranges(&self) -> bool {
        self.by_id.len() > self.field_count + self.scopes.len()
    }

    pub fn has_scopes(&self) -> bool {
        !self.scopes.is_empty()
    }

    pub fn get(&self, id: Id) -> Option<&Annotation> {
        self.by_id.get(&id)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Annotation> {
        self.by_id.values()
    }

    /// The annotations that refer to one of `ids`, with that id, in its order.
    pub fn referring_to(&self, ids: Ids) -> impl Iterator<Item = (Id, &Annotation)> {
        let search = || pairs_of(&self.by_target, ids);
        let pairs = (ids.first.counter <= self.newest_target).then(search).unwrap_or_default();
        pairs.map(|(target, id)| (*target, &self.by_id[id]))
    }

    /// The scopes that start at one of `ids`.
    pub fn scopes_on(&self, ids: Ids) -> impl Iterator<Item = &Annotation> {
        pairs_of(&self.scopes, ids).map(|(_, id)| &self.by_id[id])
    }

    /// The scopes of the lines that take after one that starts at one of `ids`.
    pub fn followers_of(&self, ids: Ids) -> impl Iterator<Item = &Annotation> {
        pairs_of(&self.followers, ids).map(|(_, id)| &self.by_id[id])
    }

    /// The marks that overlap or touch `within`, on or off. O((log n + result) × log runs), amortised.
    pub(super) fn marks_meeting(
        &self,
        sequence: &Sequence,
        within: Extent,
    ) -> impl Iterator<Item = &Annotation> {
        self.marks.borrow_mut().find(sequence, within).into_iter().map(|id| &self.by_id[&id])
    }

    /// The same for spans.
    pub(super) fn spans_meeting(&self, sequence: &Sequence, within: Extent) -> Vec<Id> {
        self.spans.borrow_mut().find(sequence, within)
    }

    /// The annotations that have the ids after a scope's, as far as it counts them.
    pub fn fields_in(&self, scope: &Annotation) -> impl Iterator<Item = &Annotation> + use<'_> {
        let count = scope.scope().map_or(0, |(_, scope)| scope.field_count as usize);
        self.by_id.range(scope.id.plus(1)..scope.id.plus(count + 1)).map(|(_, field)| field)
    }

    /// The scope that counts this field, if one does.
    pub fn scope_of(&self, field: Id) -> Option<&Annotation> {
        let earlier =
            self.has_scopes().then(|| self.by_id.range(..field))?.rev().map(|(_, annotation)| annotation);
        let mut adjacent = earlier
            .zip(1..)
            .take(MAX_KEYS)
            .take_while(|(earlier, distance)| earlier.id.plus(*distance) == field);
        adjacent.find_map(|(earlier, distance)| match &earlier.body {
            Body::Scope { scope, .. } => Some((distance as u64 <= scope.field_count).then_some(earlier)),
            Body::Field { character, .. } if self.by_target.contains(&(*character, field)) => None,
            _ => Some(None),
        })?
    }

    /// The winning value of each of a span's attributes.
    pub fn span_attributes(&self, span: Id) -> Style {
        self.winners(span, |body| {
            if let Body::SpanAttribute { attribute, .. } = body { Some(attribute) } else { None }
        })
    }

    /// The winning value of each field on a character.
    pub fn fields_on(&self, character: Id) -> Style {
        self.winners(
            character,
            |body| if let Body::Field { attribute, .. } = body { Some(attribute) } else { None },
        )
    }

    fn winners(&self, target: Id, attribute_of: fn(&Body) -> Option<&Rc<Attribute>>) -> Style {
        let mut winners: Vec<Rc<Claim>> = Vec::new();
        for (_, annotation) in self.referring_to(Ids { first: target, len: 1 }) {
            if let Some(attribute) = attribute_of(&annotation.body).filter(|_| annotation.is_on()) {
                let claim = Claim::new(annotation.id, attribute.clone());
                match winners.binary_search_by(|winner| winner.attribute.key.cmp(&attribute.key)) {
                    Ok(index) if winners[index].mark.rank() > claim.mark.rank() => {}
                    Ok(index) => winners[index] = claim,
                    Err(index) => winners.insert(index, claim),
                }
            }
        }
        Style::new(winners)
    }

    /// Adds an annotation whose id is new.
    pub fn add(&mut self, annotation: Annotation) {
        for target in annotation.targets().into_iter().flatten() {
            self.by_target.insert((target, annotation.id));
            self.newest_target = self.newest_target.max(target.counter);
        }
        match annotation.body {
            Body::Mark { extent, .. } => {
                self.mark_count += 1;
                self.marks.get_mut().add(annotation.id, extent);
            }
            Body::Span { extent, .. } => self.spans.get_mut().add(annotation.id, extent),
            Body::Scope { extent, ref scope } => {
                self.scopes.insert((extent.start.id(), annotation.id));
                self.followers.extend(
                    (scope.reason == Reason::CopyOfBelow).then_some((extent.end.id(), annotation.id)),
                );
            }
            Body::Field { .. } => self.field_count += 1,
            Body::SpanAttribute { .. } | Body::SpanAuthor { .. } => {}
        }
        self.by_id.insert(annotation.id, annotation);
    }

    /// Takes back the latest `add`.
    pub fn forget(&mut self, id: Id) {
        let Some(annotation) = self.by_id.remove(&id) else { return };
        for target in annotation.targets().into_iter().flatten() {
            self.by_target.remove(&(target, id));
        }
        match annotation.body {
            Body::Mark { .. } => {
                self.mark_count -= 1;
                self.marks.get_mut().remove(id);
            }
            Body::Span { .. } => self.spans.get_mut().remove(id),
            Body::Scope { extent, .. } => {
                self.scopes.remove(&(extent.start.id(), id));
                self.followers.remove(&(extent.end.id(), id));
            }
            Body::Field { .. } => self.field_count -= 1,
            Body::SpanAttribute { .. } | Body::SpanAuthor { .. } => {}
        }
    }

    pub fn set_generation(&mut self, id: Id, generation: Generation) {
        if let Some(annotation) = self.by_id.get_mut(&id) {
            annotation.generation = generation;
        }
    }

    /// Whether it is here, at its generation or a later one.
    pub fn includes(&self, annotation: &Annotation) -> bool {
        self.get(annotation.id).is_some_and(|known| known.generation >= annotation.generation)
    }
}

/// The pairs in an index that start with one of `ids`.
fn pairs_of(index: &BTreeSet<(Id, Id)>, ids: Ids) -> btree_set::Range<'_, (Id, Id)> {
    index.range((ids.first, Id::START)..(ids.end(), Id::START))
}
