//! The recent changes, local and remote, one to a serial and not yet squashed.
//!
//! The newest of them are the window: those that can be reverted, read exactly and rebased over. The log may
//! reach further back, since it is squashed in batches.

use std::collections::VecDeque;
use std::ops::Range;

use super::{Authors, Burst, Chain, Rewind};
use crate::id::{Author, Ids};
use crate::limits::MAX_WINDOW_DELETED;
use crate::moment::{Serial, Time};
use crate::undo::Reversal;

/// The most that one key deletes.
pub const LONGEST_KEYSTROKE: usize = 24;

/// What one change did, or a burst of them.
#[derive(Clone, Debug)]
pub enum Logged {
    Burst(Burst),
    Other(Box<FullChange>),
}

/// One change in full.
#[derive(Clone, Debug)]
pub struct FullChange {
    pub rewind: Rewind,
    pub reversal: Reversal,
    pub authors: Authors,
}

#[derive(Clone, Debug)]
struct Entry {
    /// The serial before its first change.
    base: Serial,
    /// How many units all earlier entries deleted.
    deleted_before: u64,
    author: Author,
    is_local: bool,
    logged: Logged,
}

#[derive(Clone, Debug)]
pub struct Log {
    /// The serial before the oldest change. The oldest entry may begin earlier still.
    start: Serial,
    /// The times of `start` and of each serial after it.
    times: VecDeque<Time>,
    entries: VecDeque<Entry>,
    deleted: u64,
    /// The most changes that the window holds, and the serial that it never reaches behind.
    window: usize,
    window_floor: Serial,
}

impl Logged {
    pub fn deleted_len(&self) -> usize {
        match self {
            Logged::Burst(burst) => burst.deleted.len(),
            Logged::Other(full) => full.rewind.text.inserted_len(),
        }
    }

    /// The same, but nothing for a few units that gave way to as many: that is how an input method types.
    pub fn lost_len(&self) -> usize {
        match (self, self.deleted_len()) {
            (Logged::Other(full), ..=LONGEST_KEYSTROKE) if full.rewind.text.old_len() >= self.old_len() => 0,
            (_, deleted) => deleted,
        }
    }

    pub fn old_len(&self) -> usize {
        match self {
            Logged::Burst(burst) => burst.old_len,
            Logged::Other(full) => full.rewind.text.new_len(),
        }
    }
}

impl Entry {
    /// The indexes of its changes that come after `after`, up to and including `through`.
    fn changes(&self, after: Serial, through: Serial) -> Range<usize> {
        let count = if let Logged::Burst(burst) = &self.logged { burst.changes } else { 1 };
        let index = |serial: Serial| serial.minus(self.base.0).0.min(count as u64) as usize;
        index(after)..index(through)
    }
}

impl Log {
    pub fn new(start: Serial, time: Time, window: usize) -> Log {
        Log { start, times: [time].into(), entries: VecDeque::new(), deleted: 0, window, window_floor: start }
    }

    pub fn start(&self) -> Serial {
        self.start
    }

    #[inline]
    pub fn latest(&self) -> Serial {
        Serial(self.start.0 + self.times.len() as u64 - 1)
    }

    #[inline(always)]
    pub fn latest_time(&self) -> Time {
        self.times[self.times.len() - 1]
    }

    /// The serial before the window's oldest change.
    pub fn window_start(&self) -> Serial {
        let mut start = self.latest().minus(self.window as u64).max(self.window_floor).max(self.start);
        let too_old =
            self.entries.partition_point(|entry| self.deleted - entry.deleted_before > MAX_WINDOW_DELETED);
        if let Some(oldest) = self.entries.get(too_old).or(self.entries.back()) {
            start = start.max(oldest.base);
        }
        start
    }

    /// Takes the window's size from `other`, and leaves every change so far out of the window.
    pub fn restart_window(&mut self, other: &Log) {
        (self.window, self.window_floor) = (other.window, self.latest());
    }

