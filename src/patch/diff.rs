//! Diffing text, coarse to fine: lines, then words, then characters.
//!
//! Each grain looks only inside the hunks of the one before, and its work is bounded by its input, so a
//! diff takes near-linear time and gives the same answer on every machine. Out of budget, a patch is
//! coarser but never wrong. No cut falls inside a surrogate pair.

use std::ops::Range;

use super::align::{Token, align};
use super::{Edit, Hunk, Patch};
use crate::content::Source;
use crate::text::{LINE_FEED, Text, is_high, is_low, is_space};

const ALL_GRAINS: &[Grain] = &[Grain::Line, Grain::Word, Grain::Character];
/// With either side shorter, a diff of a replacement would take as much room as the replacement.
const LONG_REPLACEMENT: usize = 32;
/// A replacement this long is a paste over itself, not an edit, and worth the time to diff by word.
const HUGE_REPLACEMENT: usize = 2048;
/// Past this, that would hold up the keystroke which happens to squash it.
const LONGEST_DIFFED_BY_WORD: usize = 100_000;

impl Patch {
    /// An insertion or deletion that could be in several places goes between lines, or else between words.
    pub fn diff(old: &[u16], new: &[u16]) -> Patch {
        let mut patch = Patch::identity(old.len());
        patch.push_diff(0, old, new, ALL_GRAINS);
        patch.slid_to_boundaries(old, new).with_moved_lines_whole(old, new)
    }

    /// This patch with its replacements diffed again, so that it touches as little as it can.
    pub fn refined(&self, old: &dyn Source<Text>) -> Patch {
        let mut patch = Patch::identity(self.old_len);
        for Edit { range, content } in &self.edits {
            patch.push_diff(range.start, &old.slice(range.clone()), content, ALL_GRAINS);
        }
        patch
    }

    /// The old ranges that `squashed` diffs again.
    pub fn long_replacements(&self) -> impl Iterator<Item = Range<usize>> {
        self.edits.iter().filter(|edit| shorter_side(edit) >= LONG_REPLACEMENT).map(|edit| edit.range.clone())
    }

    /// This patch with its replacements diffed again just as far as saves room in a history. `replaced` is the old
    /// text of its long replacements, one after another.
    pub fn squashed(&self, mut replaced: &[u16]) -> Patch {
        let mut patch = Patch::identity(self.old_len);
        patch.edits.reserve_exact(self.edits.len());
        for edit @ Edit { range, content } in &self.edits {
            let grains: &[Grain] = match shorter_side(edit) {
                ..LONG_REPLACEMENT => {
                    patch.push(range.clone(), content.clone());
                    continue;
                }
                HUGE_REPLACEMENT..LONGEST_DIFFED_BY_WORD => &[Grain::Line, Grain::Word],
                _ => &[Grain::Line],
            };
            patch.push_diff(range.start, &replaced[..range.len()], content, grains);
            replaced = &replaced[range.len()..];
        }
        patch
    }

    /// Adds the edits that turn `old`, which lies at `offset`, into `new`.
    fn push_diff(&mut self, offset: usize, old: &[u16], new: &[u16], grains: &[Grain]) {
        let prefix = common_prefix(old, new);
        let suffix = common_suffix(&old[prefix..], &new[prefix..]);
        let is_replacement = prefix + suffix < old.len().min(new.len());
        let Some((grain, finer)) = grains.split_first().filter(|_| is_replacement) else {
            let inserted = Text::from(&new[prefix..new.len() - suffix]);
            return self.push(offset + prefix..offset + old.len() - suffix, inserted);
        };
        // Half a line or word would match nothing, so only whole ones are left out.
        let is_cut = |text: &[u16], at: usize| grain.is_boundary(&text[..at], &text[at..]);
        let prefix = (0..=prefix).rfind(|&len| is_cut(old, len) && is_cut(new, len)).unwrap_or(0);
        let suffix = (0..=suffix)
            .rfind(|&len| is_cut(old, old.len() - len) && is_cut(new, new.len() - len))
            .unwrap_or(0);
        let (old, new) = (&old[prefix..old.len() - suffix], &new[prefix..new.len() - suffix]);
        for hunk in grain.hunks(old, new) {
            self.push_diff(offset + prefix + hunk.old.start, &old[hunk.old], &new[hunk.new], finer);
        }
    }
}

fn shorter_side(edit: &Edit) -> usize {
    edit.range.len().min(edit.content.len())
}

#[derive(Clone, Copy)]
pub(super) enum Grain {
    Line,
    Word,
    Character,
}

/// More tokens than this are not worth their memory; the hunk stays as the coarser grain left it.
const MAX_TOKENS: usize = 1 << 21;

