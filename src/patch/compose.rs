//! Joining consecutive patches into one.

use std::ops::Range;

use super::{Edit, Patch};
use crate::content::Content;

/// Taking in an edit costs the edits so far, so past this many a new patch is begun.
const MOST_ABSORBED: usize = 24;
/// It may copy all their content too, so that is bounded as well.
const MOST_ABSORBED_UNITS: usize = 512;

/// Composes any number of consecutive patches and single edits, in O(size × log count).
pub struct Composer<C> {
    /// Parts that are complete, in order.
    done: Vec<Patch<C>>,
    /// The part that edits are being added to.
    open: Patch<C>,
    /// How much content has been added to it.
    open_units: usize,
}

impl<C: Content> Composer<C> {
    /// Starts from content of `length` units.
    pub fn new(length: usize) -> Self {
        Composer { done: Vec::new(), open: Patch::identity(length), open_units: 0 }
    }

    pub fn add_edit(&mut self, range: Range<usize>, content: &C) {
        if range.is_empty() && content.length() == 0 {
            return;
        }
        if self.open.edits.len() >= MOST_ABSORBED || self.open_units >= MOST_ABSORBED_UNITS {
            self.start_part(self.open.new_len());
        }
        self.open_units += content.length();
        self.open.absorb(&range, content);
    }

    pub fn add(&mut self, patch: &Patch<C>) {
        if patch.edits.len() <= 2 {
            patch.edits.iter().rev().for_each(|edit| self.add_edit(edit.range.clone(), &edit.content));
        } else {
            self.start_part(patch.new_len());
            self.done.push(patch.clone());
        }
    }

    pub fn finish(mut self) -> Patch<C> {
        if self.done.is_empty() {
            return self.open;
        }
        self.start_part(0);
        compose_by_halves(&mut self.done)
    }

    fn start_part(&mut self, length: usize) {
        let finished = std::mem::replace(&mut self.open, Patch::identity(length));
        self.open_units = 0;
        if !finished.edits.is_empty() {
            self.done.push(finished);
        }
    }
}

/// Empties the parts, of which there must be one or more.
fn compose_by_halves<C: Content>(parts: &mut [Patch<C>]) -> Patch<C> {
    if let [only] = parts {
        return std::mem::replace(only, Patch::identity(0));
    }
    let (first, second) = parts.split_at_mut(parts.len() / 2);
    compose_by_halves(first).then(compose_by_halves(second))
}

impl<C: Content> Patch<C> {
    /// One patch with the effect of this one and then `next`. Associative. O(size of both).
    pub fn compose(&self, next: &Self) -> Self {
        self.clone().then(next.clone())
    }

    /// `compose`, moving content instead of copying it.
    fn then(mut self, next: Self) -> Self {
        debug_assert_eq!(self.new_len(), next.old_len);
        let mut result = Patch::identity(self.old_len);
        result.edits.reserve_exact((self.edits.len() + next.edits.len()).saturating_sub(1));
        let mut middle = MiddleState { ahead: &mut self.edits, old_offset: 0, taken: 0, result };
        let mut offset = 0;
        for Edit { range, content } in next.edits {
            middle.pass(range.start - offset, Passing::Kept);
            middle.pass(range.len(), Passing::Deleted);
            middle.result.push(middle.old_offset..middle.old_offset, content);
            offset = range.end;
        }
        middle.pass(next.old_len - offset, Passing::Kept);
        // What is left inserts nothing, since the whole middle state has been passed.
        for edit in middle.ahead {
            middle.result.push(edit.range.clone(), C::default());
        }
        middle.result
    }

    /// `compose` with a patch of one edit, in place. Nearly all of history is such patches.
    fn absorb(&mut self, range: &Range<usize>, content: &C) {
        // The edits that `range` touches become one with it. `old` is what that one replaces.
        let (mut touched, mut old) = (0..0, range.clone());
        let (mut kept_before, mut kept_after) = (0, 0..0);
        for (index, hunk) in self.hunks().take_while(|hunk| hunk.new.start <= range.end).enumerate() {
            if hunk.new.end < range.start {
                touched.start = index + 1;
                old.start = hunk.old.end + (range.start - hunk.new.end);
            } else if hunk.new.start <= range.start {
                (old.start, kept_before) = (hunk.old.start, range.start - hunk.new.start);
            }
            touched.end = index + 1;
            old.end = hunk.old.end + range.end.saturating_sub(hunk.new.end);
            kept_after = range.end.min(hunk.new.end) - hunk.new.start..hunk.new.len();
        }

        let [first, ..] = &mut self.edits[touched.clone()] else {
            return self.edits.insert(touched.start, Edit { range: old, content: content.clone() });
        };
        let is_kept_whole = kept_before == first.content.length();
        let mut joined = if is_kept_whole {
            std::mem::take(&mut first.content)
        } else {
            first.content.slice(0..kept_before)
        };
        content.read(0..content.length(), &mut joined);
        if !kept_after.is_empty() {
            self.edits[touched.end - 1].content.read(kept_after, &mut joined);
        }
        let remains = !old.is_empty() || joined.length() > 0;
        self.edits[touched.start] = Edit { range: old, content: joined };
        // Even an empty drain costs a call, and typing comes here for every key.
        if touched.len() > usize::from(remains) {
            self.edits.drain(touched.start + usize::from(remains)..touched.end);
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Passing {
    Kept,
    Deleted,
}

/// Walks the state between two patches, by way of the first one's edits.
struct MiddleState<'a, C> {
    ahead: &'a mut [Edit<C>],
    old_offset: usize,
    /// How much of the nearest edit's content has been passed.
    taken: usize,
    result: Patch<C>,
}

impl<C: Content> MiddleState<'_, C> {
    /// Passes `count` units of the middle state, which the second patch keeps or deletes.
    fn pass(&mut self, mut count: usize, passing: Passing) {
        loop {
            let until_edit =
                self.ahead.first().map_or(count, |edit| edit.range.start.saturating_sub(self.old_offset));
            let untouched = until_edit.min(count);
            if passing == Passing::Deleted && untouched > 0 {
                self.result.push(self.old_offset..self.old_offset + untouched, C::default());
            }
            self.old_offset += untouched;
            count -= untouched;
            if count == 0 {
                return;
            }

            let edit = &mut self.ahead[0];
            let length = edit.content.length();
            let inserted = self.taken..length.min(self.taken + count);
            let content = match passing {
                Passing::Deleted => C::default(),
                Passing::Kept if inserted.len() == length => std::mem::take(&mut edit.content),
                Passing::Kept => edit.content.slice(inserted.clone()),
            };
            self.result.push(self.old_offset..edit.range.end, content);
            self.old_offset = edit.range.end;
            self.taken = inserted.end;
            count -= inserted.len();
            if self.taken == length {
                self.ahead.split_off_first_mut();
                self.taken = 0;
            }
        }
    }
}
