//! The body of a save: one or more sections, each with like values side by side in deflated columns.

use std::ops::Range;

use miniz_oxide::deflate::core::{
    CompressionStrategy, CompressorOxide, TDEFLFlush, TDEFLStatus, compress,
    create_comp_flags_from_zip_params,
};
use zune_inflate::{DeflateDecoder, DeflateOptions};

use super::buffer::Buffer;
use super::bytes::{Budget, Reader, Writer, utf8};
use super::envelope::{Payload, seal};
use crate::error::{Result, ensure, verify};
use crate::limits::MAX_DECODED_BYTES;
use crate::text::{Text, Units as _, to_utf8, utf8_len};

const COMPRESSION_LEVEL: i32 = 9;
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

/// Seals the sections. Refuses to write what could not be read again.
pub fn encode(kind: Payload, version: u8, sections: &mut [Output]) -> Result<Vec<u8>> {
    let (budget, mut len) = (Budget::default(), 0);
    for section in sections.iter() {
        section.numbers().into_iter().try_for_each(|column| budget.spend(column.record_bytes))?;
        len += section
            .numbers()
            .into_iter()
            .fold(utf8_len(&section.text), |sum, column| sum + column.bytes.len() as u64);
    }
    check_unpacked_len(len)?;
    let mut bytes = Buffer::new();
    seal(kind, version, &mut bytes, |writer| {
        for section in sections {
            let text = to_utf8(&std::mem::take(&mut section.text));
            // Among numbers, a short repeat is mostly chance, and costs more as a match than as it is.
            let numbers = section.numbers().map(|column| (&column.bytes[..], CompressionStrategy::Filtered));
            for (column, strategy) in
                numbers.into_iter().chain([(text.as_bytes(), CompressionStrategy::Default)])
            {
                writer.size(column.len());
                writer.blob(deflated(column, strategy).as_deref().unwrap_or(column));
            }
        }
    });
    Ok(bytes.into_vec())
}

/// None if that would be no shorter.
fn deflated(column: &[u8], strategy: CompressionStrategy) -> Option<Vec<u8>> {
    let mut packed = (column.len() >= WORTH_COMPRESSING).then(|| vec![0; column.len() - 1])?;
    let flags = create_comp_flags_from_zip_params(COMPRESSION_LEVEL, 0, strategy as i32);
    let (status, _, len) =
        compress(&mut CompressorOxide::new(flags), column, &mut packed, TDEFLFlush::Finish);
    packed.truncate(len);
    (status == TDEFLStatus::Done).then_some(packed)
}

/// One section's columns as they are stored, each with its length when unpacked.
pub struct Section<'a>([(usize, &'a [u8]); NUMBER_COLUMNS + 1]);

impl<'a> Section<'a> {
    /// Takes the first section off `body`.
    pub fn take(body: &mut &'a [u8]) -> Result<Section<'a>> {
        let budget = Budget::default();
        let mut reader = Reader::new(body, &budget);
        let (mut spans, mut total) = ([const { (0, 0..0) }; NUMBER_COLUMNS + 1], 0u64);
        for (len, span) in &mut spans {
            let claimed = reader.number()?;
            total = total.saturating_add(claimed);
            check_unpacked_len(total)?;
            let stored_len = reader.blob()?.len();
            let end = body.len() - reader.remaining();
            (*len, *span) = (claimed as usize, end - stored_len..end);
            verify(
                (*len / GREATEST_RATIO..=*len).contains(&stored_len),
                "a column claims an impossible length",
            )?;
        }
        let whole = *body;
        *body = &whole[whole.len() - reader.remaining()..];
        Ok(Section(spans.map(|(len, span)| (len, &whole[span]))))
    }

    /// Takes the only section in `body`.
    pub fn only(mut body: &'a [u8]) -> Result<Section<'a>> {
        let section = Section::take(&mut body)?;
        verify(body.is_empty(), "bytes are left over").map(|()| section)
    }

    /// The bytes of its text, and of all else.
    pub fn unpacked_bytes(&self) -> [usize; 2] {
        let [numbers @ .., (text, _)] = &self.0;
        [*text, numbers.iter().map(|(len, _)| len).sum()]
    }

    /// `read` must use up every column.
    pub fn decode<T>(&self, read: impl FnOnce(&mut Input) -> Result<T>) -> Result<T> {
        let budget = Budget::default();
        let [numbers @ .., text] = self.inflate()?;
        let mut input = Input::new(&numbers, &text, &budget)?;
        let value = read(&mut input)?;
        input.finish().map(|()| value)
    }

    fn inflate(&self) -> Result<[Vec<u8>; NUMBER_COLUMNS + 1]> {
        let mut columns: [Vec<u8>; NUMBER_COLUMNS + 1] = Default::default();
        for (column, &(len, bytes)) in columns.iter_mut().zip(&self.0) {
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
}

impl<'a> Input<'a> {
    fn new(numbers: &'a [Vec<u8>; NUMBER_COLUMNS], text: &[u8], budget: &'a Budget) -> Result<Input<'a>> {
        let text = TextReader { units: Text::from(utf8(text)?), taken: 0 };
        let [records, run_lengths, run_kinds, run_order, edit_gaps, edit_lengths] =
            numbers.each_ref().map(|column| Reader::new(column, budget));
        Ok(Input { records, run_lengths, run_kinds, run_order, edit_gaps, edit_lengths, text })
    }

    fn finish(&self) -> Result<()> {
        self.numbers().into_iter().try_for_each(Reader::finish)?;
        verify(self.text.taken == self.text.units.len(), "text is left over")
    }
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
    #[inline]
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
