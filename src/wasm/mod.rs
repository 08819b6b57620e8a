//! The exports that `js/` builds the public API on. They convert, and hold no editing logic.
//!
//! `js/` has checked that every number is a whole one in range. Events and patches, which every keystroke
//! makes, cross through `transfer`. All other structured results are JSON.

#[cfg(target_arch = "wasm32")]
mod allocator;
mod arguments;
mod document;
mod history;
mod history_views;
mod host;
mod meter;
mod options;
mod patch;
mod transfer;
mod view;

pub use document::CoreDocument;
pub use history::CoreHistory;
