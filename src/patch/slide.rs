//! Choosing among the places where an insertion or deletion gives the same text.
//!
//! `the docs` becomes `the detailed docs` by inserting `detailed ` before `docs`, or `etailed d` inside it.
//! Only the first leaves alone a link on `docs`, or a peer's edit to it.

use std::ops::Range;

use super::diff::is_word_unit;
use super::{Hunk, Patch};
use crate::text::{CARRIAGE_RETURN, LINE_FEED, Text, is_low, is_space};

impl Patch {
    /// This patch from `old` to `new`, with each insertion and deletion moved to its best place.
    pub(super) fn slid_to_boundaries(&self, old: &[u16], new: &[u16]) -> Patch {
        let mut patch = Patch::identity(self.old_len);
        let mut hunks = parted_at_line_ends(self.hunks().collect(), old, new).into_iter().peekable();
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

/// Divides each hunk that edits one line and also takes or adds whole lines after it.
///
/// From `soft.⏎Gone.` to `dark.`, the shortest edit keeps the last full stop. People keep the first.
pub(super) fn parted_at_line_ends(hunks: Vec<Hunk>, old: &[u16], new: &[u16]) -> Vec<Hunk> {
    let line_end = |text: &[u16]| text.iter().position(|&unit| unit == LINE_FEED);
    let mut parted = Vec::with_capacity(hunks.len());
    for (index, hunk) in hunks.iter().enumerate() {
        let next = hunks.get(index + 1);
        let kept = &old[hunk.old.end..next.map_or(old.len(), |next| next.old.start)];
        // The part of one side before the end of its first line, if the kept line ends alike.
        let first_line = |text: &[u16], range: &Range<usize>| {
            let line = &text[range.start..range.start + line_end(&text[range.clone()])?];
            let ending = &kept[..line_end(kept).or(next.is_none().then_some(kept.len()))?];
            let edited = line.strip_suffix(ending).filter(|_| !ending.is_empty())?;
            Some((range.start..range.start + edited.len(), ending.len()))
        };
        let (edited, shared) = match (first_line(old, &hunk.old), first_line(new, &hunk.new)) {
            (Some((old, shared)), None) if !hunk.new.is_empty() => (Hunk { old, ..hunk.clone() }, shared),
            (None, Some((new, shared))) if !hunk.old.is_empty() => (Hunk { new, ..hunk.clone() }, shared),
            _ => {
                parted.push(hunk.clone());
                continue;
            }
        };
        let (old, new) =
            (edited.old.end + shared..hunk.old.end + shared, edited.new.end + shared..hunk.new.end + shared);
        parted.extend([edited, Hunk { old, new }]);
    }
    parted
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
