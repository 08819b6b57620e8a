//! Comparing two versions for a reader: what was inserted, deleted, moved and formatted, and by whom.

mod credits;
mod moves;

use std::ops::Range;

use super::properties::PropertyValues;
use super::{Chain, Characters, Past, Rewind, Snapshot};
use crate::error::Result;
use crate::id::{Author, Id};
use crate::moment::{Serial, Time};
use crate::patch::{Hunk, cuts_word, word_hunks};
use crate::style::Style;
use crate::text::{LINE_FEED, OBJECT, Text};
use credits::{Credit, Credits};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DifferenceKind {
    #[default]
    Same,
    Inserted,
    Deleted,
    Formatted,
}

/// One piece of a comparison.
#[derive(Clone, Debug, Default)]
pub struct Difference {
    pub kind: DifferenceKind,
    pub text: Text,
    /// Who inserted, deleted or formatted it. Unnamed if that is not known.
    pub author: Author,
    /// Its look in the version compared to, unless it is deleted.
    pub style: Style,
    /// Whether it is one end of a move.
    pub is_moved: bool,
    pub restored: Option<Restored>,
    /// For formatted text: its marks, its line's block and its embed, each before and after if the two differ.
    /// The fourth is for a piece without text, which tells of one property.
    pub changes: [Option<[Style; 2]>; 4],
}

/// Of text that had been deleted, and that the piece's author brought back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Restored {
    pub writer: Author,
    /// The time of the version that it was restored from. None for an undo.
    pub from: Option<Time>,
}

/// One of the two versions.
struct Compared {
    snapshot: Snapshot,
    properties: Style,
    /// Empty if they are not known, or not needed.
    characters: Vec<Characters>,
    /// Its stretches that the other version lacks, in order, each with who made that so.
    credits: Vec<(Range<usize>, Credit)>,
    /// Those that the other version has elsewhere, in order.
    moved: Vec<Range<usize>>,
}

impl Past<'_> {
    /// Pieces in reading order. From a newer version to an older, the authors are those of the changes undone.
    pub fn compare(&self, from: Serial, to: Serial) -> Result<Vec<Difference>> {
        let (older, newer) = (from.min(to), from.max(to));
        self.timeline.check_readable(older)?;
        let to_newer = self.rewind_to(newer)?;
        let mut chain = Chain::new(to_newer.text.new_len());
        self.timeline.rewind(older, newer, &mut chain);
        let between = chain.finish();

        let mut values = PropertyValues::new(self);
        let mut version = |snapshot, rewind: &Rewind| {
            rewind.ids.iter().for_each(|ids| values.step_back(ids));
            let properties = values.shown();
            Compared { snapshot, properties, characters: Vec::new(), credits: Vec::new(), moved: Vec::new() }
        };
        let mut new = version(self.snapshot(&to_newer), &to_newer);
        let mut old = version(new.snapshot.earlier(&between), &between);
        let authors = self.timeline.authors_between(older, newer);
        let credits = Credits::new(self, between.ids.as_ref(), authors.sole());
        // Characters name authors, and tell one embed from another.
        if !authors.list().is_empty() || between.records.is_some() || credits.has_restore() {
            let mut to_older = Chain::new(self.present.length());
            [&to_newer, &between].into_iter().for_each(|rewind| to_older.add(rewind));
            new.characters = self.characters(&to_newer).unwrap_or_default();
            old.characters = self.characters(&to_older.finish()).unwrap_or_default();
            (old.credits, new.credits) =
                (credits.of_text(&old.characters, false), credits.of_text(&new.characters, true));
        }

        // The guide runs from the newer text to the older.
        let mut hunks = word_hunks(&new.snapshot.text, &old.snapshot.text, &between.text);
        [new.moved, old.moved] = moves::find([&new.snapshot, &old.snapshot], &hunks);
        if from <= to {
            hunks.iter_mut().for_each(|hunk| std::mem::swap(&mut hunk.old, &mut hunk.new));
        }
        let (from, to) = if from <= to { (&old, &new) } else { (&new, &old) };
        Ok(Comparison { from, to, credits, pieces: Vec::new(), block: None }.run(hunks))
    }
}

impl Compared {
    /// Those of the credits that overlap `range`.
    fn credits_in(&self, range: &Range<usize>) -> &[(Range<usize>, Credit)] {
        let later = &self.credits[self.credits.partition_point(|(credit, _)| credit.end <= range.start)..];
        &later[..later.partition_point(|(credit, _)| credit.start < range.end && !range.is_empty())]
    }

