//! The options of a document or a history. What is left out takes its default.

use serde::Deserialize;
use wasm_bindgen::JsValue;

use crate::document::Options;
use crate::error::{Code, Error, Result};
use crate::history::{LandmarkRules, Period};
use crate::id::Author;
use crate::limits::MAX_LENGTH;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Given {
    author: Option<String>,
    period: Option<u32>,
    window: Option<u32>,
    undo_depth: Option<u32>,
    undo_group_ms: Option<u32>,
    max_length: Option<u32>,
    pause_ms: Option<f64>,
    deleted_units: Option<u32>,
    keep: Option<u32>,
}

pub fn read(options: JsValue) -> Result<Options> {
    let given: Given = serde_wasm_bindgen::from_value(options)
        .map_err(|_| Error::new(Code::InvalidArgument, format_args!("an option is of the wrong type")))?;
    let (usual, size) = (Options::default(), |number: u32| number as usize);
    Ok(Options {
        author: Author::new(&given.author.unwrap_or_default())?,
        period: given.period.map(|period| Period::new(period.into())).transpose()?,
        window: given.window.map_or(usual.window, size),
        undo_depth: given.undo_depth.map_or(usual.undo_depth, size),
        undo_group_ms: given.undo_group_ms.map_or(usual.undo_group_ms, u64::from),
        max_length: given.max_length.map_or(MAX_LENGTH, size).min(MAX_LENGTH),
        landmarks: LandmarkRules {
            pause_ms: given.pause_ms.map_or(usual.landmarks.pause_ms, |ms| ms as u64),
            deleted_units: given.deleted_units.map_or(usual.landmarks.deleted_units, size),
            keep: given.keep.map_or(usual.landmarks.keep, size),
        },
    })
}
