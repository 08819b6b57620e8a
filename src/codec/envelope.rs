//! What wraps every format: a magic byte, its kind, its version, and a CRC-32 at the end.

use std::hint::black_box;
use std::sync::LazyLock;

use crc::{CRC_32_ISO_HDLC, Crc, Table};

use super::bytes::Writer;
use crate::error::{Error, Result, ensure, verify};
use crate::limits::MAX_DECODED_BYTES;

/// No UTF-8 text starts with this byte.
const MAGIC: u8 = 0xF7;
/// That of a document, a history and a change.
pub const NEWEST_FORMAT: u8 = 3;
/// Worked out on first use, since its 16 kB of tables would not compress in the wasm.
static CRC: LazyLock<Crc<u32, Table<16>>> =
    LazyLock::new(|| Crc::<u32, Table<16>>::new(black_box(&CRC_32_ISO_HDLC)));

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Document = b'D' as isize,
    History = b'H' as isize,
    Change = b'C' as isize,
    Undo = b'U' as isize,
}

impl Kind {
    fn newest_version(self) -> u8 {
        match self {
            Kind::Document | Kind::History | Kind::Change => NEWEST_FORMAT,
            Kind::Undo => 2,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Kind::Document => "a saved document",
            Kind::History => "a dehydrated history",
            Kind::Change => "a change",
            Kind::Undo => "saved undo stacks",
        }
    }
}

pub fn seal(kind: Kind, version: u8, write_body: impl FnOnce(&mut Writer)) -> Vec<u8> {
    let mut writer = Writer { bytes: Vec::with_capacity(96), ..Writer::default() };
    writer.bytes.extend_from_slice(&[MAGIC, kind as u8, version]);
    write_body(&mut writer);
    let checksum = CRC.checksum(&writer.bytes);
    writer.bytes.extend_from_slice(&checksum.to_le_bytes());
    writer.bytes
}

/// The version and the body, if the envelope is sound.
pub fn open(kind: Kind, bytes: &[u8]) -> Result<(u8, &[u8])> {
    let (name, len) = (kind.name(), bytes.len());
    ensure!(
        len <= MAX_DECODED_BYTES,
        LimitExceeded,
        "{name} of {len} bytes is over the limit of {MAX_DECODED_BYTES}"
    );
    let Some((checked @ [magic, found, version, body @ ..], checksum)) = bytes.split_last_chunk() else {
        return Err(Error::damaged("it ends early"));
    };
    let found = [Kind::Document, Kind::History, Kind::Change, Kind::Undo]
        .into_iter()
        .find(|&known| known as u8 == *found);
    let found = found.filter(|_| *magic == MAGIC);
    ensure!(
        found == Some(kind),
        Damaged,
        "expected {name}, but these bytes are {}",
        found.map_or("not Varve's", Kind::name)
    );
    let newest = kind.newest_version();
    ensure!(
        *version <= newest,
        NewerFormat,
        "this is {name} of format version {version}; this release reads up to {newest}"
    );
    verify(CRC.checksum(checked) == u32::from_le_bytes(*checksum), "the checksum does not match")?;
    verify(*version > 0, "there is no format version 0")?;
    Ok((*version, body))
}
