//! Making a long queue of edits at once.
//!
//! While nobody reads or listens, a host may queue its splices. The outcome is as if each had been made by
//! itself, but most are buried before anyone can look: they have left the window and been squashed. Those
//! need no version of their own, so a burst of typing or of backspacing becomes one edit to the sequence,
//! and a period's worth of edits goes into history already squashed.

use std::ops::Range;

use super::Document;
use crate::error::Result;
use crate::memory::{Layer, Serial, Time};
use crate::undo::{Footprint, Touch};

/// One queued edit. It must change something, and keep to the [`BacklogTerms`].
#[derive(Clone, Debug)]
pub struct Splice {
    pub range: Range<usize>,
    /// How many units it takes from the queue's text.
    pub inserted: usize,
    pub time: Time,
}

/// What a host needs to know to queue only edits that cannot fail.
#[derive(Clone, Copy, Debug)]
pub struct BacklogTerms {
    pub max_length: usize,
    /// If not, no offset can split a surrogate pair.
    pub may_hold_pairs: bool,
    /// An edit is buried once this many have followed it.
    pub depth: usize,
}

impl Document {
    /// None while a transaction is open or anyone listens, since then each edit must be made at once.
    pub fn backlog_terms(&self) -> Option<BacklogTerms> {
        let is_watched = self.outbox.wants_events || self.outbox.wants_local_changes;
        (self.transactions.is_empty() && !is_watched && self.state.has_ids_to_spare()).then(|| BacklogTerms {
            max_length: self.max_length,
            may_hold_pairs: self.state.sequence.may_hold_pairs(),
            depth: self.window.capacity().max(2 * self.timeline.period().get() as usize),
        })
    }

    /// Makes the queued edits, which take their text from `text` in turn. The first `buried` of them must be
    /// followed by at least [`BacklogTerms::depth`] more, here or later, before anything else is called.
    pub fn splice_all(
        &mut self,
        splices: impl Iterator<Item = Splice>,
        mut text: &[u16],
        mut buried: usize,
    ) -> Result<()> {
        let mut splices = splices.peekable();
        let mut take_text = |len| text.split_off(..len).unwrap_or_default();
        while buried > 0 {
            let (base, period) = (self.serial().0, self.timeline.period().get());
            let count = buried.min((period - base % period) as usize);
            let (mut done, mut time) = (0, Time::default());
            while done < count
                && let Some(first) = splices.next()
            {
                let mut burst = Burst::new(first);
                let serial = Serial(base + done as u64 + 1);
                done += 1;
                while done < count
                    && splices
                        .next_if(|next| {
                            self.undo.are_close(burst.last.time, next.time) && burst.try_extend(next)
                        })
                        .is_some()
                {
                    done += 1;
                }
                self.state.replace(burst.range.clone(), take_text(burst.inserted))?;
                time = burst.last.time;
                self.undo.record(serial, &self.state.take_reversal(), Some(burst.footprint()));
            }
            self.push_buried(Serial(base + done as u64), time);
            buried -= count;
        }
        splices.try_for_each(|Splice { range, inserted, time }| self.splice(range, take_text(inserted), time))
    }

    fn push_buried(&mut self, serial: Serial, time: Time) {
        let mut layer = Layer::new(serial, time, self.state.take_rewind());
        layer.credit(&self.state.author);
        self.state.clear_journal();
        self.window.clear();
        self.push_layer(layer);
    }
}

/// Consecutive splices that together replace one range, and would have been one undo step.
struct Burst {
    range: Range<usize>,
    inserted: usize,
    first: Touch,
    last: Splice,
}

impl Burst {
    fn new(splice: Splice) -> Burst {
        let first = Touch { time: splice.time, range: splice.range.clone() };
        Burst { range: splice.range.clone(), inserted: splice.inserted, first, last: splice }
    }

    /// Takes in typing on from the end, or deleting either way before anything has been typed.
    fn try_extend(&mut self, next: &Splice) -> bool {
        let caret = self.range.start + self.inserted;
        if next.range == (caret..caret) {
            self.inserted += next.inserted;
        } else if self.inserted == 0 && next.range.start <= caret && caret <= next.range.end {
            self.range = next.range.start..self.range.end + (next.range.end - caret);
            self.inserted = next.inserted;
        } else {
            return false;
        }
        self.last = next.clone();
        true
    }

    fn footprint(self) -> Footprint {
        let Splice { range, inserted, time } = self.last;
        Footprint { first: self.first, last: Touch { time, range: range.start..range.start + inserted } }
    }
}
