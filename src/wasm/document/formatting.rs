//! A document's cursors, marks, spans and properties.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::{CoreDocument, views};
use crate::error::Result;
use crate::format::Cursor;
use crate::id::Id;
use crate::json::Json;
use crate::style::Attribute;
use crate::wasm::arguments;
use crate::wasm::view::View;

#[wasm_bindgen]
impl CoreDocument {
    pub fn cursor(&self, offset: usize, side: &str) -> Result<String> {
        Ok(self.inner.cursor(offset, arguments::side(side)?)?.to_string())
    }

    #[wasm_bindgen(js_name = cursorFor)]
    pub fn cursor_for(&self, id: &str, side: &str) -> Result<String> {
        let cursor = self.inner.cursor_on(Cursor::anchor_for(id, arguments::side(side)?)?);
        self.inner.resolve(cursor).map(|_| cursor.to_string())
    }

    #[wasm_bindgen(js_name = cursorIndex)]
    pub fn cursor_index(&self, cursor: &str) -> Result<usize> {
        Ok(self.inner.resolve(Cursor::parse(cursor)?)?.0)
    }

    #[wasm_bindgen(js_name = isCursorDeleted)]
    pub fn is_cursor_deleted(&self, cursor: &str) -> Result<bool> {
        Ok(self.inner.resolve(Cursor::parse(cursor)?)?.1)
    }

    pub fn mark(
        &mut self,
        start: usize,
        end: usize,
        key: &str,
        value: &str,
        expand: Option<String>,
        now: f64,
    ) -> Result<()> {
        let expand = expand.as_deref().map(arguments::expand).transpose()?;
        self.inner.mark(start..end, Attribute::new(key, Json::parse(value)?, expand)?, arguments::time(now))
    }

    pub fn marks(&self, start: usize, end: usize) -> Result<Array> {
        Ok(views::marks(&self.inner.marks(start..end)?))
    }

    pub fn delta(&self, start: usize, end: usize) -> Result<Array> {
        Ok(views::delta(&self.inner.slice(start..end)?, &self.inner.styles(start..end)?))
    }

    #[wasm_bindgen(js_name = addSpan)]
    pub fn add_span(
        &mut self,
        start: usize,
        end: usize,
        entries: Vec<String>,
        expand: &str,
        now: f64,
    ) -> Result<String> {
        let (expand, attributes) = (arguments::expand(expand)?, arguments::attributes(&entries)?);
        Ok(self.inner.add_span(start..end, expand, &attributes, arguments::time(now))?.to_string())
    }

    #[wasm_bindgen(js_name = updateSpan)]
    pub fn update_span(
        &mut self,
        id: &str,
        entries: Vec<String>,
        removed: Vec<String>,
        now: f64,
    ) -> Result<()> {
        self.inner.update_span(
            arguments::span_id(id)?,
            &arguments::attributes(&entries)?,
            &removed,
            arguments::time(now),
        )
    }

    #[wasm_bindgen(js_name = removeSpan)]
    pub fn remove_span(&mut self, id: &str, now: f64) -> Result<()> {
        self.inner.remove_span(arguments::span_id(id)?, arguments::time(now))
    }

    pub fn span(&self, id: &str) -> Result<JsValue> {
        Ok(views::span(&self.inner.span(arguments::span_id(id)?)?).parse())
    }

    #[wasm_bindgen(js_name = spanAttributes)]
    pub fn span_attributes(&self, id: &str) -> Result<JsValue> {
        Ok(View::with_nulls(&self.inner.span_attributes(arguments::span_id(id)?)).parse())
    }

    #[wasm_bindgen(js_name = spanAuthor)]
    pub fn span_author(&self, id: &str) -> Result<String> {
        Ok(self.inner.span_author(arguments::span_id(id)?).map_or("", |author| author.name()).to_owned())
    }

    pub fn spans(&self, start: usize, end: usize) -> Result<Vec<String>> {
        Ok(self.inner.spans(start..end)?.iter().map(Id::to_string).collect())
    }

    /// As JSON, unless the last call gave the same ones. A server asks at every key, and they may be 64 KiB.
    #[wasm_bindgen(js_name = newProperties)]
    pub fn new_properties(&mut self) -> Option<String> {
        let properties = self.inner.properties();
        let is_new = self.properties.as_ref() != Some(&properties);
        is_new.then(|| View::shown(self.properties.insert(properties)).0)
    }

    #[wasm_bindgen(js_name = setProperties)]
    pub fn set_properties(&mut self, entries: Vec<String>, grouping: u8, now: f64) -> Result<()> {
        let values = arguments::attributes(&entries)?;
        self.inner.set_properties(&values, arguments::time(now), arguments::grouping(grouping))
    }
}
