//! The rules of structure: which lines there are, and which block each is in, once edits have merged.
//!
//! A line's block is a record of fields on its *marker*: the line end before it, or the start of the text. Every
//! release reads those fields, and lets the last writer win. That is right until two people change one place at
//! once. So an edit also says what it meant, in ways that earlier releases keep but do not read, and the functions
//! here work out from that what both people meant. They depend on the state alone, so replicas agree.
//!
//! What an earlier release wrote is taken as it stands, since it cannot have allowed for these rules.

mod closeness;
mod fields;
mod identity;
mod inheritance;
mod line_diff;
mod line_ends;
mod merge;
mod path;
mod scope;
mod vocabulary;

pub use closeness::Closeness;
pub use fields::{REACH, ScopedLine, Structure};
pub use identity::identify;
pub use line_diff::diff_lines;
pub use line_ends::{LineEnds, deleted_marker_before};
pub use merge::{Merged, after_split, is_continued, without_id};
pub use path::Path;
pub use scope::{Intent, Scope};
pub use vocabulary::{ATTRIBUTE_PREFIX, CONTINUES, PARENTS, TYPE};
