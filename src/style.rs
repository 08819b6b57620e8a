//! How characters look: the outcome of the marks that cover them.

use std::ops::Range;
use std::rc::Rc;

use smallvec::SmallVec;

use crate::content::{Content, Source};
use crate::error::{Result, ensure};
use crate::id::{Id, hash};
use crate::json::Json;
use crate::limits::{MAX_KEYS, MAX_SHOWN_KEYS, check_name};
use crate::text::Text;

/// Which edges of a range take in text typed there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expand {
    pub before: bool,
    pub after: bool,
}

impl Expand {
    pub const NONE: Expand = Expand { before: false, after: false };
    pub const BEFORE: Expand = Expand { before: true, after: false };
    pub const AFTER: Expand = Expand { before: false, after: true };
    pub const BOTH: Expand = Expand { before: true, after: true };

    pub fn default_for(key: &str) -> Expand {
        if key == "link" { Expand::NONE } else { Expand::AFTER }
    }

    /// The rule for a gap cut in such a mark. It grows as the mark would have, but a gap in a mark that
    /// never grows takes the text at both its edges, or else the pieces beside it would.
    pub fn of_gap(self) -> Expand {
        if self == Expand::NONE { Expand::BOTH } else { self }
    }
}

/// A key and its value. In a mark, null takes the key off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attribute {
    pub key: Box<str>,
    pub value: Json,
    pub expand: Expand,
}

impl Attribute {
    /// With the key's default rule unless `expand` is given.
    pub fn new(key: &str, value: Json, expand: Option<Expand>) -> Result<Rc<Attribute>> {
        check_name("a key", key)?;
        Ok(Rc::new(Attribute { key: key.into(), value, expand: expand.unwrap_or(Expand::default_for(key)) }))
    }

    /// For one of the core's own keys.
    pub fn field(key: &str, value: Json) -> Rc<Attribute> {
        Rc::new(Attribute { key: key.into(), value, expand: Expand::AFTER })
    }

    /// The attribute that takes this one off.
    pub fn cleared(&self) -> Rc<Attribute> {
        Rc::new(Attribute { key: self.key.clone(), value: Json::null(), expand: self.expand })
    }

    /// As a member of a JSON object.
    pub fn member(&self) -> (&str, &Json) {
        (&self.key, &self.value)
    }

    /// The same for two that look alike.
    pub fn hash(&self) -> u64 {
        hash(&Text::from(&*self.key)).rotate_left(1) ^ hash(&Text::from(self.value.text()))
    }

    pub fn looks_like(&self, other: &Attribute) -> bool {
        self.key == other.key && self.value == other.value
    }
}

/// An attribute, and the id of the annotation that set it. Of the claims on one key, the greatest id wins.
#[derive(Debug, PartialEq, Eq)]
pub struct Claim {
    pub id: Id,
    pub attribute: Rc<Attribute>,
}

impl Claim {
    /// Shared, since every run that a mark covers holds its claim.
    pub fn new(id: Id, attribute: Rc<Attribute>) -> Rc<Claim> {
        Rc::new(Claim { id, attribute })
    }
}

/// The winning claim for each key, in key order. Cheap to copy; the default is plain text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Style(Option<Rc<Vec<Rc<Claim>>>>);

impl Style {
    /// `claims` must be in key order, with no key twice.
    pub fn new(claims: Vec<Rc<Claim>>) -> Style {
        Style((!claims.is_empty()).then(|| Rc::new(claims)))
    }

    pub fn claims(&self) -> &[Rc<Claim>] {
        self.0.as_deref().map_or(&[], Vec::as_slice)
    }

    pub fn claim(&self, key: &str) -> Option<&Claim> {
        self.position(key).ok().map(|index| &*self.claims()[index])
    }

    /// This style without its other keys.
    pub fn only(&self, key: &str) -> Style {
        Style::new(self.position(key).map_or(Vec::new(), |index| self.claims()[index..=index].to_vec()))
    }

    /// The claim that holds this very attribute, if any does.
    pub fn shared_claim(&self, attribute: &Rc<Attribute>) -> Option<Rc<Claim>> {
        let claim = &self.claims()[self.position(&attribute.key).ok()?];
        Rc::ptr_eq(&claim.attribute, attribute).then(|| claim.clone())
    }

    /// This style once `claim` has competed for its key.
    pub fn with(&self, claim: &Rc<Claim>) -> Style {
        let is_beaten =
            self.claim(&claim.attribute.key).is_some_and(|rival| rival.id.rank() >= claim.id.rank());
        if is_beaten { self.clone() } else { self.replacing(claim.clone()) }
    }

