//! Edits by offset.

use std::ops::Range;

use super::blocks::apply_records;
use super::formatting::apply_formats;
use super::state::{Wanted, with_fields};
use super::{Document, Format, State};
use crate::error::Result;
use crate::format::KeyLimit;
use crate::history::Stroke;
use crate::id::Ids;
use crate::limits::check_length;
use crate::moment::{Serial, Time};
use crate::patch::{Patch, Patched, Side};
use crate::sequence::Lane;
use crate::structure::PARENTS;
use crate::style::Style;
use crate::text::Units;
use crate::undo::{EditedRange, Grouping, Switch};

/// A patch of the text, and then how parts of its result should be. Only what differs is written.
#[derive(Clone, Copy)]
pub struct RichEdit<'a> {
    pub patch: &'a Patch,
    /// They ascend and do not overlap.
    pub marks: &'a [Format],
    /// The same for blocks and embeds, with ranges as in [`Records`](crate::sequence::Records).
    pub records: &'a [Format],
    /// Whether `records` has the block of each line that the patch adds. If not, they are worked out.
    pub knows_blocks: bool,
}

impl<'a> RichEdit<'a> {
    pub fn of_text(patch: &'a Patch) -> RichEdit<'a> {
        RichEdit { patch, marks: &[], records: &[], knows_blocks: false }
    }
}

impl Document {
    /// Replaces `range` with well-formed `text`. O(log runs + size of the edit).
    #[inline]
    pub fn splice(
        &mut self,
        range: Range<usize>,
        text: &[u16],
        time: Time,
        grouping: Grouping,
    ) -> Result<()> {
        match self.extend_burst(&range, text, time, grouping) {
            Some(()) => Ok(()),
            None => self.splice_afresh(range, text, time, grouping),
        }
    }

    /// The way in for every other edit of text, marks, blocks or embeds. It is one change.
    pub fn apply(&mut self, edit: &RichEdit, time: Time, grouping: Grouping) -> Result<()> {
        let RichEdit { patch, marks, records, knows_blocks } = *edit;
        patch.check_against(&self.state.sequence)?;
        check_length(patch.new_len(), self.length_limit())?;
        let wanted = |start| {
            let given = records.get(records.partition_point(|record| record.range.end <= start))?;
            let has_path = given.is_complete || given.attributes.iter().any(|field| &*field.key == PARENTS);
            (given.range.start <= start && has_path)
                .then(|| with_fields(&Style::default(), &given.attributes))
        };
        let wanted = knows_blocks.then_some(&wanted as Wanted);
        self.edit(time, grouping, |state| {
            apply_patch(state, patch, &|state, range, text| state.replace_text(range, text, wanted))?;
            apply_formats(state, marks, KeyLimit::Enforced)?;
            apply_records(state, records, KeyLimit::Enforced)
        })
    }

    /// A patch that was made at serial `base`, moved onto the present text. `side` says where its text goes among
    /// text inserted at the same offset since.
    pub fn rebase(&self, patch: &Patch, base: Serial, side: Side) -> Result<Patch> {
        let rewind = self.rewind_in_window(base)?.without_no_ops(&self.state.sequence);
        patch.check_against(&Patched::new(&self.state.sequence, &rewind))?;
        Ok(patch.transform(&rewind.invert(&self.state.sequence), side))
    }

    #[inline(never)]
    fn splice_afresh(
        &mut self,
        range: Range<usize>,
        text: &[u16],
        time: Time,
        grouping: Grouping,
    ) -> Result<()> {
        self.state.sequence.check_range(&range)?;
        check_length(self.length() - range.len() + text.len(), self.length_limit())?;
        self.edit(time, grouping, |state| state.replace_text(range, text, None))
    }

    /// Makes a keystroke that carries on the last change, by extending that change's run, log entry and undo
    /// step in place. None, with nothing changed, for any other edit.
    #[inline]
    fn extend_burst(
        &mut self,
        range: &Range<usize>,
        text: &[u16],
        time: Time,
        grouping: Grouping,
    ) -> Option<()> {
        let (old_len, state) = (self.length(), &mut self.state);
        let burst = self.timeline.open_burst(&state.author).filter(|_| self.transactions.is_empty())?;
        let stroke = burst.next_stroke(range, text.len()).filter(|_| grouping == Grouping::WithNeighbours)?;
        let unit = match stroke {
            Stroke::Type if old_len >= self.max_length => None,
            Stroke::Type => state.type_on(range.start, burst.ids.last(), text[0]),
            // The burst may have begun with an undo, which hides by another lane.
            _ if burst.lane != Lane::Deletion(state.replica()) => None,
            Stroke::Backspace => state.delete_on(range.start, burst.ids, Side::After),
            Stroke::Delete => state.delete_on(range.start, burst.ids, Side::Before),
        }?;
        burst.extend(stroke, unit);
        let ids = Ids {
            first: if stroke == Stroke::Backspace { burst.ids.first } else { burst.ids.last() },
            len: 1,
        };
        let switch = Switch::Lane { ids, lane: burst.lane, off: stroke == Stroke::Type };
        let edited = EditedRange { before: range.clone(), after: range.start..range.start + text.len() };

        let serial = self.timeline.serial().next();
        let step = self.undo.record(serial, time, &[switch], Some(edited));
        self.outbox.post_keystroke(state, ids, range, text, serial, step);
        self.timeline.push_stroke(range.clone(), time, &state.author, &state.sequence);
        Some(())
    }
}

type Replace<'a> = &'a dyn Fn(&mut State, Range<usize>, &[u16]) -> Result<()>;

/// Makes each edit with `replace`.
pub(super) fn apply_patch(state: &mut State, patch: &Patch, replace: Replace) -> Result<()> {
    let mut edits = patch.hunks().zip(patch.edits());
    edits.try_for_each(|(hunk, edit)| {
        replace(state, hunk.new.start..hunk.new.start + hunk.old.len(), &edit.content)
    })
}
