//! Positions and ranges that are named by characters, not by offsets.

use std::ops::Range;

use crate::error::{Result, verify};
use crate::id::{Id, Ids};
use crate::patch::Side;
use crate::sequence::{Place, Sequence};
use crate::style::Expand;

/// One edge of a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    StartOf(Id),
    EndOf(Id),
}

impl Anchor {
    /// The anchor at `offset` that sticks to the visible neighbour on `side`.
    pub fn at(sequence: &Sequence, offset: usize, side: Side) -> Anchor {
        match side {
            Side::Before => Anchor::EndOf(sequence.tree.id(sequence.unit_before(offset))),
            Side::After => Anchor::StartOf(sequence.tree.id(sequence.unit_after(offset))),
        }
    }

    pub fn id(self) -> Id {
        match self {
            Anchor::StartOf(id) | Anchor::EndOf(id) => id,
        }
    }

    /// For an anchor whose unit is known to be there.
    pub fn offset(self, sequence: &Sequence) -> usize {
        self.offset_at(sequence, self.place(sequence))
    }

    /// The offset of this anchor, whose unit is at `place`. A hidden unit has both edges at one offset.
    pub fn offset_at(self, sequence: &Sequence, place: Place) -> usize {
        let is_past_unit = matches!(self, Anchor::EndOf(_)) && !sequence.tree.run(place).lanes.is_hidden();
        sequence.tree.offset_of(place) + usize::from(is_past_unit)
    }

    /// Whether this anchor, whose unit is at `place`, is known to lie inside a surrogate pair.
    pub fn splits_pair(self, sequence: &Sequence, place: Place) -> bool {
        match self {
            Anchor::StartOf(_) => sequence.is_low_at(place),
            Anchor::EndOf(_) => sequence.is_high_at(place),
        }
    }

    /// A number that sorts anchors in document order. It is good until the next edit.
    pub fn position(self, sequence: &Sequence) -> u128 {
        sequence.tree.position(self.place(sequence)) << 1 | u128::from(matches!(self, Anchor::EndOf(_)))
    }

    /// Where the unit of an annotation's anchor is.
    pub fn place(self, sequence: &Sequence) -> Place {
        sequence.place_of(self.id())
    }
}

/// A range between two anchors. An edge grows when it is anchored to the neighbour outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub start: Anchor,
    pub end: Anchor,
}

impl Extent {
    pub const EVERYTHING: Extent = Extent { start: Anchor::StartOf(Id::START), end: Anchor::EndOf(Id::END) };
    /// The same without the two boundaries, which is as much as a change can name.
    pub const WHOLE_TEXT: Extent = Extent { start: Anchor::EndOf(Id::START), end: Anchor::StartOf(Id::END) };

    /// An empty range that does not expand stays empty, and moves as a default cursor does.
    pub fn of(sequence: &Sequence, range: &Range<usize>, expand: Expand) -> Extent {
        let (start, end) = match (range.is_empty(), expand) {
            (true, Expand::NONE) => (Side::After, Side::After),
            (true, _) | (false, Expand::BOTH) => (Side::Before, Side::After),
            (false, Expand::BEFORE) => (Side::Before, Side::Before),
            (false, Expand::AFTER) => (Side::After, Side::After),
            (false, Expand::NONE) => (Side::After, Side::Before),
        };
        Extent { start: Anchor::at(sequence, range.start, start), end: Anchor::at(sequence, range.end, end) }
    }

    /// From the first of these characters to the last.
    pub fn around(ids: Ids) -> Extent {
        Extent { start: Anchor::StartOf(ids.first), end: Anchor::EndOf(ids.last()) }
    }

    pub fn anchors(self) -> [Anchor; 2] {
        [self.start, self.end]
    }

    /// O(log runs).
    pub fn range(self, sequence: &Sequence) -> Range<usize> {
        let [start, end] = self.anchors().map(|anchor| anchor.offset(sequence));
        start..end
    }

    /// Whether text typed at `offset` should fall inside: it is surrounded, or at an edge that grows.
    pub fn takes_typing_at(self, sequence: &Sequence, offset: usize) -> bool {
        let range = self.range(sequence);
        !range.is_empty()
            && (range.start < offset || (range.start == offset && matches!(self.start, Anchor::EndOf(_))))
            && (offset < range.end || (offset == range.end && matches!(self.end, Anchor::StartOf(_))))
    }

    /// The first unit that this names and the sequence lacks.
    pub fn missing_id(self, sequence: &Sequence) -> Option<Id> {
        self.anchors().into_iter().map(Anchor::id).find(|&id| sequence.tree.find(id).is_none())
    }

    /// Accepts an extent from outside.
    pub fn check(self, sequence: &Sequence) -> Result<()> {
        verify(self.missing_id(sequence).is_none(), "a mark or span is on characters that do not exist")?;
        let (start, end) = (self.start.place(sequence), self.end.place(sequence));
        let is_whole = !self.start.splits_pair(sequence, start) && !self.end.splits_pair(sequence, end);
        verify(is_whole, "a mark or span splits a surrogate pair")?;
        verify(self.start.position(sequence) <= self.end.position(sequence), "a mark or span is reversed")
    }
}
