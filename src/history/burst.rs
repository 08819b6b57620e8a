//! Keystrokes that follow on from one another, held as one.
//!
//! Typing `cat` is three changes and one burst. Any one of its changes, or any stretch of them, is a slice
//! of the burst, so a keystroke's own version and reversal are worked out only if somebody asks.

use std::ops::Range;

use super::Chain;
use crate::id::Ids;
use crate::sequence::Lane;
use crate::style::Style;
use crate::text::Text;
use crate::undo::{EditedRange, Switch};

/// What each change in a burst does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    /// Inserts after the one before.
    Type,
    /// Deletes in front of the one before.
    Backspace,
    /// Deletes behind the one before.
    Delete,
}

/// One change that inserts or deletes characters of one run, or several that take one unit each.
#[derive(Clone, Debug)]
pub struct Burst {
    pub stroke: Stroke,
    pub changes: usize,
    pub ids: Ids,
    /// The lane that shows or hides them.
    pub lane: Lane,
    /// Where the first of `ids` is, or was.
    pub offset: usize,
    /// The length of the text before the first change.
    pub old_len: usize,
    /// In the order of the changes. Empty for typing.
    pub deleted: Text,
    /// That of the deleted text. None if the document has no marks.
    pub style: Option<Style>,
    /// Whether the document has blocks or embeds. The burst's own characters have none.
    pub has_records: bool,
}

impl Burst {
    /// Whether one more keystroke, which replaces `range` with `inserted` units, would carry this burst on.
    #[inline]
    pub fn next_stroke(&self, range: &Range<usize>, inserted: usize) -> Option<Stroke> {
        let stroke = match (range.len(), inserted) {
            (0, 1) if range.start == self.offset + self.changes => Stroke::Type,
            (1, 0) if range.end == self.offset => Stroke::Backspace,
            (1, 0) if range.start == self.offset => Stroke::Delete,
            _ => return None,
        };
        // One deletion does not yet tell which way the next will go.
        let turns = self.changes == 1 && (self.stroke, stroke) == (Stroke::Delete, Stroke::Backspace);
        ((stroke == self.stroke || turns) && self.ids.len == self.changes).then_some(stroke)
    }

    /// Adds the keystroke that `next_stroke` allowed, which typed or deleted `unit`.
    #[inline]
    pub fn extend(&mut self, stroke: Stroke, unit: u16) {
        self.stroke = stroke;
        self.changes += 1;
        self.ids.len += 1;
        if stroke != Stroke::Type {
            self.deleted.push_unit(unit);
        }
        if stroke == Stroke::Backspace {
            self.offset -= 1;
            self.ids.first.counter -= 1;
        }
    }

    /// What takes back the change at this index.
    #[inline]
    pub fn switch(&self, index: usize) -> Switch {
        Switch::Lane { ids: self.ids_of(index..index + 1), lane: self.lane, off: self.stroke == Stroke::Type }
    }

    /// The characters that the changes at these indexes inserted or deleted.
    #[inline]
    pub fn ids_of(&self, changes: Range<usize>) -> Ids {
        self.ids.slice(self.units_of(changes))
    }

    /// Where the change at this index was made.
    #[inline(always)]
    pub fn edited_range(&self, index: usize) -> EditedRange {
        let units = self.units_of(index..index + 1);
        let start = self.offset_of(&units);
        let (text, gap) = (start..start + units.len(), start..start);
        match self.stroke {
            Stroke::Type => EditedRange { before: gap, after: text },
            _ => EditedRange { before: text, after: gap },
        }
    }

    /// The length of the text after this many of the changes.
    pub fn length_after(&self, changes: usize) -> usize {
        let units = self.units_of(0..changes).len();
        if self.stroke == Stroke::Type { self.old_len + units } else { self.old_len - units }
    }

    /// Steps back over the changes at these indexes.
    pub fn rewind(&self, changes: Range<usize>, chain: &mut Chain) {
        let units = self.units_of(changes.clone());
        let (offset, ids) = (self.offset_of(&units), self.ids.slice(units.clone()));
        chain.keep_formatting(self.style.is_some(), self.has_records);
        let text = match self.stroke {
            Stroke::Type => {
                chain.note_added(ids);
                return chain.remove(offset..offset + ids.len);
            }
            Stroke::Backspace => Text::from(&self.deleted[changes]).reversed(),
            Stroke::Delete => Text::from(&self.deleted[units]),
        };
        let plain = Style::default();
        chain.note_switched(ids);
        chain.replace(offset..offset, &text, self.style.as_ref().unwrap_or(&plain), &plain);
    }

    /// The indexes in `ids` of what the changes at these indexes inserted or deleted.
    #[inline]
    fn units_of(&self, Range { start, end }: Range<usize>) -> Range<usize> {
        match self.stroke {
            _ if self.changes == 1 => start * self.ids.len..end * self.ids.len,
            Stroke::Backspace => self.changes - end..self.changes - start,
            _ => start..end,
        }
    }

    #[inline]
    fn offset_of(&self, units: &Range<usize>) -> usize {
        if self.stroke == Stroke::Delete { self.offset } else { self.offset + units.start }
    }
}
