//! Reading spans: stored ranges with attributes, which overlap freely and never merge.

use std::ops::Range;
use std::rc::Rc;

use super::{Annotations, Body};
use crate::id::{Id, Ids};
use crate::sequence::Sequence;
use crate::sort::sorted;
use crate::style::{Attribute, Claim, Style};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub id: Id,
    pub range: Range<usize>,
    /// It covered text, and all of that is hidden.
    pub is_deleted: bool,
    pub is_removed: bool,
}

impl Annotations {
    /// O(log runs).
    pub fn span(&self, sequence: &Sequence, id: Id) -> Option<Span> {
        let annotation = self.get(id)?;
        let Body::Span { extent, is_point } = annotation.body else { return None };
        let range = extent.range(sequence);
        Some(Span { id, is_deleted: range.is_empty() && !is_point, is_removed: !annotation.is_on(), range })
    }

    /// The spans that overlap `range`, or that touch it where either is empty, by start, end and id.
    /// O(spans × log runs).
    pub fn spans(&self, sequence: &Sequence, range: &Range<usize>) -> Vec<Id> {
        let meets = |span: &Span| {
            let (start, end) = (span.range.start.max(range.start), span.range.end.min(range.end));
            start < end || (start == end && (span.range.is_empty() || range.is_empty()))
        };
        let all = self.span_ids.iter().filter_map(|&id| self.span(sequence, id));
        let found = all.filter(|span| !span.is_removed && meets(span));
        sorted(found.map(|span| (span.range.start, span.range.end, span.id)))
            .into_iter()
            .map(|(.., id)| id)
            .collect()
    }

    /// The latest value of each key, in key order.
    pub fn span_attributes(&self, id: Id) -> Vec<Rc<Attribute>> {
        let mut winners = Style::default();
        for (_, annotation) in self.referring_to(Ids { first: id, len: 1 }) {
            if let Body::SpanAttribute { attribute, .. } = &annotation.body
                && annotation.is_on()
            {
                winners = winners.with(&Claim { mark: annotation.id, attribute: attribute.clone() });
            }
        }
        winners.claims().iter().map(|claim| claim.attribute.clone()).collect()
    }
}