impl Grain {
    /// Where the texts differ at this grain, in units.
    pub(super) fn hunks(self, old: &[u16], new: &[u16]) -> Vec<Hunk> {
        let Some((old_tokens, new_tokens)) = self.split(old).zip(self.split(new)) else {
            return vec![Hunk { old: 0..old.len(), new: 0..new.len() }];
        };
        let mut hunks: Vec<Hunk> = Vec::new();
        for hunk in align(&old_tokens, &new_tokens) {
            let old_offset = |index: usize| old_tokens.get(index).map_or(old.len(), |token| token.offset);
            let new_offset = |index: usize| new_tokens.get(index).map_or(new.len(), |token| token.offset);
            let mut old_range = old_offset(hunk.old.start)..old_offset(hunk.old.end);
            let mut new_range = new_offset(hunk.new.start)..new_offset(hunk.new.end);
            // Lines that follow the other text's last one bring the line end before them.
            if matches!(self, Grain::Line) {
                old_range.start -= usize::from(hunk.new.start == new_tokens.len());
                new_range.start -= usize::from(hunk.old.start == old_tokens.len());
            }
            match hunks.last_mut() {
                Some(last) if self.is_coincidence(&old[last.old.end..old_range.start]) => {
                    (last.old.end, last.new.end) = (old_range.end, new_range.end);
                }
                _ => hunks.push(Hunk { old: old_range, new: new_range }),
            }
        }
        let changed: usize = hunks.iter().map(|hunk| hunk.old.len()).sum();
        // Unrelated texts have spaces and letters in common too. Keeping those would shuffle the two.
        if matches!(self, Grain::Character) && 2 * (old.len() - changed) < old.len().min(new.len()) {
            return vec![Hunk { old: 0..old.len(), new: 0..new.len() }];
        }
        hunks
    }

    /// Whether `text` starts with a whole token of this grain, when it follows `before`.
    fn is_boundary(self, before: &[u16], text: &[u16]) -> bool {
        match (self, before.last(), text.first()) {
            (Grain::Line, Some(&last), Some(_)) => last == LINE_FEED,
            (Grain::Word, Some(&last), Some(&next)) => !is_inside_word(last, next),
            _ => true,
        }
    }

    /// Whether a match between two hunks says too little to divide them: a blank line, a space, a letter.
    fn is_coincidence(self, kept: &[u16]) -> bool {
        match self {
            Grain::Line | Grain::Word => kept.len() < 3 && kept.iter().all(|&unit| is_space(unit)),
            Grain::Character => kept.len() < 3 && kept.iter().all(|&unit| is_word_unit(unit)),
        }
    }

    /// A line's token is without its line end, so that the last line is like any other.
    fn split(self, text: &[u16]) -> Option<Vec<Token<'_>>> {
        let (mut tokens, mut offset) = (Vec::new(), 0);
        let line_end = usize::from(matches!(self, Grain::Line));
        while offset < text.len() + line_end {
            if tokens.len() == MAX_TOKENS {
                return None;
            }
            let len = self.first_token_len(&text[offset..]);
            tokens.push(Token::new(offset, &text[offset..offset + len]));
            offset += len + line_end;
        }
        Some(tokens)
    }

    fn first_token_len(self, text: &[u16]) -> usize {
        let character = || if is_high(text[0]) { text.len().min(2) } else { 1 };
        match self {
            Grain::Line => text.iter().position(|&unit| unit == LINE_FEED).unwrap_or(text.len()),
            Grain::Word => text.iter().take_while(|&&unit| is_word_unit(unit)).count().max(character()),
            Grain::Character => character(),
        }
    }
}

/// Letters and digits of the scripts that put spaces between words. Anything else is a word by itself.
pub(super) fn is_word_unit(unit: u16) -> bool {
    matches!(unit, 0x30..=0x39 | 0x41..=0x5A | 0x5F | 0x61..=0x7A)
        // From accented Latin to Sinhala; Georgian to Ogham; more Latin and Greek; Hangul.
        || matches!(unit, 0xC0..0xE00 | 0x10A0..0x16A0 | 0x1E00..0x2000 | 0xAC00..0xD7A4)
}

/// Whether a cut between these two units would divide a word or a character.
pub fn is_inside_word(before: u16, after: u16) -> bool {
    is_low(after) || (is_word_unit(before) && is_word_unit(after))
}

/// The same for an offset in a text.
pub fn cuts_word(text: &[u16], at: usize) -> bool {
    at > 0 && at < text.len() && is_inside_word(text[at - 1], text[at])
}

fn common_prefix(old: &[u16], new: &[u16]) -> usize {
    let len = old.iter().zip(new).take_while(|(ours, theirs)| ours == theirs).count();
    if len > 0 && is_high(old[len - 1]) { len - 1 } else { len }
}

fn common_suffix(old: &[u16], new: &[u16]) -> usize {
    let len = old.iter().rev().zip(new.iter().rev()).take_while(|(ours, theirs)| ours == theirs).count();
    if len > 0 && is_low(old[old.len() - len]) { len - 1 } else { len }
}
