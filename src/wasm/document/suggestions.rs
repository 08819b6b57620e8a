//! A document's suggestions.

use std::fmt::Write;

use wasm_bindgen::prelude::*;

use super::CoreDocument;
use crate::document::{Suggesting, Suggestion};
use crate::error::Result;
use crate::format::Target;
use crate::id::SuggestionId;
use crate::json::{Json, object};
use crate::wasm::{arguments, transfer};

#[wasm_bindgen]
impl CoreDocument {
    #[wasm_bindgen(js_name = beginSuggestion)]
    pub fn begin_suggestion(&mut self) -> Result<()> {
        self.0.begin_suggestion()
    }

    /// Returns the suggestion's name. `details` are as for `arguments::attributes`, and `random` names a new one.
    #[wasm_bindgen(js_name = endSuggestion)]
    pub fn end_suggestion(
        &mut self,
        name: Option<String>,
        random: u64,
        details: Vec<String>,
        is_interactive: bool,
        grouping: u8,
        now: f64,
    ) -> Result<String> {
        let details = arguments::attributes(&details).inspect_err(|_| self.0.abort_transaction())?;
        let id = name.as_deref().map_or(SuggestionId::new(random), SuggestionId::named);
        let how = Suggesting { id, is_chosen: name.is_some(), is_interactive, details };
        let (id, struck) =
            self.0.end_suggestion(&how, arguments::time(now), arguments::grouping(grouping))?;
        self.2 = Some(struck);
        Ok(name.unwrap_or_else(|| id.span().to_string()))
    }

    /// The patch that put the deleted text back at the last `endSuggestion`. It is given once.
    #[wasm_bindgen(js_name = takeStruck)]
    pub fn take_struck(&mut self) -> *const f64 {
        self.2.take().map_or(std::ptr::null(), |patch| transfer::patch(&patch))
    }

    /// As JSON. Each is `[name, span, rivals, inserted, deleted, proposals]`. The ranges are `[start, end]`, and a
    /// proposal is `[start, end, target, values]`.
    pub fn suggestions(&self, start: usize, end: usize) -> Result<String> {
        let suggestions = self.0.suggestions(start..end)?;
        Ok(list(&mut suggestions.iter().map(|Suggestion { id, inserted, deleted, proposals, rivals }| {
            let [inserted, deleted] = [inserted, deleted].map(|ranges| {
                list(&mut ranges.iter().map(|range| format!("[{},{}]", range.start, range.end)))
            });
            let proposals = list(&mut proposals.iter().map(|proposal| {
                let fields = if proposal.target == Target::Text {
                    vec![proposal.attribute.clone()]
                } else {
                    proposal.fields()
                };
                let (range, values) =
                    (&proposal.range, object(&mut fields.iter().map(|field| field.member())));
                format!("[{},{},{},{values}]", range.start, range.end, proposal.target as usize)
            }));
            format!(
                "[{},\"{}\",{},{inserted},{deleted},{proposals}]",
                self.name(*id),
                id.span(),
                self.names(rivals)
            )
        })))
    }

    #[wasm_bindgen(js_name = hasSuggestions)]
    pub fn has_suggestions(&self) -> bool {
        self.0.has_suggestions()
    }

    /// Returns the names of the rivals that were rejected, as JSON.
    pub fn decide(&mut self, names: Vec<String>, is_accepted: bool, now: f64) -> Result<String> {
        let beaten = self.0.decide(&names, is_accepted, arguments::time(now))?;
        Ok(self.names(&beaten))
    }

    pub fn sign(&mut self, id: &str, now: f64) -> Result<()> {
        self.0.sign(arguments::span_id(id)?, arguments::time(now))
    }
}

impl CoreDocument {
    fn name(&self, id: SuggestionId) -> String {
        Json::string(&self.0.suggestion_name(id)).text().to_owned()
    }

    fn names(&self, ids: &[SuggestionId]) -> String {
        list(&mut ids.iter().map(|&id| self.name(id)))
    }
}

fn list(items: &mut dyn Iterator<Item = String>) -> String {
    let mut json = String::from("[");
    for (index, item) in items.enumerate() {
        // Writing to memory cannot fail.
        let _ = write!(json, "{}{item}", if index > 0 { "," } else { "" });
    }
    json + "]"
}
