//! Reading a few ranges of an old version, without composing the rewinds that lead to it.

use std::ops::Range;

use crate::content::Source;
use crate::patch::Patch;
use crate::text::Text;

/// The text of some ascending ranges, one after another. `rewinds` lead to their version from `present`, and come
/// oldest first. Each range is followed forward in time, until a rewind or the present has its text.
pub fn read_excerpts(
    ranges: &mut dyn Iterator<Item = Range<usize>>,
    rewinds: &mut dyn Iterator<Item = &Patch>,
    present: &dyn Source<Text>,
) -> Vec<u16> {
    let mut len = 0;
    // Each range that is still unread, with its place in the result.
    let mut unread: Vec<_> = ranges
        .map(|range| {
            len += range.len();
            (len - range.len(), range)
        })
        .collect();
    let (mut units, mut later) = (vec![0; len], Vec::new());
    for rewind in rewinds {
        let Some((_, last)) = unread.last() else { break };
        let (mut edits, mut shift) = (rewind.edits(), 0usize);
        // A text mostly grows at its end, so most later changes leave an old range where it is.
        if edits.first().is_none_or(|first| first.range.start >= last.end) {
            continue;
        }
        for (mut place, Range { mut start, end }) in unread.drain(..) {
            while start < end {
                // `shift` is how much later the text ahead of the next edit lies in the newer version.
                let edit_start = edits.first().map_or(end, |edit| edit.range.start.wrapping_sub(shift));
                let taken = if start < edit_start {
                    let (newer, len) = (start.wrapping_add(shift), end.min(edit_start) - start);
                    later.push((place, newer..newer + len));
                    len
                } else if let Some(rest @ [_, ..]) = edits[0].content.get(start - edit_start..) {
                    let len = rest.len().min(end - start);
                    units[place..place + len].copy_from_slice(&rest[..len]);
                    len
                } else {
                    shift = shift.wrapping_add(edits[0].range.len()).wrapping_sub(edits[0].content.len());
                    edits = &edits[1..];
                    0
                };
                (place, start) = (place + taken, start + taken);
            }
        }
        std::mem::swap(&mut unread, &mut later);
    }
    for (place, range) in unread {
        units[place..place + range.len()].copy_from_slice(&present.slice(range));
    }
    units
}
