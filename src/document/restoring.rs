//! Bringing back a version, or one passage of it.
//!
//! Where the version's characters are known, those very characters are revived, so what is attached to them
//! returns too, and restoring twice gives one copy. Otherwise the text that differs is typed again.

use std::ops::Range;

use super::blocks::apply_records;
use super::editing::apply_patch;
use super::formatting::apply_formats;
use super::state::Settling;
use super::{Document, Format, Options, State};
use crate::content::Source;
use crate::error::Result;
use crate::format::{Annotations, KeyLimit};
use crate::history::{Characters, Snapshot, Timeline};
use crate::id::{Ids, ReplicaId};
use crate::id_set::IdSet;
use crate::moment::{Serial, Time};
use crate::patch::{Patch, Patched, word_hunks};
use crate::sequence::{Pieces, Sequence};
use crate::style::Styles;
use crate::text::{CARRIAGE_RETURN, LINE_FEED, Text, Units};
use crate::undo::Grouping;

/// A version of this document or of another replica, ready to be restored.
pub struct Restorable {
    snapshot: Snapshot,
    characters: Option<Vec<Characters>>,
    /// The edits really made since, which are a better guide to what stayed than a fresh diff.
    since: Patch,
}

impl Restorable {
    pub fn length(&self) -> usize {
        self.snapshot.text.len()
    }
}

/// A range of the version, and the offset where it now is in the document.
type Returned = (Range<usize>, usize);

impl Document {
    pub fn restorable(&self, serial: Serial) -> Result<Restorable> {
        let past = self.past();
        let rewind = past.rewind_to(serial)?;
        Ok(Restorable {
            snapshot: past.snapshot(&rewind),
            characters: past.characters(&rewind),
            since: rewind.text,
        })
    }

    /// A replica that looks as this one did at `serial`, and lacks the characters and blocks added since. So what it
    /// does next merges as an edit made at that time would. It has no history, and only those changes may be sent.
    pub fn fork_at(&self, serial: Serial, replica: ReplicaId) -> Result<Document> {
        self.check_no_transaction("fork")?;
        let (version, ids) = (self.restorable(serial)?, self.past().rewind_to(serial)?.ids);
        let added = ids.map(|ids| ids.added).unwrap_or_default();
        let sequence = self.state.sequence.without(&added);
        let mut annotations = Annotations::default();
        for annotation in self.state.annotations.iter() {
            let is_older = added.outside(Ids { first: annotation.id, len: 1 }).next().is_some();
            if is_older && annotation.missing_id(&sequence).is_none() {
                annotations.add(annotation.clone());
            }
        }
        let options = Options { max_length: self.max_length, ..Options::default() };
        let timeline = Timeline::new(self.timeline.period(), 0, options.landmarks);
        let state = State::new(sequence, annotations, replica, self.author().clone());
        let mut draft = Document::from_parts(state, timeline, &options);
        draft.state.settle_all_line_ends()?;
        draft.restore(&version, None, Time(0))?;
        draft.undo.replace(Default::default());
        Ok(draft)
    }

    /// Brings back a version's text, marks and blocks as one new change. With a `passage` of that version,
    /// only what is missing of that returns, and nothing goes.
    pub fn restore(&mut self, version: &Restorable, passage: Option<Range<usize>>, time: Time) -> Result<()> {
        let Restorable { snapshot, characters, .. } = version;
        passage.iter().try_for_each(|passage| snapshot.text.check_range(passage))?;
        let characters = characters.as_ref().filter(|characters| has_all(&self.state.sequence, characters));
        self.attempt(Settling::Keep, |state| {
            state.confirm_line_ends()?;
            let mut returned = match (characters, &passage) {
                (Some(characters), Some(passage)) => {
                    revive(state, characters, &snapshot.text, with_its_block(&snapshot.text, passage))?
                }
                (Some(characters), None) => {
                    hide_all_but(state, characters)?;
                    revive(state, characters, &snapshot.text, 0..snapshot.text.len())?
                }
                (None, _) => retype(state, version, passage.as_ref())?,
            };
            if passage.is_none() {
                returned = vec![(0..snapshot.text.len(), 0)];
            }
            reformat(state, snapshot, &returned)
        })?;
        self.keeps_version |= self.state.has_uncommitted();
        self.edit(time, Grouping::Alone, |_| Ok(()))
    }
}

