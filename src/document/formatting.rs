//! Marks and spans.

use std::ops::Range;
use std::rc::Rc;

use super::{Document, State};
use crate::content::Source;
use crate::error::{Code, Error, Result, ensure};
use crate::format::{Extent, KeyLimit, Mark, Marks, Span};
use crate::id::{Author, Id};
use crate::moment::Time;
use crate::style::{Attribute, Expand, Style, Styles};
use crate::text::{Units, check_bounds};
use crate::undo::{Grouping, Switch};

/// How a range should look.
pub struct Format {
    pub range: Range<usize>,
    /// A null value takes its key off.
    pub attributes: Vec<Rc<Attribute>>,
    /// Whether keys that are not named go too.
    pub is_complete: bool,
}

impl Document {
    /// A null value unmarks. An empty range changes nothing. O(log runs + runs covered).
    pub fn mark(&mut self, range: Range<usize>, attribute: Rc<Attribute>, time: Time) -> Result<()> {
        self.state.sequence.check_range(&range)?;
        self.edit(time, Grouping::Alone, |state| {
            if range.is_empty() { Ok(()) } else { state.mark(&range, attribute, KeyLimit::Enforced) }
        })
    }

    /// O(log runs + runs in the range).
    pub fn styles(&self, range: Range<usize>) -> Result<Styles> {
        check_bounds(&range, self.length())?;
        Ok(self.state.sequence.slice(range))
    }

    /// Clipped to `range`, by start and then key. O(log runs + runs in the range).
    pub fn marks(&self, range: Range<usize>) -> Result<Vec<Mark>> {
        Ok(Marks::of(&self.styles(range.clone())?, range.start))
    }

    pub fn add_span(
        &mut self,
        range: Range<usize>,
        expand: Expand,
        attributes: &[Rc<Attribute>],
        time: Time,
    ) -> Result<Id> {
        self.state.sequence.check_range(&range)?;
        let extent = Extent::of(&self.state.sequence, &range, expand);
        self.edit(time, Grouping::Alone, |state| {
            let span = state.add_span(extent, range.is_empty())?;
            set_attributes(state, span, attributes).map(|()| span)
        })
    }

    /// Sets these attributes, removes those with these keys, and leaves the others.
    pub fn update_span(
        &mut self,
        id: Id,
        attributes: &[Rc<Attribute>],
        removed: &[String],
        time: Time,
    ) -> Result<()> {
        ensure!(!self.span(id)?.is_removed, InvalidArgument, "the span {id} has been removed");
        let setters = removed.iter().flat_map(|key| self.state.annotations.setters_of(id, key));
        let switches: Vec<_> = setters.map(|id| Switch::Annotation { id, off: true }).collect();
        self.edit(time, Grouping::Alone, |state| {
            state.reverse(&switches)?;
            set_attributes(state, id, attributes)
        })
    }

    pub fn remove_span(&mut self, id: Id, time: Time) -> Result<()> {
        self.span(id)?;
        self.edit(time, Grouping::Alone, |state| state.reverse(&[Switch::Annotation { id, off: true }]))
    }

    pub fn span(&self, id: Id) -> Result<Span> {
        let span = self.state.annotations.span(&self.state.sequence, id);
        span.ok_or_else(|| Error::new(Code::InvalidArgument, format_args!("this document has no span {id}")))
    }

    /// In key order. Here a null is a value like any other.
    pub fn span_attributes(&self, id: Id) -> Style {
        self.state.annotations.span_attributes(id)
    }

    pub fn span_author(&self, id: Id) -> Option<&Author> {
        self.state.annotations.span_author(id)
    }

    pub fn spans(&self, range: Range<usize>) -> Result<Vec<Id>> {
        check_bounds(&range, self.length())?;
        Ok(self.state.annotations.spans(&self.state.sequence, &range))
    }
}

fn set_attributes(state: &mut State, span: Id, attributes: &[Rc<Attribute>]) -> Result<()> {
    attributes.iter().try_for_each(|attribute| state.set_span_attribute(span, attribute.clone()))
}

/// Marks only what differs, and each longest stretch of one value at once, so that it has no seam inside.
pub(super) fn apply_formats(state: &mut State, formats: &[Format], limit: KeyLimit) -> Result<()> {
    let mut wanted = Marks::default();
    for Format { range, attributes, is_complete } in formats {
        state.sequence.check_range(range)?;
        attributes.iter().for_each(|attribute| wanted.push(range.clone(), attribute));
        if *is_complete {
            for present in Marks::of(&state.sequence.slice(range.clone()), range.start) {
                if attributes.iter().all(|attribute| attribute.key != present.attribute.key) {
                    wanted.push(present.range, &present.attribute.cleared());
                }
            }
        }
    }
    for Mark { range, attribute } in wanted.into_vec() {
        if !state.sequence.visible_pieces(range.clone()).all(|(run, _)| run.style.shows(&attribute)) {
            state.mark(&range, attribute, limit)?;
        }
    }
    Ok(())
}
