//! Comparing two versions for a reader: what was inserted, deleted and formatted, and by whom.

use std::ops::Range;

use super::{Chain, Characters, Past, Snapshot};
use crate::error::Result;
use crate::id::Author;
use crate::id_set::IdSet;
use crate::moment::Serial;
use crate::patch::{Hunk, is_inside_word, word_hunks};
use crate::style::Style;
use crate::text::{LINE_FEED, OBJECT, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DifferenceKind {
    Same,
    Inserted,
    Deleted,
    Formatted,
}

/// One piece of a comparison.
#[derive(Debug)]
pub struct Difference {
    pub kind: DifferenceKind,
    pub text: Text,
    /// Who inserted or deleted it. Unnamed if that is not known.
    pub author: Author,
    /// Its look in the version compared to, unless it is deleted.
    pub style: Style,
}

/// One of the two versions.
struct Version {
    snapshot: Snapshot,
    /// Its stretches that the other version lacks, in order, each with who made that so.
    credits: Vec<(Range<usize>, Author)>,
}

impl Past<'_> {
    /// Pieces in reading order. From a newer version to an older, the authors are those of the changes undone.
    pub fn compare(&self, from: Serial, to: Serial) -> Result<Vec<Difference>> {
        let (older, newer) = (from.min(to), from.max(to));
        self.timeline.check_readable(older)?;
        let to_newer = self.rewind_to(newer)?;
        let mut chain = Chain::new(to_newer.text.new_len());
        self.timeline.rewind(older, newer, &mut chain);
        let between = chain.finish();

        let mut new = Version { snapshot: self.snapshot(&to_newer), credits: Vec::new() };
        let mut old = Version { snapshot: new.snapshot.earlier(&between), credits: Vec::new() };
        let authors = self.timeline.authors_between(older, newer);
        // Credits name authors, and tell one embed from another.
        let needs_credits = !authors.list().is_empty() || between.records.is_some();
        if let Some(ids) = between.ids.as_ref().filter(|_| needs_credits) {
            let mut to_older = Chain::new(self.present.length());
            [&to_newer, &between].into_iter().for_each(|rewind| to_older.add(rewind));
            let characters = |rewind| self.characters(rewind).unwrap_or_default();
            new.credits = credits(&characters(&to_newer), &ids.added, &ids.switched, |part| &part.author);
            old.credits =
                credits(&characters(&to_older.finish()), &ids.added, &ids.switched, |part| &part.hidden_by);
        }

        // The guide runs from the newer text to the older.
        let mut hunks = word_hunks(&new.snapshot.text, &old.snapshot.text, &between.text);
        if from <= to {
            hunks.iter_mut().for_each(|hunk| std::mem::swap(&mut hunk.old, &mut hunk.new));
        }
        let (from, to) = if from <= to { (&old, &new) } else { (&new, &old) };
        let usual_author = authors.sole().cloned().unwrap_or_default();
        Ok(Comparison { from, to, usual_author, pieces: Vec::new(), reformatted_until: 0 }.run(hunks))
    }
}

/// The parts of a version that were added or switched between it and the other, with an author for each.
pub(super) fn credits(
    characters: &[Characters],
    added: &IdSet,
    switched: &IdSet,
    author_of: fn(&Characters) -> &Author,
) -> Vec<(Range<usize>, Author)> {
    let mut credits = Vec::new();
    for part in characters {
        let mut start = part.range.start;
        for (ids, is_added) in added.divide(part.ids) {
            for (ids, is_switched) in switched.divide(ids) {
                if is_added || is_switched {
                    credits.push((start..start + ids.len, author_of(part).clone()));
                }
                start += ids.len;
            }
        }
    }
    credits
}

/// Those of the credits that overlap `range`.
pub(super) fn credits_in<'a>(
    credits: &'a [(Range<usize>, Author)],
    range: &Range<usize>,
) -> &'a [(Range<usize>, Author)] {
    let later = &credits[credits.partition_point(|(credit, _)| credit.end <= range.start)..];
    &later[..later.partition_point(|(credit, _)| credit.start < range.end && !range.is_empty())]
}

struct Comparison<'a> {
    from: &'a Version,
    to: &'a Version,
    /// The author where no character tells, as when only one person edited.
    usual_author: Author,
    pieces: Vec<Difference>,
    /// Up to this offset of `to`, the text is on a line whose block differs.
    reformatted_until: usize,
}

