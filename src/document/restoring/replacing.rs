//! Making the place of a passage as it was.
//!
//! A comparison of the present with the version says where that place is. The passage's very characters are revived
//! if that gives the right text. It may not, as when only some of a long paste is replaced: all of the paste lies in
//! front of all that it was pasted over. Then the passage is typed again.

use std::ops::Range;

use super::alignment::Alignment;
use super::containers::mend_containers;
use super::places::{cell_lines, is_column, place_in_moved_line, place_in_row};
use super::{Restorable, Returned, characters_in, hide_all_but, reformat, revive, shown_ids};
use crate::content::Source;
use crate::document::State;
use crate::document::editing::apply_patch;
use crate::error::Result;
use crate::format::start_of_line;
use crate::history::{Characters, Snapshot};
use crate::id_set::IdSet;
use crate::patch::{Hunk, Patch};
use crate::sequence::Records;
use crate::style::Styles;
use crate::text::Units;

/// Returns where each passage now is.
pub fn replace(
    state: &mut State,
    version: &Restorable,
    characters: Option<&[Characters]>,
    passages: &[Range<usize>],
) -> Result<Vec<Returned>> {
    let alignment = Alignment::new(&state.sequence, version, characters);
    let (mut returned, mut done) = (Vec::new(), Hunk { old: 0..0, new: 0..0 });
    let cells = is_column(&version.snapshot, passages)
        .then(|| [alignment.version, &alignment.present].map(cell_lines));
    for passage in passages {
        let after = |range: Range<usize>, end: usize| range.start.max(end)..range.end.max(end);
        let found = match &cells {
            Some([old, now]) => place_in_row(&alignment, old, now, passage),
            None => place_in_moved_line(&alignment, passage).or_else(|| Some(alignment.place_of(passage))),
        };
        let Some(Hunk { old, new }) = found else { continue };
        let place = Hunk { old: after(old, done.old.end), new: after(new, done.new.end) };
        let wider = alignment.widened(&place).filter(|_| passages.len() == 1);
        let start = put_text(state, &alignment, characters, &place, wider)?;

        let line = alignment.line_of(&place).map(|line| (line, start_of_line(&state.sequence, start)));
        returned.push((place.new.clone(), start));
        reformat(state, &version.snapshot, &returned[returned.len() - 1..], line)?;
        if cells.is_none() {
            mend_containers(state, &alignment, &place, start..start + place.new.len())?;
        }
        done = place;
    }
    Ok(returned)
}

/// Returns where the text starts. Only what precedes the place may have changed since the alignment was made.
fn put_text(
    state: &mut State,
    alignment: &Alignment,
    characters: Option<&[Characters]>,
    place: &Hunk,
    wider: Option<Hunk>,
) -> Result<usize> {
    let (present, text, length) =
        (&alignment.present.text, &alignment.version.text, state.sequence.visible_len());
    let now =
        |range: &Range<usize>| length - (present.len() - range.start)..length - (present.len() - range.end);
    let range = now(&place.old);
    text.check_range(&place.new)?;
    state.sequence.check_range(&range)?;
    let is_revived = wider.iter().chain([place]).any(|Hunk { old, new }| {
        let beside = [old.start..place.old.start, place.old.end..old.end];
        let wanted =
            [&present[beside[0].clone()], &text[place.new.clone()], &present[beside[1].clone()]].concat();
        let Some(characters) = characters.filter(|_| wanted == text[new.clone()]) else { return false };
        let savepoint = state.savepoint();
        let starts = [now(old).start, range.start + place.new.len()];
        let is_right = exchange(state, characters, text, new.clone(), now(old))
            && beside
                .into_iter()
                .zip(starts)
                .all(|(was, start)| looks_as_before(state, start, &alignment.present, was));
        if !is_right {
            state.roll_back(savepoint);
        }
        is_right
    });
    if !is_revived {
        let mut patch = Patch::identity(length);
        for edit in Patch::diff(&present[place.old.clone()], &text[place.new.clone()]).edits() {
            patch.push(range.start + edit.range.start..range.start + edit.range.end, edit.content.clone());
        }
        apply_patch(state, &patch, &State::replace)?;
    }
    Ok(range.start)
}

/// Makes a range of the document the version's characters in `wanted`. False if they lie in another place.
fn exchange(
    state: &mut State,
    characters: &[Characters],
    text: &[u16],
    wanted: Range<usize>,
    range: Range<usize>,
) -> bool {
    let own = Vec::from_iter(characters_in(characters, wanted.clone()));
    let new_len = state.sequence.visible_len() - range.len() + wanted.len();
    let place = range.start..range.start + wanted.len();
    hide_all_but(state, &own, range).is_ok()
        && revive(state, &own, text, wanted).is_ok()
        && state.sequence.visible_len() == new_len
        && IdSet::union(&mut shown_ids(&state.sequence, place))
            == IdSet::union(&mut own.iter().map(|part| part.ids))
}

/// Whether the text at `start` has the marks, blocks and embeds that the range `was` had.
fn looks_as_before(state: &State, start: usize, before: &Snapshot, was: Range<usize>) -> bool {
    let (styles, end): (Styles, _) = (state.sequence.slice(start..start + was.len()), start + was.len());
    styles.looks_like(&before.styles.slice(was.clone()))
        && Records(&state.sequence)
            .slice(start + 1..end + 1)
            .looks_like(&before.records.slice(was.start + 1..was.end + 1))
}
