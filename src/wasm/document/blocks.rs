//! A document's blocks and embeds. `entries` alternate the keys of a record and the JSON of their values.

use wasm_bindgen::prelude::*;

use super::CoreDocument;
use crate::error::Result;
use crate::id::ReplicaId;
use crate::text::Text;
use crate::undo::Grouping;
use crate::wasm::{arguments, lines};

#[wasm_bindgen]
impl CoreDocument {
    pub fn lines(&self, start: usize, end: usize) -> Result<String> {
        Ok(lines::to_json(&self.0.lines(start..end)?))
    }

    #[wasm_bindgen(js_name = setBlock)]
    pub fn set_block(&mut self, start: usize, end: usize, entries: Vec<String>, now: f64) -> Result<()> {
        self.0.set_block(start..end, &arguments::attributes(&entries)?, arguments::time(now))
    }

    #[wasm_bindgen(js_name = insertEmbed)]
    pub fn insert_embed(&mut self, offset: usize, entries: Vec<String>, now: f64) -> Result<()> {
        self.0.insert_embed(offset, &arguments::attributes(&entries)?, arguments::time(now))
    }

    #[wasm_bindgen(js_name = setEmbed)]
    pub fn set_embed(&mut self, offset: usize, entries: Vec<String>, now: f64) -> Result<()> {
        self.0.set_embed(offset, &arguments::attributes(&entries)?, arguments::time(now))
    }

    /// The first `mark_count` of the formats are marks, and the rest are records.
    #[wasm_bindgen(js_name = applyRich)]
    pub fn apply_rich(
        &mut self,
        shape: &[usize],
        text: &str,
        formats: &[usize],
        entries: Vec<String>,
        mark_count: usize,
        now: f64,
    ) -> Result<()> {
        let formats = arguments::formats(formats, &entries)?;
        let (marks, records) = formats.split_at(mark_count);
        self.0.apply_rich(
            &arguments::patch(shape, text),
            marks,
            records,
            arguments::time(now),
            Grouping::Alone,
        )
    }
}

/// The replica that initial content is credited to, given any text that stands for that content.
#[wasm_bindgen(js_name = replicaOfText)]
pub fn replica_of_text(text: &str) -> u64 {
    ReplicaId::of_text(&Text::from(text)).0
}
