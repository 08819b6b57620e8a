//! How much a new line has in common with a neighbour. That decides its slot, and which neighbour it takes after.

use super::{Path, TYPE, is_continued};
use crate::style::Style;

#[derive(Clone, Copy)]
pub struct Closeness {
    /// Whether they are in one container, or in two items of one list.
    is_beside: bool,
    pub shared_depth: usize,
    /// Whether the new line is a paragraph, or of its neighbour's type.
    is_alike: bool,
    continues: bool,
}

impl Closeness {
    /// Of one plain line to another.
    pub const PLAIN: Closeness =
        Closeness { is_beside: true, shared_depth: 0, is_alike: true, continues: false };

    pub fn of(new: &Style, neighbour: &Style) -> Closeness {
        let (path, other) = (Path::of(new), Path::of(neighbour));
        let own_type = new.attributes().find(|field| &*field.key == TYPE);
        Closeness {
            is_beside: path.is_beside(&other),
            shared_depth: path.shared_depth(&other),
            is_alike: own_type.is_none_or(|own| neighbour.shows(own)),
            continues: is_continued(new),
        }
    }

    /// By containers alone.
    pub fn is_closer_than(self, other: Closeness) -> bool {
        (self.is_beside, self.shared_depth) > (other.is_beside, other.shared_depth)
    }

    /// Of the lines that several people add at one spot, the one with the greatest is nearest to the neighbour.
    pub fn rank(self) -> usize {
        if self.continues { usize::MAX } else { 2 * self.shared_depth + usize::from(self.is_alike) }
    }
}
