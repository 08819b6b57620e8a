//! One version's text after another, from the present back, without copying any of them.

use std::ops::Range;

use crate::content::Source;
use crate::patch::Patch;
use crate::text::Text;

/// A text as stretches of one store, which holds the present text and then all deleted text that has been passed.
pub struct Walk {
    store: Vec<u16>,
    present_len: usize,
    /// Where each ends in the text, and where it starts in the store.
    pieces: Vec<(usize, usize)>,
}

impl Walk {
    pub fn new(present: Text) -> Walk {
        let present_len = present.len();
        Walk { store: present.into_vec(), present_len, pieces: vec![(present_len, 0)] }
    }

    /// O(pieces + the patch).
    pub fn step_back(&mut self, rewind: &Patch) {
        let mut pieces: Vec<(usize, usize)> =
            Vec::with_capacity(self.pieces.len() + 2 * rewind.edits().len());
        let mut push = |stretch: Range<usize>| {
            let start = pieces.last().map_or(0, |last| last.0);
            pieces.extend((!stretch.is_empty()).then_some((start + stretch.len(), stretch.start)));
        };
        let mut kept_from = 0;
        for edit in rewind.edits() {
            self.stretches(kept_from..edit.range.start).for_each(&mut push);
            push(self.store.len()..self.store.len() + edit.content.len());
            self.store.extend_from_slice(&edit.content);
            kept_from = edit.range.end;
        }
        self.stretches(kept_from..rewind.old_len()).for_each(push);
        self.pieces = pieces;
    }

    /// The parts of the store that make a range of the text.
    pub fn stretches(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let (mut index, mut start) =
            (self.pieces.partition_point(|piece| piece.0 <= range.start), range.start);
        std::iter::from_fn(move || {
            let (piece_end, source) = *self.pieces.get(index).filter(|_| start < range.end)?;
            let from = source + (start - self.start_of(index));
            let len = piece_end.min(range.end) - start;
            (index, start) = (index + 1, start + len);
            Some(from..from + len)
        })
    }

    /// Whether these units of the store are in the present text.
    pub fn is_present(&self, stretch: &Range<usize>) -> bool {
        stretch.start < self.present_len
    }

    /// What the present has between the nearest characters on either side of `range` that it still has.
    pub fn present_place(&self, range: &Range<usize>) -> &[u16] {
        let is_present = |&index: &usize| self.pieces[index].1 < self.present_len;
        let [before, after] =
            [range.start, range.end].map(|at| self.pieces.partition_point(|piece| piece.0 <= at));
        let offset_in = |index: usize, at: usize| {
            self.pieces[index].1 + at.clamp(self.start_of(index), self.pieces[index].0) - self.start_of(index)
        };
        let start = (0..self.pieces.len().min(before + 1))
            .rev()
            .filter(is_present)
            .find(|&index| self.start_of(index) < range.start);
        let end = (after..self.pieces.len()).find(is_present);
        let start = start.map_or(0, |index| offset_in(index, range.start));
        &self.store[start..end.map_or(self.present_len, |index| offset_in(index, range.end))]
    }

    fn start_of(&self, index: usize) -> usize {
        self.pieces[..index].last().map_or(0, |before| before.0)
    }
}

impl Source<Text> for Walk {
    fn length(&self) -> usize {
        self.pieces.last().map_or(0, |last| last.0)
    }

    fn read(&self, range: Range<usize>, into: &mut Text) {
        self.stretches(range).for_each(|stretch| into.push(&self.store[stretch]));
    }
}
