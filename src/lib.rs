//! Varve's core: the memory of a text editor.
//!
//! [`document::Document`] ties the other modules together, and only `wasm` knows about JavaScript.
//! Every offset and length counts UTF-16 units. The core never reads a clock or a random source:
//! callers pass times and replica ids in, so any run can be replayed exactly.

pub mod change;
pub mod codec;
pub mod content;
pub mod document;
pub mod error;
pub mod format;
pub mod history;
pub mod id;
pub mod id_set;
pub mod json;
pub mod limits;
pub mod moment;
pub mod patch;
mod ranges;
pub mod sequence;
mod sort;
pub mod structure;
pub mod style;
pub mod text;
pub mod undo;
pub mod wasm;
