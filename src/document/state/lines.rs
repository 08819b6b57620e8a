//! Blocks and embeds: setting their fields, and keeping them right when an editor sends only text.

use std::ops::Range;
use std::rc::Rc;

use super::State;
use crate::error::Result;
use crate::format::{Body, KeyLimit, line_around};
use crate::json::Json;
use crate::style::{Attribute, Style};
use crate::text::{CARRIAGE_RETURN, LINE_FEED, Units};

impl State {
    /// `replace`, for an editor that knows no blocks. Deleting whole lines leaves the next line its block,
    /// and a new line takes after the one that it splits.
    pub fn replace_text(&mut self, mut range: Range<usize>, mut text: &[u16]) -> Result<()> {
        if !self.annotations.has_records() {
            return self.replace(range, text);
        }
        let follows = |offset: usize, unit| offset > 0 && self.sequence.unit(offset - 1) == unit;
        // The line end that the range ends with holds the next line's block, so that one must stay.
        if !range.is_empty() && follows(range.end, LINE_FEED) {
            if let [rest @ .., LINE_FEED] = text {
                (range.end, text) = (range.end - 1, rest);
            } else if text.is_empty() && follows(range.start, LINE_FEED) {
                let is_crlf =
                    follows(range.start - 1, CARRIAGE_RETURN) && follows(range.end - 1, CARRIAGE_RETURN);
                let line_end = 1 + usize::from(is_crlf);
                range = range.start - line_end..range.end - line_end;
            } else if text.is_empty() && range.start == 0 {
                self.set_record(0, &fields_of(self.record(range.end)), true, KeyLimit::Waived)?;
            }
        }
        let start = range.start;
        self.replace(range, text)?;
        if text.contains(&LINE_FEED) {
            let fields = fields_after_split(self.record(line_around(&self.sequence, start).start))?;
            for (index, _) in text.iter().enumerate().filter(|(_, unit)| **unit == LINE_FEED) {
                self.set_record(start + index + 1, &fields, false, KeyLimit::Waived)?;
            }
        }
        Ok(())
    }

    /// `index` is as in [`Records`](crate::sequence::Records).
    pub fn record(&self, index: usize) -> &Style {
        &self.sequence.tree.run(self.sequence.unit_before(index)).record
    }

    /// Sets those of the fields that differ, where null removes one. If they are complete, all others go.
    pub fn set_record(
        &mut self,
        index: usize,
        fields: &[Rc<Attribute>],
        is_complete: bool,
        limit: KeyLimit,
    ) -> Result<()> {
        let (character, present) =
            (self.sequence.tree.id(self.sequence.unit_before(index)), self.record(index).clone());
        let is_named = |old: &Attribute| fields.iter().any(|field| field.key == old.key);
        let stale = present.attributes().filter(|old| is_complete && !is_named(old)).map(|old| old.cleared());
        for attribute in fields.iter().filter(|field| !present.shows(field)).cloned().chain(stale) {
            self.add_annotation(Body::Field { character, attribute })?;
        }
        self.paint(limit)
    }
}

fn fields_of(record: &Style) -> Vec<Rc<Attribute>> {
    record.attributes().cloned().collect()
}

/// The second half of a line is a block like the first, but that of a line of code is the same block.
fn fields_after_split(record: &Style) -> Result<Vec<Rc<Attribute>>> {
    let mut fields = fields_of(record);
    if record.claim("type").is_some_and(|claim| claim.attribute.value.text() == "\"codeBlock\"") {
        fields.retain(|field| &*field.key != "continues");
        fields.push(Attribute::new("continues", Json::parse("true")?, None)?);
    }
    Ok(fields)
}
