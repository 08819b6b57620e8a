//! Differences as people read them: in whole words, and in few pieces.

use std::ops::Range;

use super::diff::{Grain, cuts_word};
use super::moved_lines::with_moved_lines_whole;
use super::prose::{ends_sentence, is_filler};
use super::slide::parted_at_line_ends;
use super::{Hunk, Patch};
use crate::text::LINE_FEED;

/// A match longer than this is never taken for chance.
const LONGEST_COINCIDENCE: usize = 12;

/// Where `old` and `new` differ. `guide` leads from one to the other, and says where to look.
pub fn word_hunks(old: &[u16], new: &[u16], guide: &Patch) -> Vec<Hunk> {
    joined_hunks(unjoined_word_hunks(old, new, guide), old, new)
}

/// The same, before those with only a chance match between them are made one.
pub fn unjoined_word_hunks(old: &[u16], new: &[u16], guide: &Patch) -> Vec<Hunk> {
    let mut hunks = Vec::new();
    for hunk in widened_to_words(old, new, guide) {
        for lines in narrowed(Grain::Line, old, new, hunk) {
            hunks.extend(narrowed(Grain::Word, old, new, lines));
        }
    }
    // Splitting or editing a line often makes a short one that the text had elsewhere. A move takes all of a line.
    let edits = Vec::from_iter(guide.hunks().map(|hunk| [hunk.old, hunk.new]));
    let may_have_moved = |side: usize, line: &Range<usize>| {
        let edit = edits.get(edits.partition_point(|edit| edit[side].end < line.end));
        line.len() > LONGEST_COINCIDENCE || edit.is_some_and(|edit| edit[side].start <= line.start)
    };
    with_moved_lines_whole(parted_at_line_ends(hunks, old, new), old, new, &may_have_moved)
}

/// The guide's hunks, each grown until it cuts no word on either side, and joined where they then meet.
fn widened_to_words(old: &[u16], new: &[u16], guide: &Patch) -> Vec<Hunk> {
    let mut hunks: Vec<Hunk> = Vec::new();
    let mut edits = guide.hunks().peekable();
    while let Some(mut hunk) = edits.next() {
        let floor = hunks.last().map_or(0, |last| last.old.end);
        while hunk.old.start > floor && (cuts_word(old, hunk.old.start) || cuts_word(new, hunk.new.start)) {
            hunk.old.start -= 1;
            hunk.new.start -= 1;
        }
        loop {
            if let Some(next) = edits.next_if(|next| next.old.start == hunk.old.end) {
                (hunk.old.end, hunk.new.end) = (next.old.end, next.new.end);
            } else if cuts_word(old, hunk.old.end) || cuts_word(new, hunk.new.end) {
                hunk.old.end += 1;
                hunk.new.end += 1;
            } else {
                break;
            }
        }
        hunks.push(hunk);
    }
    hunks
}

/// The parts of a hunk that really differ at this grain. A word that was typed again is the same word.
fn narrowed(grain: Grain, old: &[u16], new: &[u16], hunk: Hunk) -> Vec<Hunk> {
    if hunk.old.is_empty() || hunk.new.is_empty() {
        return vec![hunk];
    }
    let mut parts = grain.hunks(&old[hunk.old.clone()], &new[hunk.new.clone()]);
    for Hunk { old, new } in &mut parts {
        *old = hunk.old.start + old.start..hunk.old.start + old.end;
        *new = hunk.new.start + new.start..hunk.new.start + new.end;
    }
    parts
}

/// Makes one of the hunks that have only chance matches between them.
pub fn joined_hunks(hunks: Vec<Hunk>, old: &[u16], new: &[u16]) -> Vec<Hunk> {
    let mut joined: Vec<Hunk> = Vec::new();
    for mut hunk in hunks {
        while let Some(last) = joined.pop_if(|last| is_coincidence(last, &hunk, old, new)) {
            (hunk.old.start, hunk.new.start) = (last.old.start, last.new.start);
        }
        joined.push(hunk);
    }
    joined
}

fn is_coincidence(before: &Hunk, after: &Hunk, old: &[u16], new: &[u16]) -> bool {
    let kept = &old[before.old.end..after.old.start];
    let ends_line = || {
        let starts = [&old[after.old.clone()], &new[after.new.clone()]].map(|text| text.first().copied());
        kept.contains(&LINE_FEED) || starts.contains(&Some(LINE_FEED))
    };
    let deletes = !before.old.is_empty() || !after.old.is_empty();
    let inserts = !before.new.is_empty() || !after.new.is_empty();
    // Sentences that were only added or only deleted after a full stop are no part of what changed before it.
    let adds_sentences = || {
        let (text, range) = if after.old.is_empty() { (new, &after.new) } else { (old, &after.old) };
        (after.old.is_empty() || after.new.is_empty())
            && ends_sentence(&text[..range.start], text[range.start])
    };
    if !(deletes && inserts)
        || kept.is_empty()
        || kept.len() > LONGEST_COINCIDENCE
        || ends_line()
        || adds_sentences()
    {
        return kept.is_empty();
    }
    let shortest = [before, after].map(|hunk| hunk.old.len().min(hunk.new.len()));
    is_filler(kept) || 3 * kept.len() <= shortest[0].min(shortest[1])
}
