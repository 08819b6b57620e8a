//! This replica's own edits, by offset. Callers have checked the offsets.

use std::ops::Range;
use std::rc::Rc;

use super::State;
use crate::error::{Result, ensure};
use crate::format::{Anchor, Annotation, Body, Extent, KeyLimit, Placement};
use crate::id::{Id, Ids};
use crate::limits::MAX_COUNTER;
use crate::sequence::{Generation, Lane, Lanes, Run};
use crate::style::{Attribute, Expand};

impl State {
    pub fn replace(&mut self, range: Range<usize>, text: &[u16]) -> Result<()> {
        let mut remaining = range.len();
        while remaining > 0 {
            remaining -= self.delete_in_run(range.start, remaining);
        }
        if text.is_empty() { Ok(()) } else { self.insert(range.start, text) }
    }

    /// A null value unmarks.
    pub fn mark(&mut self, range: &Range<usize>, attribute: Rc<Attribute>, limit: KeyLimit) -> Result<()> {
        let expand = if attribute.value.is_null() { attribute.expand.of_gap() } else { attribute.expand };
        self.add_annotation(Body::Mark { extent: Extent::of(&self.sequence, range, expand), attribute })?;
        self.paint(limit)
    }

    /// Returns its id.
    pub fn add_span(&mut self, extent: Extent, is_point: bool) -> Result<Id> {
        let span = self.add_annotation(Body::Span { extent, is_point })?;
        let body = Body::SpanAuthor { span, author: self.author.clone() };
        self.annotate(&Annotation { id: self.next_ids(1)?.first, generation: Generation(1), body });
        self.paint(KeyLimit::Waived).map(|()| span)
    }

    pub fn set_span_attribute(&mut self, span: Id, attribute: Rc<Attribute>) -> Result<()> {
        self.add_annotation(Body::SpanAttribute { span, attribute })?;
        self.paint(KeyLimit::Waived)
    }

    /// `paint` must follow.
    pub(super) fn add_annotation(&mut self, body: Body) -> Result<Id> {
        let id = self.next_ids(1)?.first;
        self.annotate(&Annotation { id, generation: Generation(0), body });
        Ok(id)
    }

    /// Deletes up to `most` units at `offset`, as far as one run goes, and returns how many.
    fn delete_in_run(&mut self, offset: usize, most: usize) -> usize {
        let place = self.sequence.tree.locate(offset);
        let run = self.sequence.tree.run(place);
        let len = most.min(run.ids.len - place.index);
        let lane = Lane::Deletion(self.replica);
        let lanes = match run.lanes.generation(lane) {
            Generation(0) => self.deleted_here.clone(),
            generation => Lanes::single(lane, generation.next()),
        };
        self.raise((place, offset), len, lanes, None, self.author.clone());
        len
    }

    fn insert(&mut self, offset: usize, text: &[u16]) -> Result<()> {
        let ids = self.next_ids(text.len())?;
        let left = self.sequence.unit_before(offset);
        let placement = if self.annotations.is_empty() || self.typed_last == Some(self.sequence.tree.id(left))
        {
            Placement::after(left)
        } else {
            self.annotations.placement(&self.sequence, offset, left)
        };
        // A new id outranks all others, so it has nothing to skip.
        let stored = self.sequence.store_text(text);
        self.add_run(
            placement.left,
            offset,
            Run::plain(ids, Lanes::default(), self.author.clone(), Some(stored)),
        );
        for attribute in placement.corrections {
            self.correct(offset..offset + text.len(), attribute)?;
        }
        self.typed_last = Some(ids.last());
        Ok(())
    }

    /// Marks text just typed. Unlike other marks it reaches over no hidden neighbour, which may return.
    fn correct(&mut self, typed: Range<usize>, attribute: Rc<Attribute>) -> Result<()> {
        let tree = &self.sequence.tree;
        let expand = if attribute.value.is_null() { Expand::BOTH } else { attribute.expand };
        let (first, last) = (tree.locate(typed.start), tree.locate(typed.end - 1));
        let extent = Extent {
            start: if expand.before {
                Anchor::EndOf(tree.id(tree.previous_unit(first)))
            } else {
                Anchor::StartOf(tree.id(first))
            },
            end: if expand.after {
                Anchor::StartOf(tree.id(tree.next_unit(last)))
            } else {
                Anchor::EndOf(tree.id(last))
            },
        };
        self.add_annotation(Body::Mark { extent, attribute })?;
        self.paint(KeyLimit::Waived)
    }

    fn next_ids(&self, len: usize) -> Result<Ids> {
        ensure!(self.clock + len as u64 <= MAX_COUNTER, LimitExceeded, "the document has used up its ids");
        Ok(Ids { first: Id { replica: self.replica, counter: self.clock + 1 }, len })
    }
}
