//! Reading and setting a document's properties.

use std::rc::Rc;

use super::{Document, State};
use crate::error::{Result, ensure};
use crate::format::{PROPERTIES, check_properties};
use crate::moment::Time;
use crate::style::{Attribute, Style};
use crate::undo::Grouping;

impl Document {
    /// In key order. O(1), but after a load or an undo O(all the values that they have had).
    pub fn properties(&self) -> Style {
        self.state.annotations.properties()
    }

    /// Sets these, removes those whose value is null, and leaves the others.
    pub fn set_properties(&mut self, values: &[Rc<Attribute>], time: Time, grouping: Grouping) -> Result<()> {
        let is_reserved = |value: &Rc<Attribute>| value.key.starts_with('\0');
        ensure!(
            !values.iter().any(is_reserved),
            InvalidArgument,
            "a property's key must not start with U+0000"
        );
        let before = self.properties();
        self.edit(time, grouping, |state| {
            values.iter().try_for_each(|value| set_property(state, value))?;
            check_properties(&before, &state.annotations.properties(), 1)
        })
    }
}

/// Makes the properties just these.
pub(super) fn restore_properties(state: &mut State, wanted: &Style) -> Result<()> {
    for present in state.annotations.properties().attributes() {
        if wanted.claim(&present.key).is_none() {
            set_property(state, &present.cleared())?;
        }
    }
    wanted.claims().iter().try_for_each(|claim| set_property(state, &claim.attribute))
}

fn set_property(state: &mut State, value: &Rc<Attribute>) -> Result<()> {
    if state.annotations.properties().shows(value) {
        return Ok(());
    }
    state.set_span_attribute(PROPERTIES, value.clone())
}
