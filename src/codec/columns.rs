//! The body of a save: like values side by side in columns, each deflated by itself.

use std::ops::Range;

use miniz_oxide::deflate::compress_to_vec;
use zune_inflate::{DeflateDecoder, DeflateOptions};

use super::bytes::{Budget, Reader, Writer, utf8};
use super::envelope::{Kind, open, seal};
use crate::error::{Result, ensure, verify};
use crate::limits::MAX_DECODED_BYTES;
use crate::text::{Text, Units as _, to_utf8, utf8_len};

const COMPRESSION_LEVEL: u8 = 9;
/// A column this short is stored as it is.
const WORTH_COMPRESSING: usize = 64;
/// Deflate cannot do better, so a greater claim is refused before memory is set aside for it.
const GREATEST_RATIO: usize = 1032;
const NUMBER_COLUMNS: usize = 6;

#[derive(Default)]
pub struct Columns<Numbers, Units> {
    /// Whatever is too rare to deserve a column.
    pub records: Numbers,
    pub run_lengths: Numbers,
    pub run_kinds: Numbers,
    pub run_order: Numbers,
    pub edit_gaps: Numbers,
    pub edit_lengths: Numbers,
    /// All text, in the order that the other columns ask for it.
    pub text: Units,
}

pub type Output = Columns<Writer, Text>;
pub type Input<'a> = Columns<Reader<'a>, TextReader>;

impl<Numbers, Units> Columns<Numbers, Units> {
    fn numbers(&self) -> [&Numbers; NUMBER_COLUMNS] {
        [
            &self.records,
            &self.run_lengths,
            &self.run_kinds,
            &self.run_order,
            &self.edit_gaps,
            &self.edit_lengths,
        ]
    }
}

/// Refuses to write what `decode` would refuse to read.
pub fn encode(kind: Kind, write: impl FnOnce(&mut Output)) -> Result<Vec<u8>> {
    let mut output = Output::default();
    write(&mut output);
    let budget = Budget::default();
    output.numbers().into_iter().try_for_each(|column| budget.spend(column.record_bytes))?;
    check_unpacked_len(
        output
            .numbers()
            .into_iter()
            .fold(utf8_len(&output.text), |sum, column| sum + column.bytes.len() as u64),
    )?;
    let text = to_utf8(&std::mem::take(&mut output.text));
    Ok(seal(kind, |writer| {
        for column in output.numbers().map(|column| &column.bytes[..]).into_iter().chain([text.as_bytes()]) {
            let deflated =
                (column.len() >= WORTH_COMPRESSING).then(|| compress_to_vec(column, COMPRESSION_LEVEL));
            writer.size(column.len());
            writer
                .blob(deflated.as_deref().filter(|deflated| deflated.len() < column.len()).unwrap_or(column));
        }
    }))
}

pub fn decode<T>(kind: Kind, bytes: &[u8], read: impl FnOnce(&mut Input) -> Result<T>) -> Result<T> {
    let budget = Budget::default();
    let [numbers @ .., text] = inflate(&mut Reader::new(open(kind, bytes)?, &budget))?;
    let text = TextReader { units: Text::from(utf8(&text)?), taken: 0 };
    let [records, run_lengths, run_kinds, run_order, edit_gaps, edit_lengths] =
        numbers.each_ref().map(|column| Reader::new(column, &budget));
    let mut input = Input { records, run_lengths, run_kinds, run_order, edit_gaps, edit_lengths, text };
    let value = read(&mut input)?;
    input.numbers().into_iter().try_for_each(Reader::finish)?;
    verify(input.text.taken == input.text.units.len(), "text is left over")?;
    Ok(value)
}

fn inflate(reader: &mut Reader) -> Result<[Vec<u8>; NUMBER_COLUMNS + 1]> {
    let mut stored = [(0, &[][..]); NUMBER_COLUMNS + 1];
    let mut total = 0u64;
    for (len, bytes) in &mut stored {
        let claimed = reader.number()?;
        total = total.saturating_add(claimed);
        check_unpacked_len(total)?;
        (*len, *bytes) = (claimed as usize, reader.blob()?);
        let is_possible = (*len / GREATEST_RATIO..=*len).contains(&bytes.len());
        verify(is_possible, "a column claims an impossible length")?;
    }
    reader.finish()?;

    let mut columns: [Vec<u8>; NUMBER_COLUMNS + 1] = Default::default();
    for (column, (len, bytes)) in columns.iter_mut().zip(stored) {
        if len == bytes.len() {
            *column = bytes.to_vec();
            continue;
        }
        // Not miniz_oxide's decoder, which takes half as long again in wasm.
        let options = DeflateOptions::default().set_size_hint(len).set_limit(len);
        *column = DeflateDecoder::new_with_options(bytes, options).decode_deflate().unwrap_or_default();
        verify(column.len() == len, "a column does not decompress")?;
    }
    Ok(columns)
}

fn check_unpacked_len(len: u64) -> Result<()> {
    ensure!(
        len <= MAX_DECODED_BYTES as u64,
        LimitExceeded,
        "the data is over {MAX_DECODED_BYTES} bytes unpacked"
    );
    Ok(())
}

pub struct TextReader {
    pub units: Text,
    taken: usize,
}

impl TextReader {
    /// Where the next `len` units are. They are whole characters.
    pub fn take(&mut self, len: usize) -> Result<Range<usize>> {
        verify(len <= self.units.len() - self.taken, "the text ends early")?;
        self.taken += len;
        verify(!self.units.splits_pair(self.taken), "a text splits a surrogate pair")?;
        Ok(self.taken - len..self.taken)
    }

    pub fn take_text(&mut self, len: usize) -> Result<Text> {
        let range = self.take(len)?;
        Ok(Text::from(&self.units[range]))
    }
}
