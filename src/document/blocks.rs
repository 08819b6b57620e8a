//! Blocks and embeds. Each is a record of fields on one character, which the core stores but hardly reads.

use std::ops::Range;
use std::rc::Rc;

use super::editing::apply_patch;
use super::formatting::apply_formats;
use super::{Document, Format, State};
use crate::content::Source;
use crate::error::{Result, ensure};
use crate::format::{KeyLimit, Line, lines_touched};
use crate::history::Snapshot;
use crate::moment::Time;
use crate::patch::Patch;
use crate::sequence::Records;
use crate::style::Attribute;
use crate::text::{OBJECT, Units, check_bounds};
use crate::undo::Grouping;

/// Some whole lines with all their formatting.
pub struct Lines {
    /// With offsets in the whole text.
    pub lines: Vec<Line>,
    /// From the start of the first line to the end of the last.
    pub content: Snapshot,
}

impl Lines {
    pub fn of(content: Snapshot) -> Lines {
        Lines { lines: lines_touched(&content.text, 0..content.text.len()), content }
    }
}

impl Document {
    /// The lines that `range` touches. O(log runs + their size).
    pub fn lines(&self, range: Range<usize>) -> Result<Lines> {
        check_bounds(&range, self.length())?;
        let sequence = &self.state.sequence;
        let lines = lines_touched(sequence, range);
        let Range { start, end } = lines[0].start..lines[lines.len() - 1].end;
        let (text, styles) = (sequence.slice(start..end), sequence.slice(start..end));
        Ok(Lines {
            lines,
            content: Snapshot { text, styles, records: Records(sequence).slice(start..end + 1) },
        })
    }

    /// Sets these fields on each line that `range` touches. A null value removes one.
    pub fn set_block(&mut self, range: Range<usize>, fields: &[Rc<Attribute>], time: Time) -> Result<()> {
        check_bounds(&range, self.length())?;
        let lines = lines_touched(&self.state.sequence, range);
        self.edit(time, Grouping::Alone, |state| {
            lines.iter().try_for_each(|line| state.set_record(line.start, fields, false, KeyLimit::Enforced))
        })
    }

    pub fn insert_embed(&mut self, offset: usize, fields: &[Rc<Attribute>], time: Time) -> Result<()> {
        self.state.sequence.check_range(&(offset..offset))?;
        self.edit(time, Grouping::Alone, |state| {
            state.replace(offset..offset, &[OBJECT])?;
            state.set_record(offset + 1, fields, false, KeyLimit::Enforced)
        })
    }

    /// Sets these fields of the embed at `offset`. A null value removes one.
    pub fn set_embed(&mut self, offset: usize, fields: &[Rc<Attribute>], time: Time) -> Result<()> {
        check_bounds(&(offset..offset + 1), self.length())?;
        let is_embed =
            self.state.sequence.unit(offset) == OBJECT && !self.state.record(offset + 1).is_plain();
        ensure!(is_embed, InvalidArgument, "there is no embed at offset {offset}");
        self.edit(time, Grouping::Alone, |state| {
            state.set_record(offset + 1, fields, false, KeyLimit::Enforced)
        })
    }

    /// Applies `patch` just as it is, then gives its result these marks and records, changing only what
    /// differs. The ranges of `records` are as in [`Records`].
    pub fn apply_rich(
        &mut self,
        patch: &Patch,
        formats: &[Format],
        records: &[Format],
        time: Time,
        grouping: Grouping,
    ) -> Result<()> {
        patch.check_against(&self.state.sequence)?;
        self.edit(time, grouping, |state| {
            apply_patch(state, patch, State::replace)?;
            apply_formats(state, formats, KeyLimit::Enforced)?;
            apply_records(state, records, KeyLimit::Enforced)
        })
    }
}

/// Makes each record in a range exactly the one given.
pub(super) fn apply_records(state: &mut State, records: &[Format], limit: KeyLimit) -> Result<()> {
    for Format { range, attributes, .. } in records {
        check_bounds(range, state.sequence.visible_len() + 1)?;
        let present = Records(&state.sequence).slice(range.clone());
        for (stretch, _) in present.iter().filter(|(_, record)| !record.is_plain() || !attributes.is_empty())
        {
            for index in range.start + stretch.start..range.start + stretch.end {
                state.sequence.check_range(&(index.saturating_sub(1)..index))?;
                state.set_record(index, attributes, true, limit)?;
            }
        }
    }
    Ok(())
}
