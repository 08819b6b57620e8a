//! Finding the passages that some version has and the present lacks.
//!
//! Each transition from one readable version to the next deleted some pieces of text. Going back from the present, a
//! piece takes in the later ones that it touches, as those of a held Backspace do. It is widened to whole words, or to
//! its sentence if a third of that is gone. Then [`fate`] says whether it has come back since.

mod fate;
mod transition;
mod walk;

use std::ops::Range;

use super::Past;
use super::passages::LONGEST_PAUSE_MS;
use crate::id::Author;
use crate::moment::{Serial, Time};
use crate::patch::{Patch, sentence_around, words_around};
use crate::sort::sorted;
use crate::style::Style;
use crate::text::Text;
use fate::{Fate, Fates};
use transition::Transition;
use walk::Walk;

/// An earlier deletion can take in a later one across this many changes, or else this many readable versions.
const FURTHEST_JOINED: (u64, usize) = (300, 16);
/// Edits of one sentence are one rewriting if no more time than this lies between them.
const REWRITING_MS: u64 = 120_000;

#[derive(Clone)]
pub struct DeletedPassage {
    /// The last kept version that has it whole, and that version's time.
    pub serial: Serial,
    pub time: Time,
    /// Where it is there. Only a table's column has several.
    pub parts: Vec<Range<usize>>,
    /// That of all its parts.
    pub text: Text,
    pub embeds: Vec<Embed>,
    /// Who deleted it. Unnamed if that is not known.
    pub author: Author,
    /// Whether the present has a copy, or it was moved or brought back and then edited a little.
    pub lives_on: bool,
}

#[derive(Clone)]
pub struct Embed {
    /// In the passage's text.
    pub index: usize,
    pub record: Style,
}

/// What one transition deleted in one place.
struct Found {
    /// None if it is not lost, or an earlier deletion has taken it in.
    alone: Option<DeletedPassage>,
    /// Its whole sentence, which is listed in its place if other pieces are `in_sentence_of` this one.
    sentence: Option<DeletedPassage>,
    in_sentence_of: Option<usize>,
}

/// A piece that an earlier deletion may yet take in.
struct OpenPiece {
    /// In the version that the search has reached.
    range: Range<usize>,
    /// Among those found. None until the transition that deleted it is done.
    index: Option<usize>,
    /// The transition's number, the version after it, and that one's time.
    transition: usize,
    serial: Serial,
    time: Time,
    author: Author,
    /// Whether the history kept a version for it, which says just where it began.
    is_whole: bool,
}

struct Search {
    walk: Walk,
    fates: Fates,
    open: Vec<OpenPiece>,
    found: Vec<Found>,
}

impl Past<'_> {
    /// Newest first. O(text + versions × edits in the history).
    pub fn deleted_passages(&self) -> Vec<DeletedPassage> {
        let runs = self.state.into_iter().flat_map(|(sequence, _)| sequence.runs());
        let mut embeds =
            runs.filter(|run| !run.lanes.is_hidden() && !run.record.is_plain()).map(|run| &run.record);
        let present: Text = self.present.all();
        let (fates, walk) = (Fates::new(&present, &mut embeds), Walk::new(present));
        let mut search = Search { walk, fates, open: Vec::new(), found: Vec::new() };
        self.uncommitted.iter().for_each(|rewind| search.walk.step_back(&rewind.text));
        for (number, (older, newer, rewind)) in self.timeline.transitions().enumerate() {
            search.fates.note_insertions(&search.walk, newer, &rewind.text);
            search.walk.step_back(&rewind.text);
            search.open.retain_mut(|open| {
                let is_near = open.serial.0 - newer.0 <= FURTHEST_JOINED.0
                    || number - open.transition <= FURTHEST_JOINED.1;
                is_near && open.step_back(&rewind.text)
            });
            if rewind.text.inserted_len() > 0 || self.timeline.passages().of(older).next().is_some() {
                search.add(&Transition::new(self, number, older, newer, &rewind));
            }
        }
        search.finish()
    }
}

impl OpenPiece {
    /// Moves its range to the version before. False if it ends here: the transition typed part of it, so no earlier
    /// version has it whole. A piece that `is_whole` also ends at a transition that deleted from its middle.
    fn step_back(&mut self, rewind: &Patch) -> bool {
        let mut moved = self.range.clone();
        for hunk in rewind.hunks().take_while(|hunk| hunk.old.start < self.range.end) {
            if hunk.old.end > self.range.start && (self.is_whole || !hunk.old.is_empty()) {
                return false;
            }
            if hunk.old.end <= self.range.start {
                moved.start = hunk.new.end + (self.range.start - hunk.old.end);
            }
            moved.end = hunk.new.end + (self.range.end - hunk.old.end);
        }
        self.range = moved;
        true
    }

    /// Whether this piece and the `later` one are one deletion, given that they touch.
    fn goes_on_with(&self, later: &OpenPiece) -> bool {
        !later.is_whole
            && self.author == later.author
            && later.time.0.abs_diff(self.time.0) < LONGEST_PAUSE_MS
    }
}

