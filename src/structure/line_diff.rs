//! Diffing two lists of blocks. Lines are matched first, so that a row or an item comes and goes whole.

use crate::patch::{Hunk, Patch, Token, align};
use crate::text::{LINE_FEED, Text};

/// A text, and for each of its lines a number that tells it from other lines with the same text.
pub type Labelled<'a> = (&'a [u16], &'a [u32]);

/// A line that is added or deleted takes the line end before it along, unless it is the first.
pub fn diff_lines(old: Labelled, new: Labelled) -> Patch {
    let [(old_keys, old_starts), (new_keys, new_starts)] = [old, new].map(keys_and_starts);
    let [old_tokens, new_tokens] =
        [&old_keys, &new_keys].map(|keys| keys.iter().map(|key| Token::new(0, key)).collect::<Vec<_>>());
    let mut patch = Patch::identity(old.0.len());
    let mut add_diff = |Hunk { old: old_lines, new: new_lines }| {
        let is_replacement = !old_lines.is_empty() && !new_lines.is_empty();
        let [old_range, new_range] =
            [(&old_starts, &old_lines), (&new_starts, &new_lines)].map(|(starts, lines)| {
                let (start, end): (usize, usize) = (starts[lines.start], starts[lines.end]);
                match () {
                    _ if is_replacement => start..end - 1,
                    _ if old_lines.start == 0 => start..end,
                    _ => start - 1..end - 1,
                }
            });
        for edit in Patch::diff(&old.0[old_range.clone()], &new.0[new_range]).edits() {
            patch.push(
                old_range.start + edit.range.start..old_range.start + edit.range.end,
                edit.content.clone(),
            );
        }
    };
    for hunk in align(&old_tokens, &new_tokens) {
        if hunk.old.len() == hunk.new.len() {
            // As many lines as before are the same lines, however their text has changed.
            hunk.old
                .zip(hunk.new)
                .for_each(|(old, new)| add_diff(Hunk { old: old..old + 1, new: new..new + 1 }));
        } else {
            add_diff(hunk);
        }
    }
    patch
}

/// Each line's label and text, and where it starts. One more start is that of a line after the last.
fn keys_and_starts((text, labels): Labelled) -> (Vec<Text>, Vec<usize>) {
    let (mut keys, mut starts) = (Vec::new(), vec![0]);
    for (index, line) in text.split(|&unit| unit == LINE_FEED).enumerate() {
        let label = labels.get(index).copied().unwrap_or(0);
        let mut key = Text::from(line);
        key.push(&[label as u16, (label >> 16) as u16]);
        keys.push(key);
        starts.push(starts[index] + line.len() + 1);
    }
    (keys, starts)
}
