//! Inserting text that has line ends: where it goes, and which line each new one takes after.

use std::ops::Range;

use super::journal::LineOrigin;
use super::{State, Wanted};
use crate::error::Result;
use crate::format::{Anchor, line_around, start_of_line};
use crate::sequence::Slot;
use crate::structure::{Closeness, REACH, after_split, is_continued, without_id};
use crate::style::Style;
use crate::text::{CARRIAGE_RETURN, LINE_FEED, Text, is_line_end};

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
    /// `text` has a line end in it.
    pub(super) fn add_lines(
        &mut self,
        range: Range<usize>,
        text: &[u16],
        wanted: Option<Wanted>,
    ) -> Result<()> {
        let spot = self.spot_of(&range, text, wanted);
        let is_enter_at_start = spot == Spot::LineStart && text.len() == last_line_end(text);
        let (range, text, spot) = self.at_best_spot(range, text, spot, wanted);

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
        let above = |line: Option<Anchor>| line.map_or(LineOrigin::Added, LineOrigin::Above);
        for (index, &line_start) in starts.iter().enumerate() {
            let is_last = index + 1 == starts.len();
            let origin = match spot {
                Spot::LineStart if is_last => above(further),
                Spot::Inside | Spot::BlockStart if is_last => LineOrigin::Split,
                _ => above(below.filter(|_| index < REACH)),
            };
            let record = match wanted {
                // At the start of a line, the text that is pushed down is the block that was there.
                None if spot == Spot::LineStart && is_last => after_split(&record),
                None if line_start > start => without_id(&after_split(&record)),
                None if !is_continued(&after_split(&record)) => without_id(&record),
                Some(_) if !(is_last && spot == Spot::LineStart) => Style::default(),
                _ => record.clone(),
            };
            self.start_line(line_start, record, origin);
        }
        Ok(())
    }

    /// Whole lines give the same text at the end of one line as at the start of the next. For an editor of blocks,
    /// they go wherever that leaves the block below its marker.
    fn at_best_spot(
        &self,
        range: Range<usize>,
        text: &[u16],
        spot: Spot,
        wanted: Option<Wanted>,
    ) -> (Range<usize>, Text, Spot) {
        let (last_end, next_end) = (last_line_end(text), self.line_end_at(range.start));
        let (above, below) = (range.start.saturating_sub(last_end), range.start + next_end);
        let starts_alike = text.iter().position(|&unit| unit == LINE_FEED) == next_end.checked_sub(1);
        match spot {
            Spot::LineStart if wanted.is_some() && self.line_end_before(range.start) == last_end => {
                (above..above, rotated(text, text.len() - last_end), Spot::LineEnd)
            }
            Spot::LineEnd if starts_alike && self.gains_hard_break(below, text.len(), wanted) => {
                (below..below, rotated(text, next_end), Spot::BlockStart)
            }
            _ => (range, Text::from(text), spot),
        }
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
}

/// The length of the line end that a text must end in.
fn last_line_end(text: &[u16]) -> usize {
    1 + usize::from(text.ends_with(&[CARRIAGE_RETURN, LINE_FEED]))
}

/// With its first `count` units moved to its end.
fn rotated(text: &[u16], count: usize) -> Text {
    Text::from(&[&text[count..], &text[..count]].concat()[..])
}
