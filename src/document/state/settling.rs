//! Applying the rules of [`structure`](crate::structure) to whatever a change has touched.

use std::ops::Range;
use std::slice;

use super::journal::Effect;
use super::{State, characters_of};
use crate::error::{Result, verify};
use crate::format::{
    Anchor, Annotation, Extent, KeyLimit, line_after, line_around, lines_across, start_of_line,
};
use crate::ranges::joined;
use crate::structure::{Intent, Merged, REACH, ScopedLine};
use crate::style::Style;
use crate::text::LINE_FEED;

/// Ranges that are this near each other are settled as one, since each costs a search for its scopes.
const NEAR: usize = 100;
/// An edit settles in two or three rounds. Should a peer's data ever prevent that, the rules decide, which ends it.
const MOST_ROUNDS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Settling {
    /// For a peer's change or an undo: the rules decide.
    Merge,
    /// For an edit, which does what was asked and no more. Where the rules would alter that, more is written.
    Keep,
}

impl State {
    /// Whether lines are more than text here.
    #[inline]
    pub fn has_structure(&self) -> bool {
        self.annotations.has_records() || self.line_ends.has_deleted_lines
    }

    #[inline]
    pub fn settle(&mut self, settling: Settling) -> Result<()> {
        let mut is_due = self.has_structure() || !self.journal.unwritten.is_empty();
        let mut rounds = 0;
        while is_due {
            rounds += 1;
            debug_assert!(rounds <= MOST_ROUNDS, "an edit's blocks do not settle");
            let settling = if rounds <= MOST_ROUNDS { settling } else { Settling::Merge };
            let offsets = self.touched_offsets();
            self.settle_line_ends(&offsets, settling)?;
            // A hidden line end is the first line's marker only while no text precedes it.
            let ranges = self.touched_lines(self.line_ends.may_overrule() && offsets.contains(&0));
            self.journal.settled = self.journal.effects.len();
            if !ranges.is_empty() {
                self.settle_blocks(&ranges, settling)?;
            }
            // What was written for one line may bear on a line above it.
            is_due = self.journal.unsettled().iter().any(|effect| matches!(effect, Effect::Annotated { .. }));
        }
        self.journal.settled = self.journal.effects.len();
        Ok(())
    }

    pub(super) fn paint_all_records(&mut self) {
        let characters = characters_of(&mut self.annotations.iter());
        // Without a limit, painting cannot fail.
        for character in characters {
            let _ = self.paint_fields_on(character, KeyLimit::Waived);
        }
        if self.annotations.has_records() {
            let _ = self.settle_blocks(slice::from_ref(&(0..self.sequence.visible_len())), Settling::Merge);
        }
        self.clear_journal();
    }

    pub(super) fn check_records(&self) -> Result<()> {
        let (sequence, lines) = (&self.sequence, self.lines_in(0..self.sequence.visible_len()));
        let is_merged = |line: &ScopedLine| *self.record(line.range.start) == self.structure().record(line);
        verify(lines.iter().all(is_merged), "a line's block is not what its fields make it")?;
        let mut others = sequence
            .runs()
            .filter(|run| sequence.text_of(run).is_some_and(|text| !text.contains(&LINE_FEED)));
        let has_its_fields = others.all(|run| {
            let mut annotated =
                self.annotations.referring_to(run.ids).map(|(id, _)| id).chain([run.ids.first]);
            annotated.all(|id| self.annotations.fields_on(id) == run.record)
                && (run.ids.len == 1 || run.record == Style::default())
        });
        verify(has_its_fields, "an embed is not what its fields make it")
    }

    pub fn lines_in(&self, range: Range<usize>) -> Vec<ScopedLine> {
        self.structure().with_scopes(lines_across(&self.sequence, range))
    }

    /// Goes on below each range as far as its scopes reach, and for as long as lines come out different.
    fn settle_blocks(&mut self, ranges: &[Range<usize>], settling: Settling) -> Result<()> {
        let (reach, mut next_start) = (if self.annotations.has_scopes() { REACH } else { 1 }, 0);
        for &Range { start, end } in ranges {
            let mut range = start.max(next_start)..self.end_of_lines_after(end, reach);
            while range.start <= range.end {
                let (lines, mut has_changed) = (self.lines_in(range), false);
                for line in &lines {
                    has_changed = self.settle_block(line, settling)?;
                }
                let last = &lines[lines.len() - 1].range;
                next_start = line_after(&self.sequence, last).map_or(usize::MAX, |next| next.start);
                // Twice as many each time, since each batch starts with a search for its scopes.
                let count = if has_changed { 2 * lines.len() } else { 0 };
                range = next_start..self.end_of_lines_after(last.end, count);
            }
        }
        self.journal.unwritten.clear();
        self.paint(KeyLimit::Waived)
    }

