//! A document's versions: reading, restoring and forgetting them.

use js_sys::{Array, RegExp};
use wasm_bindgen::prelude::*;

use super::CoreDocument;
use crate::document::{Lines, Restorable};
use crate::error::Result;
use crate::text::to_utf8;
use crate::wasm::history::{export_past, to_forget};
use crate::wasm::{arguments, lines, transfer, views};

export_past!(CoreDocument);

/// A version on its way from one document to `restore` on the same or another.
#[wasm_bindgen]
pub struct CoreVersion(Restorable);

#[wasm_bindgen]
impl CoreDocument {
    #[wasm_bindgen(js_name = deltaAt)]
    pub fn delta_at(&self, serial: f64) -> Result<Array> {
        let snapshot = self.0.past().snapshot_at(arguments::serial(serial))?;
        Ok(views::delta(&snapshot.text, &snapshot.styles))
    }

    #[wasm_bindgen(js_name = linesAt)]
    pub fn lines_at(&self, serial: f64) -> Result<String> {
        Ok(lines::to_json(&Lines::of(self.0.past().snapshot_at(arguments::serial(serial))?)))
    }

    pub fn restorable(&self, serial: f64) -> Result<CoreVersion> {
        self.0.restorable(arguments::serial(serial)).map(CoreVersion)
    }

    /// With neither `start` nor `end`, all of the version is restored.
    pub fn restore(
        &mut self,
        version: CoreVersion,
        start: Option<usize>,
        end: Option<usize>,
        now: f64,
    ) -> Result<()> {
        let passage = start.or(end).map(|_| start.unwrap_or(0)..end.unwrap_or(version.0.length()));
        self.0.restore(&version.0, passage, arguments::time(now))
    }

    pub fn unpin(&mut self, serial: f64) -> Result<()> {
        self.0.unpin(arguments::serial(serial))
    }

    pub fn forget(&mut self, serial: f64, is_only: bool, now: f64) -> Result<()> {
        self.0.forget(to_forget(serial, is_only), arguments::time(now))
    }

    pub fn thin(&mut self, most: usize) -> Result<()> {
        self.0.thin(most)
    }
}
