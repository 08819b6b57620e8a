//! The core's values as the plain objects that `js/` hands to users.

use std::ops::Range;
use std::rc::Rc;

use js_sys::{Array, JSON};
use serde::Serialize;
use serde_wasm_bindgen::preserve;
use wasm_bindgen::JsValue;

use crate::document::Document;
use crate::format::{Mark, Span};
use crate::id::Author;
use crate::json::object;
use crate::style::{Attribute, Style, Styles};
use crate::text::to_utf8;

pub fn recent_changes(document: &Document) -> Array {
    #[derive(Serialize)]
    struct View<'a> {
        serial: f64,
        author: &'a str,
        time: f64,
        local: bool,
    }
    let log = document.timeline().log();
    list(document.recent_changes().map(|serial| {
        let (author, local) = log.source(serial);
        View { serial: serial.0 as f64, author: author.name(), time: log.time(serial).0 as f64, local }
    }))
}

pub fn blame(stretches: &[(Range<usize>, &Author)]) -> Array {
    #[derive(Serialize)]
    struct View<'a> {
        start: usize,
        end: usize,
        author: &'a str,
    }
    list(stretches.iter().map(|(range, author)| View {
        start: range.start,
        end: range.end,
        author: author.name(),
    }))
}

pub fn marks(marks: &[Mark]) -> Array {
    #[derive(Serialize)]
    struct View<'a> {
        start: usize,
        end: usize,
        key: &'a str,
        #[serde(with = "preserve")]
        value: JsValue,
    }
    list(marks.iter().map(|Mark { range, attribute }| View {
        start: range.start,
        end: range.end,
        key: &attribute.key,
        value: parse(attribute.value.text()),
    }))
}

pub fn delta(text: &[u16], styles: &Styles) -> Array {
    #[derive(Serialize)]
    struct View {
        insert: String,
        #[serde(with = "preserve", skip_serializing_if = "JsValue::is_undefined")]
        attributes: JsValue,
    }
    list(styles.iter().map(|(range, style)| View { insert: to_utf8(&text[range]), attributes: shown(style) }))
}

pub fn span_attributes(attributes: &Style) -> JsValue {
    parse(&with_nulls(attributes))
}

/// The JSON of an object with every claim's key.
pub fn with_nulls(style: &Style) -> String {
    to_json(&mut style.claims().iter().map(|claim| &claim.attribute))
}

pub fn span(span: &Span) -> JsValue {
    #[derive(Serialize)]
    struct View {
        start: usize,
        end: usize,
        deleted: bool,
        removed: bool,
    }
    value(&View {
        start: span.range.start,
        end: span.range.end,
        deleted: span.is_deleted,
        removed: span.is_removed,
    })
}

/// Undefined for a plain style.
pub fn shown(style: &Style) -> JsValue {
    if style.is_plain() { JsValue::UNDEFINED } else { parse(&to_json(&mut style.attributes())) }
}

/// Objects go by way of JSON, in which the values are stored, and where a key such as `__proto__` is only a key.
pub fn to_json(attributes: &mut dyn Iterator<Item = &Rc<Attribute>>) -> String {
    object(&mut attributes.map(|attribute| attribute.member()))
}

fn parse(json: &str) -> JsValue {
    JSON::parse(json).unwrap_or_default()
}

pub fn value(view: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(view).unwrap_or_default()
}

pub fn list(views: impl Iterator<Item = impl Serialize>) -> Array {
    let array = Array::new();
    for view in views {
        array.push(&value(&view));
    }
    array
}
