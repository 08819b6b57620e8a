//! Applying the rules of [`structure`](crate::structure) to whatever a change has touched.

use std::ops::Range;

use super::journal::Effect;
use super::{State, characters_of};
use crate::error::{Result, verify};
use crate::format::{Anchor, Annotation, KeyLimit, Line, line_around, lines_touched};
use crate::id::Id;
use crate::sequence::{Lane, Lanes, Role};
use crate::sort::sorted;
use crate::structure::{REACH, Reason, Scopes};
use crate::style::Style;
use crate::text::LINE_FEED;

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
        while is_due {
            self.settle_line_ends(self.touched_offsets(), settling)?;
            let ranges = self.touched_lines();
            self.journal.settled = self.journal.effects.len();
            self.settle_blocks(ranges, settling)?;
            // What was written for one line may bear on a line above it.
            is_due = self.journal.effects[self.journal.settled..]
                .iter()
                .any(|effect| matches!(effect, Effect::Annotated { .. }));
        }
        self.journal.settled = self.journal.effects.len();
        Ok(())
    }

    /// For a state that an earlier release saved, and so did not settle.
    pub fn settle_all_line_ends(&mut self) -> Result<()> {
        self.settle_line_ends(self.offsets_of_runs(), Settling::Merge)?;
        self.settle(Settling::Merge)
    }

    /// Makes the overruled line ends what they look like, which an edit may then rely on.
    #[inline]
    pub fn confirm_line_ends(&mut self) -> Result<()> {
        if !self.line_ends.may_overrule() {
            return Ok(());
        }
        if self.line_ends.is_top_literal(&self.sequence) {
            self.delete_outright(self.borrowed_markers())?;
        }
        for id in self.line_ends.overruled(&self.sequence) {
            if !self.lanes_of(id).is_deleted() {
                self.start_line(0, self.record(0).clone(), None);
            }
            self.raise_line_end(id, self.lanes_of(id).confirmation(self.replica))?;
        }
        Ok(())
    }

    pub(super) fn paint_all_records(&mut self) {
        let characters = characters_of(&mut self.annotations.iter());
        for character in characters {
            // Without a limit, painting cannot fail.
            let _ = self.paint_fields_on(character, KeyLimit::Waived);
        }
        if self.annotations.has_records() {
            let _ = self.settle_blocks(vec![(0, self.sequence.visible_len())], Settling::Merge);
        }
        self.clear_journal();
    }

    pub(super) fn check_structure(&self) -> Result<()> {
        let (sequence, lines) = (&self.sequence, self.lines_in(0..self.sequence.visible_len()));
        let overruled = self.line_ends.to_overrule(sequence, &self.offsets_of_runs());
        verify(overruled == self.line_ends.overruled(sequence), "the wrong line ends are overruled")?;
        let is_merged =
            |(line, scopes): &(Line, Scopes)| *self.record(line.start) == self.merged_record(line, scopes);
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

    /// The lines that a range touches, each with its scopes.
    pub fn lines_in(&self, range: Range<usize>) -> Vec<(Line, Scopes)> {
        let mut lines = lines_touched(&self.sequence, range.clone());
        if let Some(last) = lines.last().filter(|last| last.end < range.end) {
            lines.push(self.line_after(last));
        }
        let scopes = self.lines().scopes_by_line(&lines);
        lines.into_iter().zip(scopes).collect()
    }

    fn settle_line_ends(&mut self, offsets: Vec<usize>, settling: Settling) -> Result<()> {
        while !offsets.is_empty() {
            let present = self.line_ends.overruled(&self.sequence);
            let mut wanted = self.line_ends.to_overrule(&self.sequence, &offsets);
            if settling == Settling::Merge || !present.is_empty() || wanted.is_empty() {
                let differs =
                    |id: &&Id| wanted.binary_search(id).is_ok() != present.binary_search(id).is_ok();
                let mut ids = wanted.iter().chain(&present).filter(differs);
                return ids.try_for_each(|&id| self.switch_line_end(id, Lane::OVERRULE));
            }
            if wanted
                .iter()
                .any(|&id| !self.lanes_of(id).is_deleted() || self.lanes_of(id).has(Role::FirstLine))
            {
                wanted = self.borrowed_markers();
            }
            self.delete_outright(wanted)?;
        }
        Ok(())
    }

    /// Such a marker neither returns, nor says that the first line has gone.
    fn delete_outright(&mut self, markers: Vec<Id>) -> Result<()> {
        let lane = Lane::of(self.replica, Role::Literal);
        for id in markers {
            if !self.lanes_of(id).generation(lane).is_off() {
                self.switch_line_end(id, lane)?;
            }
        }
        Ok(())
    }

    fn borrowed_markers(&self) -> Vec<Id> {
        self.line_ends.borrowed(&self.sequence).map(|place| self.sequence.tree.id(place)).collect()
    }

    /// Goes on below each range as far as its scopes reach, and for as long as lines come out different.
    fn settle_blocks(&mut self, ranges: Vec<(usize, usize)>, settling: Settling) -> Result<()> {
        let (length, mut next_start) = (self.sequence.visible_len(), 0);
        let reach = if self.annotations.has_scopes() { REACH } else { 1 };
        for (start, end) in ranges {
            let mut range = start.max(next_start)..self.end_of_lines_after(end, reach);
            while range.start <= range.end {
                let (lines, mut has_changed) = (self.lines_in(range), false);
                for (line, scopes) in &lines {
                    has_changed = self.settle_block(line, scopes, settling)?;
                }
                let (last, _) = &lines[lines.len() - 1];
                next_start = if last.end < length { self.line_after(last).start } else { length + 1 };
                range = next_start
                    ..self.end_of_lines_after(last.end, if has_changed { 2 * lines.len() } else { 0 });
            }
        }
        self.journal.unwritten.clear();
        self.paint(KeyLimit::Waived)
    }

    /// The end of the line that is `count` below the one that holds `offset`, or of the last.
    fn end_of_lines_after(&self, offset: usize, count: usize) -> usize {
        let next = |line: &Line| (line.end < self.sequence.visible_len()).then(|| self.line_after(line));
        let lines = std::iter::successors(Some(line_around(&self.sequence, offset)), next);
        lines.take(1 + count).last().map_or(offset, |line| line.end)
    }

    /// Returns whether the line has changed.
    fn settle_block(&mut self, line: &Line, scopes: &Scopes, settling: Settling) -> Result<bool> {
        let shown = self.record(line.start).clone();
        if self.journal.is_unwritten(self.sequence.tree.id(self.lines().marker(line))) {
            self.write_block(line, scopes, &shown, &[], Reason::Copy)?;
        }
        let mut merged = self.merged_record(line, scopes);
        if settling == Settling::Keep && !merged.looks_like(&shown) {
            self.write_block(line, scopes, &shown, &[], Reason::Copy)?;
            merged = self.merged_record(line, scopes);
        }
        let has_changed = merged != shown;
        self.show_record(self.sequence.unit_before(line.start), merged);
        Ok(has_changed)
    }

    /// Where text has come or gone since the last time, if that could bear on a deleted line.
    fn touched_offsets(&self) -> Vec<usize> {
        let mut offsets = Vec::new();
        for effect in
            self.journal.effects[self.journal.settled..].iter().filter(|_| self.line_ends.has_deleted_lines)
        {
            let (ids, lanes) = match effect {
                Effect::Added { run, .. } => (run.ids, [&run.lanes; 2]),
                Effect::Raised { before, lanes, .. } => (before.ids, [&before.lanes, lanes]),
                _ => continue,
            };
            offsets.extend(
                [Anchor::StartOf(ids.first), Anchor::EndOf(ids.last())]
                    .map(|anchor| anchor.offset(&self.sequence)),
            );
            offsets.extend(lanes.iter().any(|lanes| lanes.has(Role::FirstLine)).then_some(0));
        }
        offsets.dedup();
        offsets
    }

    /// The ranges whose lines may have other blocks since the last time, by start.
    fn touched_lines(&self) -> Vec<(usize, usize)> {
        let range_of =
            |start: Anchor, end: Anchor| (start.offset(&self.sequence), end.offset(&self.sequence));
        let on = |marker| range_of(Anchor::EndOf(marker), Anchor::EndOf(marker));
        let mut ranges: Vec<_> = self.journal.unwritten.iter().map(|&marker| on(marker)).collect();
        for effect in &self.journal.effects[self.journal.settled..] {
            match effect {
                Effect::Added { run, .. } | Effect::Raised { before: run, .. } => {
                    // A line end counts even if its text was freed, when it returns or was the first line's.
                    let may_count = matches!(effect, Effect::Raised { .. }) || run.lanes.has(Role::FirstLine);
                    if may_count && run.text.is_none()
                        || self.sequence.text_of(run).is_some_and(|text| text.contains(&LINE_FEED))
                    {
                        ranges.push(range_of(Anchor::StartOf(run.ids.first), Anchor::EndOf(run.ids.last())));
                    }
                }
                Effect::Annotated { id, .. } => {
                    let Some(annotation) =
                        self.annotations.get(*id).filter(|annotation| annotation.is_of_block())
                    else {
                        continue;
                    };
                    ranges.extend(annotation.character().map(on));
                    let extent = annotation.extent().or_else(|| self.annotations.scope_of(*id)?.extent());
                    ranges.extend(extent.map(|extent| range_of(extent.start, extent.start)));
                }
                Effect::RecordSet { character, .. } => ranges.push(on(*character)),
                Effect::Restyled(_) => {}
            }
        }
        // A line also depends on the one below that it takes after, and on the one that its text was pushed to.
        let mut ranges = joined(ranges);
        for index in 0..if self.annotations.has_scopes() { ranges.len() } else { 0 } {
            let whole = line_around(&self.sequence, ranges[index].0).start
                ..self.end_of_lines_after(ranges[index].1, 0);
            for (scope, extent) in self.lines().scopes_in(whole) {
                ranges.push(range_of(extent.start, extent.start));
                ranges
                    .extend(self.annotations.fields_in(scope).next().and_then(Annotation::character).map(on));
            }
        }
        joined(ranges)
    }

    fn offsets_of_runs(&self) -> Vec<usize> {
        let lengths =
            self.sequence.runs().filter(|_| self.line_ends.has_deleted_lines).map(|run| run.visible_len());
        let mut offsets: Vec<_> =
            lengths.scan(0, |offset, len| Some(std::mem::replace(offset, *offset + len))).collect();
        offsets.dedup();
        offsets
    }

    fn switch_line_end(&mut self, id: Id, lane: Lane) -> Result<()> {
        self.raise_line_end(id, self.lanes_of(id).switched(lane))
    }

    fn raise_line_end(&mut self, id: Id, lanes: Lanes) -> Result<()> {
        let place = Anchor::StartOf(id).place(&self.sequence);
        let by = self.sequence.tree.run(place).hidden_by.clone();
        self.raise_whole(place, 1, &lanes, Some(&[LINE_FEED]), by)
    }

    fn lanes_of(&self, id: Id) -> &Lanes {
        &self.sequence.tree.run(Anchor::StartOf(id).place(&self.sequence)).lanes
    }
}

/// In order, with those that overlap or are near each other made one, since each range costs a search.
fn joined(ranges: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
    const NEAR: usize = 100;
    let mut joined: Vec<(usize, usize)> = Vec::new();
    for (start, end) in sorted(ranges) {
        match joined.last_mut() {
            Some(last) if start <= last.1 + NEAR => last.1 = last.1.max(end),
            _ => joined.push((start, end)),
        }
    }
    joined
}
