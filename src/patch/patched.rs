//! Reading parts of a patch's result without building the whole.

use std::ops::Range;

use super::{Hunk, Patch};
use crate::content::{Content, Source};
use crate::text::{Text, Units};

/// `old` as it would be after `patch`.
pub struct Patched<'a, C> {
    old: &'a dyn Source<C>,
    patch: &'a Patch<C>,
    hunks: Vec<Hunk>,
}

impl<'a, C: Content> Patched<'a, C> {
    pub fn new(old: &'a dyn Source<C>, patch: &'a Patch<C>) -> Self {
        debug_assert_eq!(old.length(), patch.old_len);
        Patched { old, patch, hunks: patch.hunks().collect() }
    }
}

impl<C: Content> Source<C> for Patched<'_, C> {
    fn length(&self) -> usize {
        Hunk::new_offset(&self.hunks, self.patch.old_len)
    }

    fn read(&self, range: Range<usize>, into: &mut C) {
        let mut offset = range.start;
        let mut index = self.hunks.partition_point(|hunk| hunk.new.end <= offset);
        while offset < range.end {
            let inserted = self.hunks.get(index).map_or(range.end..range.end, |hunk| hunk.new.clone());
            if offset < inserted.start {
                let (from, len) =
                    (Hunk::old_offset(&self.hunks[..index], offset), inserted.start.min(range.end) - offset);
                self.old.read(from..from + len, into);
                offset += len;
            } else {
                let end = inserted.end.min(range.end);
                self.patch.edits[index].content.read(offset - inserted.start..end - inserted.start, into);
                (offset, index) = (end, index + 1);
            }
        }
    }
}

impl Units for Patched<'_, Text> {
    fn unit(&self, offset: usize) -> u16 {
        self.slice(offset..offset + 1)[0]
    }
}
