//! Turning a draft's deletions into a suggestion's.

use std::ops::Range;

use super::State;
use crate::content::Source;
use crate::error::Result;
use crate::format::{Anchor, Extent};
use crate::id::{Ids, SuggestionId};
use crate::patch::Patch;
use crate::ranges::joined;
use crate::sequence::{Half, Lane, Pieces, Role, Stage};
use crate::text::{LINE_FEED, Units};

impl State {
    /// An editor still shows the lines that are struck whole, so it takes a key beside one for an edit of that line.
    /// This gives the deletion that the key would have made without them.
    pub(super) fn past_struck_lines(&self, ids: Ids, role: Role) -> (Ids, Role) {
        let (sequence, mut start) = (&self.sequence, Anchor::StartOf(ids.first).offset(&self.sequence));
        let is_feed = |offset: usize| offset < sequence.visible_len() && sequence.unit(offset) == LINE_FEED;
        let is_struck = |offset: usize| self.is_in_struck_line(offset);
        let unit = |offset| Ids { first: sequence.tree.id(sequence.unit_after(offset)), len: 1 };
        if ids.len > 1 || !sequence.shows(ids.first) || !is_feed(start) {
            return (ids, role);
        }
        if role == Role::Text && start > 0 && is_struck(start - 1) {
            return (ids, Role::Literal);
        }
        if role != Role::Line || !is_struck(start) {
            return (ids, role);
        }
        let next = start + 1;
        while start > 0 && is_struck(start - 1) {
            start -= 1;
        }
        if start > 0 && is_feed(start - 1) {
            (unit(start - 1), Role::Line)
        } else if is_feed(next) && !is_struck(next) {
            (unit(next), Role::Literal)
        } else {
            (ids, role)
        }
    }

    /// The writer's own pending text really goes. With `takes_over`, so does their earlier suggestion to delete it.
    pub(super) fn strike(&mut self, id: SuggestionId, ids: Ids, role: Role, takes_over: bool) -> Result<()> {
        let mut pieces = Pieces::of(ids);
        while let Some((place, piece)) = pieces.next(&self.sequence) {
            let (lanes, ids) = (self.sequence.tree.run(place).lanes.clone(), ids.slice(piece));
            let mut is_done = false;
            for &(lane, generation) in lanes.raised() {
                let Some((owner, half)) =
                    lane.suggestion().filter(|_| Stage::of(generation) == Stage::Pending)
                else {
                    continue;
                };
                let is_own = owner == id || self.is_own(owner);
                if is_own && (half == Half::Inserted || takes_over && owner != id) {
                    self.set_stage(ids, lane, Stage::Pending, Stage::Withdrawn)?;
                }
                is_done |=
                    if half == Half::Inserted { is_own } else { lane == Lane::Suggestion(id, half, role) };
            }
            let lane = Lane::Suggestion(id, Half::Deleted, role);
            let stage = Stage::of(lanes.generation(lane));
            if !is_done && stage != Stage::Accepted {
                self.set_stage(ids, lane, stage, Stage::Pending)?;
            }
        }
        Ok(())
    }

    /// The patch that puts what a draft has deleted back into its text.
    pub(super) fn struck_text(&self, deleted: &[(Ids, Role)]) -> Patch {
        let sequence = &self.sequence;
        let ranges = deleted.iter().flat_map(|&(ids, _)| sequence.find_all(ids));
        let ranges = joined(ranges.map(|(_, ids)| Extent::around(ids).range(sequence)).collect(), 0);
        let mut patch =
            Patch::identity(sequence.visible_len() - ranges.iter().map(Range::len).sum::<usize>());
        let mut passed = 0;
        for range in ranges {
            let at = range.start - passed;
            passed += range.len();
            patch.push(at..at, sequence.slice(range));
        }
        patch
    }

    fn is_in_struck_line(&self, offset: usize) -> bool {
        let lanes = &self.sequence.tree.run(self.sequence.unit_after(offset)).lanes;
        lanes.raised().iter().any(|&(lane, generation)| {
            let is_of_line = matches!(lane, Lane::Suggestion(_, Half::Deleted, Role::Line | Role::LineText));
            is_of_line && Stage::of(generation) == Stage::Pending
        })
    }
}
