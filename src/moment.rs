//! When something happened: by count, and by the clock.

use std::fmt;

/// A state's number in one replica's history. The initial state is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Serial(pub u64);

impl Serial {
    pub fn next(self) -> Serial {
        Serial(self.0 + 1)
    }

    pub fn previous(self) -> Serial {
        self.minus(1)
    }

    /// Stops at 0.
    pub fn minus(self, count: u64) -> Serial {
        Serial(self.0.saturating_sub(count))
    }
}

impl fmt::Display for Serial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Milliseconds since 1970. Clocks jump, so a later serial can have an earlier time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time(pub u64);

impl Time {
    /// Milliseconds from `earlier` to this, or 0 if the clock went back.
    pub fn since(self, earlier: Time) -> u64 {
        self.0.saturating_sub(earlier.0)
    }
}