    /// The end of the line that is `count` below the one that holds `offset`, or of the last.
    fn end_of_lines_after(&self, offset: usize, count: usize) -> usize {
        let first = line_around(&self.sequence, offset);
        let lines = std::iter::successors(Some(first), |line| line_after(&self.sequence, line));
        lines.take(1 + count).last().map_or(offset, |line| line.end)
    }

    /// Returns whether the line has changed.
    fn settle_block(&mut self, line: &ScopedLine, settling: Settling) -> Result<bool> {
        let shown = self.record(line.range.start).clone();
        if self.journal.is_unwritten(self.marker_of(line)) {
            self.write_block(line, &shown, &[], Intent::Copy)?;
        }
        let Merged { unfitted, mut fitted } = self.structure().merge(line);
        // A line is not fitted to one that an earlier release has written. So its own fields must say all that it shows.
        if settling == Settling::Keep && !(fitted.looks_like(&shown) && unfitted.looks_like(&shown)) {
            self.write_block(line, &shown, &[], Intent::Copy)?;
            fitted = self.structure().record(line);
        }
        let has_changed = fitted != shown;
        self.show_record(self.sequence.unit_before(line.range.start), fitted);
        Ok(has_changed)
    }

    /// The ranges whose lines may have other blocks since the last time, by start. `has_first` adds the first line.
    fn touched_lines(&self, has_first: bool) -> Vec<Range<usize>> {
        let (sequence, annotations) = (&self.sequence, &self.annotations);
        let at = |anchor: Anchor| {
            let offset = anchor.offset(sequence);
            offset..offset
        };
        let after = |marker| at(Anchor::EndOf(marker));
        let mut ranges: Vec<_> = self.journal.unwritten.iter().map(|&marker| after(marker)).collect();
        ranges.extend(has_first.then_some(0..0));
        let mut characters = Vec::new();
        for effect in self.journal.unsettled() {
            match effect {
                Effect::Added { run, .. } => {
                    let has_line_feed = sequence.text_of(run).is_some_and(|text| text.contains(&LINE_FEED));
                    if has_line_feed || run.lanes.is_of_line_end() {
                        ranges.push(Extent::around(run.ids).range(sequence));
                    }
                }
                // Text that was freed may have been a line end.
                Effect::Raised { before, lanes, .. } => {
                    let is_line = [&before.lanes, lanes].iter().any(|lanes| lanes.bears_on_lines());
                    if is_line || sequence.text_of(before).is_none_or(|text| text.contains(&LINE_FEED)) {
                        ranges.push(Extent::around(before.ids).range(sequence));
                        characters.push(before.ids);
                    }
                }
                Effect::Annotated { id, .. } => {
                    let Some(annotation) = annotations.get(*id).filter(|each| each.is_of_block()) else {
                        continue;
                    };
                    // A scope and its fields may arrive apart.
                    let field = annotations.fields_in(annotation).next().unwrap_or(annotation);
                    ranges.extend(field.character().map(after));
                    let extent = annotation.extent().or_else(|| annotations.scope_of(*id)?.extent());
                    ranges.extend(extent.map(|extent| at(extent.start)));
                }
                Effect::RecordSet { character, .. } => ranges.push(after(*character)),
                Effect::Restyled(_) => {}
            }
        }
        if ranges.is_empty() {
            return ranges;
        }
        // A line also depends on the one below that it takes after, and on the one that its text was pushed to.
        let mut ranges = joined(ranges, NEAR);
        for range in ranges.iter().filter(|_| annotations.has_scopes()) {
            let whole = start_of_line(sequence, range.start)..line_around(sequence, range.end).end;
            characters.append(&mut self.structure().ids_in(whole));
        }
        for scope in characters
            .into_iter()
            .flat_map(|ids| annotations.scopes_on(ids).chain(annotations.followers_of(ids)))
        {
            ranges.extend(scope.extent().map(|extent| at(extent.start)));
            ranges.extend(annotations.fields_in(scope).next().and_then(Annotation::character).map(after));
        }
        joined(ranges, NEAR)
    }
}
