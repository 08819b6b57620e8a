//! What wraps every format: a magic byte, its kind, its version, and a CRC-32 at the end.

use super::buffer::Buffer;
use super::bytes::Writer;
use super::checksum::checksum;
use crate::error::{Error, Result, ensure, verify};
use crate::limits::MAX_DECODED_BYTES;

/// No UTF-8 text starts with this byte.
const MAGIC: u8 = 0xF7;
/// That of a document, a history and a change.
pub const NEWEST_FORMAT: u8 = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Payload {
    Document = b'D' as isize,
    History = b'H' as isize,
    Change = b'C' as isize,
    Undo = b'U' as isize,
}

impl Payload {
    fn newest_version(self) -> u8 {
        match self {
            Payload::Document | Payload::History | Payload::Change => NEWEST_FORMAT,
            Payload::Undo => 2,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Payload::Document => "a saved document",
            Payload::History => "a dehydrated history",
            Payload::Change => "a change",
            Payload::Undo => "saved undo stacks",
        }
    }
}

/// Appends the envelope, with its body, to `bytes`.
#[inline]
pub fn seal(kind: Payload, version: u8, bytes: &mut Buffer, write_body: impl FnOnce(&mut Writer)) {
    let (start, mut writer) = (bytes.len(), Writer { bytes: std::mem::take(bytes), ..Writer::default() });
    writer.bytes.append(&[MAGIC, kind as u8, version]);
    write_body(&mut writer);
    let checksum = checksum(&writer.bytes[start..]);
    writer.bytes.append(&checksum.to_le_bytes());
    *bytes = writer.bytes;
}

/// The version and the body, if the envelope is sound.
pub fn open(kind: Payload, bytes: &[u8]) -> Result<(u8, &[u8])> {
    let (name, len) = (kind.name(), bytes.len());
    ensure!(
        len <= MAX_DECODED_BYTES,
        LimitExceeded,
        "{name} of {len} bytes is over the limit of {MAX_DECODED_BYTES}"
    );
    let Some((checked @ [magic, found, version, body @ ..], stated)) = bytes.split_last_chunk() else {
        return Err(Error::damaged("it ends early"));
    };
    let found = [Payload::Document, Payload::History, Payload::Change, Payload::Undo]
        .into_iter()
        .find(|&known| known as u8 == *found);
    let found = found.filter(|_| *magic == MAGIC);
    ensure!(
        found == Some(kind),
        Damaged,
        "expected {name}, but these bytes are {}",
        found.map_or("not Varve's", Payload::name)
    );
    let newest = kind.newest_version();
    ensure!(
        *version <= newest,
        NewerFormat,
        "this is {name} of format version {version}; this release reads up to {newest}"
    );
    verify(checksum(checked) == u32::from_le_bytes(*stated), "the checksum does not match")?;
    verify(*version > 0, "there is no format version 0")?;
    Ok((*version, body))
}
