//! Sorting off the hot paths.

use std::collections::BinaryHeap;
use std::ops::Range;

/// Heapsort, since the standard library's faster sort adds some 6 kB of wasm for each type that it sorts.
pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    BinaryHeap::from_iter(items).into_sorted_vec()
}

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
