//! Making a long queue of edits at once.
//!
//! While nobody reads or listens, a host may queue its splices. The outcome is as if each had been made by
//! itself, but most are buried before anyone can look: they have left the window and been squashed. Those
//! need no version of their own, so a burst of typing, slips and all, becomes one edit to the sequence, and
//! a period's worth of edits goes into history already squashed.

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
        let with_text = |splice: Splice| (text.split_off(..splice.inserted).unwrap_or_default(), splice);
        let mut splices = splices.map(with_text);
        while buried > 0 {
            let period = self.timeline.period().get();
            let count = buried.min((period - self.serial().0 % period) as usize);
            self.bury(splices.by_ref().take(count))?;
            buried -= count;
        }
        splices.try_for_each(|(text, splice)| self.splice(splice.range, text, splice.time))
    }

    /// Makes edits that will all be squashed together, as one layer.
    fn bury<'a>(&mut self, mut splices: impl Iterator<Item = (&'a [u16], Splice)>) -> Result<()> {
        let Some((text, first)) = splices.next() else { return Ok(()) };
        let mut serial = self.serial().next();
        let mut burst = Burst::new(serial, &first, text, Vec::new());
        for (text, splice) in splices {
            serial = serial.next();
            if !(self.undo.are_close(burst.last.time, splice.time) && burst.try_extend(&splice, text)) {
                self.make_burst(&burst)?;
                burst = Burst::new(serial, &splice, text, burst.text);
            }
        }
        self.make_burst(&burst)?;
        self.push_buried(serial, burst.last.time);
        Ok(())
    }

    fn make_burst(&mut self, burst: &Burst) -> Result<()> {
        self.state.replace(burst.range.clone(), &burst.text)?;
        let footprint = Footprint { first: burst.first.clone(), last: burst.last.clone() };
        self.undo.record(burst.serial, &self.state.take_reversal(), Some(footprint));
        Ok(())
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
    /// That of the first splice.
    serial: Serial,
    range: Range<usize>,
    text: Vec<u16>,
    first: Touch,
    last: Touch,
}

impl Burst {
    /// `buffer` is reused for the text.
    fn new(serial: Serial, splice: &Splice, text: &[u16], mut buffer: Vec<u16>) -> Burst {
        buffer.clear();
        let first = Touch { time: splice.time, range: splice.range.clone() };
        let mut burst =
            Burst { serial, range: splice.range.clone(), text: buffer, last: first.clone(), first };
        burst.type_on(splice, text);
        burst
    }

    /// Takes in typing and backspacing at the caret. Deleting forwards must leave nothing typed, since what
    /// follows typed text has a say in its marks.
    fn try_extend(&mut self, next: &Splice, text: &[u16]) -> bool {
        let caret = self.range.start + self.text.len();
        let Range { start, end } = next.range;
        let joins = end == caret || (end > caret && start <= self.range.start);
        if joins {
            self.text.truncate(start.saturating_sub(self.range.start));
            self.range = start.min(self.range.start)..self.range.end + (end - caret);
            self.type_on(next, text);
        }
        joins
    }

    fn type_on(&mut self, splice: &Splice, text: &[u16]) {
        match *text {
            [unit] => self.text.push(unit),
            _ => self.text.extend_from_slice(text),
        }
        self.last = Touch { time: splice.time, range: splice.range.start..splice.range.start + text.len() };
    }
}
