//! The options of a document or a history, whose types JavaScript has checked. What is left out takes its default.

use wasm_bindgen::JsValue;

use crate::document::Options;
use crate::error::Result;
use crate::history::{LandmarkRules, Period};
use crate::id::Author;
use crate::limits::MAX_LENGTH;

pub fn read(options: JsValue) -> Result<Options> {
    let get = |name: &str| js_sys::Reflect::get(&options, &name.into()).unwrap_or_default();
    let number = |name, usual: u64| get(name).as_f64().map_or(usual, |number| number as u64);
    let size = |name, usual: usize| number(name, usual as u64) as usize;
    let usual = Options::default();
    Ok(Options {
        author: Author::new(&get("author").as_string().unwrap_or_default())?,
        period: get("period").as_f64().map(|period| Period::new(period as u64)).transpose()?,
        window: size("window", usual.window),
        undo_depth: size("undoDepth", usual.undo_depth),
        undo_group_ms: number("undoGroupMs", usual.undo_group_ms),
        max_length: size("maxLength", MAX_LENGTH).min(MAX_LENGTH),
        landmarks: LandmarkRules {
            pause_ms: number("pauseMs", usual.landmarks.pause_ms),
            deleted_units: size("deletedUnits", usual.landmarks.deleted_units),
            keep: size("keep", usual.landmarks.keep),
        },
    })
}
