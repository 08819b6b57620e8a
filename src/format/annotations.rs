//! The replicated record of every mark and span. Like characters, they are switched off, never removed.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::Extent;
use crate::id::{Id, Ids};
use crate::sequence::Generation;
use crate::style::{Attribute, Claim};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Annotation {
    pub id: Id,
    /// Raised by an undo, a redo or a span's removal.
    pub generation: Generation,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    /// Of the marks that cover a character, the greatest id wins each key.
    Mark { extent: Extent, attribute: Rc<Attribute> },
    /// A point never covered text, so it does not count as deleted for being empty.
    Span { extent: Extent, is_point: bool },
    /// The greatest id wins each key. It may arrive before its span.
    SpanAttribute { span: Id, attribute: Rc<Attribute> },
}

impl Annotation {
    pub fn is_on(&self) -> bool {
        !self.generation.is_off()
    }

    pub fn is_mark(&self) -> bool {
        matches!(self.body, Body::Mark { .. })
    }

    pub fn is_mark_of(&self, key: &str) -> bool {
        matches!(&self.body, Body::Mark { attribute, .. } if *attribute.key == *key)
    }

    /// The mark or span that this is, or belongs to.
    pub fn subject(&self) -> Id {
        if let Body::SpanAttribute { span, .. } = self.body { span } else { self.id }
    }

    pub fn extent(&self) -> Option<Extent> {
        match self.body {
            Body::Mark { extent, .. } | Body::Span { extent, .. } => Some(extent),
            Body::SpanAttribute { .. } => None,
        }
    }

    /// None for anything but a mark that is on.
    pub fn claim(&self) -> Option<(Extent, Claim)> {
        match &self.body {
            Body::Mark { extent, attribute } if self.is_on() => {
                Some((*extent, Claim { mark: self.id, attribute: attribute.clone() }))
            }
            _ => None,
        }
    }

    /// The characters or the span that this refers to.
    fn targets(&self) -> [Id; 2] {
        match self.body {
            Body::Mark { extent, .. } | Body::Span { extent, .. } => [extent.start.id(), extent.end.id()],
            Body::SpanAttribute { span, .. } => [span, span],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Annotations {
    by_id: BTreeMap<Id, Annotation>,
    /// (target, annotation), for each target of each annotation.
    by_target: BTreeSet<(Id, Id)>,
    /// No target has a greater counter, so text typed since needs no search.
    newest_target: u64,
    /// In order of arrival.
    pub(super) span_ids: Vec<Id>,
    mark_count: usize,
}

impl Annotations {
    pub fn is_empty(&self) -> bool {
        self.by_id.is_empty()
    }

    /// Whether any text is formatted, or ever was.
    pub fn has_marks(&self) -> bool {
        self.mark_count > 0
    }

    pub fn get(&self, id: Id) -> Option<&Annotation> {
        self.by_id.get(&id)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Annotation> {
        self.by_id.values()
    }

    /// The annotations that refer to one of `ids`, with that id, in its order.
    pub fn referring_to(&self, ids: Ids) -> impl Iterator<Item = (Id, &Annotation)> {
        let search = || self.by_target.range((ids.first, Id::START)..(ids.end(), Id::START));
        let pairs = (ids.first.counter <= self.newest_target).then(search).unwrap_or_default();
        pairs.map(|(target, id)| (*target, &self.by_id[id]))
    }

    /// Adds an annotation whose id is new.
    pub fn add(&mut self, annotation: Annotation) {
        for target in annotation.targets() {
            self.by_target.insert((target, annotation.id));
            self.newest_target = self.newest_target.max(target.counter);
        }
        self.mark_count += usize::from(annotation.is_mark());
        if let Body::Span { .. } = annotation.body {
            self.span_ids.push(annotation.id);
        }
        self.by_id.insert(annotation.id, annotation);
    }

    /// Takes back the latest `add`.
    pub fn forget(&mut self, id: Id) {
        let Some(annotation) = self.by_id.remove(&id) else { return };
        for target in annotation.targets() {
            self.by_target.remove(&(target, id));
        }
        self.mark_count -= usize::from(annotation.is_mark());
        self.span_ids.pop_if(|last| *last == id);
    }

    pub fn set_generation(&mut self, id: Id, generation: Generation) {
        if let Some(annotation) = self.by_id.get_mut(&id) {
            annotation.generation = generation;
        }
    }

    /// Whether it is here, at its generation or a later one.
    pub fn includes(&self, annotation: &Annotation) -> bool {
        self.get(annotation.id).is_some_and(|known| known.generation >= annotation.generation)
    }
}
