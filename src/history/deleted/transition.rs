//! What went from one readable version to the next, and who deleted it.

use std::ops::Range;

use super::walk::Walk;
use super::{DeletedPassage, Embed, OpenPiece};
use crate::content::Source;
use crate::history::{Past, Rewind};
use crate::id::Author;
use crate::moment::{Serial, Time};
use crate::patch::{Hunk, is_filler, words_around};
use crate::sequence::Sequence;
use crate::sort::sorted;
use crate::structure::Path;
use crate::style::Style;
use crate::text::{LINE_FEED, OBJECT, Text};

pub struct Transition<'a> {
    pub number: usize,
    pub newer: Serial,
    older: Serial,
    /// Those of the older version and the newer.
    times: [Time; 2],
    rewind: &'a Rewind,
    deleted: Vec<Deletion>,
    /// The passages that the older version was kept for.
    kept: Vec<Range<usize>>,
    record_hunks: Vec<Hunk>,
}

/// A range of the older version that the newer lacks.
struct Deletion {
    range: Range<usize>,
    author: Author,
    /// The id of its table, if it is cells.
    table: Option<String>,
}

impl<'a> Transition<'a> {
    pub fn new(
        past: &Past,
        number: usize,
        older: Serial,
        newer: Serial,
        rewind: &'a Rewind,
    ) -> Transition<'a> {
        let (timeline, length) = (past.timeline, rewind.text.new_len());
        let time = timeline.time(newer).unwrap_or_default();
        let kept =
            timeline.passages().of(older).map(|passage| passage.range.start..passage.range.end.min(length));
        let mut transition = Transition {
            number,
            newer,
            older,
            times: [timeline.time(older).unwrap_or(time), time],
            rewind,
            deleted: Vec::new(),
            kept: kept.filter(|range| !range.is_empty()).collect(),
            record_hunks: rewind.records.iter().flat_map(|records| records.hunks()).collect(),
        };
        let authors = timeline.authors_between(older, newer);
        let deleters = match (authors.list(), past.state) {
            ([_, _, ..], Some((sequence, _))) => deleters(sequence, rewind),
            _ => vec![(usize::MAX, authors.sole().cloned().unwrap_or_default())],
        };
        let mut passed = 0;
        for (hunk, edit) in
            rewind.text.hunks().zip(rewind.text.edits()).filter(|(hunk, _)| !hunk.new.is_empty())
        {
            let author = deleters.get(deleters.partition_point(|(end, _)| *end <= passed));
            let marker =
                edit.content.iter().position(|&unit| unit == LINE_FEED).filter(|_| hunk.old.is_empty());
            let table = marker.and_then(|index| {
                Some(Path::of(transition.record(hunk.new.start + index)?).cell()?[0].to_owned())
            });
            passed += hunk.new.len();
            let author = author.map(|(_, author)| author.clone()).unwrap_or_default();
            transition.deleted.push(Deletion { range: hunk.new, author, table });
        }
        transition
    }

    /// The places of each table that has lost cells in more than one.
    pub fn columns(&self) -> Vec<Vec<Range<usize>>> {
        let tables = self.by_table().filter(|places| places.len() > 1);
        tables.map(|places| places.iter().map(|place| place.range.clone()).collect()).collect()
    }

    /// All other places. Those in one word, or with only a space or a comma between their words, are one.
    pub fn pieces(&self, walk: &Walk) -> Vec<OpenPiece> {
        let open = |range: &Range<usize>, is_whole| OpenPiece {
            range: range.clone(),
            index: None,
            transition: self.number,
            serial: self.newer,
            time: self.times[1],
            author: self.deleter(range),
            is_whole,
        };
        let mut pieces: Vec<OpenPiece> = Vec::new();
        let alone = self.by_table().filter(|places| places.len() == 1);
        for Deletion { range, author, .. } in alone.flatten() {
            let is_next_to = |last: &&mut OpenPiece| {
                let [end, start] =
                    [words_around(walk, last.range.clone()).end, words_around(walk, range.clone()).start];
                end > start
                    || last.author == *author && start - end <= 2 && is_filler(&walk.slice(end..start))
            };
            match pieces.last_mut().filter(is_next_to) {
                Some(last) => last.range.end = range.end,
                None => pieces.push(open(range, false)),
            }
        }
        let in_columns = self.columns().concat();
        pieces.extend(
            self.kept.iter().filter(|range| !in_columns.contains(range)).map(|range| open(range, true)),
        );
        pieces
    }

    /// `walk` must be at the older version.
    pub fn passage(&self, walk: &Walk, parts: &[Range<usize>]) -> DeletedPassage {
        let (mut text, mut embeds) = (Text::default(), Vec::new());
        for part in parts {
            let start = text.len();
            walk.read(part.clone(), &mut text);
            for index in (start..text.len()).filter(|&index| text[index] == OBJECT) {
                let record = self.record(part.start + index - start).filter(|record| !record.is_plain());
                embeds.extend(record.map(|record| Embed { index, record: record.clone() }));
            }
        }
        let (author, time) = (self.deleter(&parts[0]), self.times[0]);
        DeletedPassage {
            serial: self.older,
            time,
            parts: parts.to_vec(),
            text: text.repaired(),
            embeds,
            author,
            lives_on: false,
        }
    }

    /// The deletions, with the neighbours that are in one table as one group.
    fn by_table(&self) -> impl Iterator<Item = &[Deletion]> {
        self.deleted.chunk_by(|a, b| a.table.is_some() && a.table == b.table)
    }

    fn deleter(&self, range: &Range<usize>) -> Author {
        let index = self.deleted.partition_point(|place| place.range.end <= range.start);
        self.deleted.get(index).or(self.deleted.last()).map(|place| place.author.clone()).unwrap_or_default()
    }

    /// The block or embed on the older version's unit at `offset`. The rewind has it only if that unit was deleted.
    fn record(&self, offset: usize) -> Option<&'a Style> {
        let index = self.record_hunks.partition_point(|hunk| hunk.new.end <= offset + 1);
        let inside = (offset + 1).checked_sub(self.record_hunks.get(index)?.new.start)?;
        Some(self.rewind.records.as_ref()?.edits()[index].content.at(inside))
    }
}

/// Who deleted the text that `rewind` puts back, as `(end, author)`, where `end` counts along all that text.
///
/// That matches the rewind's ids against its text. If those differ in length, as after a squash has diffed it again,
/// there is an answer only if one person deleted it all.
fn deleters(sequence: &Sequence, rewind: &Rewind) -> Vec<(usize, Author)> {
    let found =
        rewind.ids.iter().flat_map(|ids| ids.switched.stretches()).flat_map(|ids| sequence.find_all(ids));
    let tree = &sequence.tree;
    let runs: Vec<_> =
        found.map(|(place, ids)| (tree.position(place), ids.len, &tree.run(place).hidden_by)).collect();
    let (mut deleters, mut end) = (Vec::new(), 0);
    for (_, index) in sorted(runs.iter().enumerate().map(|(index, run)| (run.0, index))) {
        end += runs[index].1;
        deleters.push((end, runs[index].2.clone()));
    }
    if end != rewind.text.inserted_len() {
        let sole = deleters.first().filter(|first| deleters.iter().all(|other| other.1 == first.1));
        return Vec::from_iter(sole.map(|(_, author)| (usize::MAX, author.clone())));
    }
    deleters
}
