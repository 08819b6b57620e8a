//! Version history that thins with age.
//!
//! The present text is the only state held in full. Each version is a [`Layer`] with a patch that runs
//! backwards to the version before, so every character is stored once and old states are read by composing.

mod gap_buffer;
mod history;
mod layer;
mod past;
mod schedule;
mod timeline;

pub use history::History;
pub use layer::{Layer, Rewind, Serial, Time};
pub use past::Past;
pub use schedule::{Period, Stack};
pub use timeline::{Pin, Timeline, Version};
