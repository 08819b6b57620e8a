//! Finding lines. Each search costs the lines that it finds, not the document.

use std::ops::Range;

use crate::content::Source;
use crate::text::{CARRIAGE_RETURN, LINE_FEED, Text};

/// How much text a search for a line end reads at first. Lines may be short or very long, so that then doubles.
const FIRST_CHUNK: usize = 16;

/// The offsets of one line, without its line end.
pub type Line = Range<usize>;

/// The line that holds `offset`, or that ends there.
pub fn line_around(text: &dyn Source<Text>, offset: usize) -> Line {
    let (start, end) = (start_of_line(text, offset), next_line_feed(text, offset));
    let ends_in_crlf = start < end && end < text.length() && text.slice(end - 1..end)[0] == CARRIAGE_RETURN;
    start..end - usize::from(ends_in_crlf)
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

pub fn start_of_line(text: &dyn Source<Text>, offset: usize) -> usize {
    let mut end = offset;
    while end > 0 {
        let start = end.saturating_sub(FIRST_CHUNK + offset - end);
        if let Some(index) = text.slice(start..end).iter().rposition(|&unit| unit == LINE_FEED) {
            return start + index + 1;
        }
        end = start;
    }
    0
}

/// The length of the text if there is none.
fn next_line_feed(text: &dyn Source<Text>, offset: usize) -> usize {
    let mut start = offset;
    while start < text.length() {
        let end = text.length().min(start + FIRST_CHUNK + (start - offset));
        if let Some(index) = text.slice(start..end).iter().position(|&unit| unit == LINE_FEED) {
            return start + index;
        }
        start = end;
    }
    start
}
