//! A position that can be written down and read on another replica.

use std::fmt;

use super::Anchor;
use crate::error::{Code, Error, Result, ensure};
use crate::id::Id;
use crate::patch::Side;
use crate::sequence::Sequence;

const VERSION: u32 = 1;

/// As text: `v1.after.ID` or `v1.before.ID`, and at the ends `v1.start.ID` or `v1.end.ID`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub anchor: Anchor,
    /// Every document has a start and an end, so a cursor on one also names some character of its own
    /// document, which an unrelated one lacks. None in a document that never had text.
    pub sample_id: Option<Id>,
}

impl Cursor {
    pub fn parse(text: &str) -> Result<Cursor> {
        let mut parts = text.splitn(3, '.');
        let version = parts.next().and_then(|part| part.strip_prefix('v')?.parse::<u32>().ok()).unwrap_or(0);
        ensure!(
            version <= VERSION,
            NewerFormat,
            "the cursor has format version {version}; this release reads {VERSION}"
        );
        let kind = parts.next().filter(|_| version == VERSION);
        let id = parts.next().map(|part| Id::parse(part).filter(|id| !id.is_boundary()));
        let (anchor, sample_id) = match (kind, id) {
            (Some("after"), Some(Some(id))) => (Anchor::StartOf(id), None),
            (Some("before"), Some(Some(id))) => (Anchor::EndOf(id), None),
            (Some("start"), None | Some(Some(_))) => (Anchor::EndOf(Id::START), id.flatten()),
            (Some("end"), None | Some(Some(_))) => (Anchor::StartOf(Id::END), id.flatten()),
            _ => return Err(not_a("cursor", text)),
        };
        Ok(Cursor { anchor, sample_id })
    }

    /// What a cursor sticks to, for a character on this side of it, given its id as text, or "start" or "end".
    pub fn anchor_for(id: &str, side: Side) -> Result<Anchor> {
        match (id, Id::parse(id).filter(|id| !id.is_boundary()), side) {
            ("start", ..) => Ok(Anchor::EndOf(Id::START)),
            ("end", ..) => Ok(Anchor::StartOf(Id::END)),
            (_, Some(id), Side::Before) => Ok(Anchor::EndOf(id)),
            (_, Some(id), Side::After) => Ok(Anchor::StartOf(id)),
            _ => Err(not_a("character's id", id)),
        }
    }

    /// The offset, and whether the character is hidden. O(log runs).
    pub fn resolve(self, sequence: &Sequence) -> Result<(usize, bool)> {
        let is_related = self.sample_id.is_none_or(|id| sequence.tree.find(id).is_some());
        let Some(place) = sequence.tree.find(self.anchor.id()).filter(|_| is_related) else {
            return Err(Error::new(
                Code::UnknownCursor,
                format_args!("the cursor {self} is from another document, or on text that has not arrived"),
            ));
        };
        let is_hidden = sequence.tree.run(place).lanes.is_hidden();
        let snap = usize::from(!is_hidden && self.anchor.splits_pair(sequence, place));
        Ok((self.anchor.offset_at(sequence, place) - snap, is_hidden && !self.anchor.id().is_boundary()))
    }
}

fn not_a(what: &str, text: &str) -> Error {
    let shown = &text[..text.floor_char_boundary(60)];
    Error::new(Code::InvalidArgument, format_args!("\"{shown}\" is not a {what}"))
}

impl fmt::Display for Cursor {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (kind, id) = match self.anchor {
            Anchor::EndOf(Id::START) => ("start", self.sample_id),
            Anchor::StartOf(Id::END) => ("end", self.sample_id),
            Anchor::EndOf(id) => ("before", Some(id)),
            Anchor::StartOf(id) => ("after", Some(id)),
        };
        write!(f, "v{VERSION}.{kind}")?;
        id.map_or(Ok(()), |id| write!(f, ".{id}"))
    }
}
