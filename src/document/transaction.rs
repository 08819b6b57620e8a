//! Doing things whole or not at all.

use super::commit::Origin;
use super::state::{Savepoint, Settling};
use super::{Document, State};
use crate::error::{Error, Result, ensure};
use crate::limits::check_length;
use crate::moment::Time;
use crate::undo::Grouping;

impl Document {
    /// Edits until the matching `end_transaction` or `abort_transaction` form one change. They nest.
    pub fn begin_transaction(&mut self) {
        self.transactions.push(self.state.savepoint());
    }

    pub fn end_transaction(&mut self, time: Time, grouping: Grouping) {
        if self.pop_transaction().is_some() && self.transactions.is_empty() {
            self.commit(time, Origin::Edit(grouping));
        }
    }

    pub fn abort_transaction(&mut self) {
        if let Some(savepoint) = self.pop_transaction() {
            self.state.roll_back(savepoint);
            self.keeps_version &= self.state.has_uncommitted();
        }
    }

    fn pop_transaction(&mut self) -> Option<Savepoint> {
        let savepoint = self.transactions.pop();
        if self.draft.take_if(|depth| *depth == self.transactions.len()).is_some() {
            self.state.set_drafting(false);
        }
        savepoint
    }

    /// Whether an open transaction has changed anything.
    pub fn has_uncommitted(&self) -> bool {
        self.state.has_uncommitted()
    }

    pub(super) fn check_no_transaction(&self, action: &str) -> Result<()> {
        ensure!(self.transactions.is_empty(), InTransaction, "cannot {action} inside a transaction");
        Ok(())
    }

    /// Makes a local edit, whole or not at all, and commits it unless a transaction is open.
    pub(super) fn edit<T>(
        &mut self,
        time: Time,
        grouping: Grouping,
        body: impl FnOnce(&mut State) -> Result<T>,
    ) -> Result<T> {
        let value = self.attempt(Settling::Keep, body)?;
        if self.transactions.is_empty() {
            self.commit(time, Origin::Edit(grouping));
        }
        Ok(value)
    }

    /// Runs `body` and settles the lines, and rolls it back if it fails or grows the text past the limit.
    pub(super) fn attempt<T, E: From<Error>>(
        &mut self,
        settling: Settling,
        body: impl FnOnce(&mut State) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        let (savepoint, limit) = (self.state.savepoint(), self.length_limit());
        let outcome = body(&mut self.state).and_then(|value| {
            self.state.settle(settling)?;
            Ok(check_length(self.length(), limit).map(|()| value)?)
        });
        if outcome.is_err() {
            self.state.roll_back(savepoint);
        }
        outcome
    }

    /// A document loaded with more text than its limit can still be cut down.
    pub(super) fn length_limit(&self) -> usize {
        self.max_length.max(self.length())
    }
}
