//! A document's old versions: those that history kept, and every serial in the window.

use super::{Document, Format};
use crate::content::Source;
use crate::error::{Code, Error, Result};
use crate::memory::{Layer, Past, Rewind, Serial, Time, Timeline};
use crate::patch::Patch;
use crate::style::Styles;
use crate::text::Text;
use crate::undo::Grouping;

impl Past for Document {
    fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    fn present(&self) -> &dyn Source<Text> {
        &self.state.sequence
    }

    fn rewind_to(&self, serial: Serial) -> Result<Rewind> {
        match self.window.since(serial, self.serial()) {
            Some(_) => self.rewind_in_window(serial),
            None => Ok(self.rewind_through(self.timeline.rewinds_to(serial)?.into_iter())),
        }
    }
}

impl Document {
    pub fn formatted_at(&self, serial: Serial) -> Result<(Text, Styles)> {
        let rewind = self.rewind_to(serial)?;
        Ok((rewind.earlier_text(&self.state.sequence), rewind.earlier_styles(&self.state.sequence)))
    }

    /// The patch from a serial in the window to the present.
    pub fn patch_since(&self, serial: Serial) -> Result<Patch> {
        Ok(self.rewind_in_window(serial)?.text.invert(&self.state.sequence))
    }

    /// Brings back a version's text and marks, as one new change.
    pub fn restore(&mut self, serial: Serial, time: Time) -> Result<()> {
        let rewind = self.rewind_to(serial)?;
        let styles = rewind.earlier_styles(&self.state.sequence);
        // The edits really made since are a better guide to which characters stayed than a fresh diff.
        let patch = rewind.text.refined(&self.state.sequence);
        let formats: Vec<_> = styles
            .iter()
            .map(|(range, style)| Format {
                range,
                attributes: style.attributes().cloned().collect(),
                is_complete: true,
            })
            .collect();
        self.apply_formatted(&patch, &formats, time, Grouping::Alone)
    }

    /// Keeps any version that can be read now.
    pub fn pin(&mut self, serial: Serial, label: &str) -> Result<()> {
        self.check_no_transaction("pin")?;
        // The state before the window's oldest change has no time or authors but that change's.
        match self.window.get(serial).or(self.window.get(serial.next())).filter(|_| serial > Serial(0)) {
            Some(recent) => {
                let pinned = Layer { serial, rewind: self.rewind_in_window(serial)?, ..recent.layer.clone() };
                self.timeline.pin_layer(pinned, label, &self.state.sequence)
            }
            None => self.timeline.pin(serial, label),
        }
    }

    pub fn unpin(&mut self, serial: Serial) -> Result<()> {
        self.check_no_transaction("unpin")?;
        self.timeline.unpin(serial);
        Ok(())
    }

    pub(super) fn rewind_in_window(&self, serial: Serial) -> Result<Rewind> {
        let latest = self.serial();
        let Some(changes) = self.window.since(serial, latest) else {
            let oldest = latest.0 - self.window.iter().len() as u64;
            return Err(Error::new(
                Code::OutsideWindow,
                format_args!(
                    "serial {serial} is outside the window of recent changes, serials {oldest} to {latest}"
                ),
            ));
        };
        Ok(self.rewind_through(changes.map(|recent| &recent.layer.rewind)))
    }

    /// Back through an open transaction's edits, then through `committed`.
    fn rewind_through<'a>(&'a self, committed: impl Iterator<Item = &'a Rewind>) -> Rewind {
        Rewind::chain(self.length(), &self.state.rewinds().chain(committed).collect::<Vec<_>>())
    }
}
