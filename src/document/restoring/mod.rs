//! Bringing back a version, or passages of it.
//!
//! Where the version's characters are known, those very characters are revived, so what is attached to them
//! returns too, and restoring twice gives one copy. Otherwise the text that differs is typed again.

mod alignment;
mod containers;
mod places;
mod replacing;

use std::ops::Range;

use super::blocks::apply_records;
use super::editing::apply_patch;
use super::formatting::apply_formats;
use super::properties::restore_properties;
use super::state::Settling;
use super::{Document, Format, Options, State};
use crate::content::Source;
use crate::error::{Error, Result, ensure};
use crate::format::{Annotation, Annotations, Extent, KeyLimit, Note};
use crate::history::{Characters, Snapshot, Timeline};
use crate::id::{Ids, ReplicaId, SuggestionId};
use crate::id_set::IdSet;
use crate::moment::{Serial, Time};
use crate::patch::{Patch, Patched, word_hunks};
use crate::sequence::{Pieces, Sequence, Stage};
use crate::style::{Expand, Style, Styles};
use crate::text::{CARRIAGE_RETURN, LINE_FEED, Text, Units};
use crate::undo::Grouping;
use places::is_column;

/// A version of this document or of another replica, ready to be restored.
pub struct Restorable {
    snapshot: Snapshot,
    characters: Option<Vec<Characters>>,
    properties: Option<Style>,
    /// The suggestions that were pending in it, and have been decided since.
    decided_since: Vec<SuggestionId>,
    /// The edits really made since, which are a better guide to what stayed than a fresh diff.
    since: Patch,
    /// When it was made. The initial state's is 0.
    time: Time,
}

