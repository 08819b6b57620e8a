//! The patch algebra. Patches live in JavaScript as plain data, so that they need no freeing.

use wasm_bindgen::prelude::*;

use super::{arguments, views};
use crate::error::Result;
use crate::patch::Patch;
use crate::text::{Text, check_bounds};

#[wasm_bindgen(js_name = diffTexts)]
pub fn diff_texts(old: &str, new: &str) -> String {
    views::patch(&Patch::diff(&Text::from(old), &Text::from(new)))
}

#[wasm_bindgen(js_name = composePatches)]
pub fn compose_patches(shape: &[usize], text: &str, next_shape: &[usize], next_text: &str) -> Result<String> {
    let (first, next) = (arguments::patch(shape, text), arguments::patch(next_shape, next_text));
    next.check_old_len(first.new_len())?;
    let composed = first.compose(&next);
    composed.check_insertions()?;
    Ok(views::patch(&composed))
}

#[wasm_bindgen(js_name = transformPatch)]
pub fn transform_patch(
    shape: &[usize],
    text: &str,
    over_shape: &[usize],
    over_text: &str,
    side: &str,
) -> Result<String> {
    let (patch, over) = (arguments::patch(shape, text), arguments::patch(over_shape, over_text));
    patch.check_old_len(over.old_len())?;
    Ok(views::patch(&patch.transform(&over, arguments::side(side)?)))
}

#[wasm_bindgen(js_name = invertPatch)]
pub fn invert_patch(shape: &[usize], text: &str, old: &str) -> Result<String> {
    let (patch, old) = (arguments::patch(shape, text), Text::from(old));
    patch.check_against(&old)?;
    Ok(views::patch(&patch.invert(&old)))
}

#[wasm_bindgen(js_name = mapOffset)]
pub fn map_offset(shape: &[usize], text: &str, offset: usize, side: &str) -> Result<usize> {
    let patch = arguments::patch(shape, text);
    check_bounds(&(offset..offset), patch.old_len())?;
    Ok(patch.map_offset(offset, arguments::side(side)?))
}
