//! Sorting off the hot paths.

use std::collections::BinaryHeap;

/// Heapsort, since the standard library's faster sort adds some 6 kB of wasm for each type that it sorts.
pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    BinaryHeap::from_iter(items).into_sorted_vec()
}
