//! Edits of the text in a document with blocks, made so that every other line keeps its marker and its block.

use std::ops::Range;

use super::State;
use super::journal::LineOrigin;
use crate::content::Source;
use crate::error::Result;
use crate::format::{Line, line_around};
use crate::sequence::{Lane, Role};
use crate::structure::Closeness;
use crate::style::Style;
use crate::text::{CARRIAGE_RETURN, LINE_FEED, Text, Units, is_line_end};

/// From an editor that knows blocks: the record that a line is to have once the edit is done, by where it starts.
pub type Wanted<'a> = &'a dyn Fn(usize) -> Option<Style>;

impl State {
    /// Without `wanted`, a new line takes after the one that it splits.
    pub fn replace_text(
        &mut self,
        mut range: Range<usize>,
        mut text: &[u16],
        wanted: Option<Wanted>,
    ) -> Result<()> {
        if !range.is_empty() && self.annotations.has_spans() && !self.is_drafting() {
            self.note_cut(&range);
        }
        if wanted.is_none() && !self.annotations.has_records() {
            return self.replace(range, text);
        }
        let takes_line_end = !range.is_empty() && self.starts_line(range.end);
        if text.is_empty() && !range.is_empty() {
            // Whole lines can be named with the line end before them or the one after. The first is their own.
            let with_the_one_before = self.line_end_at(range.start) > 0 && self.ends_line(range.end);
            // In a draft the one before may be struck already, and the writer has then gone on to the next.
            let is_struck =
                || self.sequence.tree.run(self.sequence.unit_before(range.start)).lanes.is_struck();
            let with_the_one_after =
                takes_line_end && self.starts_line(range.start) && !(self.is_drafting() && is_struck());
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
            self.delete_line_end(self.sequence.tree.id(marker), Lane::of(self.deleter(), Role::Line))?;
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

    pub(super) fn starts_line(&self, offset: usize) -> bool {
        offset == 0 || self.sequence.unit(offset - 1) == LINE_FEED
    }

    pub(super) fn ends_line(&self, offset: usize) -> bool {
        offset == self.sequence.visible_len() || self.line_end_at(offset) > 0
    }

    /// The length of the line end that starts at `offset`, or 0.
    pub(super) fn line_end_at(&self, offset: usize) -> usize {
        let text: Text = self.sequence.slice(offset..self.sequence.visible_len().min(offset + 2));
        text.iter()
            .position(|&unit| unit == LINE_FEED)
            .filter(|_| is_line_end(text[0]))
            .map_or(0, |index| index + 1)
    }

    /// The length of the line end before a line's start, which is 0 for the first line.
    pub(super) fn line_end_before(&self, start: usize) -> usize {
        start.min(1) + usize::from(start > 1 && self.sequence.unit(start - 2) == CARRIAGE_RETURN)
    }
}
