//! How to take a change back.

use smallvec::SmallVec;

use crate::id::{Id, Ids};
use crate::sequence::Lane;

/// Something to put back on or off. If it is that way already, because someone else reverted the same
/// change, nothing happens. Otherwise its generation goes up by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    Lane { ids: Ids, lane: Lane, off: bool },
    Annotation { id: Id, off: bool },
}

/// The switches that take back a change, in the order of the change. They are thrown last first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reversal(SmallVec<[Switch; 1]>);

impl Reversal {
    pub fn switches(&self) -> &[Switch] {
        &self.0
    }

    /// Joins the switch to the last one where it can, so a run of typing or of deleting takes one.
    pub fn push(&mut self, switch: Switch) {
        if let Switch::Lane { ids: next, lane: next_lane, off: next_off } = switch
            && let Some(Switch::Lane { ids, lane, off }) = self.0.last_mut()
            && (*lane, *off) == (next_lane, next_off)
            && let Some(joined) = ids.followed_by(next).or_else(|| next.followed_by(*ids))
        {
            *ids = joined;
        } else {
            self.0.push(switch);
        }
    }
}

impl FromIterator<Switch> for Reversal {
    fn from_iter<I: IntoIterator<Item = Switch>>(switches: I) -> Reversal {
        Reversal(switches.into_iter().collect())
    }
}