/// What to bring back of a version.
#[derive(Clone, Copy, Debug)]
pub enum Restoring<'a> {
    Everything,
    /// What is missing of these ranges, which ascend. Nothing goes.
    Missing(&'a [Range<usize>]),
    /// These ranges, in place of whatever is there now.
    Replacing(&'a [Range<usize>]),
}

impl Restorable {
    pub fn length(&self) -> usize {
        self.snapshot.text.len()
    }

    /// The patch from `present` to this version, by their texts alone.
    fn patch_from(&self, present: &Text) -> Patch {
        // The guide is of no use if it is from another replica that has moved on.
        let (since, text) = (&self.since, &self.snapshot.text);
        let fits = since.old_len() == present.len() && Patched::new(present, since).all() == *text;
        if fits { since.refined(present) } else { Patch::diff(present, text) }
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
            properties: past.properties(&rewind),
            decided_since: past.decided_since(&rewind),
            since: rewind.text,
            time: self.timeline.time(serial).unwrap_or_default(),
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
            let is_later_block = annotation.is_of_block() && added.contains(annotation.id);
            if !is_later_block && annotation.missing_id(&sequence).is_none() {
                annotations.add(annotation.clone());
            }
        }
        let options = Options { max_length: self.max_length, ..Options::default() };
        let timeline = Timeline::new(self.timeline.period(), 0, options.landmarks);
        let state = State::new(sequence, annotations, replica, self.author().clone());
        let mut draft = Document::from_parts(state, timeline, &options);
        draft.state.settle_all_line_ends()?;
        draft.restore(&version, Restoring::Everything, Time(0))?;
        let later: Vec<_> = self.state.annotations.among(&added).filter_map(Annotation::signs).collect();
        draft.edit(Time(0), Grouping::NoStep, |state| state.decide(&later, Stage::Rejected))?;
        draft.undo.replace(Default::default());
        Ok(draft)
    }

    /// Brings back a version's text, marks and blocks as one new change, and with all of it its properties.
    pub fn restore(&mut self, version: &Restorable, what: Restoring, time: Time) -> Result<()> {
        self.check_not_suggesting("a restore")?;
        let Restorable { snapshot, characters, .. } = version;
        if let Restoring::Missing(passages) | Restoring::Replacing(passages) = what {
            passages.iter().try_for_each(|passage| snapshot.text.check_range(passage))?;
            let ascend = passages.is_sorted_by(|a, b| a.end <= b.start);
            ensure!(ascend, InvalidArgument, "the parts of a passage must ascend, and not overlap");
        }
        // Cells take the place of nothing, but reviving alone may put them in the wrong row.
        let what = match what {
            Restoring::Missing(parts) if is_column(snapshot, parts) => Restoring::Replacing(parts),
            _ => what,
        };
        let characters = characters.as_deref().filter(|characters| has_all(&self.state.sequence, characters));
        let (start, whole) = (self.state.savepoint(), 0..snapshot.text.len());
        self.attempt(Settling::Keep, |state| {
            state.confirm_line_ends()?;
            let returned = match (what, characters) {
                (Restoring::Everything, Some(characters)) => {
                    hide_all_but(state, characters, 0..state.sequence.visible_len())?;
                    revive(state, characters, &snapshot.text, whole.clone())?;
                    vec![(whole, 0)]
                }
                (Restoring::Everything, None) => {
                    let patch = version.patch_from(&state.sequence.all());
                    patch.check_against(&state.sequence)?;
                    apply_patch(state, &patch, &State::replace)?;
                    vec![(whole, 0)]
                }
                (Restoring::Missing(passages), Some(characters)) => {
                    let revived = passages.iter().map(|passage| {
                        revive(state, characters, &snapshot.text, with_its_block(&snapshot.text, passage))
                    });
                    revived.collect::<Result<Vec<_>>>()?.concat()
                }
                (Restoring::Missing(passages), None) => retype(state, version, passages)?,
                (Restoring::Replacing(passages), _) => {
                    replacing::replace(state, version, characters, passages)?
                }
            };
            if !matches!(what, Restoring::Replacing(_)) {
                reformat(state, snapshot, &returned, None)?;
            }
            if let (Restoring::Everything, Some(properties)) = (what, &version.properties) {
                restore_properties(state, properties)?;
            }
            let extent = returned.first().zip(returned.last()).map(|(first, last)| {
                Extent::of(&state.sequence, &(first.1..last.1 + last.0.len()), Expand::NONE)
            });
            state.spare_pending_text(start)?;
            if let Restoring::Everything = what {
                version.decided_since.iter().try_for_each(|&id| state.reopen(id))?;
            }
            if let Some(extent) = extent.filter(|_| state.has_changed_since(start)) {
                state.add_note(extent, Note::Restored { from: version.time }, &state.author.clone())?;
            }
            Ok::<_, Error>(())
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

/// Hides what shows in a range of the document, but for these characters.
fn hide_all_but(state: &mut State, characters: &[Characters], range: Range<usize>) -> Result<()> {
    let kept = IdSet::union(&mut characters.iter().map(|part| part.ids));
    let (mut patch, mut offset) = (Patch::identity(state.sequence.visible_len()), range.start);
    for (ids, is_kept) in shown_ids(&state.sequence, range).flat_map(|ids| kept.divide(ids)) {
        if !is_kept {
            patch.push(offset..offset + ids.len, Text::default());
        }
        offset += ids.len;
    }
    patch.check_against(&state.sequence)?;
    apply_patch(state, &patch, &State::replace)
}

fn shown_ids(sequence: &Sequence, range: Range<usize>) -> impl Iterator<Item = Ids> {
    sequence.visible_pieces(range).map(|(run, indexes)| run.ids.slice(indexes))
}

/// The version's characters in `range`.
fn characters_in(characters: &[Characters], range: Range<usize>) -> impl Iterator<Item = Characters> {
    let later = &characters[characters.partition_point(|part| part.range.end <= range.start)..];
    later.iter().map_while(move |part| {
        let (start, end) = (part.range.start.max(range.start), part.range.end.min(range.end));
        let ids = || part.ids.slice(start - part.range.start..end - part.range.start);
        (start < end).then(|| Characters { range: start..end, ids: ids(), ..part.clone() })
    })
}

/// Revives the hidden characters in `range` of the version.
fn revive(
    state: &mut State,
    characters: &[Characters],
    text: &[u16],
    range: Range<usize>,
) -> Result<Vec<Returned>> {
    let mut returned = Vec::new();
    for Characters { range: Range { start, .. }, ids, .. } in characters_in(characters, range) {
        let mut pieces = Pieces::of(ids);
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

/// Types what is missing of the passages.
fn retype(state: &mut State, version: &Restorable, passages: &[Range<usize>]) -> Result<Vec<Returned>> {
    let (present, text): (Text, _) = (state.sequence.all(), &version.snapshot.text);
    let (mut returned, mut added) = (Vec::new(), 0);
    for hunk in word_hunks(&present, text, &version.patch_from(&present)) {
        let later = &passages[passages.partition_point(|passage| passage.end <= hunk.new.start)..];
        for passage in later.iter().take_while(|passage| passage.start < hunk.new.end) {
            let (missing, offset) =
                (hunk.new.start.max(passage.start)..hunk.new.end.min(passage.end), hunk.old.start + added);
            if missing.start < missing.end {
                text.check_range(&missing)?;
                state.sequence.check_range(&(offset..offset))?;
                state.replace(offset..offset, &text[missing.clone()])?;
                added += missing.len();
                returned.push((missing, offset));
            }
        }
    }
    Ok(returned)
}

/// Gives what has returned the marks, blocks and embeds that it had in the version. `line` gets its block too,
/// and is where one starts in the version and in the document.
fn reformat(
    state: &mut State,
    snapshot: &Snapshot,
    returned: &[Returned],
    line: Option<(usize, usize)>,
) -> Result<()> {
    let (mut formats, mut records) = (Vec::new(), Vec::new());
    let add = |formats: &mut Vec<Format>, styles: &Styles, range: Range<usize>, offset: usize| {
        formats.extend(styles.slice(range).iter().map(|(range, style)| Format {
            range: offset + range.start..offset + range.end,
            attributes: style.attributes().cloned().collect(),
            is_complete: true,
        }));
    };
    line.into_iter()
        .for_each(|(start, offset)| add(&mut records, &snapshot.records, start..start + 1, offset));
    for (range, offset) in returned {
        add(&mut formats, &snapshot.styles, range.clone(), *offset);
        // The first line's block is on no character, and goes with the text that is first.
        let skipped = usize::from(range.start > 0 || *offset > 0);
        add(&mut records, &snapshot.records, range.start + skipped..range.end + 1, offset + skipped);
    }
    apply_formats(state, &formats, KeyLimit::Waived)?;
    apply_records(state, &records, KeyLimit::Waived)
}
