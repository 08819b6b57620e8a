//! Keeping the version before each deleted passage, so that the passage can be found whole and put back.
//!
//! Such a version is kept as a landmark is, but is in no list of versions.

use std::ops::Range;

use smallvec::SmallVec;

use crate::moment::{Serial, Time};
use crate::patch::{Hunk, Patch};
use crate::text::{LINE_FEED, OBJECT};

/// Deleting this many units in one place makes a passage.
pub const SHORTEST_PASSAGE: usize = 40;
/// Deleting goes on across a pause of less than this.
pub const LONGEST_PAUSE_MS: u64 = 10_000;
/// It also goes on while others make this many changes.
const MOST_INTERRUPTIONS: usize = 64;
/// How many places can be in the middle of being deleted at once.
pub const MOST_DELETING: usize = 8;
/// How many of the newest passages an insertion may be the paste of.
const MOST_PASTED: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Passage {
    /// The last version that has it.
    pub serial: Serial,
    /// Where it is there. Empty if the version is kept for another cause, such as a deleted picture.
    pub range: Range<usize>,
}

/// A passage that may grow yet, as while Backspace is held.
#[derive(Clone, Debug)]
pub struct Deleting {
    pub passage: Passage,
    /// Where the gap is in the present text.
    pub offset: usize,
    pub last_time: Time,
    pub interruptions: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Passages {
    /// In order of serial.
    pub list: Vec<Passage>,
    pub deleting: SmallVec<[Deleting; MOST_DELETING]>,
    /// 0 keeps none.
    most: usize,
}

impl Passages {
    /// These, thinned to at most `most` from now on.
    pub fn limited_to(mut self, most: usize) -> Passages {
        self.most = most;
        self.deleting.retain(|_| most > 0);
        self.thin();
        self
    }

    /// Those that a version is kept for.
    pub fn of(&self, serial: Serial) -> impl Iterator<Item = &Passage> {
        let later = &self.list[self.list.partition_point(|passage| passage.serial < serial)..];
        let growing = self.deleting.iter().map(|deleting| &deleting.passage);
        let finished = later.iter().take_while(move |passage| passage.serial == serial);
        finished.chain(growing.filter(move |passage| passage.serial == serial))
    }

    pub fn serials_after(&self, serial: Serial) -> impl Iterator<Item = Serial> {
        let later = &self.list[self.list.partition_point(|passage| passage.serial <= serial)..];
        later
            .iter()
            .chain(self.deleting.iter().map(|deleting| &deleting.passage))
            .map(|passage| passage.serial)
    }

    pub fn remove_where(&mut self, is_gone: &dyn Fn(Serial) -> bool) {
        self.list.retain(|passage| !is_gone(passage.serial));
        self.deleting.retain(|deleting| !is_gone(deleting.passage.serial));
    }

    /// Takes note of a change after the version `before`, which replaced `deleted` with so many units.
    #[inline(always)]
    pub fn note_edit(&mut self, before: Serial, time: Time, deleted: Range<usize>, inserted: usize) {
        if !deleted.is_empty() || !self.deleting.is_empty() || inserted >= SHORTEST_PASSAGE {
            let new = deleted.start..deleted.start + inserted;
            self.note(before, time, &[Hunk { old: deleted, new }]);
        }
    }

    /// The same for the change that `rewind` takes back.
    pub fn note_change(&mut self, before: Serial, time: Time, rewind: &Patch) {
        let hunks: SmallVec<[Hunk; 1]> =
            rewind.hunks().map(|back| Hunk { old: back.new, new: back.old }).collect();
        self.note(before, time, &hunks);
        // A rewritten sentence, a table's column and a picture are passages too, however short their parts are.
        let holding = |unit| rewind.edits().iter().filter(|edit| edit.content.contains(&unit)).count();
        let is_worth_keeping =
            rewind.inserted_len() >= SHORTEST_PASSAGE || holding(LINE_FEED) > 1 || holding(OBJECT) > 0;
        if is_worth_keeping && self.list.last().is_none_or(|last| last.serial < before) {
            self.add(Passage { serial: before, range: 0..0 });
        }
    }