impl Search {
    fn add(&mut self, transition: &Transition) {
        for parts in transition.columns() {
            let fates = parts.iter().map(|part| self.passage(transition, std::slice::from_ref(part)));
            let alone = fates.flatten().next().map(|_| transition.passage(&self.walk, &parts));
            self.found.push(Found { alone, sentence: None, in_sentence_of: None });
        }
        let pieces = transition.pieces(&self.walk);
        let first = self.found.len();
        self.take_in(transition, pieces);
        for open in 0..self.open.len() {
            if self.open[open].index.is_none() {
                let words = words_around(&self.walk, self.open[open].range.clone());
                self.open[open].index = Some(self.found.len());
                self.found.push(Found {
                    alone: self.passage(transition, &[words]),
                    sentence: None,
                    in_sentence_of: None,
                });
            }
        }
        self.add_sentences(transition, first);
    }

    /// Opens the transition's pieces, each as one with the later pieces that it overlaps or goes on with.
    fn take_in(&mut self, transition: &Transition, pieces: Vec<OpenPiece>) {
        let mut all: Vec<_> = self.open.drain(..).chain(pieces).map(Some).collect();
        let order = sorted(all.iter().flatten().enumerate().map(|(index, open)| (open.range.start, index)));
        for mut next in order.into_iter().filter_map(|(_, index)| all[index].take()) {
            while let Some(last) = self.open.pop_if(|last| {
                let (earlier, later) =
                    if last.transition == transition.number { (&*last, &next) } else { (&next, &*last) };
                let touches = last.range.end == next.range.start && earlier.goes_on_with(later);
                earlier.transition == transition.number && (last.range.end > next.range.start || touches)
            }) {
                let range = last.range.start..last.range.end.max(next.range.end);
                let (earlier, later) =
                    if last.transition == transition.number { (last, next) } else { (next, last) };
                if let Some(index) = later.index {
                    (self.found[index].alone, self.found[index].sentence) = (None, None);
                }
                next = OpenPiece {
                    range,
                    is_whole: earlier.is_whole || later.is_whole && later.transition == transition.number,
                    ..earlier
                };
            }
            self.open.push(next);
        }
    }

    /// Finds the sentences of which much has gone, in several places, from this transition on. Its pieces start at `first`.
    fn add_sentences(&mut self, transition: &Transition, first: usize) {
        let mut done_until = 0;
        for open in &self.open {
            let Some(index) = open.index.filter(|&index| index >= first && open.range.start >= done_until)
            else {
                continue;
            };
            let Some(sentence) = sentence_around(&self.walk, open.range.start) else { continue };
            let from = self.open.partition_point(|other| other.range.start < sentence.start);
            let is_lost = |other: &&OpenPiece| {
                other.time.0.abs_diff(open.time.0) <= REWRITING_MS
                    && other.author == open.author
                    && other.index.is_some_and(|index| self.found[index].alone.is_some())
            };
            let lost: Vec<_> = self.open[from..]
                .iter()
                .take_while(|other| other.range.end <= sentence.end)
                .filter(is_lost)
                .collect();
            let words = lost.iter().map(|other| words_around(&self.walk, other.range.clone()).len());
            if lost.len() > 1 && open.range.end <= sentence.end && 3 * words.sum::<usize>() >= sentence.len()
            {
                done_until = sentence.end;
                self.found[index].sentence = self.passage(transition, &[sentence]);
                for other in lost.into_iter().filter_map(|other| other.index).filter(|&other| other != index)
                {
                    self.found[other].in_sentence_of = Some(index);
                }
            }
        }
    }

    /// None if the present has it.
    fn passage(&self, transition: &Transition, parts: &[Range<usize>]) -> Option<DeletedPassage> {
        let passage = transition.passage(&self.walk, parts);
        let fate = self.fates.of(&self.walk, transition.newer, &parts[0], &passage.embeds);
        (fate != Fate::Kept).then_some(DeletedPassage { lives_on: fate == Fate::Edited, ..passage })
    }

    fn finish(self) -> Vec<DeletedPassage> {
        let mut lists_sentence = vec![false; self.found.len()];
        let owners = self.found.iter().filter_map(|found| found.in_sentence_of);
        owners.for_each(|index| lists_sentence[index] = self.found[index].sentence.is_some());
        // A sentence that is half rewritten gives way to the one before the rewriting, which comes later here.
        for (index, found) in self.found.iter().enumerate().rev() {
            lists_sentence[index] &= found.in_sentence_of.is_none_or(|owner| !lists_sentence[owner]);
        }
        let listed = self.found.into_iter().zip(&lists_sentence).filter_map(|(found, &is_sentence)| {
            match found.in_sentence_of {
                Some(owner) if lists_sentence[owner] => None,
                _ if is_sentence => found.sentence,
                _ => found.alone,
            }
        });
        listed.collect()
    }
}
