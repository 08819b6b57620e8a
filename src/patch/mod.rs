//! Positional patches: what changed between two states, by offset.
//!
//! A patch is generic over what it inserts, so the same algebra serves text and its styles.

mod align;
mod compose;
mod diff;
mod moved_lines;
mod patched;
mod prose;
mod reading;
mod slide;
mod transform;

use std::ops::Range;

use smallvec::SmallVec;

use crate::content::{Content, Source};
use crate::error::{Result, ensure};
use crate::text::{Text, Units, is_well_formed};

pub use align::{Token, align};
pub use compose::Composer;
pub use diff::cuts_word;
pub use patched::Patched;
pub use prose::{is_filler, sentence_around, sentences, words_around};
pub use reading::{joined_hunks, unjoined_word_hunks, word_hunks};

/// Which neighbour a position sticks to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Before,
    After,
}

/// Replaces `range` of the old content.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit<C = Text> {
    pub range: Range<usize>,
    pub content: C,
}

/// Where one edit lies in the old content, and where its replacement lies in the new.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

impl Hunk {
    /// Where an offset of the old content is in the new, if it lies after all of `earlier` and before any other hunk.
    pub fn new_offset(earlier: &[Hunk], old: usize) -> usize {
        earlier.last().map_or(old, |last| last.new.end + (old - last.old.end))
    }

    /// The same the other way.
    pub fn old_offset(earlier: &[Hunk], new: usize) -> usize {
        earlier.last().map_or(new, |last| last.old.end + (new - last.new.end))
    }
}

/// Edits to content of one length. They ascend, none is empty, and no two touch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Patch<C = Text> {
    old_len: usize,
    edits: SmallVec<[Edit<C>; 1]>,
}

impl<C: Content> Patch<C> {
    /// The patch that changes nothing.
    pub fn identity(old_len: usize) -> Self {
        Patch { old_len, edits: SmallVec::new() }
    }

    #[inline]
    pub fn single(old_len: usize, range: Range<usize>, content: C) -> Self {
        let count = usize::from(!range.is_empty() || content.length() > 0);
        Patch { old_len, edits: SmallVec::from_buf_and_len([Edit { range, content }], count) }
    }

    /// Adds an edit at or after the end of the last one.
    pub fn push(&mut self, range: Range<usize>, content: C) {
        debug_assert!(self.edits.last().is_none_or(|last| last.range.end <= range.start));
        debug_assert!(range.start <= range.end && range.end <= self.old_len);
        match self.edits.last_mut() {
            Some(last) if last.range.end == range.start => {
                last.range.end = range.end;
                content.read(0..content.length(), &mut last.content);
            }
            _ if range.is_empty() && content.length() == 0 => {}
            _ => self.edits.push(Edit { range, content }),
        }
    }

    pub fn old_len(&self) -> usize {
        self.old_len
    }

    /// O(edits).
    pub fn new_len(&self) -> usize {
        self.edits.iter().fold(self.old_len, |len, edit| len - edit.range.len() + edit.content.length())
    }

    pub fn edits(&self) -> &[Edit<C>] {
        &self.edits
    }

    /// How many units the edits put in.
    pub fn inserted_len(&self) -> usize {
        self.edits.iter().map(|edit| edit.content.length()).sum()
    }

    /// How many units the edits take out.
    pub fn deleted_len(&self) -> usize {
        self.edits.iter().map(|edit| edit.range.len()).sum()
    }

    pub fn hunks(&self) -> impl Iterator<Item = Hunk> {
        let (mut old_end, mut new_end) = (0, 0);
        self.edits.iter().map(move |edit| {
            let start = new_end + (edit.range.start - old_end);
            (old_end, new_end) = (edit.range.end, start + edit.content.length());
            Hunk { old: edit.range.clone(), new: start..new_end }
        })
    }

    /// The patch that leads back to `old`: `p.compose(&p.invert(old))` leaves `old` as it was.
    pub fn invert(&self, old: &(impl Source<C> + ?Sized)) -> Self {
        let mut inverse = Patch::identity(self.new_len());
        self.hunks().for_each(|hunk| inverse.push(hunk.new, old.slice(hunk.old)));
        inverse
    }

    pub fn check_old_len(&self, length: usize) -> Result<()> {
        let expected = self.old_len;
        ensure!(
            expected == length,
            LengthMismatch,
            "the patch is for a text of length {expected}, not {length}"
        );
        Ok(())
    }
}

impl Patch {
    /// Accepts a patch that is for a text of this length and cuts none of its characters in half.
    pub fn check_against(&self, old: &impl Units) -> Result<()> {
        self.check_old_len(old.length())?;
        self.check_insertions()?;
        self.edits.iter().try_for_each(|edit| old.check_range(&edit.range))
    }

    /// Composing with a patch that cuts an inserted character in half leaves the other half behind.
    pub fn check_insertions(&self) -> Result<()> {
        let is_whole = self.edits.iter().all(|edit| is_well_formed(&edit.content));
        ensure!(is_whole, SplitSurrogate, "a patch cuts inside a surrogate pair that an earlier one inserts");
        Ok(())
    }

    /// Whether the result is `old` again, as it can be even when the patch has edits.
    pub fn leaves_unchanged(&self, old: &impl Source<Text>) -> bool {
        let Some((first, last)) = self.edits.first().zip(self.edits.last()) else { return true };
        let touched = first.range.start..last.range.end;
        self.new_len() == self.old_len && Patched::new(old, self).slice(touched.clone()) == old.slice(touched)
    }

    /// This patch without the edits that put back just what they remove.
    pub fn without_no_ops(mut self, old: &impl Source<Text>) -> Patch {
        self.edits.retain(|edit| {
            edit.range.len() != edit.content.len() || old.slice(edit.range.clone()) != edit.content
        });
        self
    }
}
