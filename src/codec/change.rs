//! A change as bytes. Most are a keystroke, so they are not compressed.

use super::bytes::{Budget, Reader, Writer};
use super::envelope::{Kind, open, seal};
use crate::change::{Change, Op, Piece};
use crate::error::{Result, verify};
use crate::format::{Annotation, Body};
use crate::id::Id;
use crate::sequence::Lane;
use crate::text::{Text, to_utf8};

const INSERT: usize = 0;
const RAISE: usize = 1;
const ANNOTATE: usize = 2;

pub fn encode_change(change: &Change) -> Vec<u8> {
    seal(Kind::Change, version_for(change), |writer| {
        writer.author(&change.author);
        writer.size(change.ops.len());
        for op in &change.ops {
            match op {
                Op::Insert { left, author, piece } => {
                    writer.size(INSERT);
                    writer.id(*left);
                    writer.author(author);
                    write_piece(writer, piece);
                }
                Op::Raise(piece) => {
                    writer.size(RAISE);
                    write_piece(writer, piece);
                }
                Op::Annotate(annotation) => {
                    writer.size(ANNOTATE);
                    writer.annotation(annotation);
                }
            }
        }
    })
}

/// The earliest that can hold it, so that each release can take all the changes that it understands.
fn version_for(change: &Change) -> u8 {
    let version = |op: &Op| match op {
        Op::Insert { piece, .. } | Op::Raise(piece) if piece.lanes.suggestions().next().is_some() => 3,
        Op::Annotate(annotation) if annotation.is_of_suggestion() => 3,
        Op::Annotate(Annotation { body: Body::Field { .. }, .. }) => 2,
        _ => 1,
    };
    change.ops.iter().map(version).max().unwrap_or(1)
}

pub fn decode_change(bytes: &[u8]) -> Result<Change> {
    let budget = Budget::default();
    let (version, body) = open(Kind::Change, bytes)?;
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
    let reader = &mut Reader::new(open(Kind::Change, bytes)?.1, &budget);
    reader.author()?;
    reader.count::<Op>()
}

fn write_piece(writer: &mut Writer, piece: &Piece) {
    writer.ids(piece.ids);
    writer.lanes(&piece.lanes);
    if let Some(text) = &piece.text {
        match text[..] {
            // The same blob for a keystroke, without making a string.
            [key @ ..0x80] => writer.bytes.extend_from_slice(&[1, key as u8]),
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
