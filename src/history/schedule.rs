//! Which serials each stack holds. That follows from the period and the latest serial, so it is not stored.
//!
//! Item `n` of stack `d` (counting stacks from 0) is serial `n × period^d`. A stack's last `period` items
//! are its edits. Older ones wait in its bomb bay, and every `period` of those become one item of the next.

use std::ops::Range;

use crate::error::{Result, ensure};
use crate::limits::MAX_PERIOD;
use crate::moment::Serial;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period(u64);

/// One stack's serials, oldest first.
#[derive(Debug, PartialEq, Eq)]
pub struct Stack {
    pub edits: Vec<Serial>,
    pub bomb_bay: Vec<Serial>,
}

/// A stack that has had `pushes` items, `spacing` serials apart.
#[derive(Clone, Copy)]
struct Level {
    pushes: u64,
    spacing: u64,
}

impl Period {
    pub const DEFAULT: Period = Period(100);

    pub fn new(period: u64) -> Result<Period> {
        ensure!(
            (2..=MAX_PERIOD).contains(&period),
            InvalidArgument,
            "the period must be 2 to {MAX_PERIOD}, not {period}"
        );
        Ok(Period(period))
    }

    pub fn get(self) -> u64 {
        self.0
    }

    pub fn stacks(self, latest: Serial) -> Vec<Stack> {
        let stack = |Level { pushes, spacing }| {
            let dropped = pushes.saturating_sub(self.0);
            let serials = |items: Range<u64>| items.map(|item| Serial((item + 1) * spacing)).collect();
            Stack { edits: serials(dropped..pushes), bomb_bay: serials(dropped - dropped % self.0..dropped) }
        };
        self.levels(latest).map(stack).collect()
    }

    /// Whether `serial` is among some stack's edits.
    pub fn is_edit(self, serial: Serial, latest: Serial) -> bool {
        self.levels(latest).any(|Level { pushes, spacing }| {
            let item = serial.0 / spacing;
            serial.0.is_multiple_of(spacing) && item <= pushes && item + self.0 > pushes
        })
    }

    /// Whether `serial` is among the edits or in the bomb bay of a stack after the first.
    pub fn is_in_later_stack(self, serial: Serial, latest: Serial) -> bool {
        self.levels(latest).skip(1).any(|Level { pushes, spacing }| {
            let squashed = pushes.saturating_sub(self.0) / self.0 * self.0;
            serial.0.is_multiple_of(spacing) && serial.0 / spacing > squashed
        })
    }

    fn levels(self, latest: Serial) -> impl Iterator<Item = Level> {
        let first = (latest.0 > 0).then_some(Level { pushes: latest.0, spacing: 1 });
        std::iter::successors(first, move |level| {
            let pushes = level.pushes.saturating_sub(self.0) / self.0;
            (pushes > 0).then(|| Level { pushes, spacing: level.spacing * self.0 })
        })
    }
}
