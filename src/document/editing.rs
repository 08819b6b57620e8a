//! Editing the text.

use std::ops::Range;

use super::{Document, State};
use crate::error::Result;
use crate::limits::check_length;
use crate::memory::{Serial, Time};
use crate::patch::{Patch, Patched, Side};
use crate::text::Units;
use crate::undo::Grouping;

impl Document {
    /// Replaces `range` with well-formed `text`. O(log runs + size of the edit).
    pub fn splice(&mut self, range: Range<usize>, text: &[u16], time: Time) -> Result<()> {
        self.state.sequence.check_range(&range)?;
        check_length(self.length() - range.len() + text.len(), self.length_limit())?;
        self.edit(time, Grouping::WithNeighbours, |state| state.replace(range, text))
    }

    pub fn apply(&mut self, patch: &Patch, time: Time) -> Result<()> {
        self.apply_as(patch, time, Grouping::WithNeighbours)
    }

    /// Applies a patch that was made at serial `base`, and returns it as rebased. `side` says where its
    /// text goes among text inserted at the same offset since.
    pub fn apply_late(&mut self, patch: &Patch, base: Serial, side: Side, time: Time) -> Result<Patch> {
        let rewind = self.rewind_in_window(base)?.text.without_no_ops(&self.state.sequence);
        patch.check_against(&Patched::new(&self.state.sequence, &rewind))?;
        let rebased = patch.transform(&rewind.invert(&self.state.sequence), side);
        let grouping = if base == self.serial() { Grouping::WithNeighbours } else { Grouping::Alone };
        self.apply_as(&rebased, time, grouping)?;
        Ok(rebased)
    }

    fn apply_as(&mut self, patch: &Patch, time: Time, grouping: Grouping) -> Result<()> {
        patch.check_against(&self.state.sequence)?;
        check_length(patch.new_len(), self.length_limit())?;
        self.edit(time, grouping, |state| apply_patch(state, patch))
    }
}

pub(super) fn apply_patch(state: &mut State, patch: &Patch) -> Result<()> {
    let mut edits = patch.hunks().zip(patch.edits());
    edits.try_for_each(|(hunk, edit)| {
        state.replace(hunk.new.start..hunk.new.start + hunk.old.len(), &edit.content)
    })
}