    /// The character at `offset`, and where its run ends.
    fn character(&self, offset: usize) -> Option<(Id, usize)> {
        let part = self.characters.get(self.characters.partition_point(|part| part.range.end <= offset))?;
        Some((part.ids.first.plus(offset - part.range.start), part.range.end))
    }
}

/// A line whose block differs.
struct ChangedBlock {
    /// Where it ends in the version compared to.
    end: usize,
    records: [Style; 2],
    author: Author,
}

struct Comparison<'a> {
    from: &'a Compared,
    to: &'a Compared,
    credits: Credits<'a>,
    pieces: Vec<Difference>,
    /// The last such line so far.
    block: Option<ChangedBlock>,
}

impl Comparison<'_> {
    fn run(mut self, hunks: Vec<Hunk>) -> Vec<Difference> {
        self.push_properties();
        self.start_line(0, 0);
        let mut kept_from = (0, 0);
        for hunk in hunks {
            self.push_kept(kept_from.0, kept_from.1..hunk.new.start);
            kept_from = (hunk.old.end, hunk.new.end);
            self.push_replaced(hunk);
        }
        self.push_kept(kept_from.0, kept_from.1..self.to.snapshot.text.len());
        self.pieces
    }

    /// Adds a piece for each property that differs: first those of the version compared to, then those that it lacks.
    fn push_properties(&mut self) {
        let (from, to) = (&self.from.properties, &self.to.properties);
        let only_old = from.claims().iter().filter(|old| to.claim(&old.attribute.key).is_none());
        for claim in to.claims().iter().chain(only_old) {
            let [old, new] = [from, to].map(|properties| properties.only(&claim.attribute.key));
            if let Some(values) = differing(&old, &new) {
                self.pieces.push(Difference {
                    kind: DifferenceKind::Formatted,
                    author: self.credits.of_property(&values),
                    changes: [None, None, None, Some(values)],
                    ..Difference::default()
                });
            }
        }
    }

    fn push_replaced(&mut self, Hunk { old, new }: Hunk) {
        let (from, to) = (self.from, self.to);
        // Adding a letter to a word shows as the word replaced, by whoever added the letter.
        let mut credits = to.credits_in(&new).iter().chain(from.credits_in(&old));
        let author = credits.next().map_or(&self.credits.usual_author, |(_, credit)| &credit.author).clone();
        let editor = Credit { author, restored: None };
        self.push_changed(DifferenceKind::Deleted, from, old, &editor);
        self.push_changed(DifferenceKind::Inserted, to, new, &editor);
    }

    /// Adds text that is at `old_start` in one version and at `range` in the other.
    fn push_kept(&mut self, mut old_start: usize, Range { mut start, end }: Range<usize>) {
        let (from, to) = (&self.from.snapshot, &self.to.snapshot);
        while start < end {
            let (old_style, style) = (from.styles.stretch_from(old_start), to.styles.stretch_from(start));
            let (old_record, record) =
                (from.records.stretch_from(old_start + 1), to.records.stretch_from(start + 1));
            let mut len = (end - start).min(old_style.0 - old_start).min(style.0 - start);
            len = len.min(old_record.0 - old_start - 1).min(record.0 - start - 1);
            let (character, marks, mut embed) =
                (self.to.character(start), differing(&old_style.1, &style.1), None);
            if let Some(records) = differing(&old_record.1, &record.1) {
                len = 1;
                match to.text[start] {
                    LINE_FEED => self.start_line(old_start + 1, start + 1),
                    OBJECT if !self.to.credits_in(&(start..start + 1)).is_empty() => {
                        self.push_replaced(Hunk { old: old_start..old_start + 1, new: start..start + 1 });
                        (old_start, start) = (old_start + 1, start + 1);
                        continue;
                    }
                    OBJECT => embed = Some(records),
                    _ => {}
                }
            }
            let block = self.block.as_ref().filter(|block| start < block.end);
            len = len.min(block.map_or(len, |block| block.end - start));
            // Marks that look alike may be by two people, and a run lies under the same ones throughout.
            len = len.min(character.filter(|_| marks.is_some()).map_or(len, |(_, end)| end - start));
            let id = character.map(|(id, _)| id);
            let author = match (&embed, &marks, block) {
                (Some(records), ..) => Some(self.credits.of_fields(id, records)),
                (_, Some(marks), _) => Some(self.credits.of_marks(id, marks)),
                (.., block) => block.map(|block| block.author.clone()),
            };
            let piece = Difference {
                kind: if author.is_some() { DifferenceKind::Formatted } else { DifferenceKind::Same },
                author: author.unwrap_or_default(),
                style: style.1.clone(),
                changes: [marks, block.map(|block| block.records.clone()), embed, None],
                ..Difference::default()
            };
            self.push(piece, &to.text[start..start + len]);
            (old_start, start) = (old_start + len, start + len);
        }
    }

    /// For a line that starts at these offsets in the two versions.
    fn start_line(&mut self, old_start: usize, start: usize) {
        let to = &self.to.snapshot;
        self.block =
            differing(self.from.snapshot.records.at(old_start), to.records.at(start)).map(|records| {
                let marker =
                    start.checked_sub(1).map_or(Some(Id::START), |at| Some(self.to.character(at)?.0));
                let len = to.text[start..].iter().take_while(|&&unit| unit != LINE_FEED).count();
                // The first line has no line end before it, so if it is empty the one after it stands for it.
                ChangedBlock {
                    end: (start + len).max(1),
                    author: self.credits.of_fields(marker, &records),
                    records,
                }
            });
    }

    /// Adds text that only `version` has, cut at the word where another credit takes over.
    fn push_changed(
        &mut self,
        kind: DifferenceKind,
        version: &Compared,
        range: Range<usize>,
        editor: &Credit,
    ) {
        let (text, credits) = (&version.snapshot.text, version.credits_in(&range));
        let (mut start, mut credit) = (range.start, credits.first().map_or(editor, |(_, credit)| credit));
        for (stretch, next_credit) in credits {
            if next_credit != credit {
                let cut = (start + 1..=stretch.start).rfind(|&at| !cuts_word(text, at));
                let cut = cut.or((stretch.start.max(1)..stretch.end.min(range.end))
                    .find(|&at| at > start && !cuts_word(text, at)));
                let Some(cut) = cut else { continue };
                self.push_credited(kind, version, start..cut, credit);
                (start, credit) = (cut, next_credit);
            }
        }
        self.push_credited(kind, version, start..range.end, credit);
    }

    fn push_credited(
        &mut self,
        kind: DifferenceKind,
        version: &Compared,
        mut range: Range<usize>,
        credit: &Credit,
    ) {
        while !range.is_empty() {
            let (style_end, style) = version.snapshot.styles.stretch_from(range.start);
            let moved = version.moved.get(version.moved.partition_point(|moved| moved.end <= range.start));
            let is_moved = moved.is_some_and(|moved| moved.start <= range.start);
            let move_edge = moved.map_or(range.end, |moved| if is_moved { moved.end } else { moved.start });
            let (end, Credit { author, restored }) =
                (range.end.min(*style_end).min(move_edge), credit.clone());
            let piece = Difference {
                kind,
                author,
                style: style.clone(),
                is_moved,
                restored,
                ..Difference::default()
            };
            self.push(piece, &version.snapshot.text[range.start..end]);
            range.start = end;
        }
    }

    fn push(&mut self, piece: Difference, text: &[u16]) {
        match self.pieces.last_mut() {
            Some(last) if last.goes_on_as(&piece) => last.text.push(text),
            _ => self.pieces.push(Difference { text: Text::from(text), ..piece }),
        }
    }
}

impl Difference {
    fn goes_on_as(&self, next: &Difference) -> bool {
        let is_alike = |changes: (&Option<[Style; 2]>, &Option<[Style; 2]>)| match changes {
            (Some(ours), Some(theirs)) => ours[0].looks_like(&theirs[0]) && ours[1].looks_like(&theirs[1]),
            (ours, theirs) => ours.is_none() && theirs.is_none(),
        };
        (self.kind, self.is_moved, &self.author, &self.restored)
            == (next.kind, next.is_moved, &next.author, &next.restored)
            && self.style.looks_like(&next.style)
            && self.changes.iter().zip(&next.changes).all(is_alike)
    }
}

fn differing(old: &Style, new: &Style) -> Option<[Style; 2]> {
    (!old.looks_like(new)).then(|| [old.clone(), new.clone()])
}
