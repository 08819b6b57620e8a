//! From what crosses the boundary to the core's types.

use std::rc::Rc;

use crate::content::Source;
use crate::error::{Code, Error, Result, ensure};
use crate::id::Id;
use crate::json::Json;
use crate::memory::{Serial, Time};
use crate::patch::{Patch, Side};
use crate::style::{Attribute, Expand};
use crate::text::Text;

pub fn serial(serial: f64) -> Serial {
    Serial(serial as u64)
}

pub fn time(time: f64) -> Time {
    Time((time as u64).min(crate::limits::MAX_NUMBER))
}

/// `shape` is the old length, then each edit's start, end and inserted length. `inserted` is all their text.
pub fn patch(shape: &[usize], inserted: &str) -> Patch {
    let (inserted, mut taken) = (Text::from(inserted), 0);
    let mut patch = Patch::identity(shape[0]);
    for &[start, end, len] in shape[1..].as_chunks().0 {
        patch.push(start..end, inserted.slice(taken..taken + len));
        taken += len;
    }
    patch
}

pub fn side(name: &str) -> Result<Side> {
    ensure!(
        matches!(name, "before" | "after"),
        InvalidArgument,
        "side must be \"before\" or \"after\", not \"{name}\""
    );
    Ok(if name == "before" { Side::Before } else { Side::After })
}

pub fn expand(name: &str) -> Result<Expand> {
    match name {
        "none" => Ok(Expand::NONE),
        "before" => Ok(Expand::BEFORE),
        "after" => Ok(Expand::AFTER),
        "both" => Ok(Expand::BOTH),
        _ => Err(Error::new(
            Code::InvalidArgument,
            format_args!("expand must be \"after\", \"before\", \"both\" or \"none\", not \"{name}\""),
        )),
    }
}

/// `entries` alternates keys and the JSON of their values.
pub fn attributes(entries: &[String]) -> Result<Vec<Rc<Attribute>>> {
    entries.as_chunks().0.iter().map(|[key, value]| Attribute::new(key, Json::parse(value)?, None)).collect()
}

pub fn span_id(text: &str) -> Result<Id> {
    Id::parse(text)
        .ok_or_else(|| Error::new(Code::InvalidArgument, format_args!("\"{text}\" is not a span's id")))
}
