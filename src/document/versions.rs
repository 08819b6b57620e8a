//! Reading, pinning and forgetting a document's versions.

use super::Document;
use super::commit::Origin;
use super::state::Settling;
use crate::error::{Result, ensure};
use crate::history::{Forget, Past, Timeline};
use crate::moment::{Serial, Time};
use crate::patch::Patch;

impl Document {
    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    pub fn past(&self) -> Past<'_> {
        let sequence = &self.state.sequence;
        let uncommitted = self.state.has_uncommitted().then(|| self.state.rewind());
        Past {
            timeline: &self.timeline,
            present: sequence,
            state: Some((sequence, &self.state.annotations)),
            uncommitted,
        }
    }

    /// The patch from a serial in the window to the present.
    pub fn patch_since(&self, serial: Serial) -> Result<Patch> {
        Ok(self.rewind_in_window(serial)?.invert(&self.state.sequence))
    }

    /// Keeps any version that can be read now.
    pub fn pin(&mut self, serial: Serial, label: &str) -> Result<()> {
        self.check_no_transaction("pin")?;
        self.timeline.pin(serial, label)
    }

    pub fn unpin(&mut self, serial: Serial) -> Result<()> {
        self.check_no_transaction("unpin")?;
        self.timeline.unpin(serial);
        Ok(())
    }

    /// Drops versions. If the state holds hidden text for the sake of merging, or values that no version shows any
    /// more, one more change lets go of those.
    pub fn forget(&mut self, which: Forget, time: Time) -> Result<()> {
        self.check_no_transaction("forget")?;
        let shown = self.timeline.forget(which, &self.state.sequence)?.then(|| self.past().shown_values());
        self.attempt(Settling::Keep, |state| {
            state.forget_hidden_text()?;
            shown.map_or(Ok(()), |shown| {
                state.forget_values(&|value| shown.binary_search(&value.hash()).is_ok())
            })
        })?;
        self.commit(time, Origin::Forgetting);
        self.sweep();
        Ok(())
    }

    /// Drops versions that are not pinned until they hold at most `max_units` of deleted text.
    pub fn thin(&mut self, max_units: usize) -> Result<()> {
        self.check_no_transaction("thin the history")?;
        self.timeline.thin(max_units, &self.state.sequence);
        self.sweep();
        Ok(())
    }

    /// The patch from the present back to a serial in the window.
    pub(super) fn rewind_in_window(&self, serial: Serial) -> Result<Patch> {
        let (oldest, latest) = (self.timeline.log().window_start(), self.serial());
        ensure!(
            (oldest..=latest).contains(&serial),
            OutsideWindow,
            "serial {serial} is outside the window of recent changes, serials {oldest} to {latest}"
        );
        Ok(self.past().rewind_to(serial)?.text)
    }
}
