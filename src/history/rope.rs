//! The present text of a history that has no document behind it.

use std::ops::Range;

use ropey::Rope;

use crate::content::Source;
use crate::text::{Text, Units, to_utf8};

/// A rope that is addressed in UTF-16 units. Each edit and read is O(log length + its own size).
#[derive(Clone, Debug)]
pub struct TextRope(Rope);

impl TextRope {
    pub fn new(text: &[u16]) -> TextRope {
        TextRope(Rope::from_str(&to_utf8(text)))
    }

    /// `range` must cut no character in half.
    pub fn replace(&mut self, range: Range<usize>, text: &[u16]) {
        let [start, end] = [range.start, range.end].map(|offset| self.0.utf16_cu_to_char(offset));
        self.0.remove(start..end);
        self.0.insert(start, &to_utf8(text));
    }
}

impl Source<Text> for TextRope {
    fn length(&self) -> usize {
        self.0.len_utf16_cu()
    }

    fn read(&self, Range { mut start, end }: Range<usize>, into: &mut Text) {
        while start < end {
            let (chunk, _, first_character, _) = self.0.chunk_at_char(self.0.utf16_cu_to_char(start));
            let (units, offset) = (Text::from(chunk), self.0.char_to_utf16_cu(first_character));
            into.push(&units[start - offset..units.len().min(end - offset)]);
            start = offset + units.len();
        }
    }
}

impl Units for TextRope {
    fn unit(&self, offset: usize) -> u16 {
        let index = self.0.utf16_cu_to_char(offset);
        self.0.char(index).encode_utf16(&mut [0; 2])[offset - self.0.char_to_utf16_cu(index)]
    }
}