    fn note(&mut self, before: Serial, time: Time, hunks: &[Hunk]) {
        if self.most == 0 {
            return;
        }
        let mut is_carried_on = false;
        for index in (0..self.deleting.len()).rev() {
            let deleting = &mut self.deleting[index];
            let (has_grown, goes_on) = deleting.follow(time, hunks);
            is_carried_on |= has_grown;
            if !goes_on {
                self.finish(index);
            }
        }
        for Hunk { old, new } in hunks.iter().filter(|hunk| !hunk.old.is_empty()) {
            let passage = Passage { serial: before, range: old.clone() };
            if old.len() >= SHORTEST_PASSAGE {
                self.add(passage);
            } else if hunks.len() == 1 && new.is_empty() && !is_carried_on {
                if self.deleting.len() == MOST_DELETING {
                    self.finish(0);
                }
                self.deleting.push(Deleting {
                    passage,
                    offset: new.start,
                    last_time: time,
                    interruptions: 0,
                });
            }
        }
        // Text that was moved is known by being the same, so it is kept as it was pasted, before anybody edits it.
        let is_paste = |Hunk { old, new }: &Hunk| {
            let mut recent = self.list.iter().rev().take(MOST_PASTED);
            new.len() >= SHORTEST_PASSAGE
                && old.is_empty()
                && recent.any(|cut| cut.range.len().abs_diff(new.len()) <= 2)
        };
        if hunks.iter().any(is_paste) {
            self.add(Passage { serial: before.next(), range: 0..0 });
        }
    }

    fn finish(&mut self, index: usize) {
        let Deleting { passage, .. } = self.deleting.remove(index);
        if passage.range.len() >= SHORTEST_PASSAGE {
            self.add(passage);
        }
    }

    fn add(&mut self, passage: Passage) {
        let index = self.list.partition_point(|other| other.serial <= passage.serial);
        self.list.insert(index, passage);
        self.thin();
    }

    /// Drops those that are shortest for their age, an eighth at a time so that it is seldom needed.
    fn thin(&mut self) {
        if self.list.len() <= self.most {
            return;
        }
        let (count, kept) = (self.list.len(), self.most - self.most / 8);
        let worth = |(index, passage): (usize, &Passage)| {
            (((passage.range.len().max(SHORTEST_PASSAGE) as u64) << 32) / (count - index) as u64, index)
        };
        let by_worth = crate::sort::sorted(self.list.iter().enumerate().map(worth));
        let (least_kept, mut indexes) = (by_worth.get(count - kept).copied(), 0..);
        self.list.retain(|passage| {
            least_kept.is_some_and(|least| worth((indexes.next().unwrap_or_default(), passage)) >= least)
        });
    }
}

impl Deleting {
    /// Returns whether the change added to the passage, and whether a later one still can.
    fn follow(&mut self, time: Time, hunks: &[Hunk]) -> (bool, bool) {
        if self.last_time.0.abs_diff(time.0) >= LONGEST_PAUSE_MS {
            return (false, false);
        }
        let (earlier, rest) = hunks.split_at(hunks.partition_point(|hunk| hunk.old.end < self.offset));
        match rest.first().filter(|hunk| hunk.old.start <= self.offset) {
            Some(Hunk { old, .. }) if old.is_empty() || old.len() >= SHORTEST_PASSAGE => (false, false),
            Some(Hunk { old, new }) => {
                let Range { start, end } = &mut self.passage.range;
                (*start, *end) =
                    (start.saturating_sub(self.offset - old.start), *end + (old.end - self.offset));
                (self.offset, self.last_time, self.interruptions) = (new.start, time, 0);
                (true, new.is_empty())
            }
            None => {
                self.offset = Hunk::new_offset(earlier, self.offset);
                self.interruptions += 1;
                (false, self.interruptions <= MOST_INTERRUPTIONS)
            }
        }
    }
}
