//! Finding the passages that some version has and the present lacks.

use std::ops::Range;

use super::Past;
use super::compare::{credits, credits_in};
use super::log::LONGEST_KEYSTROKE;
use crate::content::Source;
use crate::error::Result;
use crate::id::Author;
use crate::moment::{Serial, Time};
use crate::patch::{Composer, Patch, Patched, passage_hunks};
use crate::text::{Text, to_utf8};

/// Deleting goes on across a pause of less than this, and across this many changes of other people.
const LONGEST_PAUSE_MS: u64 = 10_000;
const MOST_INTERRUPTIONS: usize = 8;

pub struct DeletedPassage {
    pub text: String,
    /// The last kept version that has it whole, that version's time, and where it is there.
    pub serial: Serial,
    pub time: Time,
    pub range: Range<usize>,
    /// Who deleted it. Unnamed if that is not known.
    pub author: Author,
}

/// The way back from one readable version to an earlier one.
#[derive(Clone)]
struct Step {
    newer: Serial,
    older: Serial,
    back: Patch,
}

impl Step {
    fn is_keystrokes(&self) -> bool {
        self.back.inserted_len() as u64
            <= (self.newer.0 - self.older.0).saturating_mul(LONGEST_KEYSTROKE as u64)
    }

    /// In how many places the newer version lacks text.
    fn places(&self) -> usize {
        self.back.edits().iter().filter(|edit| !edit.content.is_empty()).count()
    }
}

impl Past<'_> {
    /// Newest first. O(text × versions that lack something).
    pub fn deleted_passages(&self, is_wanted: &dyn Fn(&str) -> bool) -> Result<Vec<DeletedPassage>> {
        let step = |pair: &[Serial]| Step {
            newer: pair[1],
            older: pair[0],
            back: self.timeline.rewind_between(pair[0], pair[1]).text,
        };
        let steps: Vec<_> = self.timeline.readable().windows(2).rev().map(step).collect();
        let present = to_utf8(&self.present.all());
        let mut text = self.text_at(self.timeline.serial())?;
        // From `text` back through steps that deleted nothing, whose texts are not needed.
        let mut skipped = Composer::new(text.len());
        let mut passages = Vec::new();
        let mut rest = &steps[..];
        while let [first, ..] = rest {
            let (count, step) =
                if first.places() == 0 { (1, first.clone()) } else { self.one_deletion(rest) };
            rest = &rest[count..];
            if step.places() == 0 {
                skipped.add(&step.back);
                continue;
            }
            let newer = Patched::new(
                &text,
                &std::mem::replace(&mut skipped, Composer::new(step.back.new_len())).finish(),
            )
            .all();
            text = Patched::new(&newer, &step.back).all().repaired();
            let hunks = passage_hunks(&newer, &text, &step.back.squashed(&newer));
            self.collect(
                &step,
                &text,
                &mut hunks.into_iter().map(|hunk| hunk.new),
                &present,
                is_wanted,
                &mut passages,
            );
        }
        Ok(passages)
    }

    /// The first step, joined with the later ones that only widen what it deleted, and how many that is.
    fn one_deletion(&self, steps: &[Step]) -> (usize, Step) {
        let (mut best, mut joined) = ((1, steps[0].clone()), steps[0].clone());
        let time = |serial| self.timeline.time(serial).unwrap_or_default().0;
        for (index, step) in steps.iter().enumerate().skip(1).take_while(|(_, step)| step.is_keystrokes()) {
            let is_near = index - best.0 < MOST_INTERRUPTIONS
                && time(step.newer).abs_diff(time(steps[index - 1].newer)) < LONGEST_PAUSE_MS;
            if !is_near || !steps[0].is_keystrokes() {
                break;
            }
            let next = Step { newer: joined.newer, older: step.older, back: joined.back.compose(&step.back) };
            let loses_none =
                next.back.inserted_len() == joined.back.inserted_len() + step.back.inserted_len();
            if !loses_none || next.places() > joined.places() {
                break;
            }
            joined = next;
            if step.places() > 0 {
                best = (index + 1, joined.clone());
            }
        }
        best
    }

    /// Adds those of the ranges of `text`, the step's older version, that are wanted and really gone.
    fn collect(
        &self,
        step: &Step,
        text: &Text,
        ranges: &mut dyn Iterator<Item = Range<usize>>,
        present: &str,
        is_wanted: &dyn Fn(&str) -> bool,
        passages: &mut Vec<DeletedPassage>,
    ) {
        let (mut version, mut deleters) = (None, None);
        let authors = self.timeline.authors_between(step.older, step.newer);
        let time = self.timeline.time(step.older).or(self.timeline.time(step.newer)).unwrap_or_default();
        for range in ranges.filter(|range| !range.is_empty()) {
            let passage = to_utf8(&text[range.clone()]);
            if !is_wanted(&passage) {
                continue;
            }
            // What was moved, typed again or restored is in the present as often as it was in the version.
            let count = present.matches(&passage).count();
            if count > 0
                && version.get_or_insert_with(|| to_utf8(text)).matches(&passage).nth(count).is_none()
            {
                continue;
            }
            let author = match authors.list() {
                [] | [_] => authors.sole(),
                _ => credits_in(
                    deleters.get_or_insert_with(|| self.deleters(step).unwrap_or_default()),
                    &range,
                )
                .first()
                .map(|credit| &credit.1),
            };
            passages.push(DeletedPassage {
                text: passage,
                serial: step.older,
                time,
                range,
                author: author.cloned().unwrap_or_default(),
            });
        }
    }

    /// Who hid each stretch of the step's older version that its newer lacks.
    fn deleters(&self, step: &Step) -> Option<Vec<(Range<usize>, Author)>> {
        let ids = self.timeline.rewind_between(step.older, step.newer).ids?;
        let characters = self.characters(&self.rewind_to(step.older).ok()?)?;
        Some(credits(&characters, &ids.added, &ids.switched, |part| &part.hidden_by))
    }
}