    pub fn push(&mut self, logged: Logged, time: Time, author: &Author, is_local: bool) {
        let (base, deleted_before) = (self.latest(), self.deleted);
        self.deleted += logged.deleted_len() as u64;
        self.entries.push_back(Entry { base, deleted_before, author: author.clone(), is_local, logged });
        self.times.push_back(time);
    }

    /// The latest changes, if they are a burst that this author made here.
    #[inline]
    pub fn open_burst(&mut self, author: &Author) -> Option<&mut Burst> {
        match self.entries.back_mut()? {
            Entry { logged: Logged::Burst(burst), is_local: true, author: made_by, .. }
                if made_by == author =>
            {
                Some(burst)
            }
            _ => None,
        }
    }

    /// Counts the keystroke that was just added to the open burst.
    #[inline]
    pub fn note_stroke(&mut self, time: Time, deleted: usize) {
        self.deleted += deleted as u64;
        self.times.push_back(time);
    }

    /// Drops the changes up to and including `serial`.
    pub fn drop_through(&mut self, serial: Serial) {
        let dropped =
            self.entries.partition_point(|entry| entry.changes(serial, Serial(u64::MAX)).is_empty());
        self.entries.drain(..dropped);
        self.times.drain(..(serial.0 - self.start.0) as usize);
        self.start = serial;
    }

    // The serials below must lie from `start` to `latest`, and those of changes after `start`.

    pub fn time(&self, serial: Serial) -> Time {
        self.times[(serial.0 - self.start.0) as usize]
    }

    /// Who made a change, and whether it was made here.
    pub fn maker(&self, change: Serial) -> (&Author, bool) {
        let entry = self.entry(change);
        (&entry.author, entry.is_local)
    }

    /// The length of the text after a change.
    pub fn length(&self, change: Serial) -> usize {
        let entry = self.entry(change);
        match &entry.logged {
            Logged::Burst(burst) => burst.length_after(entry.changes(change, change).end),
            Logged::Other(full) => full.rewind.text.old_len(),
        }
    }

    pub fn reversal(&self, change: Serial) -> Reversal {
        let entry = self.entry(change);
        match &entry.logged {
            Logged::Burst(burst) => {
                [burst.switch(entry.changes(change, change).end - 1)].into_iter().collect()
            }
            Logged::Other(full) => full.reversal.clone(),
        }
    }

    /// Steps back from `through` to `after`.
    pub fn rewind(&self, after: Serial, through: Serial, chain: &mut Chain) {
        for entry in self.entries_between(after, through).rev() {
            match &entry.logged {
                Logged::Burst(burst) => burst.rewind(entry.changes(after, through), chain),
                Logged::Other(full) => chain.add(&full.rewind),
            }
        }
    }

    pub fn add_authors(&self, after: Serial, through: Serial, authors: &mut Authors) {
        for entry in self.entries_between(after, through) {
            match &entry.logged {
                Logged::Burst(_) => authors.add(&entry.author),
                Logged::Other(full) => authors.add_all(&full.authors),
            }
        }
    }

    /// The characters that reverting a change in the window may switch.
    pub fn window_ids(&self) -> Vec<Ids> {
        let (start, latest) = (self.window_start(), self.latest());
        let mut ids = Vec::new();
        for entry in self.entries_between(start, latest) {
            match &entry.logged {
                Logged::Burst(burst) => ids.push(burst.ids_of(entry.changes(start, latest))),
                Logged::Other(full) => ids.extend(full.reversal.ids()),
            }
        }
        ids
    }

    /// How many units of deleted text the log holds.
    pub fn held_len(&self) -> u64 {
        self.entries.front().map_or(0, |oldest| self.deleted - oldest.deleted_before)
    }

    fn entry(&self, change: Serial) -> &Entry {
        &self.entries[self.count_before(change) - 1]
    }

    fn entries_between(&self, after: Serial, through: Serial) -> impl DoubleEndedIterator<Item = &Entry> {
        let indexes = if after < through {
            self.count_before(after.next()) - 1..self.count_before(through)
        } else {
            0..0
        };
        self.entries.range(indexes)
    }

    /// How many entries begin no later than this change.
    fn count_before(&self, change: Serial) -> usize {
        self.entries.partition_point(|entry| entry.base < change)
    }
}
