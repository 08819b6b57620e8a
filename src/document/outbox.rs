//! What a document tells its host: events for editors, and changes for peers.

use std::ops::Range;

use super::State;
use crate::codec::{Buffer, Key, append_change, append_keystroke};
use crate::content::Source;
use crate::format::{line_around, lines_across};
use crate::history::{Logged, Rewind};
use crate::id::{Author, Ids};
use crate::moment::Serial;
use crate::patch::{Edit, Patch};
use crate::ranges::joined;
use crate::sequence::Records;
use crate::style::{Style, Styles};
use crate::text::{LINE_FEED, Text, Units};
use crate::undo::EditedRange;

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

impl Event {
    #[inline(always)]
    fn new(patch: Patch, formatted: Vec<Range<usize>>, properties: Style) -> Event {
        Event { patch, serial: Serial(0), cause: Cause::Edit, formatted, properties, step: None }
    }
}

/// A change for peers and for storage.
#[derive(Clone, Debug)]
pub struct PostedChange {
    /// Where it is in [`Outbox::bytes`].
    pub bytes: Range<usize>,
    /// Whether it made a landmark of the version before it. Storage must do the same.
    pub keeps_version: bool,
    /// Whether it came from elsewhere, and this replica added something to it that others lack.
    pub is_amended: bool,
}

/// What commits leave for the host to collect. Nothing is built unless it is wanted.
#[derive(Clone, Debug, Default)]
pub struct Outbox {
    pub wants_events: bool,
    pub wants_local_changes: bool,
    pub wants_remote_changes: bool,
    pub events: Vec<Event>,
    pub changes: Vec<PostedChange>,
    pub bytes: Buffer,
}

impl Outbox {
    /// Posts the change that is in the journal of `state`.
    #[inline]
    pub(super) fn post_change(&mut self, state: &State, author: &Author, cause: Cause, keeps_version: bool) {
        let is_amended = cause == Cause::Remote && state.is_amended();
        let is_own = cause != Cause::Remote || is_amended;
        if is_own && self.wants_local_changes || cause == Cause::Remote && self.wants_remote_changes {
            let start = self.bytes.len();
            append_change(&state.change(author), &mut self.bytes);
            self.changes.push(PostedChange { bytes: start..self.bytes.len(), keeps_version, is_amended });
        }
    }

    /// Posts the event of that change, as the log will hold it.
    pub(super) fn post_event(
        &mut self,
        state: &State,
        logged: &Logged,
        serial: Serial,
        cause: Cause,
        step: Option<Serial>,
    ) {
        let mut event = match logged {
            Logged::Burst(burst) => {
                let EditedRange { before, after } = burst.edited_range(0);
                event_of_edit(state, before, state.sequence.slice(after))
            }
            Logged::Other(full) => event_of_rewind(state, &full.rewind),
        };
        if !state.annotations.is_empty() {
            state.add_touched_spans(&mut event.formatted);
            state.add_touched_suggestions(&mut event.formatted);
        }
        if event.formatted.len() > 1 {
            event.formatted = joined(event.formatted, 0);
        }
        self.events.push(Event { serial, cause, step, ..event });
    }

    /// Posts both for a keystroke that was made in place. It has put `text` for `range`, and so typed or deleted `ids`.
    #[inline(always)]
    pub(super) fn post_keystroke(
        &mut self,
        state: &State,
        ids: Ids,
        range: &Range<usize>,
        text: &[u16],
        serial: Serial,
        step: Serial,
    ) {
        if self.wants_local_changes {
            let start = self.bytes.len();
            let key = text.first().map_or(Key::Deleted(state.deleted_here()), |&unit| Key::Typed(unit));
            append_keystroke(&state.author, ids, key, &mut self.bytes);
            self.changes.push(PostedChange {
                bytes: start..self.bytes.len(),
                keeps_version: false,
                is_amended: false,
            });
        }
        if self.wants_events {
            self.events.push(Event {
                serial,
                step: Some(step),
                ..event_of_edit(state, range.clone(), Text::from(text))
            });
        }
    }
}

/// For a change that has put `text`, all of one run, in place of `range`.
#[inline(always)]
fn event_of_edit(state: &State, range: Range<usize>, text: Text) -> Event {
    let (sequence, inserted) = (&state.sequence, range.start..range.start + text.len());
    let is_styled = state.annotations.has_marks()
        && !inserted.is_empty()
        && !sequence.tree.run(sequence.tree.locate(range.start)).style.is_plain();
    let patch = Patch::single(sequence.visible_len() + range.len() - text.len(), range, text);
    Event::new(patch, if is_styled { vec![inserted] } else { Vec::new() }, Style::default())
}

fn event_of_rewind(state: &State, rewind: &Rewind) -> Event {
    let (patch, mut formatted) = (rewind.text.invert(&state.sequence), restyled(state, rewind));
    add_changed_records(state, rewind, &patch, &mut formatted);
    Event::new(patch, formatted, state.annotations.properties_changed_by(&mut state.annotated()))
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
