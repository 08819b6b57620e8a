//! Where words and sentences start and end.

use std::ops::Range;

use super::diff::{is_inside_word, is_word_unit};
use crate::content::Source;
use crate::text::{Text, is_line_end, is_low, is_space, trimmed_end};

/// Anything longer is not taken for a word, or for a sentence.
const LONGEST_WORD: usize = 64;
const LONGEST_SENTENCE: usize = 400;

/// `range`, grown until it cuts no word.
pub fn words_around(text: &dyn Source<Text>, Range { start, end }: Range<usize>) -> Range<usize> {
    let inside = |units: &mut dyn Iterator<Item = &[u16]>| {
        units.take_while(|pair| is_inside_word(pair[0], pair[1])).count()
    };
    let before = text.slice(start.saturating_sub(LONGEST_WORD)..text.length().min(start + 1));
    let after = text.slice(end.saturating_sub(1)..text.length().min(end + LONGEST_WORD));
    start - inside(&mut before.windows(2).rev())..end + inside(&mut after.windows(2))
}

/// The sentence that holds `offset` or follows it, without the spaces around it.
pub fn sentence_around(text: &dyn Source<Text>, offset: usize) -> Option<Range<usize>> {
    let from = offset.saturating_sub(LONGEST_SENTENCE);
    let around = text.slice(from..text.length().min(offset + LONGEST_SENTENCE));
    let sentence = sentences(&around).find(|sentence| from + sentence.end > offset)?;
    let is_cut_off = sentence.start == 0 && from > 0 || sentence.len() >= LONGEST_SENTENCE;
    (!is_cut_off).then(|| from + sentence.start..from + sentence.end)
}

/// Each without the spaces around it. A line end ends one too.
pub fn sentences(text: &[u16]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = (end..text.len()).find(|&at| !is_space(text[at]))?;
        end = (start + 1..text.len()).find(|&at| ends_sentence(&text[..at], text[at])).unwrap_or(text.len());
        Some(start..start + trimmed_end(&text[start..end]).len())
    })
}

/// Whether a match between two edits is only a space or a comma, and no reason to tell them apart.
pub fn is_filler(kept: &[u16]) -> bool {
    kept.len() <= 2 && !kept.iter().any(|&unit| is_word_unit(unit) || is_low(unit) || is_line_end(unit))
}

/// Whether a sentence ends between `text`, which is not empty, and the `next` unit.
pub fn ends_sentence(text: &[u16], next: u16) -> bool {
    let is_any = |unit: u16, of: &str| of.encode_utf16().any(|other| other == unit);
    let is_closing = |unit| is_any(unit, "\"')”’»」");
    match text[text.len() - 1] {
        _ if is_line_end(next) => true,
        // The stops of Chinese and Japanese take no space after them.
        0x3002 | 0xFF01 | 0xFF1F => !is_closing(next),
        _ => {
            is_space(next)
                && text
                    .iter()
                    .rev()
                    .take(3)
                    .find(|&&unit| !is_closing(unit))
                    .is_some_and(|&unit| is_any(unit, ".!?…"))
        }
    }
}
