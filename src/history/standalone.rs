//! A history on its own, for any editor that yields strings or patches.

use super::present::Present;
use super::{Authors, Forget, FullChange, LandmarkRules, Logged, Past, Period, Rewind, Timeline};
use crate::content::Source;
use crate::error::Result;
use crate::id::Author;
use crate::limits::{MAX_LENGTH, check_length};
use crate::moment::{Serial, Time};
use crate::patch::Patch;
use crate::text::Text;
use crate::undo::Reversal;

#[derive(Clone, Debug)]
pub struct History {
    present: Present,
    timeline: Timeline,
}

impl History {
    pub fn new(initial: &[u16], period: Period, rules: LandmarkRules) -> Result<History> {
        check_length(initial.len(), MAX_LENGTH)?;
        Ok(History::from_parts(initial, Timeline::new(period, 0, rules)))
    }

    pub(crate) fn from_parts(present: &[u16], timeline: Timeline) -> History {
        History { present: Present::new(present), timeline }
    }

    pub fn text(&self) -> Text {
        self.present.sequence.all()
    }

    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    pub fn past(&self) -> Past<'_> {
        Past { timeline: &self.timeline, present: &self.present.sequence, state: None, uncommitted: None }
    }

    /// Records the state that `patch` leads to, unless it is the present one. Returns the latest serial.
    pub fn push(&mut self, patch: Patch, time: Time) -> Result<Serial> {
        patch.check_against(&self.present.sequence)?;
        check_length(patch.new_len(), MAX_LENGTH)?;
        if !patch.leaves_unchanged(&self.present.sequence) {
            let rewind = Rewind::plain(patch.invert(&self.present.sequence));
            for edit in patch.edits().iter().rev() {
                self.present.replace(edit.range.clone(), &edit.content);
            }
            let full = FullChange { rewind, reversal: Reversal::default(), authors: Authors::default() };
            self.timeline.push(
                Logged::Other(Box::new(full)),
                time,
                (&Author::default(), true),
                &self.present.sequence,
            );
        }
        Ok(self.timeline.serial())
    }

    pub fn pin(&mut self, serial: Serial, label: &str) -> Result<()> {
        self.timeline.pin(serial, label)
    }

    pub fn unpin(&mut self, serial: Serial) {
        self.timeline.unpin(serial);
    }

    pub fn forget(&mut self, which: Forget) -> Result<()> {
        self.timeline.forget(which, &self.present.sequence).map(drop)
    }

    /// Drops versions that are not pinned until they hold at most `max_units` of deleted text.
    pub fn thin(&mut self, max_units: usize) {
        self.timeline.thin(max_units, &self.present.sequence);
    }
}
