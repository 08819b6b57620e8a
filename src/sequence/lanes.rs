//! Whether a character shows: one lane for its insertion, and one for each replica that deleted it.

use std::rc::Rc;

use crate::id::ReplicaId;

/// How often something has been switched. It only grows, and merges by maximum. Odd means off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Generation(pub u64);

impl Generation {
    pub fn is_off(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn next(self) -> Generation {
        Generation(self.0 + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lane {
    Insertion,
    Deletion(ReplicaId),
}

/// The lanes whose generation is above 0, in order. Cheap to copy.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lanes {
    /// Whether any lane is off. Cached, since every scan of a leaf asks.
    hidden: bool,
    raised: Option<Rc<Vec<(Lane, Generation)>>>,
}

impl Lanes {
    /// `raised` must be in order of lane, with no lane twice and no generation 0.
    pub fn new(raised: Vec<(Lane, Generation)>) -> Lanes {
        let hidden = raised.iter().any(|(_, generation)| generation.is_off());
        Lanes { hidden, raised: (!raised.is_empty()).then(|| Rc::new(raised)) }
    }

    pub fn single(lane: Lane, generation: Generation) -> Lanes {
        Lanes::new(vec![(lane, generation)])
    }

    pub fn raised(&self) -> &[(Lane, Generation)] {
        self.raised.as_deref().map_or(&[], Vec::as_slice)
    }

    pub fn generation(&self, lane: Lane) -> Generation {
        let found = self.raised().binary_search_by_key(&lane, |raised| raised.0);
        found.map_or(Generation(0), |index| self.raised()[index].1)
    }

    pub fn is_hidden(&self) -> bool {
        self.hidden
    }

    /// Whether a run with these lanes must have its text: it shows, or a lane has been switched back on.
    /// In the second case another replica may clear the remaining lanes without holding the text itself.
    pub fn needs_text(&self) -> bool {
        !self.hidden || self.raised().iter().any(|(_, generation)| !generation.is_off())
    }

    /// The next generation of each lane that is not yet `off`, or not yet on.
    pub fn all_switched(&self, off: bool) -> Lanes {
        let others = self.raised().iter().filter(|(_, generation)| generation.is_off() != off);
        Lanes::new(others.map(|&(lane, generation)| (lane, generation.next())).collect())
    }

    /// Whether joining `other` would change nothing.
    pub fn includes(&self, other: &Lanes) -> bool {
        other.raised().iter().all(|&(lane, generation)| self.generation(lane) >= generation)
    }

    /// The greater generation of each lane.
    pub fn join(&self, other: &Lanes) -> Lanes {
        if other.includes(self) {
            return other.clone();
        }
        let mut raised = self.raised().to_vec();
        for &(lane, generation) in other.raised() {
            match raised.binary_search_by_key(&lane, |raised| raised.0) {
                Ok(index) => raised[index].1 = raised[index].1.max(generation),
                Err(index) => raised.insert(index, (lane, generation)),
            }
        }
        Lanes::new(raised)
    }
}
