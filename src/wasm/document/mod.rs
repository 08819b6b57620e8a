//! A document: making, saving, editing and undoing.

mod blocks;
mod formatting;
mod line_views;
mod replication;
mod suggestions;
mod versions;
mod views;

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::{arguments, options, transfer};
use crate::document::{Document, RichEdit, SaveOptions};
use crate::error::Result;
use crate::id::{Author, ReplicaId};
use crate::patch::Patch;
use crate::style::Style;
use crate::text::{REPLACEMENT, Text, is_surrogate, to_utf8};
use crate::undo::Direction;

#[wasm_bindgen]
pub struct CoreDocument {
    inner: Document,
    /// As the host last got them.
    properties: Option<Style>,
    /// What `takeStruck` has yet to give.
    struck: Option<Patch>,
}

impl From<Document> for CoreDocument {
    fn from(inner: Document) -> CoreDocument {
        CoreDocument { inner, properties: None, struck: None }
    }
}

#[wasm_bindgen]
impl CoreDocument {
    pub fn create(initial: &str, replica: u64, options: JsValue) -> Result<CoreDocument> {
        Document::new(Text::from(initial), ReplicaId::new(replica), &options::read(options)?)
            .map(CoreDocument::from)
    }

    /// An empty document whose replica follows from `content`, a text that stands for what it will hold.
    #[wasm_bindgen(js_name = createFor)]
    pub fn create_for(content: &str, options: JsValue) -> Result<CoreDocument> {
        let replica = ReplicaId::of_text(&Text::from(content));
        Document::new(Text::default(), replica, &options::read(options)?).map(CoreDocument::from)
    }

    pub fn load(bytes: &[u8], replica: u64, options: JsValue) -> Result<CoreDocument> {
        Document::load(bytes, ReplicaId::new(replica), &options::read(options)?).map(CoreDocument::from)
    }

    pub fn save(&self, history: bool, undo: bool, window: bool, format: u8) -> Result<Vec<u8>> {
        self.inner.save(SaveOptions { history, undo, window, format })
    }

    #[wasm_bindgen(js_name = saveUndo)]
    pub fn save_undo(&self) -> Result<Vec<u8>> {
        self.inner.save_undo()
    }

    #[wasm_bindgen(js_name = loadUndo)]
    pub fn load_undo(&mut self, bytes: &[u8]) -> Result<()> {
        self.inner.load_undo(bytes)
    }

    pub fn author(&self) -> String {
        self.inner.author().name().to_owned()
    }

    #[wasm_bindgen(js_name = setAuthor)]
    pub fn set_author(&mut self, name: &str) -> Result<()> {
        Author::new(name).map(|author| self.inner.set_author(author))
    }

    #[wasm_bindgen(js_name = maxLength)]
    pub fn max_length(&self) -> usize {
        self.inner.max_length()
    }

    #[wasm_bindgen(js_name = setMaxLength)]
    pub fn set_max_length(&mut self, max_length: usize) {
        self.inner.set_max_length(max_length);
    }

    pub fn length(&self) -> usize {
        self.inner.length()
    }

    pub fn slice(&self, start: usize, end: usize) -> Result<String> {
        Ok(to_utf8(&self.inner.slice(start..end)?))
    }

    pub fn blame(&self) -> Array {
        views::blame(&self.inner.blame())
    }

    /// The patch from `serial` to the present, or null if the window does not reach back to it.
    #[wasm_bindgen(js_name = patchSince)]
    pub fn patch_since(&self, serial: f64) -> *const usize {
        self.inner
            .patch_since(arguments::serial(serial))
            .map_or(std::ptr::null(), |patch| transfer::patch(&patch))
    }

    pub fn splice(&mut self, start: usize, end: usize, text: &str, grouping: u8, now: f64) -> Result<()> {
        self.inner.splice(start..end, &Text::from(text), arguments::time(now), arguments::grouping(grouping))
    }

    /// `splice` for one unit, or none if it is negative. It takes and gives only numbers, which engines call
    /// fastest. False if it was refused, and then `splice` says why.
    #[wasm_bindgen(js_name = spliceUnit)]
    pub fn splice_unit(&mut self, start: usize, end: usize, unit: i32, grouping: u8, now: f64) -> bool {
        let whole = [if is_surrogate(unit as u16) { REPLACEMENT } else { unit as u16 }];
        let text = &whole[..usize::from(unit >= 0)];
        self.inner.splice(start..end, text, arguments::time(now), arguments::grouping(grouping)).is_ok()
    }

    /// `formats` and `entries` are as for `arguments::formats`. The first `mark_count` are marks, and the rest records.
    #[expect(clippy::too_many_arguments, reason = "only numbers, strings and lists of them cross cheaply")]
    pub fn apply(
        &mut self,
        numbers: &[usize],
        text: &str,
        formats: &[usize],
        entries: Vec<String>,
        mark_count: usize,
        knows_blocks: bool,
        grouping: u8,
        now: f64,
    ) -> Result<()> {
        let formats = arguments::formats(formats, &entries)?;
        let (marks, records) = formats.split_at(mark_count);
        let edit = RichEdit { patch: &arguments::patch(numbers, text), marks, records, knows_blocks };
        self.inner.apply(&edit, arguments::time(now), arguments::grouping(grouping))
    }

    pub fn rebase(&self, numbers: &[usize], text: &str, base: f64, side: &str) -> Result<*const usize> {
        let (patch, side) = (arguments::patch(numbers, text), arguments::side(side)?);
        Ok(transfer::patch(&self.inner.rebase(&patch, arguments::serial(base), side)?))
    }

    #[wasm_bindgen(js_name = beginTransaction)]
    pub fn begin_transaction(&mut self) {
        self.inner.begin_transaction();
    }

    #[wasm_bindgen(js_name = endTransaction)]
    pub fn end_transaction(&mut self, grouping: u8, now: f64) {
        self.inner.end_transaction(arguments::time(now), arguments::grouping(grouping));
    }

    #[wasm_bindgen(js_name = abortTransaction)]
    pub fn abort_transaction(&mut self) {
        self.inner.abort_transaction();
    }

    #[wasm_bindgen(js_name = hasUncommitted)]
    pub fn has_uncommitted(&self) -> bool {
        self.inner.has_uncommitted()
    }

    pub fn undo(&mut self, now: f64) -> Result<bool> {
        self.inner.undo_or_redo(Direction::Undo, arguments::time(now))
    }

    pub fn redo(&mut self, now: f64) -> Result<bool> {
        self.inner.undo_or_redo(Direction::Redo, arguments::time(now))
    }

    #[wasm_bindgen(js_name = canUndo)]
    pub fn can_undo(&self) -> bool {
        self.inner.has_step(Direction::Undo)
    }

    #[wasm_bindgen(js_name = canRedo)]
    pub fn can_redo(&self) -> bool {
        self.inner.has_step(Direction::Redo)
    }

    #[wasm_bindgen(js_name = endUndoGroup)]
    pub fn end_undo_group(&mut self) {
        self.inner.end_undo_group();
    }

    #[wasm_bindgen(js_name = recentChanges)]
    pub fn recent_changes(&self) -> Array {
        views::recent_changes(&self.inner)
    }

    pub fn revert(&mut self, serial: f64, now: f64) -> Result<()> {
        self.inner.revert(arguments::serial(serial), arguments::time(now))
    }

    #[wasm_bindgen(js_name = revertStep)]
    pub fn revert_step(&mut self, step: f64, now: f64) -> Result<()> {
        self.inner.revert_step(arguments::serial(step), arguments::time(now))
    }
}
