//! A document: making, saving, editing and undoing.

mod formatting;
mod replication;

use wasm_bindgen::prelude::*;

use super::history::export_past;
use super::{arguments, views};
use crate::document::{Document, Options, SaveOptions, Splice};
use crate::error::Result;
use crate::id::{Author, ReplicaId};
use crate::limits::MAX_LENGTH;
use crate::memory::{Past, Period, Time};
use crate::text::{Text, to_utf8};
use crate::undo::{Direction, Grouping};

#[wasm_bindgen]
pub struct CoreDocument(Document);

export_past!(CoreDocument);

#[wasm_bindgen]
pub struct CoreOptions(Options);

#[wasm_bindgen]
impl CoreOptions {
    pub fn create(
        author: &str,
        period: Option<usize>,
        window: Option<usize>,
        undo_depth: Option<usize>,
        undo_group_ms: Option<usize>,
        max_length: Option<usize>,
    ) -> Result<CoreOptions> {
        let defaults = Options::default();
        Ok(CoreOptions(Options {
            author: Author::new(author)?,
            period: period.map(|period| Period::new(period as u64)).transpose()?,
            window: window.unwrap_or(defaults.window),
            undo_depth: undo_depth.unwrap_or(defaults.undo_depth),
            undo_group_ms: undo_group_ms.map_or(defaults.undo_group_ms, |ms| ms as u64),
            max_length: max_length.unwrap_or(MAX_LENGTH).min(MAX_LENGTH),
        }))
    }
}

#[wasm_bindgen]
impl CoreDocument {
    pub fn create(initial: &str, replica: u64, options: CoreOptions) -> Result<CoreDocument> {
        Document::new(Text::from(initial), ReplicaId(replica), &options.0).map(CoreDocument)
    }

    pub fn load(bytes: &[u8], replica: u64, options: CoreOptions) -> Result<CoreDocument> {
        Document::load(bytes, ReplicaId(replica), &options.0).map(CoreDocument)
    }

    pub fn save(&self, history: bool, undo: bool, window: bool) -> Result<Vec<u8>> {
        self.0.save(SaveOptions { history, undo, window })
    }

    #[wasm_bindgen(js_name = saveUndo)]
    pub fn save_undo(&self) -> Result<Vec<u8>> {
        self.0.save_undo()
    }

    #[wasm_bindgen(js_name = loadUndo)]
    pub fn load_undo(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.load_undo(bytes)
    }

    pub fn author(&self) -> String {
        self.0.author().name().to_owned()
    }

    #[wasm_bindgen(js_name = setAuthor)]
    pub fn set_author(&mut self, name: &str) -> Result<()> {
        Author::new(name).map(|author| self.0.set_author(author))
    }

    #[wasm_bindgen(js_name = maxLength)]
    pub fn max_length(&self) -> usize {
        self.0.max_length()
    }

    #[wasm_bindgen(js_name = setMaxLength)]
    pub fn set_max_length(&mut self, max_length: usize) {
        self.0.set_max_length(max_length);
    }

    pub fn length(&self) -> usize {
        self.0.length()
    }

    pub fn slice(&self, start: usize, end: usize) -> Result<String> {
        Ok(to_utf8(&self.0.slice(start..end)?))
    }

    pub fn blame(&self) -> String {
        views::blame(&self.0.blame())
    }

    /// The patch from `serial` to the present, if the window reaches back to it.
    #[wasm_bindgen(js_name = patchSince)]
    pub fn patch_since(&self, serial: f64) -> Option<String> {
        self.0.patch_since(arguments::serial(serial)).ok().as_ref().map(views::patch)
    }

    pub fn splice(&mut self, start: usize, end: usize, text: &str, now: f64) -> Result<()> {
        self.0.splice(start..end, &Text::from(text), arguments::time(now))
    }

