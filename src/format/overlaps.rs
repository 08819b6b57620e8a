//! Finding the marks or spans that overlap a range, without looking at the rest.
//!
//! Edits move anchors but never reorder them, so a list of extents sorted by start stays sorted for good.
//! Each list is searched as a balanced tree whose nodes know the furthest end below them. New extents are
//! sorted in only when somebody searches, and lists of like length are joined, so there are O(log n) lists.

use super::{Anchor, Extent};
use crate::id::Id;
use crate::sequence::Sequence;
use crate::sort::sorted;

/// This few extents are quicker to look through than to sort.
const MOST_UNSORTED: usize = if cfg!(debug_assertions) { 2 } else { 16 };

#[derive(Clone, Copy, Debug)]
struct Indexed {
    id: Id,
    extent: Extent,
    /// The last end among the entries of the subtree that this one is the middle of.
    furthest: Anchor,
}

#[derive(Clone, Debug, Default)]
pub struct Overlaps {
    /// Longest first.
    lists: Vec<Vec<Indexed>>,
    unsorted: Vec<Indexed>,
}

impl Overlaps {
    pub fn add(&mut self, id: Id, extent: Extent) {
        self.unsorted.push(Indexed { id, extent, furthest: extent.end });
    }

    pub fn remove(&mut self, id: Id) {
        if self.unsorted.pop_if(|last| last.id == id).is_none() {
            self.unsorted.extend(self.lists.drain(..).flatten());
            self.unsorted.retain(|entry| entry.id != id);
        }
    }

    /// The ids of the extents that overlap or touch `within`, in no order.
    pub fn find(&mut self, sequence: &Sequence, within: Extent) -> Vec<Id> {
        if self.unsorted.len() > MOST_UNSORTED {
            self.sort_in(sequence);
        }
        let [start, end] = within.anchors().map(|anchor| anchor.position(sequence));
        let mut search = OverlapSearch { sequence, start, end, found: Vec::new() };
        self.lists.iter().for_each(|list| search.visit(list));
        for entry in &self.unsorted {
            search.visit(&[Indexed { furthest: entry.extent.end, ..*entry }]);
        }
        search.found
    }

    fn sort_in(&mut self, sequence: &Sequence) {
        let mut entries = std::mem::take(&mut self.unsorted);
        while let Some(list) = self.lists.pop_if(|list| list.len() <= 2 * entries.len()) {
            entries.extend(list);
        }
        let starts = entries.iter().map(|entry| entry.extent.start.position(sequence));
        let mut list: Vec<_> =
            sorted(starts.zip(0..)).into_iter().map(|(_, index): (_, usize)| entries[index]).collect();
        note_furthest(&mut list, sequence);
        self.lists.push(list);
    }
}

/// Fills in `furthest` throughout a subtree, and returns its root's with the position.
fn note_furthest(entries: &mut [Indexed], sequence: &Sequence) -> Option<(u128, Anchor)> {
    let (before, [middle, after @ ..]) = entries.split_at_mut(entries.len() / 2) else { return None };
    let own = Some((middle.extent.end.position(sequence), middle.extent.end));
    let ends = [own, note_furthest(before, sequence), note_furthest(after, sequence)];
    let furthest = ends.into_iter().flatten().max_by_key(|(position, _)| *position)?;
    middle.furthest = furthest.1;
    Some(furthest)
}

struct OverlapSearch<'a> {
    sequence: &'a Sequence,
    start: u128,
    end: u128,
    found: Vec<Id>,
}

impl OverlapSearch<'_> {
    fn visit(&mut self, entries: &[Indexed]) {
        let (before, [middle, after @ ..]) = entries.split_at(entries.len() / 2) else { return };
        if middle.furthest.position(self.sequence) < self.start {
            return;
        }
        self.visit(before);
        if middle.extent.start.position(self.sequence) <= self.end {
            if middle.extent.end.position(self.sequence) >= self.start {
                self.found.push(middle.id);
            }
            self.visit(after);
        }
    }
}