fn has_all(sequence: &Sequence, characters: &[Characters]) -> bool {
    // Each character of a run was typed after the one before, so the last vouches for the others.
    characters.iter().all(|part| sequence.tree.find(part.ids.last()).is_some())
}

/// A passage that starts a line, with the line end before it, which holds its block and parts it from the
/// line above. If that line end still shows, including it does nothing.
fn with_its_block(text: &[u16], passage: &Range<usize>) -> Range<usize> {
    let line_end = match text[..passage.start] {
        _ if passage.is_empty() => 0,
        [.., CARRIAGE_RETURN, LINE_FEED] => 2,
        [.., LINE_FEED] => 1,
        _ => 0,
    };
    passage.start - line_end..passage.end
}

fn hide_all_but(state: &mut State, characters: &[Characters]) -> Result<()> {
    let kept = IdSet::union(&mut characters.iter().map(|part| part.ids));
    let (mut patch, mut offset) = (Patch::identity(state.sequence.visible_len()), 0);
    let visible = state.sequence.runs().filter(|run| !run.lanes.is_hidden());
    for (ids, is_kept) in visible.flat_map(|run| kept.divide(run.ids)) {
        if !is_kept {
            patch.push(offset..offset + ids.len, Text::default());
        }
        offset += ids.len;
    }
    patch.check_against(&state.sequence)?;
    apply_patch(state, &patch, &State::replace)
}

/// Revives the hidden characters in `range` of the version.
fn revive(
    state: &mut State,
    characters: &[Characters],
    text: &[u16],
    range: Range<usize>,
) -> Result<Vec<Returned>> {
    let mut returned = Vec::new();
    for part in characters {
        let (start, end) = (part.range.start.max(range.start), part.range.end.min(range.end));
        if start >= end {
            continue;
        }
        let mut pieces = Pieces::of(part.ids.slice(start - part.range.start..end - part.range.start));
        while let Some((place, piece)) = pieces.next(&state.sequence) {
            if state.sequence.tree.run(place).lanes.is_hidden() {
                let piece = start + piece.start..start + piece.end;
                returned.push((piece.clone(), state.sequence.tree.offset_of(place)));
                state.revive(place, &text[piece])?;
            }
        }
    }
    Ok(returned)
}

fn retype(state: &mut State, version: &Restorable, passage: Option<&Range<usize>>) -> Result<Vec<Returned>> {
    let (present, text): (Text, _) = (state.sequence.all(), &version.snapshot.text);
    // The guide is of no use if it is from another replica that has moved on.
    let fits =
        version.since.old_len() == present.len() && Patched::new(&present, &version.since).all() == *text;
    let whole = if fits { version.since.refined(&present) } else { Patch::diff(&present, text) };
    let Some(passage) = passage else {
        whole.check_against(&present)?;
        return apply_patch(state, &whole, &State::replace).map(|()| Vec::new());
    };
    let (mut returned, mut added) = (Vec::new(), 0);
    for hunk in word_hunks(&present, text, &whole) {
        let missing = hunk.new.start.max(passage.start)..hunk.new.end.min(passage.end);
        if missing.start < missing.end {
            let offset = hunk.old.start + added;
            text.check_range(&missing)?;
            state.sequence.check_range(&(offset..offset))?;
            state.replace(offset..offset, &text[missing.clone()])?;
            added += missing.len();
            returned.push((missing, offset));
        }
    }
    Ok(returned)
}

/// Gives what has returned the marks, blocks and embeds that it had in the version.
fn reformat(state: &mut State, snapshot: &Snapshot, returned: &[Returned]) -> Result<()> {
    let (mut formats, mut records) = (Vec::new(), Vec::new());
    let add = |formats: &mut Vec<Format>, styles: &Styles, range: Range<usize>, offset: usize| {
        formats.extend(styles.slice(range).iter().map(|(range, style)| Format {
            range: offset + range.start..offset + range.end,
            attributes: style.attributes().cloned().collect(),
            is_complete: true,
        }));
    };
    for (range, offset) in returned {
        add(&mut formats, &snapshot.styles, range.clone(), *offset);
        // The first line's block is on no character, and goes with the text that is first.
        let skipped = usize::from(range.start > 0 || *offset > 0);
        add(&mut records, &snapshot.records, range.start + skipped..range.end + 1, offset + skipped);
    }
    apply_formats(state, &formats, KeyLimit::Waived)?;
    apply_records(state, &records, KeyLimit::Waived)
}
