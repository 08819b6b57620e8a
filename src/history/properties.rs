//! The properties of old versions. Nothing is stored for them, since rewinds know which annotations came and went.

use super::{IdChange, Past, Rewind};
use crate::format::{Annotation, winners};
use crate::style::Style;

/// Every value that a property has had, and whether it was on in some version.
pub(super) struct PropertyValues<'a>(Vec<(&'a Annotation, bool)>);

impl<'a> PropertyValues<'a> {
    /// Starts at the present.
    pub fn new(past: &Past<'a>) -> PropertyValues<'a> {
        let values = past.state.into_iter().flat_map(|(_, annotations)| annotations.property_values());
        PropertyValues(values.map(|value| (value, value.is_on())).collect())
    }

    pub fn step_back(&mut self, IdChange { added, switched }: &IdChange) {
        for (value, is_on) in &mut self.0 {
            *is_on = !added.contains(value.id) && *is_on != switched.contains(value.id);
        }
    }

    pub fn shown(&self) -> Style {
        winners(&mut self.0.iter().filter(|(_, is_on)| *is_on).map(|(value, _)| *value))
    }
}

impl Past<'_> {
    /// Those of the version that `rewind` leads to from the present. None if its ids are not known.
    pub fn properties(&self, rewind: &Rewind) -> Option<Style> {
        let mut values = PropertyValues::new(self);
        values.step_back(rewind.ids.as_ref()?);
        Some(values.shown())
    }
}
