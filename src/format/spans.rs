//! Reading spans: stored ranges with attributes, which overlap freely and never merge.

use std::ops::Range;

use super::{Annotations, Body, Extent};
use crate::id::{Author, Id, distinct};
use crate::ranges::meet;
use crate::sequence::Sequence;
use crate::sort::sorted;
use crate::style::Expand;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub id: Id,
    pub extent: Extent,
    pub range: Range<usize>,
    /// It covered text, and all of that is hidden.
    pub is_deleted: bool,
    pub is_removed: bool,
}

impl Annotations {
    /// O(log runs × its moves).
    pub fn span(&self, sequence: &Sequence, id: Id) -> Option<Span> {
        let annotation = self.get(id)?;
        let Body::Span { extent, is_point } = annotation.body else { return None };
        // Of the places that its text has had, the newest that has the text. An undo shows again what was cut.
        let moves = self.on(id).filter_map(|moved| match moved.body {
            Body::Move { extent, span, cut } if span == id => Some((moved.id, extent, sequence.shows(cut))),
            _ => None,
        });
        let places = [(id, extent, false)].into_iter().chain(moves).map(|(id, extent, is_undone)| {
            let range = extent.range(sequence);
            ((is_point || !range.is_empty(), !is_undone, id.rank()), extent, range)
        });
        let (_, extent, range) = places.max_by_key(|place| place.0)?;
        let (is_deleted, is_removed) = (range.is_empty() && !is_point, !annotation.is_on());
        Some(Span { id, extent, range, is_deleted, is_removed })
    }

    /// The spans that overlap `range`, or that touch it where either is empty, by start, end and id.
    pub fn spans(&self, sequence: &Sequence, range: &Range<usize>) -> Vec<Id> {
        let near = self.spans_meeting(sequence, Extent::of(sequence, range, Expand::BOTH));
        let near = distinct(&mut near.into_iter().filter_map(|id| Some(self.get(id)?.subject())));
        let found = near
            .into_iter()
            .filter_map(|id| self.span(sequence, id))
            .filter(|span| !span.is_removed && meet(&span.range, range));
        sorted(found.map(|span| (span.range.start, span.range.end, span.id)))
            .into_iter()
            .map(|(.., id)| id)
            .collect()
    }

    /// None for a span that a release without authors added.
    pub fn span_author(&self, id: Id) -> Option<&Author> {
        self.signers_of(id).next()
    }

    /// Everybody who has said that they added a span, a reply or a suggestion. Unless one lies, there is only one.
    pub fn signers_of(&self, id: Id) -> impl Iterator<Item = &Author> {
        self.on(id).filter_map(|annotation| match &annotation.body {
            Body::SpanAuthor { author, .. } => Some(author),
            _ => None,
        })
    }

    /// Every annotation that has set this attribute of a span.
    pub fn setters_of(&self, span: Id, key: &str) -> impl Iterator<Item = Id> {
        self.on(span).filter_map(move |annotation| match &annotation.body {
            Body::SpanAttribute { attribute, .. } if *attribute.key == *key => Some(annotation.id),
            _ => None,
        })
    }
}
