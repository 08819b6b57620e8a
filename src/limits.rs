//! Bounds on input. `docs/limits.md` states them for users.

use crate::error::{Result, ensure};

/// The longest text, in UTF-16 units.
pub const MAX_LENGTH: usize = 100_000_000;
/// The most bytes that a save may decompress to, and the longest change.
pub const MAX_DECODED_BYTES: usize = 512 << 20;
/// The most memory that the runs, versions, marks and undo steps of one save or change may take.
pub const MAX_RECORD_BYTES: usize = 1 << 30;
/// The most runs and annotations that a strict receiver lets a document have: well within what loads.
pub const MAX_STRICT_RECORDS: usize = 2_000_000;

/// The longest mark value or span attribute, in bytes of JSON.
pub const MAX_VALUE_BYTES: usize = 64 << 10;
pub const MAX_VALUE_DEPTH: usize = 32;
/// The longest key, author or label, in bytes of UTF-8.
pub const MAX_NAME_BYTES: usize = 1024;
/// The most mark keys that may show on one character, or fields on one block or embed. Every run holds all
/// its keys, so without a limit overlapping marks would take quadratic memory.
pub const MAX_SHOWN_KEYS: usize = 64;
/// The same, counting keys that were set there and taken off again.
pub const MAX_KEYS: usize = 1024;
/// The most properties that a document may have, and the most bytes of their keys and their JSON together.
pub const MAX_PROPERTIES: usize = 256;
pub const MAX_PROPERTY_BYTES: usize = 64 << 10;
/// Writers who each keep to those limits may together pass them, so a strict receiver allows this many times more.
pub const STRICT_PROPERTY_SLACK: usize = 4;
/// The most suggestions that may be pending, and how many times more a strict receiver allows, for those made at once.
pub const MAX_PENDING_SUGGESTIONS: usize = 10_000;
pub const STRICT_SUGGESTION_SLACK: usize = 2;
/// Landmarks thin when the older history holds more units of deleted text than this.
pub const MAX_HELD_TEXT: usize = 4_000_000;
/// The same for the versions that only a deleted passage keeps.
pub const MAX_PASSAGE_TEXT: usize = 1_000_000;
/// A version lists no more authors than this.
pub const MAX_VERSION_AUTHORS: usize = 1024;
/// Changes that arrived before what they build on.
pub const MAX_WAITING_CHANGES: usize = 100_000;
pub const MAX_WAITING_BYTES: usize = 64 << 20;
/// The window drops its oldest changes early rather than hold more units of deleted text than this.
pub const MAX_WINDOW_DELETED: u64 = 1 << 25;
pub const MAX_PERIOD: u64 = 1_000_000;
/// The greatest counter or generation. It leaves room to add lengths without overflow.
pub const MAX_COUNTER: u64 = 1 << 62;
/// How far one change may move a counter or generation, so that no peer can use them up.
pub const MAX_COUNTER_LEAP: u64 = 1 << 32;
/// The greatest serial or time: what a JavaScript number holds exactly, with room to grow.
pub const MAX_NUMBER: u64 = 1 << 52;

pub fn check_length(length: usize, limit: usize) -> Result<()> {
    ensure!(length <= limit, LimitExceeded, "a text of {length} units is over the limit of {limit}");
    Ok(())
}

pub fn check_name(what: &str, name: &str) -> Result<()> {
    let bytes = name.len();
    ensure!(
        bytes <= MAX_NAME_BYTES,
        LimitExceeded,
        "{what} of {bytes} bytes is over the limit of {MAX_NAME_BYTES}"
    );
    Ok(())
}
