//! A change as bytes. Most are a keystroke, so they are not compressed.

use super::buffer::Buffer;
use super::bytes::{Budget, Reader, Writer};
use super::envelope::{Payload, open, seal};
use crate::change::{Change, Op, Piece};
use crate::error::{Result, verify};
use crate::format::{Annotation, Body};
use crate::id::{Author, Id, Ids};
use crate::sequence::{Lane, Lanes};
use crate::text::{Text, to_utf8};

const INSERT: usize = 0;
const RAISE: usize = 1;
const ANNOTATE: usize = 2;

pub fn encode_change(change: &Change) -> Vec<u8> {
    let mut bytes = Buffer::new();
    append_change(change, &mut bytes);
    bytes.into_vec()
}

pub fn append_change(change: &Change, bytes: &mut Buffer) {
    seal(Payload::Change, version_for(change), bytes, |writer| {
        writer.author(&change.author);
        writer.size(change.ops.len());
        for op in &change.ops {
            match op {
                Op::Insert { left, author, piece } => {
                    start_insert(writer, *left, author);
                    write_piece(writer, piece.ids, &piece.lanes, piece.text.as_deref());
                }
                Op::Raise(piece) => {
                    writer.size(RAISE);
                    write_piece(writer, piece.ids, &piece.lanes, piece.text.as_deref());
                }
                Op::Annotate(annotation) => {
                    writer.size(ANNOTATE);
                    writer.annotation(annotation);
                }
            }
        }
    })
}

/// What a keystroke did to one character.
pub enum Key<'a> {
    /// It follows the id before its own.
    Typed(u16),
    Deleted(&'a Lanes),
}

/// `append_change` for a keystroke, without building its `Change`.
#[inline(never)]
pub fn append_keystroke(author: &Author, ids: Ids, key: Key, bytes: &mut Buffer) {
    seal(Payload::Change, 1, bytes, |writer| {
        writer.author(author);
        writer.bytes.number(1);
        match key {
            Key::Typed(unit) => {
                start_insert(writer, Id { counter: ids.first.counter - 1, ..ids.first }, author);
                write_piece(writer, ids, &Lanes::default(), Some(&[unit]));
            }
            Key::Deleted(lanes) => {
                writer.bytes.number(RAISE as u64);
                write_piece(writer, ids, lanes, None);
            }
        }
    })
}

/// The earliest that can hold it, so that each release can take all the changes that it understands.
fn version_for(change: &Change) -> u8 {
    let version = |op: &Op| match op {
        Op::Insert { piece, .. } | Op::Raise(piece) if piece.lanes.has_suggestions() => 3,
        Op::Annotate(annotation) if annotation.is_of_suggestion() => 3,
        Op::Annotate(Annotation { body: Body::Field { .. }, .. }) => 2,
        _ => 1,
    };
    change.ops.iter().map(version).max().unwrap_or(1)
}

pub fn decode_change(bytes: &[u8]) -> Result<Change> {
    let budget = Budget::default();
    let (version, body) = open(Payload::Change, bytes)?;
    let reader = &mut Reader::new(body, &budget);
    let mut change = Change { author: reader.author()?, ops: Vec::new() };
    for _ in 0..reader.count::<Op>()? {
        change.ops.push(match reader.size_up_to(ANNOTATE)? {
            INSERT => Op::Insert {
                left: reader.id_or(Id::START)?,
                author: reader.author()?,
                piece: read_piece(reader)?,
            },
            RAISE => Op::Raise(read_piece(reader)?),
            _ => Op::Annotate(reader.annotation()?),
        });
    }
    reader.finish()?;
    verify(version > 2 || version_for(&change) < 3, "a change of an earlier format holds a suggestion")?;
    Ok(change)
}

/// Without decoding them.
pub fn count_operations(bytes: &[u8]) -> Result<usize> {
    let budget = Budget::default();
    let reader = &mut Reader::new(open(Payload::Change, bytes)?.1, &budget);
    reader.author()?;
    reader.count::<Op>()
}

#[inline(always)]
fn start_insert(writer: &mut Writer, left: Id, author: &Author) {
    writer.bytes.number(INSERT as u64);
    writer.id(left);
    writer.author(author);
}

#[inline(always)]
fn write_piece(writer: &mut Writer, ids: Ids, lanes: &Lanes, text: Option<&[u16]>) {
    writer.ids(ids);
    writer.lanes(lanes);
    if let Some(text) = text {
        match text[..] {
            // The same blob for a keystroke, without making a string.
            [key @ ..0x80] => writer.bytes.append(&[1, key as u8]),
            _ => writer.blob(to_utf8(text).as_bytes()),
        }
    }
}

fn read_piece(reader: &mut Reader) -> Result<Piece> {
    let (ids, lanes) = (reader.ids()?, reader.lanes()?);
    verify(lanes.generation(Lane::OVERRULE).0 == 0, "a change overrules a line end")?;
    let text = if lanes.needs_text() { Some(Text::from(reader.string()?)) } else { None };
    verify(text.as_ref().is_none_or(|text| text.len() == ids.len), "a run's text has the wrong length")?;
    Ok(Piece { ids, lanes, text, hidden_by: None })
}
