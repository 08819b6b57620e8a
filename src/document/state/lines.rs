//! Edits of the text that add or delete lines, made so that every other line keeps its marker and its block.

use std::ops::Range;

use super::State;
use crate::content::Source;
use crate::error::Result;
use crate::format::line_around;
use crate::json::Json;
use crate::sequence::{Lane, Role, Slot};
use crate::structure::{CONTINUES, Path};
use crate::style::{Attribute, Claim, Style};
use crate::text::{CARRIAGE_RETURN, LINE_FEED, Text, Units, is_line_end};

/// From an editor that knows blocks: the record that a line is to have once the edit is done, by where it starts.
pub type Wanted<'a> = &'a dyn Fn(usize) -> Option<Style>;

/// Where some text with line ends goes.
#[derive(Clone, Copy, PartialEq)]
enum Spot {
    /// It is whole lines, and pushes the line there down.
    LineStart,
    /// It is whole lines, below the line there.
    LineEnd,
    Inside,
}

impl State {
    /// Without `wanted`, a new line takes after the one that it splits.
    pub fn replace_text(
        &mut self,
        mut range: Range<usize>,
        mut text: &[u16],
        wanted: Option<Wanted>,
    ) -> Result<()> {
        if wanted.is_none() && !self.annotations.has_records() {
            return self.replace(range, text);
        }
        let takes_line_end = !range.is_empty() && self.starts_line(range.end);
        if text.is_empty() && !range.is_empty() {
            // Whole lines can be named with the line end before them or the one after. The first is their own.
            let with_the_one_before = self.line_end_at(range.start) > 0 && self.ends_line(range.end);
            let with_the_one_after = takes_line_end && self.starts_line(range.start);
            if with_the_one_after && !(with_the_one_before && wanted.is_some()) {
                let shift = self.line_end_before(range.start).min(self.line_end_before(range.end));
                return self.delete_lines(range.start - shift..range.end - shift, range.start == 0);
            } else if with_the_one_before {
                return self.delete_lines(range, false);
            }
        } else if let (true, [rest @ .., LINE_FEED]) = (takes_line_end, text) {
            (range.end, text) = (range.end - 1, rest);
        }
        if text.contains(&LINE_FEED) {
            self.add_lines(range, text, wanted)
        } else {
            self.replace(range, text)
        }
    }

    /// `range` starts with the first line's marker, unless that line is the first of all.
    fn delete_lines(&mut self, range: Range<usize>, is_first: bool) -> Result<()> {
        self.confirm_line_ends()?;
        let (text, next_record): (Text, _) =
            (self.sequence.slice(range.clone()), self.record(range.end).clone());
        if let Some(marker) = self.line_ends.first_marker(&self.sequence).filter(|_| is_first) {
            let lanes = self.sequence.tree.run(marker).lanes.clone();
            let lane = Lane::of(self.replica, Role::Line);
            if !lanes.generation(lane).is_off() {
                self.raise_whole(marker, 1, &lanes.switched(lane), Some(&[LINE_FEED]), self.author.clone())?;
            }
        }
        let mut remaining = text.len();
        for line in text.split_inclusive(|&unit| unit == LINE_FEED) {
            remaining -= line.len();
            let feed = usize::from(line.ends_with(&[LINE_FEED]));
            self.delete(range.start..range.start + line.len() - feed, Role::LineText);
            self.delete(
                range.start..range.start + feed,
                if is_first && remaining == 0 { Role::FirstLine } else { Role::Line },
            );
        }
        if is_first {
            self.start_line(0, next_record, None);
        }
        Ok(())
    }

    /// `text` has a line end in it.
    fn add_lines(&mut self, mut range: Range<usize>, text: &[u16], wanted: Option<Wanted>) -> Result<()> {
        let (mut text, mut spot) = (Text::from(text), self.spot_of(&range, text, wanted));
        let last_end = 1 + usize::from(text.ends_with(&[CARRIAGE_RETURN, LINE_FEED]));
        let is_enter_at_start = spot == Spot::LineStart && text.len() == last_end;
        // The line that is pushed down keeps its marker if the new ones go at the end of the line above instead.
        if spot == Spot::LineStart && wanted.is_some() && self.line_end_before(range.start) == last_end {
            let (lines, line_end) = text.split_at(text.len() - last_end);
            text = Text::from(&[line_end, lines].concat()[..]);
            (range, spot) = (range.start - last_end..range.start - last_end, Spot::LineEnd);
        }

        let start = range.start;
        let record = self.record(line_around(&self.sequence, start).start).clone();
        let mut starts: Vec<_> =
            (1..=text.len()).filter(|&end| text[end - 1] == LINE_FEED).map(|end| start + end).collect();
        if spot == Spot::LineStart {
            starts.insert(0, start);
        }
        let (slot, takes_after_below) = match wanted {
            Some(wanted) if spot != Spot::Inside => {
                let (slot, takes_after_below) =
                    self.place_of(start..start + text.len(), starts[0], wanted, is_enter_at_start);
                (Some(slot), takes_after_below)
            }
            _ => (None, spot == Spot::LineStart),
        };
        self.replace_in_slot(range, &text, slot)?;

        let end = start + text.len();
        let mut below = takes_after_below.then(|| {
            self.anchor_below(if spot == Spot::LineStart { end } else { end + self.line_end_at(end) })
        });
        let pushed = starts.last().copied().filter(|_| spot == Spot::LineStart);
        for line_start in starts {
            let record = match wanted {
                None if line_start > start => after_split(&record),
                Some(_) if Some(line_start) != pushed => Style::default(),
                _ => record.clone(),
            };
            self.start_line(line_start, record, below.take());
        }
        Ok(())
    }

