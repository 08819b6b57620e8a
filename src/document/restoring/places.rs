//! The place of a passage where a comparison does not show it: in a table's row, or in a line that has been moved.

use std::ops::Range;

use super::alignment::{Alignment, line_start};
use crate::format::{Line, split_lines};
use crate::history::Snapshot;
use crate::patch::Hunk;
use crate::structure::Path;
use crate::text::LINE_FEED;

/// How much text on each side of a passage is looked for, and how much the two sides must have together.
const CONTEXT: usize = 20;
const LEAST_CONTEXT: usize = 12;

/// A line of a table.
pub struct CellLine<'a> {
    line: Line,
    /// The ids of its table and its row.
    row: [&'a str; 2],
    cell: &'a str,
}

pub fn cell_lines(snapshot: &Snapshot) -> Vec<CellLine<'_>> {
    let in_cell = |line: Line| {
        let [table, row, cell] = Path::of(snapshot.records.at(line.start)).cell()?;
        Some(CellLine { line, row: [table, row], cell })
    };
    split_lines(&snapshot.text, 0).into_iter().filter_map(in_cell).collect()
}

/// Whether these parts of a version are whole lines, each part of one row of a table.
pub fn is_column(version: &Snapshot, parts: &[Range<usize>]) -> bool {
    let row_at = |at: usize| Some(Path::of(version.records.at(line_start(&version.text[..at]))).cell()?[1]);
    parts.len() > 1
        && parts.iter().all(|part| {
            lines_in(&version.text, part)
                .is_some_and(|lines| row_at(lines.start).is_some_and(|row| Some(row) == row_at(lines.end)))
        })
}

/// The part without its first or last line end, if that leaves whole lines.
fn lines_in(text: &[u16], &Range { start, end }: &Range<usize>) -> Option<Range<usize>> {
    let is_line_end = |at: usize| text.get(at).is_none_or(|&unit| unit == LINE_FEED);
    match () {
        _ if start == end => None,
        _ if is_line_end(start) && is_line_end(end) => Some(start + 1..end),
        _ => (is_line_end(start.wrapping_sub(1)) && is_line_end(end - 1)).then(|| start..end - 1),
    }
}

/// Where the cells in `part` of the version go in their row, which other rows coming and going does not change.
/// None if the row is gone, or has them already.
pub fn place_in_row(
    alignment: &Alignment,
    old: &[CellLine],
    now: &[CellLine],
    part: &Range<usize>,
) -> Option<Hunk> {
    let Range { start, end } = lines_in(&alignment.version.text, part)?;
    let rest = &old[old.partition_point(|each| each.line.start < start)..];
    let own = rest.first()?;
    let row: Vec<_> = now.iter().filter(|each| each.row == own.row).collect();
    let was_after = |line: &CellLine| {
        rest.iter().take_while(|each| each.row == own.row).any(|each| each.cell == line.cell)
    };
    let first = row.first().filter(|_| row.iter().all(|each| each.cell != own.cell))?;
    let at = |offset: usize| offset..offset;
    // A line comes with the line end before it, which holds its block, unless it is the first.
    Some(match row.iter().take_while(|each| !was_after(each)).last() {
        Some(before) => Hunk { old: at(before.line.end), new: start - 1..end },
        None if first.line.start > 0 && start > 0 => {
            Hunk { old: at(first.line.start - 1), new: start - 1..end }
        }
        None => Hunk { old: at(first.line.start), new: start..alignment.version.text.len().min(end + 1) },
    })
}

/// If the text on both sides of a passage has gone from its place, and stands on one line somewhere else, what is
/// between the two there.
pub fn place_in_moved_line(alignment: &Alignment, passage: &Range<usize>) -> Option<Hunk> {
    let (present, text) = (&alignment.present.text, &alignment.version.text);
    let start = line_start(&text[..passage.start]).max(passage.start.saturating_sub(CONTEXT));
    let end =
        passage.end + text[passage.end..].iter().take(CONTEXT).take_while(|&&unit| unit != LINE_FEED).count();
    let (before, after) = (&text[start..passage.start], &text[passage.end..end]);
    let gone = alignment.words.iter().find(|hunk| hunk.new.start <= start && end <= hunk.new.end)?;
    if before.len() + after.len() < LEAST_CONTEXT {
        return None;
    }
    let others = alignment.words.iter().filter(|hunk| *hunk != gone);
    others.flat_map(|hunk| split_lines(&present[hunk.old.clone()], hunk.old.start)).find_map(|line| {
        let start = line.start
            + if before.is_empty() { 0 } else { find(&present[line.clone()], before)? + before.len() };
        let end = if after.is_empty() { line.end } else { start + find(&present[start..line.end], after)? };
        Some(Hunk { old: start..end, new: passage.clone() })
    })
}

fn find(within: &[u16], text: &[u16]) -> Option<usize> {
    within.windows(text.len()).position(|here| here == text)
}
