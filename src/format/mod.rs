//! What stays on characters as the text changes: cursors, marks and spans.
//!
//! Marks follow Peritext (Litt, Lim, Kleppmann and van Hardenberg). Their outcome is painted onto the
//! sequence's runs, so reading a range's formatting costs what reading its text does.

mod anchor;
mod annotations;
mod cursor;
mod marks;
mod paint;
mod spans;
mod typing;

pub use anchor::{Anchor, Extent};
pub use annotations::{Annotation, Annotations, Body};
pub use cursor::Cursor;
pub use marks::{Mark, Marks};
pub use paint::{paint, repaint};
pub use spans::Span;
pub use typing::Landing;
