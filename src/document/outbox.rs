//! What a document tells its host: events for editors, and changes for peers.

use std::ops::Range;

use super::State;
use crate::codec::encode_change;
use crate::content::Source;
use crate::format::{line_around, lines_across};
use crate::history::Rewind;
use crate::id::Author;
use crate::moment::Serial;
use crate::patch::{Edit, Patch};
use crate::sequence::Records;
use crate::sort::joined;
use crate::style::{Style, Styles};
use crate::text::{LINE_FEED, Text, Units};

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
    /// Where marks, spans, blocks, embeds or suggestions changed, and where new text is not plain. Ascending and apart.
    pub formatted: Vec<Range<usize>>,
    /// The properties that changed. One that is gone is null.
    pub properties: Style,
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
    pub changes: Vec<Vec<u8>>,
    /// Whether the oldest of `changes` made a landmark of the version before it. Storage must do the same.
    pub has_kept_version: bool,
    /// The indexes of those that came from elsewhere, and to which this replica added something that others lack.
    pub amended: Vec<usize>,
}

impl Outbox {
    /// Announces the change that is in the journal of `state`. One that is part of a burst has no `rewind`.
    #[inline]
    pub(super) fn post(
        &mut self,
        state: &State,
        rewind: Option<&Rewind>,
        author: &Author,
        serial: Serial,
        cause: Cause,
        step: Option<Serial>,
    ) {
        let is_amended = cause == Cause::Remote && state.is_amended();
        let is_own = cause != Cause::Remote || is_amended;
        if is_own && self.wants_local_changes || cause == Cause::Remote && self.wants_remote_changes {
            self.amended.extend(is_amended.then_some(self.changes.len()));
            self.changes.push(encode_change(&state.change(author)));
        }
        if self.wants_events {
            let (patch, formatted) = changes_to_show(state, rewind);
            let properties = rewind.map(|_| state.annotations.properties_changed_by(&mut state.annotated()));
            let properties = properties.unwrap_or_default();
            self.events.push(Event { patch, serial, cause, formatted, properties, step });
        }
    }
}

fn changes_to_show(state: &State, rewind: Option<&Rewind>) -> (Patch, Vec<Range<usize>>) {
    let (patch, mut formatted) = match rewind {
        Some(rewind) => {
            let patch = rewind.text.invert(&state.sequence);
            let mut formatted = restyled(state, rewind);
            add_changed_records(state, rewind, &patch, &mut formatted);
            (patch, formatted)
        }
        None => {
            let (patch, formatted) = state.stroke();
            (patch, Vec::from_iter(formatted))
        }
    };
    if !state.annotations.is_empty() {
        state.add_touched_spans(&mut formatted);
        state.add_touched_suggestions(&mut formatted);
    }
    (patch, if formatted.len() > 1 { joined(formatted, 0) } else { formatted })
}

/// Where text looks different than before `rewind`'s change, or is new and not plain.
fn restyled(state: &State, rewind: &Rewind) -> Vec<Range<usize>> {
    let is_plain = |range: &Range<usize>| {
        state.sequence.visible_pieces(range.clone()).all(|(run, _)| run.style.is_plain())
    };
    let shows = |Edit { range, content }: &&Edit<Styles>| {
        !range.is_empty() && (content.length() > 0 || !is_plain(range))
    };
    rewind.styles.iter().flat_map(Patch::edits).filter(shows).map(|edit| edit.range.clone()).collect()
}

/// Adds the embeds that are new or changed, and the lines whose block may have changed. Those include lines
/// that were split or joined, since some of their text is now under another block.
fn add_changed_records(state: &State, rewind: &Rewind, patch: &Patch, ranges: &mut Vec<Range<usize>>) {
    let (sequence, Some(records)) = (&state.sequence, &rewind.records) else { return };
    for Edit { range, content: before } in records.edits() {
        let now = Records(sequence).slice(range.clone());
        let differing = now.iter().filter(|(_, record)| !record.is_plain() || !before.is_plain());
        for index in differing.flat_map(|(stretch, _)| range.start + stretch.start..range.start + stretch.end)
        {
            let starts_line = index == 0 || sequence.unit(index - 1) == LINE_FEED;
            ranges.push(if starts_line { line_around(sequence, index) } else { index - 1..index });
        }
    }
    let has_line_end = |text: &Text| text.contains(&LINE_FEED);
    for (inserted, deleted) in patch.edits().iter().zip(rewind.text.edits()) {
        if has_line_end(&inserted.content) || has_line_end(&deleted.content) {
            ranges.extend(lines_across(sequence, deleted.range.clone()));
        }
    }
}
