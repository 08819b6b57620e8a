//! A document's versions: reading, restoring and forgetting them.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::{CoreDocument, line_views, views};
use crate::document::{Lines, Restorable, Restoring};
use crate::error::Result;
use crate::text::to_utf8;
use crate::wasm::history::{export_past, forgetting};
use crate::wasm::view::View;
use crate::wasm::{arguments, history_views, transfer};

export_past!(CoreDocument);

/// A version on its way from one document to `restore` on the same or another.
#[wasm_bindgen]
pub struct CoreVersion(Restorable);

#[wasm_bindgen]
impl CoreDocument {
    #[wasm_bindgen(js_name = deltaAt)]
    pub fn delta_at(&self, serial: f64) -> Result<Array> {
        let snapshot = self.inner.past().snapshot_at(arguments::serial(serial))?;
        Ok(views::delta(&snapshot.text, &snapshot.styles))
    }

    #[wasm_bindgen(js_name = linesAt)]
    pub fn lines_at(&self, serial: f64) -> Result<String> {
        line_views::to_json(&Lines::of(self.inner.past().snapshot_at(arguments::serial(serial))?))
    }

    /// As JSON.
    #[wasm_bindgen(js_name = propertiesAt)]
    pub fn properties_at(&self, serial: f64) -> Result<String> {
        let past = self.inner.past();
        let properties = past.properties(&past.rewind_to(arguments::serial(serial))?);
        Ok(View::shown(&properties.unwrap_or_default()).0)
    }

    pub fn restorable(&self, serial: f64) -> Result<CoreVersion> {
        self.inner.restorable(arguments::serial(serial)).map(CoreVersion)
    }

    /// `bounds` are the start and the end of each passage. Without any, all of the version is restored, and without
    /// the last end that passage runs to the version's.
    pub fn restore(
        &mut self,
        version: CoreVersion,
        bounds: &[usize],
        replaces: bool,
        now: f64,
    ) -> Result<()> {
        let passages: Vec<_> = bounds
            .chunks(2)
            .map(|pair| pair[0]..pair.get(1).copied().unwrap_or(version.0.length()))
            .collect();
        let what = match (passages.is_empty(), replaces) {
            (true, _) => Restoring::Everything,
            (_, true) => Restoring::Replacing(&passages),
            (_, false) => Restoring::Missing(&passages),
        };
        self.inner.restore(&version.0, what, arguments::time(now))
    }

    #[wasm_bindgen(js_name = haveSpansChanged)]
    pub fn have_spans_changed(&self, older: f64, newer: f64) -> Result<bool> {
        self.inner.past().have_spans_changed(arguments::serial(older), arguments::serial(newer))
    }

    #[wasm_bindgen(js_name = versionIds)]
    pub fn version_ids(&self) -> Array {
        history_views::version_ids(&self.inner.past())
    }

    pub fn unpin(&mut self, serial: f64) -> Result<()> {
        self.inner.unpin(arguments::serial(serial))
    }

    pub fn forget(&mut self, serials: &[f64], before: f64, now: f64) -> Result<()> {
        forgetting(serials, before, |which| self.inner.forget(which, arguments::time(now)))
    }

    pub fn thin(&mut self, max_units: usize) -> Result<()> {
        self.inner.thin(max_units)
    }
}
