//! Where a rewind edits the text, worked out from its ids, so that a save need not say both.

use std::ops::Range;

use super::steps::WindowChange;
use crate::history::IdChange;
use crate::sequence::{Generation, Lane, Lanes, Pieces, Sequence};
use crate::sort::sorted;

/// The range that each edit replaces, and how many units it puts there.
pub type EditRanges = Vec<(Range<usize>, usize)>;

/// A copy of a document's characters, which show as they did in one version after another, from the present back.
/// None from the first version on whose ids are not known.
#[derive(Default)]
pub struct RangeFinder(Option<Sequence>);

impl RangeFinder {
    /// At the version before the window.
    pub fn before(window: &[WindowChange], present: Sequence) -> RangeFinder {
        let mut finder = RangeFinder(Some(present));
        window.iter().rev().for_each(|change| drop(finder.step_back(change.layer.rewind.ids.as_ref())));
        finder
    }

    /// Steps back over the characters that these ids name. O(their stretches × log runs).
    pub fn step_back(&mut self, change: Option<&IdChange>) -> Option<EditRanges> {
        self.0.take_if(|_| change.is_none());
        let (sequence, IdChange { added, switched }) = (self.0.as_mut()?, change?);
        let mut flips = Vec::new();
        for (set, is_added) in [(added, true), (switched, false)] {
            for (place, ids) in set.stretches().flat_map(|ids| sequence.find_all(ids)) {
                let is_hidden = sequence.tree.run(place).lanes.is_hidden();
                if !(is_added && is_hidden) {
                    flips.push((
                        sequence.tree.position(place),
                        sequence.tree.offset_of(place),
                        ids,
                        is_hidden,
                    ));
                }
            }
        }
        let (mut ranges, hidden) = (EditRanges::new(), Lanes::single(Lane::Insertion, Generation(1)));
        for (_, index) in sorted(flips.iter().enumerate().map(|(index, flip)| (flip.0, index))) {
            let (_, offset, ids, was_hidden) = flips[index];
            let (removed, put) = if was_hidden { (0, ids.len) } else { (ids.len, 0) };
            match ranges.last_mut() {
                Some((range, len)) if range.end >= offset => {
                    (range.end, *len) = (range.end + removed, len.saturating_add(put))
                }
                _ => ranges.push((offset..offset + removed, put)),
            }
            let mut pieces = Pieces::of(ids);
            while let Some((place, piece)) = pieces.next(sequence) {
                let lanes = if was_hidden { Lanes::default() } else { hidden.clone() };
                sequence.tree.update(place, piece.len(), |run| run.lanes = lanes);
            }
        }
        Some(ranges)
    }
}
