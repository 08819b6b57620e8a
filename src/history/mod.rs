//! Version history that thins with age.
//!
//! The present is the only state held in full. Recent changes lie one by one in a [`Log`]. As they age they
//! are squashed into [`Layer`]s, one for each version that is kept. Both hold patches that run backwards, so
//! every character is stored once, and an old version is read by composing the patches since.

mod burst;
mod compare;
mod deleted;
mod excerpts;
mod identity;
mod landmarks;
mod layer;
mod log;
mod passages;
mod past;
mod present;
mod properties;
mod rewind;
mod schedule;
mod snapshot;
mod standalone;
mod timeline;

pub use burst::{Burst, Stroke};
pub use compare::{Difference, DifferenceKind, Restored};
pub use deleted::DeletedPassage;
pub use landmarks::{Landmark, LandmarkRules, Reason};
pub use layer::{Authors, Layer};
pub use log::{FullChange, Log, Logged};
pub use passages::{Deleting, MOST_DELETING, Passage, Passages, SHORTEST_PASSAGE};
pub use past::Past;
pub use rewind::{Chain, IdChange, Rewind};
pub use schedule::{Period, Stack};
pub use snapshot::{Characters, Snapshot};
pub use standalone::History;
pub use timeline::{Forget, ListedLandmark, Outline, Pin, StoredLayers, Timeline, Version};
