//! Choosing the versions that people come back for, and thinning them by age.

use crate::id::Author;
use crate::limits::MAX_NUMBER;
use crate::moment::{Serial, Time};

const MINUTE: u64 = 60_000;
/// Unbroken work gets a landmark this often.
const INTERVAL_MS: u64 = 30 * MINUTE;
/// Deletions less than this far apart are one run.
const QUICK_MS: u64 = 3000;
/// When landmarks thin by count, at most this many of the newest deletions are spared.
const MOST_SPARED: usize = 50;
/// A longer gap adds only this much age, so that one wrong clock cannot make all that came before seem ancient.
const LONGEST_GAP_MS: u64 = 90 * 24 * 60 * MINUTE;
/// How many different clocks may take turns without their differences counting as time gone by.
const MOST_CLOCKS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct LandmarkRules {
    pub pause_ms: u64,
    pub deleted_units: usize,
    /// 0 turns landmarks off.
    pub keep: usize,
}

impl Default for LandmarkRules {
    fn default() -> LandmarkRules {
        LandmarkRules { pause_ms: 10 * MINUTE, deleted_units: 200, keep: 500 }
    }
}

impl LandmarkRules {
    /// How many deleted passages are kept beside the landmarks.
    pub fn most_passages(&self) -> usize {
        self.keep.saturating_mul(4)
    }
}

/// Why a version is listed. Of two reasons, the later here is given. Saves hold the first four by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    Interval,
    Pause,
    Deletion,
    Restore,
    Latest,
    Pin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Landmark {
    pub serial: Serial,
    pub time: Time,
    pub reason: Reason,
}

/// A run of quick deletions that is still going on.
#[derive(Clone, Debug)]
struct Loss {
    /// The version before it, until that has become a landmark.
    before: Option<Landmark>,
    units: usize,
    last_time: Time,
    /// Who began it, and whether here. Their typing ends the run; other people's does not.
    maker: (Author, bool),
}

#[derive(Clone, Debug)]
pub struct Landmarks {
    pub rules: LandmarkRules,
    /// In order of serial.
    list: Vec<Landmark>,
    /// When the present stretch of work began, or last had a landmark for its length.
    pub work_started: Time,
    loss: Option<Loss>,
}

impl Landmarks {
    pub fn new(rules: LandmarkRules, list: Vec<Landmark>, work_started: Time) -> Landmarks {
        let mut landmarks = Landmarks { rules, list, work_started, loss: None };
        landmarks.thin();
        landmarks
    }

    pub fn list(&self) -> &[Landmark] {
        &self.list
    }

    pub fn get(&self, serial: Serial) -> Option<&Landmark> {
        self.index(serial).ok().map(|index| &self.list[index])
    }

    /// The version that becomes a landmark if the deleting goes on, and so must not be squashed yet.
    pub fn candidate(&self) -> Option<Serial> {
        Some(self.loss.as_ref()?.before?.serial)
    }

    /// Takes note of a change at `time` that deleted some units, after the version `before` of the time `then`.
    #[inline(always)]
    pub fn note(&mut self, before: Serial, then: Time, time: Time, deleted: usize, maker: (&Author, bool)) {
        // A clock that went back wraps around, and so is looked into as well.
        if time.0.wrapping_sub(then.0) >= self.rules.pause_ms
            || time.0.wrapping_sub(self.work_started.0) >= INTERVAL_MS
        {
            self.note_time(before, then, time);
        }
        if deleted > 0 || self.loss.is_some() {
            self.note_deleted(before, then, time, deleted, maker);
        }
    }

    pub fn add(&mut self, landmark: Landmark) {
        match self.index(landmark.serial) {
            Ok(index) => self.list[index].reason = landmark.reason.max(self.list[index].reason),
            Err(index) => self.list.insert(index, landmark),
        }
        self.thin();
    }

