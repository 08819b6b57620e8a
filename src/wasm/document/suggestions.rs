//! A document's suggestions.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::CoreDocument;
use crate::document::{Suggesting, Suggestion};
use crate::error::Result;
use crate::format::{Proposal, Target};
use crate::id::SuggestionId;
use crate::json::object;
use crate::wasm::view::{View, list};
use crate::wasm::{arguments, transfer};

#[wasm_bindgen]
impl CoreDocument {
    #[wasm_bindgen(js_name = beginSuggestion)]
    pub fn begin_suggestion(&mut self) -> Result<()> {
        self.inner.begin_suggestion()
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
        let details = arguments::attributes(&details).inspect_err(|_| self.inner.abort_transaction())?;
        let id = name.as_deref().map_or(SuggestionId::new(random), SuggestionId::named);
        let how = Suggesting { id, is_chosen: name.is_some(), is_interactive, details };
        let (id, struck) =
            self.inner.end_suggestion(&how, arguments::time(now), arguments::grouping(grouping))?;
        self.struck = Some(struck);
        Ok(name.unwrap_or_else(|| id.span().to_string()))
    }

    /// The patch that put the deleted text back at the last `endSuggestion`. It is given once.
    #[wasm_bindgen(js_name = takeStruck)]
    pub fn take_struck(&mut self) -> *const usize {
        self.struck.take().map_or(std::ptr::null(), |patch| transfer::patch(&patch))
    }

    pub fn suggestions(&self, start: usize, end: usize) -> Result<Array> {
        let suggestions = self.inner.suggestions(start..end)?;
        Ok(list(&mut suggestions.iter().map(|Suggestion { id, inserted, deleted, proposals, rivals }| {
            View::object(&[
                ("name", &self.name(*id)),
                ("span", &id.span().to_string().as_str()),
                ("rivals", &View::array(&mut rivals.iter().map(|&rival| self.name(rival)))),
                ("inserted", inserted),
                ("deleted", deleted),
                ("proposals", &View::array(&mut proposals.iter().map(proposal))),
            ])
        })))
    }

    #[wasm_bindgen(js_name = hasSuggestions)]
    pub fn has_suggestions(&self) -> bool {
        self.inner.has_suggestions()
    }

    /// Returns the names of the rivals that were rejected.
    pub fn decide(&mut self, names: Vec<String>, is_accepted: bool, now: f64) -> Result<Array> {
        let beaten = self.inner.decide(&names, is_accepted, arguments::time(now))?;
        Ok(list(&mut beaten.into_iter().map(|id| self.name(id))))
    }

    pub fn sign(&mut self, id: &str, now: f64) -> Result<()> {
        self.inner.sign(arguments::span_id(id)?, arguments::time(now))
    }
}

impl CoreDocument {
    fn name(&self, id: SuggestionId) -> View {
        View::string(&self.inner.suggestion_name(id))
    }
}

fn proposal(proposal: &Proposal) -> View {
    let Proposal { range, target, attribute, .. } = proposal;
    let fields = if *target == Target::Text { vec![attribute.clone()] } else { proposal.fields() };
    let values = View(object(&mut fields.iter().map(|field| field.member())));
    View::object(&[
        ("start", &range.start),
        ("end", &range.end),
        ("target", &(*target as usize)),
        ("values", &values),
    ])
}
