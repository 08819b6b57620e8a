//! What a document tells its host: events for editors, and changes for peers.

use std::collections::VecDeque;
use std::ops::Range;

use super::State;
use crate::codec::encode_change;
use crate::content::Source;
use crate::id::Author;
use crate::memory::{Layer, Rewind, Serial};
use crate::patch::{Edit, Patch};
use crate::sort::sorted;
use crate::style::Styles;

/// Hosts know these by their order.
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

impl Outbox {
    /// Announces the change that is in the journal of `state`, and that `layer` records.
    pub(super) fn post(
        &mut self,
        state: &State,
        layer: &Layer,
        author: &Author,
        cause: Cause,
        step: Option<Serial>,
    ) {
        let is_wanted =
            if cause == Cause::Remote { self.wants_remote_changes } else { self.wants_local_changes };
        if is_wanted {
            self.changes.push_back(encode_change(&state.change(author)));
        }
        if self.wants_events {
            let patch = layer.rewind.text.invert(&state.sequence);
            let formatted = union(restyled(state, &layer.rewind).into_iter().chain(state.touched_spans()));
            self.events.push(Event { patch, serial: layer.serial, cause, formatted, step });
        }
    }
}

/// Where text looks different than before `rewind`'s change, or is new and not plain.
fn restyled(state: &State, rewind: &Rewind) -> Vec<Range<usize>> {
    let sequence = &state.sequence;
    match &rewind.styles {
        Some(patch) => {
            let is_plain = |range: &Range<usize>| {
                sequence.visible_pieces(range.clone()).all(|(run, _)| run.style.is_plain())
            };
            let shows = |Edit { range, content }: &&Edit<Styles>| {
                !range.is_empty() && (content.length() > 0 || !is_plain(range))
            };
            patch.edits().iter().filter(shows).map(|edit| edit.range.clone()).collect()
        }
        // These are the first marks.
        None if state.annotations.has_marks() => {
            let styles: Styles = sequence.all();
            styles.iter().filter(|(_, style)| !style.is_plain()).map(|(range, _)| range).collect()
        }
        None => Vec::new(),
    }
}

fn union(ranges: impl Iterator<Item = Range<usize>>) -> Vec<Range<usize>> {
    let mut joined: Vec<Range<usize>> = Vec::new();
    for (start, end) in sorted(ranges.map(|range| (range.start, range.end))) {
        match joined.last_mut() {
            Some(last) if start <= last.end => last.end = last.end.max(end),
            _ => joined.push(start..end),
        }
    }
    joined
}
