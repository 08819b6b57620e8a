//! Undo, redo and revert. Each is a new, ordinary change.

use super::Document;
use super::commit::Origin;
use crate::error::{Code, Error, Result};
use crate::memory::{Serial, Time};
use crate::undo::{Direction, Grouping, Recent};

impl Document {
    pub fn can_step(&self, direction: Direction) -> bool {
        self.undo.has_step(direction)
    }

    /// Undoes or redoes one step, even one that shows nothing. False if there is none.
    pub fn step(&mut self, direction: Direction, time: Time) -> Result<bool> {
        self.check_no_transaction("undo or redo")?;
        let Some(step) = self.undo.pop(direction) else { return Ok(false) };
        if let Err(error) = self.attempt(|state| state.reverse(step.reversal.switches())) {
            self.undo.push(direction, step);
            return Err(error);
        }
        self.commit(time, Origin::Step(direction, step.serial));
        Ok(true)
    }

    pub fn end_undo_group(&mut self) {
        self.undo.end_group();
    }

    /// Oldest first.
    pub fn recent_changes(&self) -> impl Iterator<Item = &Recent> {
        self.window.iter()
    }

    /// Takes back one change in the window, whoever made it, as an edit that can be undone.
    pub fn revert(&mut self, serial: Serial, time: Time) -> Result<()> {
        let Some(recent) = self.window.get(serial) else {
            let (count, latest) = (self.window.iter().len(), self.serial());
            return Err(Error::new(
                Code::OutsideWindow,
                format_args!(
                    "serial {serial} is outside the window, which holds the {count} changes up to {latest}"
                ),
            ));
        };
        let reversal = recent.reversal.clone();
        self.edit(time, Grouping::Alone, |state| state.reverse(reversal.switches()))
    }
}