    fn spot_of(&self, range: &Range<usize>, text: &[u16], wanted: Option<Wanted>) -> Spot {
        let is_at_start = range.is_empty() && self.starts_line(range.start) && text.ends_with(&[LINE_FEED]);
        let is_at_end = range.is_empty() && self.ends_line(range.start) && is_line_end(text[0]);
        // An empty line could be either. Its block tells where it has gone.
        let is_at = |start| {
            wanted
                .and_then(|wanted| wanted(start))
                .is_some_and(|record| record.looks_like(self.record(range.start)))
        };
        match (is_at_start, is_at_end) {
            (true, true) if !is_at(range.start) && is_at(range.start + text.len()) => Spot::LineStart,
            (_, true) => Spot::LineEnd,
            (true, false) => Spot::LineStart,
            (false, false) => Spot::Inside,
        }
    }

    /// For whole lines that are about to be inserted at `range`, the first of which will start at `first`: their
    /// slot, and whether they take after the line below rather than the one above.
    fn place_of(
        &self,
        range: Range<usize>,
        first: usize,
        wanted: Wanted,
        is_enter_at_start: bool,
    ) -> (Slot, bool) {
        let record_at = |start: usize, now: usize| wanted(start).unwrap_or_else(|| self.record(now).clone());
        let (above, is_top) = (line_around(&self.sequence, range.start).start, first == range.start);
        let line_end = if is_top { 0 } else { self.line_end_at(range.start) };
        let (new, below) = (record_at(first, above), record_at(range.end + line_end, range.start + line_end));
        let (above, path) = (record_at(above, above), Path::of(&new));
        let closeness = |other: &Style| {
            let is_alike = new
                .claim("type")
                .is_none_or(|own| own.attribute.value.is_null() || other.shows(&own.attribute));
            (
                path.is_beside(&Path::of(other)),
                2 * path.shared_depth(&Path::of(other)) + usize::from(is_alike),
            )
        };
        let (to_above, to_below) = (closeness(&above), closeness(&below));
        if is_top {
            return (Slot::first_line(to_below.1), is_enter_at_start || to_below.1 > 1);
        }
        match is_enter_at_start || line_end > 0 && (to_below.0, to_below.1 / 2) > (to_above.0, to_above.1 / 2)
        {
            true => (Slot::line_before(to_below.1), true),
            false => (Slot::line_after(to_above.1), false),
        }
    }

    fn starts_line(&self, offset: usize) -> bool {
        offset == 0 || self.sequence.unit(offset - 1) == LINE_FEED
    }

    fn ends_line(&self, offset: usize) -> bool {
        offset == self.sequence.visible_len() || self.line_end_at(offset) > 0
    }

    /// The length of the line end that starts at `offset`, or 0.
    fn line_end_at(&self, offset: usize) -> usize {
        let text: Text = self.sequence.slice(offset..self.sequence.visible_len().min(offset + 2));
        text.iter()
            .position(|&unit| unit == LINE_FEED)
            .filter(|_| is_line_end(text[0]))
            .map_or(0, |index| index + 1)
    }

    /// The length of the line end before a line's start, which is 0 for the first line.
    fn line_end_before(&self, start: usize) -> usize {
        start.min(1) + usize::from(start > 1 && self.sequence.unit(start - 2) == CARRIAGE_RETURN)
    }
}

/// The second half of a line is a block like the first, but that of a line of code is the same block.
fn after_split(record: &Style) -> Style {
    match record.claim("type").filter(|claim| claim.attribute.value == Json::string("codeBlock")) {
        Some(claim) => record.replacing(Claim::new(claim.mark, Attribute::field(CONTINUES, Json::yes()))),
        None => record.clone(),
    }
}
