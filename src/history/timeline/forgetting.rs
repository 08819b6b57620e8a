//! Dropping versions on request, or to hold less text.

use super::Timeline;
use crate::content::Source;
use crate::error::{Result, ensure};
use crate::history::Rewind;
use crate::moment::Serial;
use crate::text::Text;

#[derive(Clone, Copy, Debug)]
pub enum Forget<'a> {
    /// Every version before this serial. The present always stays.
    Before(Serial),
    /// In ascending order.
    Only(&'a [Serial]),
}

impl Timeline {
    /// Drops versions, pinned or not. The window then starts after them. False if none was named.
    pub fn forget(&mut self, which: Forget, present: &dyn Source<Text>) -> Result<bool> {
        let latest = self.serial();
        let end = match which {
            Forget::Before(serial) => serial.min(latest),
            Forget::Only(serials) => {
                for &serial in serials {
                    self.check_readable(serial)?;
                    ensure!(
                        serial < latest,
                        InvalidArgument,
                        "serial {serial} is the present, which cannot be forgotten"
                    );
                }
                serials.last().map_or(Serial(0), |last| last.next())
            }
        };
        let is_gone = |serial| match which {
            Forget::Before(_) => serial < end,
            Forget::Only(serials) => serials.binary_search(&serial).is_ok(),
        };
        if end > Serial(0) {
            self.squash_log_early(end);
            self.drop_versions(&is_gone, present);
        }
        Ok(end > Serial(0))
    }

    /// Drops versions that are not pinned until those that are left hold at most `max_units` of deleted text.
    pub fn thin(&mut self, max_units: usize, present: &dyn Source<Text>) {
        let may_go = |timeline: &Timeline, serial| timeline.pin_index(serial).is_err();
        if self.held_by(&may_go).iter().map(|&(_, held)| held as u64).sum::<u64>() + self.log.held_len()
            > max_units as u64
        {
            self.squash_log_early(self.serial());
            self.join_layers(&Timeline::is_kept, present);
            self.drop_costliest(max_units, &may_go, present);
        }
    }

    /// Drops versions that may go until they hold at most `max_units` of deleted text. Old and large ones go first.
    pub(super) fn drop_costliest(
        &mut self,
        max_units: usize,
        may_go: &dyn Fn(&Timeline, Serial) -> bool,
        present: &dyn Source<Text>,
    ) {
        loop {
            let held = self.held_by(may_go);
            if held.iter().map(|&(_, held)| held as u64).sum::<u64>() <= max_units as u64 {
                return;
            }
            let by_age = held.iter().rev().zip(1..).map(|(&(serial, held), age)| (held as u64 * age, serial));
            let Some((_, costliest)) = by_age.max() else { return };
            self.drop_versions(&|serial| serial == costliest, present);
        }
    }

    /// For each chosen version before the log, oldest first: how much of its text the next one lacks.
    fn held_by(&self, is_chosen: &dyn Fn(&Timeline, Serial) -> bool) -> Vec<(Serial, usize)> {
        let mut serial = Serial(0);
        let layers = self.layers().iter();
        let held = layers.map(|layer| (std::mem::replace(&mut serial, layer.serial), &layer.rewind.text));
        held.filter(|&(serial, _)| is_chosen(self, serial))
            .map(|(serial, text)| (serial, text.inserted_len()))
            .collect()
    }

    /// The versions must be older than the log.
    fn drop_versions(&mut self, is_gone: &dyn Fn(Serial) -> bool, present: &dyn Source<Text>) {
        self.pins.retain(|pin| !is_gone(pin.serial));
        self.landmarks.remove_where(is_gone);
        self.passages.remove_where(is_gone);
        self.join_layers(&|_, serial| !is_gone(serial), present);
        self.has_initial &= !is_gone(Serial(0));
        if !self.has_initial {
            let oldest = &mut self.layers_mut()[0].rewind;
            *oldest = Rewind::erased(oldest.text.old_len());
        }
    }
}
