//! A keystroke that carries on the last change, made by moving the end of a run instead of adding one.
//!
//! Each function makes just what `replace` would, or returns None having changed nothing. Nothing can fail
//! afterwards, so the journal does not hear of it.

use super::State;
use crate::id::{Id, Ids};
use crate::limits::MAX_COUNTER;
use crate::patch::Side;
use crate::text::{LINE_FEED, is_line_end, is_surrogate};

impl State {
    /// Types `unit` at `offset`, where the character before is `last` and was the last thing to happen.
    #[inline(always)]
    pub fn type_on(&mut self, offset: usize, last: Id, unit: u16) -> Option<u16> {
        if self.typed_last != Some(last) || self.clock >= MAX_COUNTER || !self.is_ordinary(unit) {
            return None;
        }
        let place = self.sequence.tree.locate(offset - 1);
        self.sequence.try_lengthen(place, unit).then_some(())?;
        self.clock += 1;
        self.typed_last = Some(last.plus(1));
        Some(unit)
    }

    /// Deletes the unit at `offset` and returns it, where `deleted` lie just on that `side` of it.
    #[inline]
    pub fn delete_on(&mut self, offset: usize, deleted: Ids, side: Side) -> Option<u16> {
        let tree = &self.sequence.tree;
        let place = (offset < tree.visible_len()).then(|| tree.locate(offset))?;
        let (run, half) = (tree.run(place), tree.hidden_half(place, side)?);
        let is_at_edge = match side {
            Side::Before => place.index == 0 && run.ids.first == deleted.end(),
            Side::After => place.index + 1 == run.ids.len && run.ids.end() == deleted.first,
        };
        let is_alike =
            run.lanes.raised().is_empty() && half.lanes == self.deleted_here && half.hidden_by == self.author;
        // Its event would have to tell of the span.
        let may_end_span =
            self.annotations.has_spans() && self.annotations.on(tree.id(place)).next().is_some();
        let unit = self.sequence.unit_at(place).filter(|&unit| {
            is_at_edge && is_alike && !may_end_span && run.ids.len > 1 && self.is_ordinary(unit)
        })?;
        // Whether a line end shows can depend on its line being empty.
        let neighbour = place.at(if side == Side::Before { 1 } else { place.index - 1 });
        if self.has_structure() && self.sequence.unit_at(neighbour).is_some_and(is_line_end) {
            return None;
        }
        self.sequence.tree.hand_over(place, side);
        Some(unit)
    }

    /// Whether a unit is a whole character, and no block depends on it.
    #[inline]
    fn is_ordinary(&self, unit: u16) -> bool {
        !is_surrogate(unit) && (unit != LINE_FEED || !self.has_structure())
    }
}
