//! Joining consecutive patches into one.

use std::borrow::Cow;

use super::{Content, Edit, Patch};

impl<C: Content> Patch<C> {
    /// One patch with the effect of this one and then `next`. Associative. O(size of both).
    pub fn compose(&self, next: &Self) -> Self {
        debug_assert_eq!(self.new_len(), next.old_len);
        let mut walk =
            Walk { ahead: &self.edits, old_offset: 0, taken: 0, result: Patch::identity(self.old_len) };
        let mut offset = 0;
        for edit in &next.edits {
            walk.pass(edit.range.start - offset, Fate::Kept);
            walk.pass(edit.range.len(), Fate::Deleted);
            walk.result.push(walk.old_offset..walk.old_offset, edit.content.clone());
            offset = edit.range.end;
        }
        walk.pass(next.old_len - offset, Fate::Kept);
        // What is left inserts nothing, since the whole middle state has been passed.
        for edit in walk.ahead {
            walk.result.push(edit.range.clone(), C::default());
        }
        walk.result
    }

    /// Composes one or more patches in order. Halving keeps it O(size × log count).
    pub fn compose_all<'a>(patches: &[&'a Self]) -> Cow<'a, Self> {
        if let [only] = patches {
            return Cow::Borrowed(only);
        }
        let (first, second) = patches.split_at(patches.len() / 2);
        Cow::Owned(Self::compose_all(first).compose(&Self::compose_all(second)))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Kept,
    Deleted,
}

/// Walks the state between two patches, by way of the first one's edits.
struct Walk<'a, C> {
    ahead: &'a [Edit<C>],
    old_offset: usize,
    /// How much of the nearest edit's content has been passed.
    taken: usize,
    result: Patch<C>,
}

impl<C: Content> Walk<'_, C> {
    /// Passes `count` units of the middle state, which the second patch keeps or deletes.
    fn pass(&mut self, mut count: usize, fate: Fate) {
        loop {
            let until_edit =
                self.ahead.first().map_or(count, |edit| edit.range.start.saturating_sub(self.old_offset));
            let untouched = until_edit.min(count);
            if fate == Fate::Deleted && untouched > 0 {
                self.result.push(self.old_offset..self.old_offset + untouched, C::default());
            }
            self.old_offset += untouched;
            count -= untouched;
            if count == 0 {
                return;
            }

            let edit = &self.ahead[0];
            let inserted = self.taken..edit.content.length().min(self.taken + count);
            let content =
                if fate == Fate::Kept { edit.content.slice(inserted.clone()) } else { C::default() };
            self.result.push(self.old_offset..edit.range.end, content);
            self.old_offset = edit.range.end;
            self.taken = inserted.end;
            count -= inserted.len();
            if self.taken == edit.content.length() {
                (self.ahead, self.taken) = (&self.ahead[1..], 0);
            }
        }
    }
}
