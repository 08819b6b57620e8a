//! How to take a change back.

use smallvec::SmallVec;

use crate::id::{Id, Ids};
use crate::id_set::IdSet;
use crate::sequence::{Lane, Stage};

/// Something to put back on or off. If it is that way already, because someone else reverted the same
/// change, nothing happens. Otherwise its generation goes up by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    Lane {
        ids: Ids,
        lane: Lane,
        off: bool,
    },
    Annotation {
        id: Id,
        off: bool,
    },
    /// Takes a suggestion's lane back to a stage, unless somebody has moved it on meanwhile.
    Stage {
        ids: Ids,
        lane: Lane,
        from: Stage,
        to: Stage,
    },
}

impl Switch {
    pub fn ids(&self) -> Option<Ids> {
        match *self {
            Switch::Lane { ids, .. } | Switch::Stage { ids, .. } => Some(ids),
            Switch::Annotation { .. } => None,
        }
    }

    /// The same switch for other characters.
    pub fn on(mut self, other: Ids) -> Switch {
        if let Switch::Lane { ids, .. } | Switch::Stage { ids, .. } = &mut self {
            *ids = other;
        }
        self
    }

    fn undoes_insertion(&self) -> bool {
        matches!(self, Switch::Lane { lane: Lane::Insertion, off: true, .. })
    }

    /// A line's marker does not count, since it may show again while only that deletion hides it.
    fn undoes_deletion(&self) -> bool {
        matches!(self, Switch::Lane { lane: lane @ Lane::Deletion(_), off: false, .. } if !lane.is_of_marker())
    }
}

/// The switches that take back a change, in the order of the change. They are applied last first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reversal(SmallVec<[Switch; 2]>);

impl Reversal {
    pub fn switches(&self) -> &[Switch] {
        &self.0
    }

    /// The characters that it switches.
    pub fn ids(&self) -> impl Iterator<Item = Ids> {
        self.0.iter().filter_map(Switch::ids)
    }

    /// Forgets the characters that were both inserted and deleted. Taking that back would show nothing, and
    /// would keep their text for as long as one undo step goes on.
    pub fn forget_transient(&mut self) {
        if !self.0.iter().any(Switch::undoes_insertion) || !self.0.iter().any(Switch::undoes_deletion) {
            return;
        }
        let switches = std::mem::take(&mut self.0);
        let [inserted, deleted] = [Switch::undoes_insertion, Switch::undoes_deletion].map(|undoes| {
            IdSet::union(&mut switches.iter().filter(|switch| undoes(switch)).filter_map(Switch::ids))
        });
        for switch in switches {
            match switch {
                Switch::Lane { ids, lane, off } if switch.undoes_insertion() || switch.undoes_deletion() => {
                    let cancelled = if lane == Lane::Insertion { &deleted } else { &inserted };
                    self.0.extend(cancelled.outside(ids).map(|ids| Switch::Lane { ids, lane, off }));
                }
                _ => self.0.push(switch),
            }
        }
    }

    /// Joins the switch to the last one where it can, so a run of typing or of deleting takes one.
    #[inline(always)]
    pub fn push(&mut self, switch: Switch) {
        let (ids, next) = match (self.0.last_mut(), switch) {
            (
                Some(Switch::Lane { ids, lane, off }),
                Switch::Lane { ids: next, lane: its_lane, off: its_off },
            ) if (*lane, *off) == (its_lane, its_off) => (ids, next),
            (
                Some(Switch::Stage { ids, lane, from, to }),
                Switch::Stage { ids: next, lane: its_lane, from: its_from, to: its_to },
            ) if (*lane, *from, *to) == (its_lane, its_from, its_to) => (ids, next),
            _ => return self.add(switch),
        };
        match ids.followed_by(next).or_else(|| next.followed_by(*ids)) {
            Some(joined) => *ids = joined,
            None => self.add(switch),
        }
    }

    #[inline(never)]
    fn add(&mut self, switch: Switch) {
        self.0.push(switch);
    }
}

impl FromIterator<Switch> for Reversal {
    fn from_iter<I: IntoIterator<Item = Switch>>(switches: I) -> Reversal {
        Reversal(switches.into_iter().collect())
    }
}
