//! Marks and spans.

use std::ops::Range;
use std::rc::Rc;

use super::editing::apply_patch;
use super::{Document, State};
use crate::content::Source;
use crate::error::{Code, Error, Result, ensure};
use crate::format::{Body, Extent, Mark, Marks, Span};
use crate::id::Id;
use crate::memory::Time;
use crate::patch::{Patch, Patched};
use crate::style::{Attribute, Expand, Styles};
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
            if range.is_empty() { Ok(()) } else { state.mark(&range, attribute) }
        })
    }

    /// Applies `patch`, then `formats` to its result, as one change. The formats ascend and do not overlap.
    pub fn apply_formatted(
        &mut self,
        patch: &Patch,
        formats: &[Format],
        time: Time,
        grouping: Grouping,
    ) -> Result<()> {
        patch.check_against(&self.state.sequence)?;
        let result = Patched::new(&self.state.sequence, patch);
        formats.iter().try_for_each(|format| result.check_range(&format.range))?;
        self.edit(time, grouping, |state| {
            apply_patch(state, patch)?;
            apply_formats(state, formats)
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
            let span = state.add_annotation(Body::Span { extent, is_point: range.is_empty() })?;
            set_attributes(state, span, attributes).map(|()| span)
        })
    }

    /// Sets these attributes and leaves the others.
    pub fn update_span(&mut self, id: Id, attributes: &[Rc<Attribute>], time: Time) -> Result<()> {
        ensure!(!self.span(id)?.is_removed, InvalidArgument, "the span {id} has been removed");
        self.edit(time, Grouping::Alone, |state| set_attributes(state, id, attributes))
    }

    pub fn remove_span(&mut self, id: Id, time: Time) -> Result<()> {
        self.span(id)?;
        self.edit(time, Grouping::Alone, |state| state.reverse(&[Switch::Annotation { id, off: true }]))
    }

    pub fn span(&self, id: Id) -> Result<Span> {
        let span = self.state.annotations.span(&self.state.sequence, id);
        span.ok_or_else(|| Error::new(Code::InvalidArgument, format_args!("this document has no span {id}")))
    }

    pub fn span_attributes(&self, id: Id) -> Vec<Rc<Attribute>> {
        self.state.annotations.span_attributes(id)
    }

    pub fn spans(&self, range: Range<usize>) -> Result<Vec<Id>> {
        check_bounds(&range, self.length())?;
        Ok(self.state.annotations.spans(&self.state.sequence, &range))
    }
}

fn set_attributes(state: &mut State, span: Id, attributes: &[Rc<Attribute>]) -> Result<()> {
    let mut bodies =
        attributes.iter().map(|attribute| Body::SpanAttribute { span, attribute: attribute.clone() });
    bodies.try_for_each(|body| state.add_annotation(body).map(drop))
}

/// Marks only what differs, and each longest stretch of one value at once, so that it has no seam inside.
fn apply_formats(state: &mut State, formats: &[Format]) -> Result<()> {
    let mut wanted = Marks::default();
    for Format { range, attributes, is_complete } in formats {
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
            state.mark(&range, attribute)?;
        }
    }
    Ok(())
}
