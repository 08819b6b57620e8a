//! The patch algebra. Patches live in JavaScript as plain data, so that they need no freeing.

use wasm_bindgen::prelude::*;

use super::{arguments, transfer};
use crate::error::Result;
use crate::patch::Patch;
use crate::text::Text;

#[wasm_bindgen(js_name = diffTexts)]
pub fn diff_texts(old: &str, new: &str) -> *const usize {
    transfer::patch(&Patch::diff(&Text::from(old), &Text::from(new)))
}

#[wasm_bindgen(js_name = composePatches)]
pub fn compose_patches(
    numbers: &[usize],
    text: &str,
    next_numbers: &[usize],
    next_text: &str,
) -> Result<*const usize> {
    let (first, next) = (arguments::patch(numbers, text), arguments::patch(next_numbers, next_text));
    next.check_old_len(first.new_len())?;
    let composed = first.compose(&next);
    composed.check_insertions()?;
    Ok(transfer::patch(&composed))
}

#[wasm_bindgen(js_name = transformPatch)]
pub fn transform_patch(
    numbers: &[usize],
    text: &str,
    over_numbers: &[usize],
    over_text: &str,
    side: &str,
) -> Result<*const usize> {
    let (patch, over) = (arguments::patch(numbers, text), arguments::patch(over_numbers, over_text));
    patch.check_old_len(over.old_len())?;
    Ok(transfer::patch(&patch.transform(&over, arguments::side(side)?)))
}

#[wasm_bindgen(js_name = invertPatch)]
pub fn invert_patch(numbers: &[usize], text: &str, old: &str) -> Result<*const usize> {
    let (patch, old) = (arguments::patch(numbers, text), Text::from(old));
    patch.check_against(&old)?;
    Ok(transfer::patch(&patch.invert(&old)))
}
