//! Edits of the text that add or delete lines, made so that every other line keeps its marker and its block.

use std::ops::Range;

use super::State;
use super::journal::LineOrigin;
use crate::content::Source;
use crate::error::Result;
use crate::format::{Line, line_around, start_of_line};
use crate::json::Json;
use crate::sequence::{Role, Slot};
use crate::structure::{CONTINUES, Closeness, REACH, TYPE, is_continued};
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
    /// It ends in a hard break, in front of a block's text. That is inside the block, which keeps its marker.
    BlockStart,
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
                return self.delete_lines_above(range);
            } else if with_the_one_before {
                return self.delete_lines(range, false);
            }
        } else if let (true, [rest @ .., LINE_FEED]) = (takes_line_end, text) {
            (range.end, text) = (range.end - 1, rest);
        }
        match wanted {
            Some(wanted) if !range.is_empty() => self.replace_across_lines(range, text, wanted),
            _ => self.put_text(range, text, wanted),
        }
    }

    /// Deletes as lines those that a range covers whole at its start or its end. Changing "100" to "101" and deleting
    /// the line "20" below come as one replacement, but "20" is not being joined to "101".
    fn replace_across_lines(&mut self, mut range: Range<usize>, text: &[u16], wanted: Wanted) -> Result<()> {
        let (first, last) =
            (line_around(&self.sequence, range.start), line_around(&self.sequence, range.end));
        let (covers_first, covers_last) = (range.start == first.start, range.end == last.end);
        // Lines that are only cleared leave an empty one, which is a fine place for what a peer has typed in them.
        let is_cleared = covers_first && covers_last && text.is_empty();
        if first == last || range.start > first.end || is_cleared {
            return self.put_text(range, text, Some(wanted));
        }
        let record = wanted(first.start);
        let stays =
            |line: &Line| record.as_ref().is_none_or(|record| record.looks_like(self.record(line.start)));
        let is_nearer_last = record.as_ref().is_some_and(|record| {
            let [to_first, to_last] =
                [&first, &last].map(|line| Closeness::of(record, self.record(line.start)));
            to_last.is_closer_than(to_first)
        });
        if covers_last && (!covers_first || stays(&first)) {
            self.delete_lines(first.end..last.end, false)?;
            range.end = first.end;
        } else if covers_last && !stays(&last) && !is_nearer_last {
            // The text is none of these lines, so it goes on a line of its own above them.
            let line_end: Text = self.sequence.slice(first.end..first.end + self.line_end_at(first.end));
            let line = [text, &line_end].concat();
            self.add_lines(first.start..first.start, &line, Some(wanted))?;
            return self.delete_lines(first.start + text.len()..last.end + line.len(), false);
        } else if covers_first {
            self.delete_lines_above(first.start..last.start)?;
            range.end -= last.start - first.start;
        }
        self.put_text(range, text, Some(wanted))
    }

    fn put_text(&mut self, range: Range<usize>, text: &[u16], wanted: Option<Wanted>) -> Result<()> {
        if text.contains(&LINE_FEED) {
            self.add_lines(range, text, wanted)
        } else {
            self.replace(range, text)
        }
    }

    /// `range` runs from the start of one line to the start of a later one, which stays.
    fn delete_lines_above(&mut self, range: Range<usize>) -> Result<()> {
        let shift = self.line_end_before(range.start).min(self.line_end_before(range.end));
        self.delete_lines(range.start - shift..range.end - shift, range.start == 0)
    }

    /// `range` starts with the first line's marker, unless that line is the first of all.
    fn delete_lines(&mut self, range: Range<usize>, is_first: bool) -> Result<()> {
        self.confirm_line_ends()?;
        let (text, next_record): (Text, _) =
            (self.sequence.slice(range.clone()), self.record(range.end).clone());
        if let Some(marker) = self.structure().hidden_marker(0).filter(|_| is_first) {
            self.delete_line_end(self.sequence.tree.id(marker), Role::Line)?;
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
            self.start_line(0, next_record, LineOrigin::Added);
        }
        Ok(())
    }

    /// `text` has a line end in it.
    fn add_lines(&mut self, mut range: Range<usize>, text: &[u16], wanted: Option<Wanted>) -> Result<()> {
        let (mut text, mut spot) = (Text::from(text), self.spot_of(&range, text, wanted));
        let last_end = 1 + usize::from(text.ends_with(&[CARRIAGE_RETURN, LINE_FEED]));
        let is_enter_at_start = spot == Spot::LineStart && text.len() == last_end;
        // Whole lines give the same text at the end of one line as at the start of the next.
        let next_end = self.line_end_at(range.start);
        if spot == Spot::LineStart && wanted.is_some() && self.line_end_before(range.start) == last_end {
            // There, the line that is pushed down keeps its marker.
            text = rotated(&text, text.len() - last_end);
            (range, spot) = (range.start - last_end..range.start - last_end, Spot::LineEnd);
        } else if spot == Spot::LineEnd
            && next_end > 0
            && text.iter().position(|&unit| unit == LINE_FEED) == Some(next_end - 1)
        {
            let below = range.start + next_end;
            if self.gains_hard_break(below, text.len(), wanted) {
                text = rotated(&text, next_end);
                (range, spot) = (below..below, Spot::BlockStart);
            }
        }

        let start = range.start;
        let record = self.record(start_of_line(&self.sequence, start)).clone();
        let mut starts: Vec<_> =
            (1..=text.len()).filter(|&end| text[end - 1] == LINE_FEED).map(|end| start + end).collect();
        if spot == Spot::LineStart {
            starts.insert(0, start);
        }
        let (slot, takes_after_below) = match (wanted, spot) {
            (_, Spot::BlockStart) => (Some(Slot::ATTACHED), false),
            (Some(wanted), Spot::LineStart | Spot::LineEnd) => {
                let (slot, takes_after_below) =
                    self.slot_for_lines(start..start + text.len(), starts[0], wanted, is_enter_at_start);
                (Some(slot), takes_after_below)
            }
            _ => (None, spot == Spot::LineStart),
        };
        let to_line_below = if spot == Spot::LineStart { 0 } else { self.line_end_at(start) };
        let further = takes_after_below.then(|| self.taken_after(start + to_line_below)).flatten();
        self.replace_in_slot(range, &text, slot)?;

        let line_below = || line_around(&self.sequence, start + text.len() + to_line_below);
        let below = takes_after_below.then(|| further.unwrap_or_else(|| self.start_of(&line_below())));
        for (index, &line_start) in starts.iter().enumerate() {
            let is_last = index + 1 == starts.len();
            let is_pushed = is_last && spot == Spot::LineStart;
            let record = match wanted {
                None if line_start > start => after_split(&record),
                Some(_) if !is_pushed => Style::default(),
                _ => record.clone(),
            };
            let origin = match if is_pushed { further } else { below.filter(|_| index < REACH) } {
                Some(below) => LineOrigin::Above(below),
                None if is_last && matches!(spot, Spot::Inside | Spot::BlockStart) => LineOrigin::Split,
                None => LineOrigin::Added,
            };
            self.start_line(line_start, record, origin);
        }
        Ok(())
    }

    fn spot_of(&self, range: &Range<usize>, text: &[u16], wanted: Option<Wanted>) -> Spot {
        let is_at_start = range.is_empty() && self.starts_line(range.start) && text.ends_with(&[LINE_FEED]);
        let ends_line = range.is_empty() && self.ends_line(range.start);
        let keeps_block = |shift: usize| {
            let record = wanted.and_then(|wanted| wanted(range.start + shift));
            record.is_none_or(|record| record.looks_like(self.record(range.start)))
        };
        match (is_at_start, ends_line, is_line_end(text[0])) {
            // An empty line could have stayed or been pushed down. Its block tells which.
            (true, true, true) if !keeps_block(0) && keeps_block(text.len()) => Spot::LineStart,
            (_, true, true) => Spot::LineEnd,
            (true, true, false) if !keeps_block(text.len()) => Spot::Inside,
            (true, ..) if self.gains_hard_break(range.start, text.len(), wanted) => Spot::BlockStart,
            (true, ..) => Spot::LineStart,
            (false, ..) => Spot::Inside,
        }
    }

    /// Whether the line at `start` is to continue the one above, once `shift` units are inserted in front of it.
    fn gains_hard_break(&self, start: usize, shift: usize, wanted: Option<Wanted>) -> bool {
        let record = wanted.and_then(|wanted| wanted(start + shift));
        record.is_some_and(|record| is_continued(&record)) && !is_continued(self.record(start))
    }

    /// For whole lines that are about to be inserted at `range`, the first of which will start at `first`: their
    /// slot, and whether they take after the line below rather than the one above.
    fn slot_for_lines(
        &self,
        range: Range<usize>,
        first: usize,
        wanted: Wanted,
        is_enter_at_start: bool,
    ) -> (Slot, bool) {
        let record_at = |start: usize, now: usize| wanted(start).unwrap_or_else(|| self.record(now).clone());
        let (above, is_top) = (start_of_line(&self.sequence, range.start), first == range.start);
        let line_end = if is_top { 0 } else { self.line_end_at(range.start) };
        let (new, below) = (record_at(first, above), record_at(range.end + line_end, range.start + line_end));
        let [to_above, to_below] = [record_at(above, above), below].map(|other| Closeness::of(&new, &other));
        if is_top {
            (Slot::first_line(to_below.rank()), is_enter_at_start || to_below.shared_depth > 0)
        } else if !is_continued(&new)
            && (is_enter_at_start || line_end > 0 && to_below.is_closer_than(to_above))
        {
            (Slot::line_before(to_below.rank()), true)
        } else {
            (Slot::line_after(to_above.rank()), false)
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

/// With its first `count` units moved to its end.
fn rotated(text: &[u16], count: usize) -> Text {
    Text::from(&[&text[count..], &text[..count]].concat()[..])
}

/// The second half of a line is a block like the first, but that of a line of code is the same block.
pub(super) fn after_split(record: &Style) -> Style {
    match record.claim(TYPE).filter(|claim| claim.attribute.value == Json::string("codeBlock")) {
        Some(claim) => record.replacing(Claim::new(claim.mark, Attribute::field(CONTINUES, Json::yes()))),
        None => record.clone(),
    }
}
