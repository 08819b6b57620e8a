//! Transactions, and turning a finished change into history, events and bytes for peers.

use std::collections::VecDeque;
use std::ops::Range;

use super::{Document, State};
use crate::codec::encode_change;
use crate::content::Source;
use crate::error::{Error, Result, ensure};
use crate::id::Author;
use crate::limits::check_length;
use crate::memory::{Layer, Rewind, Serial, Time};
use crate::patch::Patch;
use crate::sort::sorted;
use crate::style::{Style, Styles};
use crate::undo::{Direction, Footprint, Grouping, Recent, Step, Wanted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Edit,
    Undo,
    Redo,
    Remote,
}

#[derive(Clone, Debug)]
pub struct Event {
    /// From the text of the serial before.
    pub patch: Patch,
    pub serial: Serial,
    pub cause: Cause,
    /// Where marks or spans changed, and where new text is not plain. Ascending and apart.
    pub formatted: Vec<Range<usize>>,
    /// The undo step that a local change belongs to, or that it undid or redid.
    pub step: Option<Serial>,
}

/// What commits leave for the host to collect. Nothing is built unless it is wanted.
#[derive(Clone, Debug, Default)]
pub struct Outbox {
    pub wants_events: bool,
    pub wants_local_changes: bool,
    pub wants_remote_changes: bool,
    pub events: Vec<Event>,
    pub changes: VecDeque<Vec<u8>>,
}

/// Where a change came from.
pub(super) enum Origin<'a> {
    Edit(Grouping),
    /// It took back the step of this name, from this stack.
    Step(Direction, Serial),
    Remote(&'a Author),
}

impl Document {
    /// Edits until the matching `end_transaction` or `abort_transaction` form one change. They nest.
    pub fn begin_transaction(&mut self) {
        self.transactions.push(self.state.savepoint());
    }

    pub fn end_transaction(&mut self, time: Time, grouping: Grouping) {
        if self.transactions.pop().is_some() && self.transactions.is_empty() {
            self.commit(time, Origin::Edit(grouping));
        }
    }

    pub fn abort_transaction(&mut self) {
        if let Some(savepoint) = self.transactions.pop() {
            self.state.roll_back(savepoint);
        }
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
        let value = self.attempt(body)?;
        if self.transactions.is_empty() {
            self.commit(time, Origin::Edit(grouping));
        }
        Ok(value)
    }

    /// Runs `body`, and rolls it back if it fails or grows the text past the limit.
    pub(super) fn attempt<T, E: From<Error>>(
        &mut self,
        body: impl FnOnce(&mut State) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        let (savepoint, limit) = (self.state.savepoint(), self.length_limit());
        let outcome =
            body(&mut self.state).and_then(|value| Ok(check_length(self.length(), limit).map(|()| value)?));
        if outcome.is_err() {
            self.state.roll_back(savepoint);
        }
        outcome
    }

    /// A document loaded with more text than its limit can still be cut down.
    pub(super) fn length_limit(&self) -> usize {
        self.max_length.max(self.length())
    }

    pub(super) fn commit(&mut self, time: Time, origin: Origin) {
        let reversal = self.state.reversal();
        if let Origin::Step(direction, serial) = origin {
            self.undo.push(direction.opposite(), Step { serial, reversal: reversal.clone() });
        }
        if !self.state.has_uncommitted() {
            return;
        }
        let mut layer = Layer::new(self.serial().next(), time, self.state.take_rewind());
        let (cause, step) = match origin {
            Origin::Edit(grouping) => {
                let footprint =
                    Footprint::of(&layer.rewind.text, time).filter(|_| grouping == Grouping::WithNeighbours);
                (Cause::Edit, Some(self.undo.record(layer.serial, &reversal, footprint)))
            }
            Origin::Step(Direction::Undo, serial) => (Cause::Undo, Some(serial)),
            Origin::Step(Direction::Redo, serial) => (Cause::Redo, Some(serial)),
            Origin::Remote(_) => (Cause::Remote, None),
        };
        let is_local = cause != Cause::Remote;
        let author = if let Origin::Remote(author) = origin { author } else { &self.state.author };
        layer.credit(author);
        if !is_local {
            self.state.added_runs().for_each(|run| layer.credit(&run.author));
            self.undo.follow(&layer.rewind.text);
        }

        let is_wanted =
            if is_local { self.outbox.wants_local_changes } else { self.outbox.wants_remote_changes };
        if is_wanted {
            self.outbox.changes.push_back(encode_change(&self.state.change(author)));
        }
        if self.outbox.wants_events {
            let (patch, formatted) =
                (layer.rewind.text.invert(&self.state.sequence), self.formatted(&layer.rewind));
            self.outbox.events.push(Event { patch, serial: layer.serial, cause, formatted, step });
        }
        self.state.clear_journal();
        self.window.push(Recent { layer: layer.clone(), is_local, reversal });
        self.push_layer(layer);
    }

    /// Adds to the history, and frees repair data when that is due. The journal must be empty.
    pub(super) fn push_layer(&mut self, layer: Layer) {
        self.timeline.push(layer, &self.state.sequence);
        if self.state.sequence.is_sweep_due() {
            let wanted = Wanted::by(self.undo.reversals().chain(self.window.reversals()));
            self.state.sequence.sweep(|ids| wanted.overlaps(ids));
        }
    }

    /// What an editor must restyle after the change that `rewind` takes back.
    fn formatted(&self, rewind: &Rewind) -> Vec<Range<usize>> {
        let mut ranges: Vec<_> = self.state.touched_spans().map(|range| (range.start, range.end)).collect();
        let styles = |range: &Range<usize>| -> Styles { self.state.sequence.slice(range.clone()) };
        match &rewind.styles {
            Some(patch) => {
                let is_inserted_plain =
                    |now: &Styles| now.looks_like(&Styles::uniform(now.length(), &Style::default()));
                let restyled = patch.edits().iter().filter(|edit| {
                    !edit.range.is_empty()
                        && (edit.content.length() > 0 || !is_inserted_plain(&styles(&edit.range)))
                });
                ranges.extend(restyled.map(|edit| (edit.range.start, edit.range.end)));
            }
            None if self.state.annotations.has_marks() => {
                let all = styles(&(0..self.length()));
                ranges.extend(
                    all.iter()
                        .filter(|(_, style)| !style.is_plain())
                        .map(|(range, _)| (range.start, range.end)),
                );
            }
            None => {}
        }
        let mut joined: Vec<Range<usize>> = Vec::new();
        for (start, end) in sorted(ranges) {
            match joined.last_mut() {
                Some(last) if start <= last.end => last.end = last.end.max(end),
                _ => joined.push(start..end),
            }
        }
        joined
    }
}
