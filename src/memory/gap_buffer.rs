//! The present text of a history that has no document behind it.

use std::ops::Range;

use crate::content::Source;
use crate::text::{Text, Units};

/// Text with spare room at the last place edited, so that an edit costs the distance from there.
#[derive(Clone, Debug)]
pub struct GapBuffer {
    units: Vec<u16>,
    gap: Range<usize>,
}

impl GapBuffer {
    pub fn new(text: Text) -> GapBuffer {
        GapBuffer { units: text.into_vec(), gap: 0..0 }
    }

    pub fn replace(&mut self, range: Range<usize>, text: &[u16]) {
        self.move_gap(range.start);
        self.gap.end += range.len();
        if self.gap.len() < text.len() {
            let (old_len, growth) = (self.units.len(), text.len() + self.units.len() / 4);
            self.units.resize(old_len + growth, 0);
            self.units.copy_within(self.gap.end..old_len, self.gap.end + growth);
            self.gap.end += growth;
        }
        self.units[self.gap.start..][..text.len()].copy_from_slice(text);
        self.gap.start += text.len();
    }

    fn move_gap(&mut self, offset: usize) {
        let moved = offset..offset + self.gap.len();
        if offset < self.gap.start {
            self.units.copy_within(offset..self.gap.start, moved.end);
        } else {
            self.units.copy_within(self.gap.end..moved.end, self.gap.start);
        }
        self.gap = moved;
    }
}

impl Source<Text> for GapBuffer {
    fn length(&self) -> usize {
        self.units.len() - self.gap.len()
    }

    fn read(&self, range: Range<usize>, into: &mut Text) {
        let middle = self.gap.start.clamp(range.start, range.end);
        into.push(&self.units[range.start..middle]);
        into.push(&self.units[middle + self.gap.len()..range.end + self.gap.len()]);
    }
}

impl Units for GapBuffer {
    fn unit(&self, offset: usize) -> u16 {
        self.units[if offset < self.gap.start { offset } else { offset + self.gap.len() }]
    }
}
