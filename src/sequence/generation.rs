//! The state of something that is switched off and on: a lane, or an annotation.

/// How often something has been switched. It only grows, and merges by maximum. Odd means off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Generation(pub u64);

/// Forgetting leaps to the end of the next era of this many generations, or to its middle. Ordinary switching never
/// gets that far, and to earlier releases both are simply off.
const ERA: u64 = 1 << 24;

impl Generation {
    pub fn is_off(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn next(self) -> Generation {
        Generation(self.0 + 1)
    }

    /// Whether somebody has switched it off. A dormant one is off only until it is needed.
    pub fn is_switched_off(self) -> bool {
        self.is_off() && !self.is_dormant()
    }

    /// The next that is switched off, or on. None if this one is so already.
    pub fn switched(self, off: bool) -> Option<Generation> {
        (self.is_switched_off() != off)
            .then(|| if self.is_dormant() { self.forgotten() } else { self.next() })
    }

    /// A later generation that is off, and tells every replica to let go of the text or the value.
    pub fn forgotten(self) -> Generation {
        let next_era = (self.0 / ERA + 1) * ERA;
        Generation(next_era + if self.is_off() { ERA / 2 } else { ERA } - 1)
    }

    pub fn is_forgotten(self) -> bool {
        self.next().0.is_multiple_of(ERA / 2)
    }

    /// Whether it was forgotten while it was on. It then goes on again as soon as an undo needs it.
    pub fn is_dormant(self) -> bool {
        self.next().0.is_multiple_of(ERA)
    }

    /// Whether forgetting led here, or going on again after that. Neither is anybody's edit.
    pub fn is_of_forgetting(self) -> bool {
        self.is_forgotten() || self.0 > 0 && self.0.is_multiple_of(ERA)
    }
}
