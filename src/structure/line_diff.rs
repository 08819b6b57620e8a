//! Diffing two lists of blocks, so that a row or an item comes and goes whole.
//!
//! Equal lines are matched first. Between those, lines that share some text belong together, and are diffed as text.
//! Whatever is then left over was rewritten in place, added or deleted.

use std::ops::Range;

use crate::format::Line;
use crate::patch::{Hunk, Patch, Token, align};
use crate::text::{CARRIAGE_RETURN, LINE_FEED, Text};

/// A text, and for each of its lines a number that tells it from other lines, or 0 if nothing does.
pub type Labelled<'a> = (&'a [u16], &'a [u32]);

/// Fewer units than this in common are chance, unless they are most of a line.
const SHORTEST_SHARED: usize = 4;

/// The texts are joined by LF alone.
pub fn diff_lines(old: Labelled, new: Labelled) -> Patch {
    let (old, new) = (LineList::of(old), LineList::of(new));
    let [old_keys, new_keys] = [&old, &new].map(LineList::keys);
    let [old_tokens, new_tokens] =
        [&old_keys, &new_keys].map(|keys| keys.iter().map(|key| Token::new(0, key)).collect::<Vec<_>>());
    let mut diff = LineDiff { patch: Patch::identity(old.text.len()), old, new };
    for hunk in align(&old_tokens, &new_tokens) {
        let mut done = (hunk.old.start, hunk.new.start);
        for related in diff.related_lines(&hunk) {
            diff.add_unrelated(done.0..related.old.start, done.1..related.new.start);
            done = (related.old.end, related.new.end);
            diff.add_text_diff(related.old, related.new);
        }
        diff.add_unrelated(done.0..hunk.old.end, done.1..hunk.new.end);
    }
    diff.patch.with_moved_lines_whole(diff.old.text, diff.new.text)
}

struct LineList<'a> {
    text: &'a [u16],
    labels: &'a [u32],
    lines: Vec<Line>,
}

impl<'a> LineList<'a> {
    fn of((text, labels): Labelled<'a>) -> LineList<'a> {
        // Not `split_lines`, since a CR is text here.
        let mut next = 0;
        let lines = text.split(|&unit| unit == LINE_FEED).map(|line| {
            next += line.len() + 1;
            next - line.len() - 1..next - 1
        });
        LineList { text, labels, lines: lines.collect() }
    }

    fn label(&self, line: usize) -> u32 {
        self.labels.get(line).copied().unwrap_or(0)
    }

    /// Each line's text and label.
    fn keys(&self) -> Vec<Text> {
        let key = |(index, line): (usize, &Line)| {
            let (mut key, label) = (Text::from(&self.text[line.clone()]), self.label(index));
            key.push(&[label as u16, (label >> 16) as u16]);
            key
        };
        self.lines.iter().enumerate().map(key).collect()
    }

    /// Where a line starts, or would if it came after the last.
    fn start(&self, line: usize) -> usize {
        self.lines.get(line).map_or(self.text.len() + 1, |line| line.start)
    }

    /// The offsets of one or more lines, without a line end on either side.
    fn span(&self, lines: &Range<usize>) -> Range<usize> {
        self.start(lines.start)..self.start(lines.end) - 1
    }

    fn line_at(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start <= offset) - 1
    }
}

struct LineDiff<'a> {
    old: LineList<'a>,
    new: LineList<'a>,
    patch: Patch,
}

impl LineDiff<'_> {
    /// The groups of lines that share text. A group has several on one side if they were split or joined.
    fn related_lines(&self, hunk: &Hunk) -> Vec<Hunk> {
        let (old, new, mut groups) = (&self.old, &self.new, Vec::<Hunk>::new());
        let stays = |(a, b)| old.label(a) == new.label(b) && (old.label(a) != 0 || hunk.old.len() == 1);
        let is_in_place =
            hunk.old.len() == hunk.new.len() && hunk.old.clone().zip(hunk.new.clone()).all(stays);
        if hunk.old.is_empty() || hunk.new.is_empty() || is_in_place {
            return groups;
        }
        let (old_span, new_span) = (old.span(&hunk.old), new.span(&hunk.new));
        // Line ends must not match, or they would pair the lines by position.
        let unlike = |&unit: &u16| if unit == LINE_FEED { CARRIAGE_RETURN } else { unit };
        let new_text: Vec<_> = new.text[new_span.clone()].iter().map(unlike).collect();
        let patch = Patch::diff(&old.text[old_span.clone()], &new_text);
        let (mut from, mut to) = (old_span.start, new_span.start);
        let end = Hunk { old: old_span.len()..old_span.len(), new: new_span.len()..new_span.len() };
        for changed in patch.hunks().chain([end]) {
            let shared = old_span.start + changed.old.start - from;
            let (a, b) = (old.line_at(from), new.line_at(to));
            if shared >= SHORTEST_SHARED || 2 * shared > old.lines[a].len().min(new.lines[b].len()) {
                match groups.last_mut() {
                    Some(last) if a < last.old.end || b < last.new.end => {
                        (last.old.end, last.new.end) = (a + 1, b + 1)
                    }
                    _ => groups.push(Hunk { old: a..a + 1, new: b..b + 1 }),
                }
            }
            (from, to) = (old_span.start + changed.old.end, new_span.start + changed.new.end);
        }
        groups
    }

    /// For lines that share no text. Each takes the place of an old one if nothing speaks against that.
    fn add_unrelated(&mut self, mut old: Range<usize>, mut new: Range<usize>) {
        while !old.is_empty() && !new.is_empty() {
            let labels = [self.old.label(old.start), self.new.label(new.start)];
            let is_same = match labels {
                _ if self.old.lines[old.start].is_empty() => true,
                [0, _] | [_, 0] => old.len() == new.len(),
                [a, b] => a == b || old.len() == new.len() && self.new.lines[new.start].is_empty(),
            };
            if !is_same {
                break;
            }
            self.add_text_diff(old.start..old.start + 1, new.start..new.start + 1);
            (old.start, new.start) = (old.start + 1, new.start + 1);
        }
        // Whole lines take the line end before them along, unless they are the first.
        let [deleted, inserted] = [(&self.old, &old), (&self.new, &new)].map(|(side, lines)| match () {
            _ if !old.is_empty() && !new.is_empty() => side.span(lines),
            _ if old.start == 0 => side.start(lines.start)..side.start(lines.end),
            _ => side.start(lines.start) - 1..side.start(lines.end) - 1,
        });
        if !old.is_empty() || !new.is_empty() {
            self.patch.push(deleted, Text::from(&self.new.text[inserted]));
        }
    }

    fn add_text_diff(&mut self, old: Range<usize>, new: Range<usize>) {
        let (old, new) = (self.old.span(&old), self.new.span(&new));
        for edit in Patch::diff(&self.old.text[old.clone()], &self.new.text[new]).edits() {
            self.patch.push(old.start + edit.range.start..old.start + edit.range.end, edit.content.clone());
        }
    }
}
