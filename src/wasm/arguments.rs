//! From what crosses the boundary to the core's types.

use std::rc::Rc;

use crate::content::Source;
use crate::document::Format;
use crate::error::{Code, Error, Result, ensure};
use crate::id::Id;
use crate::json::Json;
use crate::moment::{Serial, Time};
use crate::patch::{Patch, Side};
use crate::style::{Attribute, Expand};
use crate::text::Text;
use crate::undo::Grouping;

pub fn serial(serial: f64) -> Serial {
    Serial(serial as u64)
}
#[inline(always)]
pub fn time(time: f64) -> Time {
    Time((time as u64).min(crate::limits::MAX_NUMBER))
}

/// By its position in the enum.
#[inline]
pub fn grouping(number: u8) -> Grouping {
    match number {
        0 => Grouping::WithNeighbours,
        1 => Grouping::Alone,
        _ => Grouping::NoStep,
    }
}

/// `numbers` are the old length, then each edit's start, end and inserted length. `inserted` is all their text.
pub fn patch(numbers: &[usize], inserted: &str) -> Patch {
    let (inserted, mut taken) = (Text::from(inserted), 0);
    let mut patch = Patch::identity(numbers[0]);
    for &[start, end, len] in numbers[1..].as_chunks().0 {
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

/// Each takes four of `numbers`: start, end, 1 if it is complete, and how many of `entries` it takes.
pub fn formats(numbers: &[usize], mut entries: &[String]) -> Result<Vec<Format>> {
    let mut formats = Vec::new();
    for &[start, end, is_complete, count] in numbers.as_chunks().0 {
        let attributes = attributes(entries.split_off(..count).unwrap_or_default())?;
        formats.push(Format { range: start..end, attributes, is_complete: is_complete == 1 });
    }
    Ok(formats)
}

pub fn span_id(text: &str) -> Result<Id> {
    Id::parse(text)
        .ok_or_else(|| Error::new(Code::InvalidArgument, format_args!("\"{text}\" is not a span's id")))
}
