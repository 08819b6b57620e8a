//! Keeping moved lines whole. A diff would turn one line into another that took its place, by the words that they
//! happen to share, and so leave parts of each line where the other has gone.

use std::ops::Range;

use super::{Hunk, Patch};
use crate::id::hash;
use crate::sort::sorted;
use crate::text::{Text, first_line, is_line_end, last_line, trimmed};

/// A shorter line may recur by chance.
const SHORTEST_MOVED: usize = 4;

impl Patch {
    /// This patch from `old` to `new`, deleting and inserting all of each line that it moves.
    pub fn with_moved_lines_whole(self, old: &[u16], new: &[u16]) -> Patch {
        let (mut patch, hunks) = (Patch::identity(old.len()), self.hunks().collect::<Vec<_>>());
        let grown = with_moved_lines_whole(hunks.clone(), old, new, &|_, line| line.len() >= SHORTEST_MOVED);
        if grown == hunks {
            return self;
        }
        for hunk in grown {
            patch.push(hunk.old, Text::from(&new[hunk.new]));
        }
        patch
    }
}

/// The hunks, grown over each line that they take from `old` and also make in `new`. `may_have_moved` rules out
/// chance matches. It gets a line of side 0, which is `old`, or of side 1.
pub fn with_moved_lines_whole(
    hunks: Vec<Hunk>,
    old: &[u16],
    new: &[u16],
    may_have_moved: &dyn Fn(usize, &Range<usize>) -> bool,
) -> Vec<Hunk> {
    if hunks.len() < 2 {
        return hunks;
    }
    let inverted: Vec<_> =
        hunks.iter().map(|hunk| Hunk { old: hunk.new.clone(), new: hunk.old.clone() }).collect();
    let mut changed = [changed_lines(&hunks, old, new), changed_lines(&inverted, new, old)];
    for (side, lines) in changed.iter_mut().enumerate() {
        lines.retain(|(line, _)| may_have_moved(side, line));
    }
    let hashes =
        changed.each_ref().map(|lines| sorted(lines.iter().enumerate().map(|(index, line)| (line.1, index))));
    // The line of one side that holds this unit, if the other side has it too.
    let moved_line = |side: usize, at: usize| {
        let (lines, others) = (&changed[side], &hashes[1 - side]);
        let (line, hash) = lines.get(lines.partition_point(|line| line.0.end <= at))?;
        let other = others.get(others.partition_point(|other| other.0 < *hash))?;
        (line.start <= at && other.0 == *hash).then_some(line)
    };
    let mut grown: Vec<Hunk> = Vec::new();
    for (index, Hunk { old: from, new: to }) in hunks.iter().enumerate() {
        let (mut before, mut after) = (0, 0);
        for (side, range) in [from, to].into_iter().enumerate() {
            let line_before = moved_line(side, range.start.wrapping_sub(1));
            before = before.max(line_before.map_or(0, |line| range.start - line.start));
            after = after.max(moved_line(side, range.end).map_or(0, |line| line.end - range.end));
        }
        let before = before.min(from.start - grown.last().map_or(0, |last| last.old.end));
        let after = after.min(hunks.get(index + 1).map_or(old.len(), |next| next.old.start) - from.end);
        let mut hunk =
            Hunk { old: from.start - before..from.end + after, new: to.start - before..to.end + after };
        if let Some(last) = grown.pop_if(|last| last.old.end == hunk.old.start) {
            (hunk.old.start, hunk.new.start) = (last.old.start, last.new.start);
        }
        grown.push(hunk);
    }
    grown
}

/// The lines of `old` that the hunks do not leave as lines of `new`, in order, each with its hash.
fn changed_lines(hunks: &[Hunk], old: &[u16], new: &[u16]) -> Vec<(Range<usize>, u64)> {
    let is_kept = |line: &Range<usize>| {
        let (earlier, later) = hunks.split_at(hunks.partition_point(|hunk| hunk.old.end <= line.start));
        let start = Hunk::new_offset(earlier, line.start);
        let ends_line = |at: usize| new.get(at).is_none_or(|&unit| is_line_end(unit));
        later.first().is_none_or(|next| line.end <= next.old.start)
            && ends_line(start.wrapping_sub(1))
            && ends_line(start + line.len())
    };
    let (mut lines, mut start) = (Vec::new(), 0);
    for Hunk { old: range, .. } in hunks {
        let skipped = old.get(start..range.start).unwrap_or_default();
        start += skipped.len() - last_line(skipped).len();
        while start <= range.end {
            let text = first_line(&old[start..]);
            let line = start..start + text.len();
            start = line.end + 1;
            if !trimmed(text).is_empty() && !is_kept(&line) {
                lines.push((line, hash(text)));
            }
        }
    }
    lines
}
