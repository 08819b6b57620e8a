//! Moving a patch past a concurrent one.

use super::{Edit, Patch, Side};
use crate::content::Content;

impl<C: Content> Patch<C> {
    /// This patch, moved onto the result of the concurrent patch `over`. O(edits of both).
    ///
    /// What `over` inserted inside a deleted range survives. Where both insert at one offset, `side` says
    /// where this patch's content goes. The two orders converge:
    /// `a.compose(b.transform(a, After)) == b.compose(a.transform(b, Before))`.
    pub fn transform(&self, over: &Self, side: Side) -> Self {
        debug_assert_eq!(self.old_len, over.old_len);
        let mut result = Patch::identity(over.new_len());
        let mut shift = Shift::new(over);
        for Edit { range, content } in &self.edits {
            let mut from = shift.advance_to(range.start, side);
            result.push(from..from, content.clone());
            while let Some(obstacle) = shift.ahead.first().filter(|edit| edit.range.start < range.end) {
                result.push(from..shift.map(obstacle.range.start), C::default());
                shift.pass(obstacle);
                from = shift.new_end;
            }
            result.push(from..shift.map(range.end), C::default());
        }
        result
    }
}

/// Maps ascending offsets through a patch.
struct Shift<'a, C> {
    ahead: &'a [Edit<C>],
    /// Where the last edit passed ends, in the old content and in the new.
    old_end: usize,
    new_end: usize,
}

impl<'a, C: Content> Shift<'a, C> {
    fn new(patch: &'a Patch<C>) -> Self {
        Shift { ahead: &patch.edits, old_end: 0, new_end: 0 }
    }

    fn advance_to(&mut self, offset: usize, side: Side) -> usize {
        while let Some(edit) = self.ahead.first()
            && (edit.range.start < offset || (edit.range.start == offset && side == Side::After))
        {
            self.pass(edit);
        }
        self.map(offset)
    }

    fn pass(&mut self, edit: &Edit<C>) {
        self.new_end = self.map(edit.range.start) + edit.content.length();
        self.old_end = edit.range.end;
        self.ahead = &self.ahead[1..];
    }

    /// Maps an offset that lies no later than the next edit.
    fn map(&self, offset: usize) -> usize {
        self.new_end + offset.saturating_sub(self.old_end)
    }
}
