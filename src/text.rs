//! Text as UTF-16 units, the measure that editors count in.

use std::fmt;
use std::ops::{Deref, Range};

use smallvec::SmallVec;

use crate::content::{Content, Source};
use crate::error::{Result, ensure};

pub const REPLACEMENT: u16 = char::REPLACEMENT_CHARACTER as u16;

pub const LINE_FEED: u16 = b'\n' as u16;
pub const CARRIAGE_RETURN: u16 = b'\r' as u16;
/// Stands in the text for an embed.
pub const OBJECT: u16 = 0xFFFC;

/// Whether a unit is part of a line end.
pub fn is_line_end(unit: u16) -> bool {
    unit == LINE_FEED || unit == CARRIAGE_RETURN
}

/// Whether a unit is a space, a tab, a line end or the like.
pub fn is_space(unit: u16) -> bool {
    unit <= u16::from(b' ')
}

/// Without the spaces at either end.
pub fn trimmed(text: &[u16]) -> &[u16] {
    trimmed_end(trimmed_start(text))
}

pub fn trimmed_start(text: &[u16]) -> &[u16] {
    &text[text.iter().take_while(|&&unit| is_space(unit)).count()..]
}

pub fn trimmed_end(text: &[u16]) -> &[u16] {
    &text[..text.len() - text.iter().rev().take_while(|&&unit| is_space(unit)).count()]
}

/// What precedes the first line end.
pub fn first_line(text: &[u16]) -> &[u16] {
    text.split(|&unit| is_line_end(unit)).next().unwrap_or_default()
}

/// What follows the last line end.
pub fn last_line(text: &[u16]) -> &[u16] {
    text.rsplit(|&unit| is_line_end(unit)).next().unwrap_or_default()
}

const INLINE_UNITS: usize = 12;

/// An owned piece of text. A word's worth needs no allocation.
#[derive(Default, PartialEq, Eq)]
pub struct Text(SmallVec<[u16; INLINE_UNITS]>);

impl Text {
    pub fn with_capacity(units: usize) -> Text {
        Text(SmallVec::with_capacity(units))
    }

    pub fn push(&mut self, units: &[u16]) {
        // In wasm a block copy is a call out of the module, which a few units do not repay.
        if units.len() <= 4 {
            units.iter().for_each(|&unit| self.0.push(unit));
        } else if self.0.capacity() == INLINE_UNITS && self.is_empty() {
            *self = Text::from(units);
        } else {
            self.0.extend_from_slice(units);
        }
    }

    fn of_several(units: &[u16]) -> Text {
        if units.len() > INLINE_UNITS {
            return Text(units.to_vec().into());
        }
        let inline = std::array::from_fn(|index| units.get(index).copied().unwrap_or(0));
        Text(SmallVec::from_buf_and_len(inline, units.len()))
    }

    pub fn push_unit(&mut self, unit: u16) {
        self.0.push(unit);
    }

    pub fn reversed(mut self) -> Text {
        self.0.reverse();
        self
    }

    pub fn into_vec(self) -> Vec<u16> {
        self.0.into_vec()
    }

    /// Replaces each lone surrogate with U+FFFD, which keeps the length.
    pub fn repaired(mut self) -> Text {
        if !has_surrogate(&self) {
            return self;
        }
        for index in 0..self.len() {
            if is_lone(&self, index) {
                self.0[index] = REPLACEMENT;
            }
        }
        self
    }
}

/// Text that can say whether an offset is a legal place to cut it.
pub trait Units: Source<Text> {
    /// The unit at `offset`, which must be less than the length.
    fn unit(&self, offset: usize) -> u16;

    fn splits_pair(&self, offset: usize) -> bool {
        offset < self.length() && is_low(self.unit(offset))
    }

    /// Accepts a range that lies in the text and cuts no character in half.
    fn check_range(&self, range: &Range<usize>) -> Result<()> {
        check_bounds(range, self.length())?;
        let ends: &[usize] = if range.is_empty() { &[range.start] } else { &[range.start, range.end] };
        for &offset in ends {
            ensure!(!self.splits_pair(offset), SplitSurrogate, "offset {offset} is inside a surrogate pair");
        }
        Ok(())
    }
}

pub fn check_bounds(&Range { start, end }: &Range<usize>, length: usize) -> Result<()> {
    ensure!(start <= length, OutOfRange, "offset {start} is past the end of a text of length {length}");
    ensure!(start <= end, OutOfRange, "the range {start} to {end} is reversed");
    ensure!(end <= length, OutOfRange, "the range {start} to {end} ends past a text of length {length}");
    Ok(())
}