impl Comparison<'_> {
    fn run(mut self, hunks: Vec<Hunk>) -> Vec<Difference> {
        let (from, to) = (self.from, self.to);
        if !from.snapshot.records.at(0).looks_like(to.snapshot.records.at(0)) {
            self.reformat_line(0);
        }
        let mut kept_from = (0, 0);
        for hunk in hunks {
            self.push_kept(kept_from.0, kept_from.1..hunk.new.start);
            kept_from = (hunk.old.end, hunk.new.end);
            self.push_replaced(hunk);
        }
        self.push_kept(kept_from.0, kept_from.1..to.snapshot.text.len());
        self.pieces
    }

    fn push_replaced(&mut self, Hunk { old, new }: Hunk) {
        let (from, to) = (self.from, self.to);
        // Adding a letter to a word shows as the word replaced, by whoever added the letter.
        let mut credits = credits_in(&to.credits, &new).iter().chain(credits_in(&from.credits, &old));
        let editor = credits.next().map_or(&self.usual_author, |(_, author)| author).clone();
        self.push_changed(DifferenceKind::Deleted, from, old, &editor);
        self.push_changed(DifferenceKind::Inserted, to, new, &editor);
    }

    /// Adds text that is at `old_start` in one version and at `range` in the other.
    fn push_kept(&mut self, mut old_start: usize, Range { mut start, end }: Range<usize>) {
        let (from, to) = (&self.from.snapshot, &self.to.snapshot);
        while start < end {
            let (old_style, style) = (from.styles.stretch_from(old_start), to.styles.stretch_from(start));
            let (old_record, record) =
                (from.records.stretch_from(old_start + 1), to.records.stretch_from(start + 1));
            let mut len = (end - start).min(old_style.0 - old_start).min(style.0 - start);
            len = len.min(old_record.0 - old_start - 1).min(record.0 - start - 1);
            if !old_record.1.looks_like(&record.1) {
                len = 1;
                match to.text[start] {
                    LINE_FEED => self.reformat_line(start + 1),
                    OBJECT if !credits_in(&self.to.credits, &(start..start + 1)).is_empty() => {
                        self.push_replaced(Hunk { old: old_start..old_start + 1, new: start..start + 1 });
                        (old_start, start) = (old_start + 1, start + 1);
                        continue;
                    }
                    OBJECT => self.reformatted_until = self.reformatted_until.max(start + 1),
                    _ => {}
                }
            }
            let is_reformatted = start < self.reformatted_until;
            if is_reformatted {
                len = len.min(self.reformatted_until - start);
            }
            let is_same = !is_reformatted && old_style.1.looks_like(&style.1);
            let kind = if is_same { DifferenceKind::Same } else { DifferenceKind::Formatted };
            self.push(kind, &to.text[start..start + len], &Author::default(), &style.1);
            (old_start, start) = (old_start + len, start + len);
        }
    }

    fn reformat_line(&mut self, start: usize) {
        self.reformatted_until =
            start + self.to.snapshot.text[start..].iter().take_while(|&&unit| unit != LINE_FEED).count();
    }

    /// Adds text that only `version` has, cut at the word where another author takes over.
    fn push_changed(
        &mut self,
        kind: DifferenceKind,
        version: &Version,
        range: Range<usize>,
        editor: &Author,
    ) {
        let (text, credits) = (&version.snapshot.text, credits_in(&version.credits, &range));
        let (mut start, mut author) = (range.start, credits.first().map_or(editor, |(_, author)| author));
        for (credit, next_author) in credits {
            if next_author != author {
                let cut = (start + 1..=credit.start).rfind(|&at| !is_inside_word(text[at - 1], text[at]));
                let cut = cut.or((credit.start.max(1)..credit.end.min(range.end))
                    .find(|&at| at > start && !is_inside_word(text[at - 1], text[at])));
                let Some(cut) = cut else { continue };
                self.push_styled(kind, &version.snapshot, start..cut, author);
                (start, author) = (cut, next_author);
            }
        }
        self.push_styled(kind, &version.snapshot, start..range.end, author);
    }

    fn push_styled(
        &mut self,
        kind: DifferenceKind,
        snapshot: &Snapshot,
        mut range: Range<usize>,
        author: &Author,
    ) {
        while !range.is_empty() {
            let (end, style) = snapshot.styles.stretch_from(range.start);
            let end = range.end.min(*end);
            self.push(kind, &snapshot.text[range.start..end], author, style);
            range.start = end;
        }
    }

    fn push(&mut self, kind: DifferenceKind, text: &[u16], author: &Author, style: &Style) {
        match self.pieces.last_mut() {
            Some(last) if last.kind == kind && last.author == *author && last.style.looks_like(style) => {
                last.text.push(text)
            }
            _ => self.pieces.push(Difference {
                kind,
                text: Text::from(text),
                author: author.clone(),
                style: style.clone(),
            }),
        }
    }
}