    /// This style with `claim` for its key, whatever had that before.
    pub fn replacing(&self, claim: Rc<Claim>) -> Style {
        let replaced =
            self.position(&claim.attribute.key).map_or_else(|index| index..index, |index| index..index + 1);
        Style::new([&self.claims()[..replaced.start], &[claim], &self.claims()[replaced.end..]].concat())
    }

    /// What shows, in key order.
    pub fn attributes(&self) -> impl Iterator<Item = &Rc<Attribute>> {
        self.claims().iter().map(|claim| &claim.attribute).filter(|attribute| !attribute.value.is_null())
    }

    /// Whether the attribute's key has its value here. A null value asks whether the key is off.
    pub fn shows(&self, attribute: &Attribute) -> bool {
        match self.claim(&attribute.key) {
            Some(claim) => claim.attribute.value == attribute.value,
            None => attribute.value.is_null(),
        }
    }

    /// What to set, or with null to take off, for `other` to look like this.
    pub fn changes_from(&self, other: &Style) -> Vec<Rc<Attribute>> {
        let gone = other.attributes().filter(|old| self.attributes().all(|new| new.key != old.key));
        self.attributes()
            .filter(|new| !other.shows(new))
            .cloned()
            .chain(gone.map(|old| old.cleared()))
            .collect()
    }

    pub fn is_plain(&self) -> bool {
        self.attributes().next().is_none()
    }

    /// Accepts this style in place of `before`, unless it has grown past the limits on keys.
    pub fn check_growth(&self, before: &Style) -> Result<()> {
        let count = self.claims().len();
        if count <= MAX_SHOWN_KEYS {
            return Ok(());
        }
        ensure!(
            count <= MAX_KEYS.max(before.claims().len())
                && self.attributes().count() <= MAX_SHOWN_KEYS.max(before.attributes().count()),
            LimitExceeded,
            "one character would have over {MAX_SHOWN_KEYS} keys, or {MAX_KEYS} with those taken off; \
             use spans for ranges that overlap freely"
        );
        Ok(())
    }

    /// The same for two that look alike.
    pub fn hash(&self) -> u64 {
        self.attributes().fold(0, |hash, attribute| hash ^ attribute.hash())
    }

    /// Whether the two show the same, whichever marks made them.
    pub fn looks_like(&self, other: &Style) -> bool {
        fn looks(style: &Style) -> impl Iterator<Item = (&str, &Json)> {
            style.attributes().map(|attribute| attribute.member())
        }
        self == other || looks(self).eq(looks(other))
    }

    fn position(&self, key: &str) -> std::result::Result<usize, usize> {
        self.claims().binary_search_by(|claim| (*claim.attribute.key).cmp(key))
    }
}

/// A style for every unit of some text, run-length coded. History patches it just as it patches the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Styles {
    /// Each stretch's end offset and style. Neighbours look different.
    stretches: SmallVec<[(usize, Style); 1]>,
}

impl Styles {
    pub fn uniform(len: usize, style: &Style) -> Styles {
        let mut styles = Styles::default();
        styles.push(len, style);
        styles
    }

    pub fn push(&mut self, len: usize, style: &Style) {
        let end = self.length() + len;
        match self.stretches.last_mut() {
            _ if len == 0 => {}
            Some((last_end, last)) if last.looks_like(style) => *last_end = end,
            _ => self.stretches.push((end, style.clone())),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Range<usize>, &Style)> {
        let mut start = 0;
        self.stretches.iter().map(move |(end, style)| (std::mem::replace(&mut start, *end)..*end, style))
    }

    /// The style of the unit at `offset`, which must be less than the length.
    pub fn at(&self, offset: usize) -> &Style {
        &self.stretch_from(offset).1
    }

    /// Where the stretch that holds `offset` ends, and its style.
    pub fn stretch_from(&self, offset: usize) -> &(usize, Style) {
        &self.stretches[self.stretches.partition_point(|(end, _)| *end <= offset)]
    }

    pub fn is_plain(&self) -> bool {
        self.iter().all(|(_, style)| style.is_plain())
    }

    pub fn looks_like(&self, other: &Styles) -> bool {
        self.length() == other.length()
            && self
                .iter()
                .zip(other.iter())
                .all(|(ours, theirs)| ours.0 == theirs.0 && ours.1.looks_like(theirs.1))
    }
}

impl Source<Styles> for Styles {
    fn length(&self) -> usize {
        self.stretches.last().map_or(0, |(end, _)| *end)
    }

    fn read(&self, mut range: Range<usize>, into: &mut Styles) {
        let first = self.stretches.partition_point(|(end, _)| *end <= range.start);
        for (end, style) in &self.stretches[first..] {
            if range.is_empty() {
                break;
            }
            let end = range.end.min(*end);
            into.push(end - range.start, style);
            range.start = end;
        }
    }
}

impl Content for Styles {}