/// The first half of a surrogate pair.
pub fn is_high(unit: u16) -> bool {
    unit & 0xFC00 == 0xD800
}

/// The second half of a surrogate pair.
pub fn is_low(unit: u16) -> bool {
    unit & 0xFC00 == 0xDC00
}

pub fn is_surrogate(unit: u16) -> bool {
    unit & 0xF800 == 0xD800
}

/// With no early exit, the loop is vectorised.
pub fn has_surrogate(units: &[u16]) -> bool {
    units.iter().fold(false, |found, &unit| found | is_surrogate(unit))
}

pub fn is_well_formed(units: &[u16]) -> bool {
    !has_surrogate(units) || !(0..units.len()).any(|index| is_lone(units, index))
}

fn is_lone(units: &[u16], index: usize) -> bool {
    let unit = units[index];
    (is_high(unit) && !units.get(index + 1).is_some_and(|&next| is_low(next)))
        || (is_low(unit) && !(index > 0 && is_high(units[index - 1])))
}

/// Transcoding copies ASCII a block at a time, in loops that the compiler vectorises.
const BLOCK: usize = 32;

/// The length of `to_utf8` for well-formed text.
pub fn utf8_len(units: &[u16]) -> u64 {
    let is_wide = |unit| unit >= 0x800 && !is_surrogate(unit);
    units.iter().map(|&unit| 1 + u64::from(unit >= 0x80) + u64::from(is_wide(unit))).sum()
}

/// UTF-8 for these units, with U+FFFD for a lone surrogate.
pub fn to_utf8(mut units: &[u16]) -> String {
    let mut bytes = Vec::with_capacity(units.len());
    while !units.is_empty() {
        let end = if units.get(BLOCK).is_some_and(|&unit| is_low(unit)) { BLOCK + 1 } else { BLOCK };
        let (block, rest) = units.split_at(end.min(units.len()));
        if block.iter().fold(0, |bits, unit| bits | unit) < 0x80 {
            bytes.extend(block.iter().map(|&unit| unit as u8));
        } else {
            for decoded in char::decode_utf16(block.iter().copied()) {
                let character = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
                character.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| bytes.push(byte));
            }
        }
        units = rest;
    }
    String::from_utf8(bytes).expect("only whole characters were written")
}

impl From<&str> for Text {
    fn from(mut string: &str) -> Text {
        let mut units = Vec::with_capacity(string.len());
        while !string.is_empty() {
            let (block, rest) = string.split_at(string.ceil_char_boundary(BLOCK));
            if block.is_ascii() {
                units.extend(block.bytes().map(u16::from));
            } else {
                units.extend(block.encode_utf16());
            }
            string = rest;
        }
        Text(units.into())
    }
}

impl From<&[u16]> for Text {
    fn from(units: &[u16]) -> Text {
        match *units {
            [] => Text::default(),
            [unit] => Text(SmallVec::from_buf_and_len([unit; INLINE_UNITS], 1)),
            _ => Text::of_several(units),
        }
    }
}

impl From<Vec<u16>> for Text {
    fn from(units: Vec<u16>) -> Text {
        Text(units.into())
    }
}

impl Clone for Text {
    fn clone(&self) -> Text {
        Text::from(&self[..])
    }
}

impl Deref for Text {
    type Target = [u16];

    fn deref(&self) -> &[u16] {
        &self.0
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        to_utf8(self).fmt(f)
    }
}

impl Source<Text> for Text {
    fn length(&self) -> usize {
        self.len()
    }

    fn read(&self, range: Range<usize>, into: &mut Text) {
        into.push(&self[range]);
    }
}

impl Content for Text {}

impl Units for Text {
    #[inline]
    fn unit(&self, offset: usize) -> u16 {
        self[offset]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transcodes_a_pair_at_every_place_in_a_block() {
        for padding in 0..3 * BLOCK {
            let string = format!("{}😀é語{}", "a".repeat(padding), "b".repeat(BLOCK));
            let text = Text::from(string.as_str());
            assert_eq!(text.to_vec(), string.encode_utf16().collect::<Vec<_>>());
            assert_eq!((utf8_len(&text), to_utf8(&text)), (string.len() as u64, string));
        }
    }

    #[test]
    fn repairs_lone_surrogates_only() {
        let text = Text::from(&[0xDC00, 0xD83D, 0xD83D, 0xDE00, 0xD83D][..]);
        assert!(!is_well_formed(&text));
        assert_eq!(text.repaired(), Text::from("\u{FFFD}\u{FFFD}😀\u{FFFD}"));
    }
}
