//! Keeping a list whole around lines that have got their old blocks back.
//!
//! Lifting an item out of a list cuts the list in two, and hangs the items under it elsewhere. So when the item returns,
//! the lines below it must return to their old containers too. And if the list has been numbered since, the item is.

use std::ops::Range;

use super::alignment::{Alignment, line_start};
use crate::document::blocks::apply_records;
use crate::document::{Format, State};
use crate::error::Result;
use crate::format::{KeyLimit, Line, line_after, lines_across};
use crate::patch::Hunk;
use crate::structure::{PARENTS, Path};
use crate::style::Attribute;

/// `place` has been replaced, and its passage is now at `range`.
pub fn mend_containers(
    state: &mut State,
    alignment: &Alignment,
    place: &Hunk,
    range: Range<usize>,
) -> Result<()> {
    let (sequence, version) = (&state.sequence, alignment.version);
    let mut lines = lines_across(sequence, range.clone());
    let path_of = |line: &Line| Path::of(state.record(line.start));
    let is_above = |line: &Line| line.end == range.start && line.start < line.end && !range.is_empty();
    let above = match is_above(&lines[0]) && lines.len() > 1 {
        true => Path::of(state.record(lines.remove(0).start)),
        false => lines[0]
            .start
            .checked_sub(1)
            .map(|end| path_of(&lines_across(sequence, end..end)[0]))
            .unwrap_or_default(),
    };
    let last = lines[lines.len() - 1].clone();
    let (own, below) = (path_of(&last), line_after(sequence, &last));
    let neighbours = [above, below.as_ref().map(path_of).unwrap_or_default()];
    let mut mended: Vec<_> =
        lines.iter().map(|line| (line.start, path_of(line).in_lists_of(&neighbours))).collect();

    // Each line below as it is and as it is to be, for a line that is new to follow.
    let mut example: Option<(Path, Path)> = None;
    let was_own = Path::of(version.records.at(line_start(&version.text[..place.new.end])));
    for line in std::iter::successors(below, |line| line_after(sequence, line)).take_while(|_| own == was_own)
    {
        let (path, marker) = (path_of(&line), place.old.end + (line.start - 1 - range.end));
        let wanted = match (alignment.in_version(marker), &example) {
            (Some(marker), _) => path.returned_to(&Path::of(version.records.at(marker + 1)), &own),
            (None, Some((from, to))) => Some(path.clone().following(from, to)),
            (None, None) => None,
        };
        let Some(wanted) = wanted.filter(|wanted| *wanted != path) else { break };
        mended.push((line.start, wanted.clone().in_lists_of(&neighbours[..1])));
        example = Some((path, wanted));
    }
    let differing = mended.iter().filter(|(start, path)| *path != Path::of(state.record(*start)));
    let record = |(start, path): &(usize, Path)| {
        let attributes = vec![Attribute::field(PARENTS, path.to_json()?)];
        Some(Format { range: *start..start + 1, attributes, is_complete: false })
    };
    let records: Vec<_> = differing.filter_map(record).collect();
    apply_records(state, &records, KeyLimit::Waived)
}
