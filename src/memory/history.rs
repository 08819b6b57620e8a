//! A history on its own, for any editor that yields strings or patches.

use super::gap_buffer::GapBuffer;
use super::{Layer, Past, Period, Rewind, Serial, Time, Timeline};
use crate::content::Source;
use crate::error::Result;
use crate::limits::{MAX_LENGTH, check_length};
use crate::patch::Patch;
use crate::text::Text;

#[derive(Clone, Debug)]
pub struct History {
    present: GapBuffer,
    timeline: Timeline,
}

impl History {
    pub fn new(initial: Text, period: Period) -> Result<History> {
        check_length(initial.len(), MAX_LENGTH)?;
        Ok(History::from_parts(initial, Timeline::new(period)))
    }

    pub(crate) fn from_parts(present: Text, timeline: Timeline) -> History {
        History { present: GapBuffer::new(present), timeline }
    }

    /// Records the state that `patch` leads to, unless it is the present one. Returns the latest serial.
    pub fn push(&mut self, patch: Patch, time: Time) -> Result<Serial> {
        patch.check_against(&self.present)?;
        check_length(patch.new_len(), MAX_LENGTH)?;
        if !patch.leaves_unchanged(&self.present) {
            let rewind = Rewind::plain(patch.invert(&self.present));
            for edit in patch.edits().iter().rev() {
                self.present.replace(edit.range.clone(), &edit.content);
            }
            self.timeline.push(Layer::new(self.timeline.serial().next(), time, rewind), &self.present);
        }
        Ok(self.timeline.serial())
    }

    pub fn pin(&mut self, serial: Serial, label: &str) -> Result<()> {
        self.timeline.pin(serial, label)
    }

    pub fn unpin(&mut self, serial: Serial) {
        self.timeline.unpin(serial);
    }
}

impl Past for History {
    fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    fn present(&self) -> &dyn Source<Text> {
        &self.present
    }

    fn rewind_to(&self, serial: Serial) -> Result<Rewind> {
        Ok(Rewind::chain(self.present.length(), &self.timeline.rewinds_to(serial)?))
    }
}
