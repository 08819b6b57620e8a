//! Finding lines. Each search costs the lines that it finds, not the document.

use std::ops::Range;

use crate::content::Source;
use crate::sequence::Sequence;
use crate::text::{CARRIAGE_RETURN, LINE_FEED, Text, Units};

/// The offsets of one line, without its line end.
pub type Line = Range<usize>;

/// The line that holds `offset`, or that ends there.
pub fn line_around(sequence: &Sequence, offset: usize) -> Line {
    let (start, end) = (start_of_line(sequence, offset), next_line_feed(sequence, offset));
    let ends_in_crlf =
        start < end && end < sequence.visible_len() && sequence.unit(end - 1) == CARRIAGE_RETURN;
    start..end - usize::from(ends_in_crlf)
}

/// The line below, unless this is the last.
pub fn line_after(sequence: &Sequence, line: &Line) -> Option<Line> {
    let feed = next_line_feed(sequence, line.end);
    (feed < sequence.visible_len()).then(|| line_around(sequence, feed + 1))
}

/// The lines that hold the two ends of `range`, and those between.
pub fn lines_across(sequence: &Sequence, range: Range<usize>) -> Vec<Line> {
    let (start, end) = (start_of_line(sequence, range.start), line_around(sequence, range.end).end);
    let text: Text = sequence.slice(start..end);
    split_lines(&text, start)
}

/// The lines of a text that is at `start` in a longer one.
pub fn split_lines(text: &[u16], mut start: usize) -> Vec<Line> {
    let (mut lines, last_end) = (Vec::new(), start + text.len());
    for line in text.split(|&unit| unit == LINE_FEED) {
        let end = start + line.len();
        lines.push(start..end - usize::from(end < last_end && line.last() == Some(&CARRIAGE_RETURN)));
        start = end + 1;
    }
    lines
}

pub fn start_of_line(sequence: &Sequence, mut offset: usize) -> usize {
    while offset > 0 {
        let place = sequence.tree.locate(offset - 1);
        let text = &sequence.visible_text(sequence.tree.run(place))[..=place.index];
        offset -= text.len();
        if let Some(index) = text.iter().rposition(|&unit| unit == LINE_FEED) {
            return offset + index + 1;
        }
    }
    0
}

/// The length of the text if there is none.
fn next_line_feed(sequence: &Sequence, mut offset: usize) -> usize {
    for (run, indexes) in sequence.visible_pieces(offset..sequence.visible_len()) {
        let text = &sequence.visible_text(run)[indexes];
        match text.iter().position(|&unit| unit == LINE_FEED) {
            Some(index) => return offset + index,
            None => offset += text.len(),
        }
    }
    offset
}
