//! Blocks and embeds. Each is a record of fields on one character.

use std::ops::Range;

use super::state::with_fields;
use super::{Document, Format, State};
use crate::content::Source;
use crate::error::Result;
use crate::format::{KeyLimit, Line, lines_across, split_lines};
use crate::history::Snapshot;
use crate::sequence::Records;
use crate::style::Style;
use crate::text::{Units, check_bounds};

/// Some whole lines with all their formatting.
pub struct Lines {
    /// With offsets in the whole text.
    pub lines: Vec<Line>,
    /// From the start of the first line to the end of the last.
    pub content: Snapshot,
}

impl Lines {
    pub fn of(content: Snapshot) -> Lines {
        Lines { lines: split_lines(&content.text, 0), content }
    }
}

impl Document {
    /// The lines that `range` touches. One that only starts where the range ends counts if it is empty, since
    /// nothing else could touch it, or if the range is. O(log runs + their size).
    pub fn lines(&self, range: Range<usize>) -> Result<Lines> {
        check_bounds(&range, self.length())?;
        let sequence = &self.state.sequence;
        let mut lines = lines_across(sequence, range.clone());
        lines.pop_if(|line| line.start == range.end && line.start < line.end && !range.is_empty());
        let Range { start, end } = lines[0].start..lines[lines.len() - 1].end;
        let (text, styles) = (sequence.slice(start..end), sequence.slice(start..end));
        Ok(Lines {
            lines,
            content: Snapshot { text, styles, records: Records(sequence).slice(start..end + 1) },
        })
    }
}

/// Sets the fields given on each record in a range. If they are complete, all others go.
pub(super) fn apply_records(state: &mut State, records: &[Format], limit: KeyLimit) -> Result<()> {
    let Some((first, last)) = records.first().zip(records.last()) else { return Ok(()) };
    records.iter().try_for_each(|record| check_bounds(&record.range, state.sequence.visible_len() + 1))?;
    let lines = state.lines_in(first.range.start.min(last.range.end - 1)..last.range.end - 1);
    for Format { range, attributes, is_complete } in records {
        let present = Records(&state.sequence).slice(range.clone());
        for (stretch, present) in
            present.iter().filter(|(_, record)| !record.is_plain() || !attributes.is_empty())
        {
            let wanted =
                with_fields(&if *is_complete { Style::default() } else { present.clone() }, attributes);
            limit.check(present, &wanted)?;
            for index in range.start + stretch.start..range.start + stretch.end {
                state.sequence.check_range(&(index.saturating_sub(1)..index))?;
                match lines.binary_search_by_key(&index, |line| line.range.start) {
                    Ok(found) => state.set_block(&lines[found], &wanted, attributes)?,
                    Err(_) => state.set_embed(index, &wanted, attributes)?,
                }
            }
        }
    }
    state.paint(limit)
}
