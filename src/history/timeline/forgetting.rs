//! Dropping versions on request, or to hold less text.

use super::Timeline;
use crate::content::Source;
use crate::error::{Result, ensure};
use crate::history::Rewind;
use crate::moment::Serial;
use crate::text::Text;

#[derive(Clone, Copy, Debug)]
pub enum Forget {
    /// Every version before this serial. The present always stays.
    Before(Serial),
    Only(Serial),
}

impl Timeline {
    /// Drops versions, pinned or not. The window then starts after them.
    pub fn forget(&mut self, which: Forget, present: &dyn Source<Text>) -> Result<()> {
        let latest = self.serial();
        let (first, end) = match which {
            Forget::Before(serial) => (Serial(0), serial.min(latest)),
            Forget::Only(serial) => {
                self.check_readable(serial)?;
                ensure!(
                    serial < latest,
                    InvalidArgument,
                    "serial {serial} is the present, which cannot be forgotten"
                );
                (serial, serial.next())
            }
        };
        if first < end {
            self.squash_log_early(end);
            self.drop_versions(&|serial| (first..end).contains(&serial), present);
        }
        Ok(())
    }

    /// Drops versions that are not pinned until those that are left hold at most `most` units of deleted text.
    pub fn thin(&mut self, most: usize, present: &dyn Source<Text>) {
        let may_go = |timeline: &Timeline, serial| timeline.pin_index(serial).is_err();
        if self.held_by(&may_go).iter().map(|&(_, held)| held as u64).sum::<u64>() + self.log.held_len()
            > most as u64
        {
            self.squash_log_early(self.serial());
            self.join_layers(&Timeline::is_kept, present);
            self.shed(most, &may_go, present);
        }
    }

    /// Of the versions that may go, drops those that hold the most for the longest, until the rest hold `most`.
    pub(super) fn shed(
        &mut self,
        most: usize,
        may_go: &dyn Fn(&Timeline, Serial) -> bool,
        present: &dyn Source<Text>,
    ) {
        loop {
            let held = self.held_by(may_go);
            if held.iter().map(|&(_, held)| held as u64).sum::<u64>() <= most as u64 {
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
        self.join_layers(&|_, serial| !is_gone(serial), present);
        self.has_initial &= !is_gone(Serial(0));
        if !self.has_initial {
            let oldest = &mut self.layers_mut()[0].rewind;
            *oldest = Rewind::erased(oldest.text.old_len());
        }
    }
}