    /// `splice` for one unit or none, which cross the boundary with no allocation.
    #[wasm_bindgen(js_name = spliceUnit)]
    pub fn splice_unit(&mut self, start: usize, end: usize, unit: Option<u16>, now: f64) -> Result<()> {
        self.0.splice(start..end, &Text::from(unit.as_slice()).repaired(), arguments::time(now))
    }

    /// The length, the greatest length, 1 if the text may hold pairs, and the depth. Empty if edits cannot queue.
    #[wasm_bindgen(js_name = backlogTerms)]
    pub fn backlog_terms(&self) -> Vec<usize> {
        self.0.backlog_terms().map_or(vec![], |terms| {
            vec![self.0.length(), terms.max_length, terms.may_hold_pairs.into(), terms.depth]
        })
    }

    /// `splices` has four numbers for each: start, end, inserted length, and milliseconds from `epoch`.
    #[wasm_bindgen(js_name = spliceAll)]
    pub fn splice_all(&mut self, splices: &[i32], text: &[u16], buried: usize, epoch: f64) -> Result<()> {
        let epoch = arguments::time(epoch);
        let splices = splices.as_chunks().0.iter().map(|&[start, end, inserted, elapsed]| Splice {
            range: start as usize..end as usize,
            inserted: inserted as usize,
            time: Time(epoch.0.saturating_add_signed(elapsed.into())),
        });
        self.0.splice_all(splices, text, buried)
    }

    pub fn apply(&mut self, shape: &[usize], text: &str, now: f64) -> Result<()> {
        self.0.apply(&arguments::patch(shape, text), arguments::time(now))
    }

    #[wasm_bindgen(js_name = applyLate)]
    pub fn apply_late(
        &mut self,
        shape: &[usize],
        text: &str,
        base: f64,
        side: &str,
        now: f64,
    ) -> Result<String> {
        let (patch, side) = (arguments::patch(shape, text), arguments::side(side)?);
        Ok(views::patch(&self.0.apply_late(&patch, arguments::serial(base), side, arguments::time(now))?))
    }

    pub fn restore(&mut self, serial: f64, now: f64) -> Result<()> {
        self.0.restore(arguments::serial(serial), arguments::time(now))
    }

    pub fn unpin(&mut self, serial: f64) -> Result<()> {
        self.0.unpin(arguments::serial(serial))
    }

    #[wasm_bindgen(js_name = beginTransaction)]
    pub fn begin_transaction(&mut self) {
        self.0.begin_transaction();
    }

    #[wasm_bindgen(js_name = endTransaction)]
    pub fn end_transaction(&mut self, group: bool, now: f64) {
        self.0.end_transaction(
            arguments::time(now),
            if group { Grouping::WithNeighbours } else { Grouping::Alone },
        );
    }

    #[wasm_bindgen(js_name = abortTransaction)]
    pub fn abort_transaction(&mut self) {
        self.0.abort_transaction();
    }

    #[wasm_bindgen(js_name = hasUncommitted)]
    pub fn has_uncommitted(&self) -> bool {
        self.0.has_uncommitted()
    }

    pub fn undo(&mut self, now: f64) -> Result<bool> {
        self.0.step(Direction::Undo, arguments::time(now))
    }

    pub fn redo(&mut self, now: f64) -> Result<bool> {
        self.0.step(Direction::Redo, arguments::time(now))
    }

    #[wasm_bindgen(js_name = canUndo)]
    pub fn can_undo(&self) -> bool {
        self.0.can_step(Direction::Undo)
    }

    #[wasm_bindgen(js_name = canRedo)]
    pub fn can_redo(&self) -> bool {
        self.0.can_step(Direction::Redo)
    }

    #[wasm_bindgen(js_name = endUndoGroup)]
    pub fn end_undo_group(&mut self) {
        self.0.end_undo_group();
    }

    #[wasm_bindgen(js_name = recentChanges)]
    pub fn recent_changes(&self) -> String {
        views::recent_changes(self.0.recent_changes())
    }

    pub fn revert(&mut self, serial: f64, now: f64) -> Result<()> {
        self.0.revert(arguments::serial(serial), arguments::time(now))
    }
}
