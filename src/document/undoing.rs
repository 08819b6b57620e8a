//! Undo, redo and revert. Each is a new, ordinary change.

use super::Document;
use super::commit::Origin;
use super::state::Settling;
use crate::error::{Result, ensure};
use crate::moment::{Serial, Time};
use crate::undo::{Direction, Grouping, Reversal};

impl Document {
    pub fn has_step(&self, direction: Direction) -> bool {
        self.undo.has_step(direction)
    }

    /// Undoes or redoes one step, even one that shows nothing. False if there is none.
    pub fn undo_or_redo(&mut self, direction: Direction, time: Time) -> Result<bool> {
        self.check_no_transaction("undo or redo")?;
        let Some(step) = self.undo.pop(direction, self.timeline.log().window_start()) else {
            return Ok(false);
        };
        if let Err(error) = self.attempt(Settling::Merge, |state| state.reverse(step.reversal.switches())) {
            self.undo.push(direction, step);
            return Err(error);
        }
        self.commit(time, Origin::Step(direction, step.name));
        Ok(true)
    }

    pub fn end_undo_group(&mut self) {
        self.undo.end_group();
    }

    /// The serials of the changes in the window, oldest first.
    pub fn recent_changes(&self) -> impl Iterator<Item = Serial> + use<> {
        (self.timeline.log().window_start().0 + 1..=self.serial().0).map(Serial)
    }

    /// Takes back one change in the window, whoever made it, as an edit that can be undone.
    pub fn revert(&mut self, serial: Serial, time: Time) -> Result<()> {
        let (start, latest) = (self.timeline.log().window_start(), self.serial());
        ensure!(
            start < serial && serial <= latest,
            OutsideWindow,
            "serial {serial} is outside the window, which holds the {} changes up to {latest}",
            latest.0 - start.0
        );
        let reversal = self.timeline.log().reversal(serial);
        self.take_back(&reversal, time)
    }

    /// Takes back one step of the undo stack and leaves the later ones, as an edit that can be undone.
    /// A step that has been undone has nothing left to take back.
    pub fn revert_step(&mut self, name: Serial, time: Time) -> Result<()> {
        let window_start = self.timeline.log().window_start();
        let Some(step) = self.undo.find(Direction::Undo, name, window_start) else {
            let is_undone = self.undo.find(Direction::Redo, name, window_start).is_some();
            ensure!(is_undone, OutsideWindow, "step {name} is not on this replica's undo stack");
            return Ok(());
        };
        let reversal = step.reversal.clone();
        self.take_back(&reversal, time)
    }

    fn take_back(&mut self, reversal: &Reversal, time: Time) -> Result<()> {
        self.check_not_suggesting("a revert")?;
        self.attempt(Settling::Merge, |state| state.reverse(reversal.switches()))?;
        self.edit(time, Grouping::Alone, |_| Ok(()))
    }
}
