//! Ranges of offsets.

use std::ops::Range;

use crate::sort::sorted;

/// In order, with those that are at most `gap` apart made one.
pub fn joined(ranges: Vec<Range<usize>>, gap: usize) -> Vec<Range<usize>> {
    let mut joined: Vec<Range<usize>> = Vec::new();
    for (start, end) in sorted(ranges.into_iter().map(|range| (range.start, range.end))) {
        match joined.last_mut() {
            Some(last) if start <= last.end + gap => last.end = last.end.max(end),
            _ => joined.push(start..end),
        }
    }
    joined
}

/// Whether they overlap, or touch where either is empty.
pub fn meet(a: &Range<usize>, b: &Range<usize>) -> bool {
    let (start, end) = (a.start.max(b.start), a.end.min(b.end));
    start < end || start == end && (a.is_empty() || b.is_empty())
}
