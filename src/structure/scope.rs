//! What an edit of a line's block meant: which line it was for, what it changed, and what its writer had seen.

use std::rc::Rc;

use crate::id::Id;
use crate::json::{Json, parts};
use crate::limits::MAX_KEYS;
use crate::style::Attribute;

/// What some fields were written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    /// The user changed the line's block.
    Change,
    /// The line is new, or its block is only being repeated. A change that its writer had not seen overrides it.
    Copy,
    /// The same, for a line that was added above another. The scope's extent then ends at that one's start.
    CopyOfBelow,
}

/// A scope is an annotation whose extent runs from the line's first character to its end. The fields that it speaks
/// of have the next ids. To earlier releases it is a mark that is off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scope {
    pub intent: Intent,
    pub field_count: u64,
    /// The greatest counter among what other replicas had written about the line. Anything greater was not seen.
    pub seen: u64,
    /// Whether the block is meant as it stands, even where it does not fit the line above.
    pub is_fixed: bool,
    /// For a change of path, the path before.
    pub moved_from: Option<Json>,
    /// For such a change, the line's oldest character, unless that is its first. Whatever peers insert in the line
    /// is newer than that. So the line ends at the first character that is older, even if the extent goes on.
    pub oldest: Option<Id>,
}

const KEY: &str = "\0line";

impl Scope {
    /// None if it is over the limit for a value.
    pub fn to_attribute(&self) -> Option<Rc<Attribute>> {
        let Scope { intent, field_count, seen, is_fixed, moved_from, oldest } = self;
        let mut json = format!("[{},{field_count},{seen},{}", *intent as u8, u8::from(*is_fixed));
        json.extend(moved_from.iter().map(|path| format!(",{}", path.text())));
        json.extend(oldest.iter().map(|id| format!(",\"{id}\"")));
        Some(Attribute::field(KEY, Json::parse(&(json + "]")).ok()?))
    }

    /// None for anything but what `to_attribute` gives.
    pub fn parse(attribute: &Attribute) -> Option<Rc<Scope>> {
        let mut parts = (&*attribute.key == KEY).then(|| parts(attribute.value.text()))?;
        let mut number = || parts.next()?.parse::<u64>().ok();
        let intent = *[Intent::Change, Intent::Copy, Intent::CopyOfBelow].get(number()? as usize)?;
        let (field_count, seen, is_fixed) = (number()?, number()?, number()? == 1);
        let moved_from = parts.next().and_then(|path| Json::parse(path).ok());
        let oldest = parts.next().and_then(|id| Id::parse(id.trim_matches('"')));
        let scope = Scope { intent, field_count, seen, is_fixed, moved_from, oldest };
        (*scope.to_attribute()? == *attribute && field_count <= MAX_KEYS as u64).then(|| Rc::new(scope))
    }
}
