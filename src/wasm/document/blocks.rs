//! Reading blocks, and comparing them with those that an editor has.

use wasm_bindgen::prelude::*;

use super::{CoreDocument, line_views};
use crate::error::Result;
use crate::json::parts;
use crate::structure::{Path, diff_lines, identify};
use crate::text::Text;
use crate::wasm::transfer;

#[wasm_bindgen]
impl CoreDocument {
    pub fn lines(&self, start: usize, end: usize) -> Result<String> {
        line_views::to_json(&self.inner.lines(start..end)?)
    }
}

#[wasm_bindgen(js_name = diffLines)]
pub fn diff_labelled_lines(old: &str, old_labels: &[u32], new: &str, new_labels: &[u32]) -> *const usize {
    transfer::patch(&diff_lines((&Text::from(old), old_labels), (&Text::from(new), new_labels)))
}

/// `paths` is a JSON array with each line's path before an edit, and then after it. So is the result.
#[wasm_bindgen(js_name = identifyContainers)]
pub fn identify_containers(paths: &str, count: usize) -> String {
    let paths: Vec<_> = parts(paths).map(|path| Path::parse(path).unwrap_or_default()).collect();
    let ids = identify(paths.as_chunks().0, count).into_iter().map(|id| id.unwrap_or("null"));
    format!("[{}]", ids.collect::<Vec<_>>().join(","))
}
