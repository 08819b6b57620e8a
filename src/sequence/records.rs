//! The blocks and embeds of the visible text, in the form that history patches.

use std::ops::Range;

use super::{Place, Sequence};
use crate::content::Source;
use crate::style::Styles;

/// One record for the start of the text, which holds the first line's block, then one for each unit.
/// So the block of a line that starts at offset `n` is record `n`.
#[derive(Clone, Copy)]
pub struct Records<'a>(pub &'a Sequence);

impl Records<'_> {
    /// The index of the record at `place`, unless its character is hidden.
    pub fn index_of(self, place: Place) -> Option<usize> {
        let tree = &self.0.tree;
        let is_visible = !tree.run(place).lanes.is_hidden();
        if place == tree.first() { Some(0) } else { is_visible.then(|| tree.offset_of(place) + 1) }
    }
}

impl Source<Styles> for Records<'_> {
    fn length(&self) -> usize {
        self.0.visible_len() + 1
    }

    fn read(&self, range: Range<usize>, into: &mut Styles) {
        if range.contains(&0) {
            into.push(1, &self.0.tree.run(self.0.tree.first()).record);
        }
        let units = range.start.saturating_sub(1)..range.end.saturating_sub(1);
        self.0.visible_pieces(units).for_each(|(run, indexes)| into.push(indexes.len(), &run.record));
    }
}
