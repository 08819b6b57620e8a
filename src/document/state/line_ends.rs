//! Showing and hiding the line ends that [`LineEnds`](crate::structure::LineEnds) says are to be overruled.

use smallvec::SmallVec;

use super::State;
use super::drafting::Mode;
use super::journal::{Effect, LineOrigin};
use super::settling::Settling;
use crate::error::{Result, verify};
use crate::format::{Anchor, Extent};
use crate::id::{Id, ReplicaId};
use crate::sequence::{Lane, Lanes, Role, Slot};
use crate::text::LINE_FEED;

impl State {
    /// For a state that an earlier release saved, and so did not settle.
    pub fn settle_all_line_ends(&mut self) -> Result<()> {
        self.settle_line_ends(&self.offsets_of_runs(), Settling::Merge)?;
        self.settle(Settling::Merge)
    }

    /// Makes the lanes of each overruled line end say what it looks like, so that an edit may rely on that.
    #[inline]
    pub fn confirm_line_ends(&mut self) -> Result<()> {
        if !self.line_ends.may_overrule() || self.mode == Mode::Suggesting {
            return Ok(());
        }
        if self.line_ends.is_top_literal(&self.sequence) {
            self.delete_literally(self.borrowed_markers())?;
        }
        for id in self.line_ends.overruled(&self.sequence) {
            if self.lanes_of(id).is_deleted() {
                self.raise_line_end(id, self.lanes_of(id).all_on())?;
            } else if self.is_at_top(id) {
                // It is the first line's marker, and that line's block must now move to the start.
                self.start_line(0, self.record(0).clone(), LineOrigin::Added);
                self.delete_line_end(id, Lane::of(self.replica, Role::FirstLine))?;
            } else {
                self.delete_line_end(id, Lane::of(self.replica, Role::Line))?;
            }
        }
        Ok(())
    }

    /// A copy in which `replica` has confirmed the line ends, if any is overruled. Earlier formats need that.
    pub fn confirmed_by(&self, replica: ReplicaId) -> Result<Option<State>> {
        if self.line_ends.overruled(&self.sequence).is_empty() {
            return Ok(None);
        }
        let mut copy = self.clone();
        copy.become_replica(replica);
        copy.confirm_line_ends()?;
        copy.settle(Settling::Keep).map(|()| Some(copy))
    }

    pub(super) fn check_line_ends(&self) -> Result<()> {
        let wanted = self.line_ends.to_overrule(&self.sequence, &self.offsets_of_runs());
        verify(wanted == self.line_ends.overruled(&self.sequence), "the wrong line ends are overruled")
    }

    /// `offsets` are where text has come or gone.
    pub(super) fn settle_line_ends(&mut self, offsets: &[usize], settling: Settling) -> Result<()> {
        while !offsets.is_empty() {
            let present = self.line_ends.overruled(&self.sequence);
            let wanted = self.line_ends.to_overrule(&self.sequence, offsets);
            if settling == Settling::Merge || !present.is_empty() || wanted.is_empty() {
                let differs =
                    |id: &&Id| wanted.binary_search(id).is_ok() != present.binary_search(id).is_ok();
                let mut ids = wanted.iter().chain(&present).filter(differs);
                return ids.try_for_each(|&id| self.switch_line_end(id, Lane::OVERRULE));
            }
            self.prevent_overruling(wanted[0])?;
        }
        Ok(())
    }

    /// A local edit must show just what was asked. Where the rules would overrule a line end because of that edit, this
    /// deletes it literally or pins it, so that they do not.
    fn prevent_overruling(&mut self, id: Id) -> Result<()> {
        if self.lanes_of(id).has(Role::FirstLine) || !self.lanes_of(id).is_deleted() && self.is_at_top(id) {
            self.delete_literally(self.borrowed_markers())
        } else if self.lanes_of(id).is_deleted() {
            self.delete_literally(vec![id])
        } else {
            self.raise_line_end(id, Lanes::pin(self.replica))
        }
    }

    fn is_at_top(&self, id: Id) -> bool {
        Anchor::StartOf(id).offset(&self.sequence) == 0
    }

    /// Where text has come or gone since the last `settle`, if that could bear on a deleted line.
    pub(super) fn touched_offsets(&self) -> SmallVec<[usize; 4]> {
        let mut offsets = SmallVec::new();
        let effects = if self.line_ends.has_deleted_lines { self.journal.unsettled() } else { &[] };
        for (index, effect) in effects.iter().enumerate() {
            let (ids, lanes, range) = match effect {
                Effect::Added { run, .. } if Slot::of(run).is_some() => continue,
                Effect::Added { run, offset, .. } => {
                    (run.ids, [&run.lanes; 2], *offset..offset + run.visible_len())
                }
                Effect::Raised { before, lanes, offset, is_hidden, .. } => (
                    before.ids,
                    [&before.lanes, lanes],
                    *offset..offset + if *is_hidden { 0 } else { before.ids.len },
                ),
                _ => continue,
            };
            // Only the last effect is still where it was, and a keystroke has no other.
            let range =
                if index + 1 == effects.len() { range } else { Extent::around(ids).range(&self.sequence) };
            offsets.extend([range.start, range.end]);
            offsets.extend(lanes.iter().any(|lanes| lanes.has(Role::FirstLine)).then_some(0));
        }
        offsets.dedup();
        offsets
    }

    fn offsets_of_runs(&self) -> Vec<usize> {
        let runs = self.sequence.runs().take_while(|_| self.line_ends.has_deleted_lines);
        let mut offsets: Vec<_> = runs
            .scan(0, |offset, run| Some(std::mem::replace(offset, *offset + run.visible_len())))
            .collect();
        offsets.dedup();
        offsets
    }

    fn borrowed_markers(&self) -> Vec<Id> {
        self.line_ends.borrowed(&self.sequence).map(|place| self.sequence.tree.id(place)).collect()
    }

    fn delete_literally(&mut self, markers: Vec<Id>) -> Result<()> {
        markers
            .into_iter()
            .try_for_each(|id| self.delete_line_end(id, Lane::of(self.deleter(), Role::Literal)))
    }

    /// Does nothing if it is deleted in that lane already.
    pub(super) fn delete_line_end(&mut self, id: Id, lane: Lane) -> Result<()> {
        if self.lanes_of(id).generation(lane).is_off() { Ok(()) } else { self.switch_line_end(id, lane) }
    }

    fn switch_line_end(&mut self, id: Id, lane: Lane) -> Result<()> {
        self.raise_line_end(id, self.lanes_of(id).switched(lane))
    }

    fn raise_line_end(&mut self, id: Id, lanes: Lanes) -> Result<()> {
        let place = self.sequence.place_of(id);
        let by = self.sequence.tree.run(place).hidden_by.clone();
        self.raise_whole(place, 1, &lanes, Some(&[LINE_FEED]), by)
    }

    fn lanes_of(&self, id: Id) -> &Lanes {
        &self.sequence.run_of(id).lanes
    }
}
