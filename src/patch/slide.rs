//! Choosing among the places where an insertion or deletion gives the same text.
//!
//! `the docs` becomes `the detailed docs` by inserting `detailed ` before `docs`, or `etailed d` inside it.
//! Only the first leaves alone a link on `docs`, or a peer's edit to it.

use std::ops::Range;

use super::diff::is_word_unit;
use super::{Hunk, Patch};
use crate::text::{CARRIAGE_RETURN, LINE_FEED, Text, is_low};

impl Patch {
    /// This patch from `old` to `new`, with each insertion and deletion moved to its best place.
    pub(super) fn slid_to_boundaries(&self, old: &[u16], new: &[u16]) -> Patch {
        let mut patch = Patch::identity(self.old_len);
        let mut hunks = self.hunks().peekable();
        let mut old_end = 0;
        while let Some(Hunk { old: mut deleted, new: mut inserted }) = hunks.next() {
            if deleted.is_empty() || inserted.is_empty() {
                let room_before = deleted.start - old_end;
                let room_after = hunks.peek().map_or(old.len(), |next| next.old.start) - deleted.end;
                let (text, range) = if deleted.is_empty() { (new, &inserted) } else { (old, &deleted) };
                let shift = best_shift(text, range, room_before, room_after);
                (deleted, inserted) = (shifted(&deleted, shift), shifted(&inserted, shift));
            }
            old_end = deleted.end;
            patch.push(deleted, Text::from(&new[inserted]));
        }
        patch
    }
}

fn shifted(range: &Range<usize>, shift: isize) -> Range<usize> {
    range.start.wrapping_add_signed(shift)..range.end.wrapping_add_signed(shift)
}

/// How far to move `range`, so that `text` without it stays the same. Of equal places, the last wins.
fn best_shift(text: &[u16], range: &Range<usize>, room_before: usize, room_after: usize) -> isize {
    let Range { start, end } = *range;
    let left = (1..=room_before).take_while(|step| text[start - step] == text[end - step]).count();
    let right = (0..room_after).take_while(|step| text[start + step] == text[end + step]).count();
    let score = |&shift: &isize| {
        let Range { start, end } = shifted(range, shift);
        cut_score(text, start) + cut_score(text, end)
    };
    (-(left as isize)..=right as isize).max_by_key(score).unwrap_or(0)
}

/// How natural it is to cut `text` at `offset`.
fn cut_score(text: &[u16], offset: usize) -> i32 {
    let is_space = |unit: u16| unit <= u16::from(b' ');
    match (&text[..offset], text.get(offset).copied()) {
        (_, Some(after)) if is_low(after) => -1000,
        ([.., CARRIAGE_RETURN], Some(LINE_FEED)) => -100,
        // The start of a paragraph, then of a line, then the end of a line.
        ([] | [.., LINE_FEED, LINE_FEED] | [.., LINE_FEED, CARRIAGE_RETURN, LINE_FEED], _) => 9,
        ([.., LINE_FEED], _) => 8,
        (_, None | Some(LINE_FEED | CARRIAGE_RETURN)) => 6,
        (&[.., before], Some(after)) if is_space(before) && !is_space(after) => 3,
        (&[.., before], Some(after)) if is_word_unit(before) && is_word_unit(after) => -6,
        (&[.., before], Some(after)) if is_space(before) || is_space(after) => 2,
        _ => 1,
    }
}
