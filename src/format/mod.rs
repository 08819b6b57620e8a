//! What stays on characters as the text changes: cursors, marks, spans, blocks and embeds.
//!
//! Marks follow Peritext (Litt, Lim, Kleppmann and van Hardenberg). Their outcome is painted onto the
//! sequence's runs, so reading a range's formatting costs what reading its text does.

mod anchor;
mod annotation;
mod annotations;
mod cursor;
mod lines;
mod marks;
mod note;
mod overlaps;
mod paint;
mod properties;
mod proposals;
mod spans;
mod typing;

pub use anchor::{Anchor, Extent};
pub use annotation::{Annotation, Body, Target};
pub use annotations::{Annotations, winners};
pub use cursor::Cursor;
pub use lines::{Line, line_after, line_around, lines_across, split_lines, start_of_line};
pub use marks::{Mark, Marks};
pub use note::Note;
pub use paint::{KeyLimit, paint, paint_record, repaint, repaint_all};
pub use properties::{PROPERTIES, check_properties};
pub use proposals::Proposal;
pub use spans::Span;
pub use typing::Placement;
