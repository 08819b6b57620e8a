//! Writing results as JSON, the form in which all but events and patches reach JavaScript.

use std::fmt::Write;
use std::ops::Range;

use js_sys::{Array, JSON};
use wasm_bindgen::JsValue;

use crate::id::Author;
use crate::json::{Json, object};
use crate::moment::{Serial, Time};
use crate::style::Style;
use crate::text::{Text, to_utf8};

/// JSON text of any length.
pub struct View(pub String);

pub trait ToView {
    /// None for a value that an object leaves out.
    fn view(&self) -> Option<View>;
}

impl View {
    pub fn object(members: &[(&str, &dyn ToView)]) -> View {
        let mut json = String::new();
        for (key, View(value)) in members.iter().filter_map(|(key, value)| Some((key, value.view()?))) {
            // Writing to memory cannot fail.
            let _ = write!(json, ",\"{key}\":{value}");
        }
        View::enclosing(json, "{", '}')
    }

    pub fn array(items: &mut dyn Iterator<Item = View>) -> View {
        let mut json = String::new();
        for View(item) in items {
            json.extend([",", &item]);
        }
        View::enclosing(json, "[", ']')
    }

    /// An object of every claim's key, even one that has been taken off.
    pub fn with_nulls(style: &Style) -> View {
        View(object(&mut style.claims().iter().map(|claim| claim.attribute.member())))
    }

    /// An object of what shows.
    pub fn shown(style: &Style) -> View {
        View(object(&mut style.attributes().map(|attribute| attribute.member())))
    }

    pub fn string(text: &str) -> View {
        View(Json::string(text).text().to_owned())
    }

    pub fn number(number: u64) -> View {
        View(number.to_string())
    }

    pub fn parse(&self) -> JsValue {
        JSON::parse(&self.0).unwrap_or_default()
    }

    /// `items` has a comma in front of each.
    fn enclosing(mut items: String, open: &str, close: char) -> View {
        items.replace_range(..items.len().min(1), open);
        items.push(close);
        View(items)
    }
}

/// Item by item, since a value that many share could make the whole too large for the wasm's memory.
pub fn list(items: &mut dyn Iterator<Item = View>) -> Array {
    let array = Array::new();
    for item in items {
        array.push(&item.parse());
    }
    array
}

macro_rules! views {
    ($($type:ty => |$value:ident| $view:expr;)*) => {$(
        impl ToView for $type {
            fn view(&self) -> Option<View> {
                let $value = self;
                $view.into()
            }
        }
    )*};
}

views! {
    View => |view| View(view.0.clone());
    bool => |flag| View(flag.to_string());
    usize => |size| View::number(*size as u64);
    Serial => |serial| View::number(serial.0);
    Time => |time| View::number(time.0);
    &str => |text| View::string(text);
    Text => |text| View::string(&to_utf8(text));
    Json => |json| View(json.text().to_owned());
    Range<usize> => |range| View::object(&[("start", &range.start), ("end", &range.end)]);
    Author => |author| author.is_named().then(|| View::string(author.name()));
    Style => |style| (!style.is_plain()).then(|| View::shown(style));
}

impl<T: ToView> ToView for Option<T> {
    fn view(&self) -> Option<View> {
        self.as_ref()?.view()
    }
}

impl<T: ToView> ToView for Vec<T> {
    fn view(&self) -> Option<View> {
        Some(View::array(&mut self.iter().filter_map(T::view)))
    }
}
