//! Finding lines. Each search costs the lines that it finds, not the document.

use std::ops::Range;

use crate::content::Source;
use crate::text::{CARRIAGE_RETURN, LINE_FEED, Text};

/// How much text a search for a line end reads at a time.
const CHUNK: usize = 128;

/// The offsets of one line, without its line end.
pub type Line = Range<usize>;

/// The line that holds `offset`, or that ends there.
pub fn line_around(text: &dyn Source<Text>, offset: usize) -> Line {
    lines_touched(text, offset..offset).swap_remove(0)
}

/// The lines that `range` touches. One that only starts where the range ends counts if it is empty, since
/// nothing else could touch it, or if the range is.
pub fn lines_touched(text: &dyn Source<Text>, range: Range<usize>) -> Vec<Line> {
    let first = start_of_line(text, range.start);
    let last = next_line_feed(text, range.end);
    let units = text.slice(first..last);
    let mut lines = Vec::new();
    let mut start = first;
    for line in units.split(|&unit| unit == LINE_FEED) {
        let end = start + line.len();
        let ends_in_crlf = end < text.length() && line.last() == Some(&CARRIAGE_RETURN);
        lines.push(start..end - usize::from(ends_in_crlf));
        start = end + 1;
    }
    lines.pop_if(|line| line.start == range.end && !Range::is_empty(line) && !range.is_empty());
    lines
}

fn start_of_line(text: &dyn Source<Text>, mut end: usize) -> usize {
    while end > 0 {
        let start = end.saturating_sub(CHUNK);
        if let Some(index) = text.slice(start..end).iter().rposition(|&unit| unit == LINE_FEED) {
            return start + index + 1;
        }
        end = start;
    }
    0
}

/// The length of the text if there is none.
fn next_line_feed(text: &dyn Source<Text>, mut start: usize) -> usize {
    while start < text.length() {
        let end = text.length().min(start + CHUNK);
        if let Some(index) = text.slice(start..end).iter().position(|&unit| unit == LINE_FEED) {
            return start + index;
        }
        start = end;
    }
    start
}