    pub fn remove_where(&mut self, is_gone: &dyn Fn(Serial) -> bool) {
        self.list.retain(|landmark| !is_gone(landmark.serial));
        self.loss.take_if(|loss| loss.before.is_some_and(|before| is_gone(before.serial)));
    }

    /// The newest `count` deletions are those from this serial on.
    pub fn newest_deletions_from(&self, count: usize) -> Serial {
        let deletions = self.list.iter().rev().filter(|landmark| landmark.reason == Reason::Deletion);
        deletions.take(count).last().map_or(Serial(u64::MAX), |oldest| oldest.serial)
    }

    #[cold]
    fn note_time(&mut self, before: Serial, then: Time, time: Time) {
        let is_pause = time.since(then) >= self.rules.pause_ms;
        if before > Serial(0) && (is_pause || time.since(self.work_started) >= INTERVAL_MS) {
            self.add(Landmark {
                serial: before,
                time: then,
                reason: if is_pause { Reason::Pause } else { Reason::Interval },
            });
        } else if before > Serial(0) && time >= self.work_started {
            return;
        }
        self.work_started = time;
    }

    fn note_deleted(
        &mut self,
        before: Serial,
        then: Time,
        time: Time,
        deleted: usize,
        (author, is_local): (&Author, bool),
    ) {
        self.loss.take_if(|loss| {
            loss.last_time.0.abs_diff(time.0) >= QUICK_MS
                || (deleted == 0 && loss.maker.1 == is_local && loss.maker.0 == *author)
        });
        if deleted == 0 {
            return;
        }
        // The initial state has no time of its own.
        let before = Landmark {
            serial: before,
            time: if before == Serial(0) { time } else { then },
            reason: Reason::Deletion,
        };
        if deleted >= self.rules.deleted_units {
            self.loss = None;
            return self.add(before);
        }
        let start =
            || Loss { before: Some(before), units: 0, last_time: time, maker: (author.clone(), is_local) };
        let loss = self.loss.get_or_insert_with(start);
        (loss.units, loss.last_time) = (loss.units.saturating_add(deleted), time);
        if loss.units >= self.rules.deleted_units
            && let Some(before) = loss.before.take()
        {
            self.add(before);
        }
    }

    /// Drops landmarks until `keep` are left. Each time, the one goes that leaves the smallest gap for its age,
    /// so gaps grow in step with age. The time after one counts double, to favour the end of a sitting.
    fn thin(&mut self) {
        if self.rules.keep == 0 {
            self.list.clear();
        }
        while self.list.len() > self.rules.keep {
            let spared_from = self.newest_deletions_from(MOST_SPARED.min(self.rules.keep.div_ceil(2)));
            let (mut age, mut least) = (60.0 * MINUTE as f64, (f64::INFINITY, self.list.len() - 1));
            for (index, landmark) in self.list.iter().enumerate().rev().skip(1) {
                let after = self.gap_after(index);
                age += after.min(LONGEST_GAP_MS) as f64;
                let before = index.checked_sub(1).map_or(MAX_NUMBER, |previous| self.gap_after(previous));
                let cost = (before + 2 * after) as f64 / age;
                let is_spared = landmark.reason == Reason::Deletion && landmark.serial >= spared_from;
                if !is_spared && cost <= least.0 {
                    least = (cost, index);
                }
            }
            self.list.remove(least.1);
        }
    }

    /// How long passed from one landmark to the next. Where clocks disagree, the nearest recent one counts.
    fn gap_after(&self, index: usize) -> u64 {
        let next = self.list[index + 1].time;
        let recent = self.list[..=index].iter().rev().take(MOST_CLOCKS);
        1 + recent.fold(MAX_NUMBER, |gap, landmark| gap.min(landmark.time.0.abs_diff(next.0)))
    }

    fn index(&self, serial: Serial) -> Result<usize, usize> {
        self.list.binary_search_by_key(&serial, |landmark| landmark.serial)
    }
}
