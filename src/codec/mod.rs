//! Saved documents, histories and changes as bytes. `docs/formats.md` describes each.
//!
//! Decoders trust nothing: every count is checked against the bytes left and a memory budget before
//! anything is allocated, and what they return satisfies its type's invariants.

mod annotations;
mod buffer;
mod bytes;
mod change;
mod checksum;
mod columns;
mod disguises;
mod edit_ranges;
mod envelope;
mod format_1;
mod layers;
mod outline;
mod runs;
mod save;
mod slots;
mod steps;
mod undo;
mod values;

pub use buffer::Buffer;
pub use change::{Key, append_change, append_keystroke, count_operations, decode_change, encode_change};
pub use envelope::NEWEST_FORMAT;
pub use format_1::end_before_window;
pub use save::{
    Loaded, Saving, decode_document, decode_history, encode_document, encode_history, unpacked_bytes,
};
pub use steps::WindowChange;
pub use undo::{SavedUndo, decode_undo, encode_undo};
