//! Walking ids run by run, while the sequence is edited in between.

use std::ops::Range;

use super::{Place, Sequence};
use crate::id::Ids;

pub struct Pieces {
    ids: Ids,
    passed: usize,
}

impl Pieces {
    pub fn of(ids: Ids) -> Pieces {
        Pieces { ids, passed: 0 }
    }

    /// Where the next id is, and the indexes of those that share its run. None at the end, or at an id that
    /// the sequence lacks.
    pub fn next(&mut self, sequence: &Sequence) -> Option<(Place, Range<usize>)> {
        let start = Some(self.passed).filter(|&passed| passed < self.ids.len)?;
        let place = sequence.tree.find(self.ids.first.plus(start))?;
        self.passed = self.ids.len.min(start + sequence.tree.run(place).ids.len - place.index);
        Some((place, start..self.passed))
    }

    /// How many of the ids have been found.
    pub fn passed(&self) -> usize {
        self.passed
    }
}
