//! The lists that users choose a version from.

use super::Timeline;
use crate::history::{Authors, IdChange, Reason, Stack};
use crate::moment::{Serial, Time};

pub struct Version<'a> {
    pub serial: Serial,
    pub time: Time,
    /// Of all changes since the version before it in the list.
    pub authors: Authors,
    pub label: Option<&'a str>,
}

pub struct ListedLandmark<'a> {
    pub version: Version<'a>,
    pub reason: Reason,
    /// How many units this version has that the landmark before lacks, and the other way round.
    pub inserted: usize,
    pub deleted: usize,
    /// The characters and annotations that came or went since then, if they are known.
    pub ids: Option<IdChange>,
}

impl Timeline {
    pub fn stacks(&self) -> Vec<Stack> {
        self.period.stacks(self.serial())
    }

    /// The edits of the stacks and the pins, oldest first, without serial 0.
    pub fn versions(&self) -> Vec<Version<'_>> {
        let serials = self.serials_where(&|serial| serial > Serial(0) && self.is_version(serial));
        with_previous(serials).map(|(previous, serial)| self.version(previous, serial)).collect()
    }

    /// The landmarks, the pins and the present, oldest first. O(history).
    pub fn landmarks(&self) -> Vec<ListedLandmark<'_>> {
        let reason = |serial| match self.landmarks.get(serial) {
            _ if self.pin_index(serial).is_ok() => Some(Reason::Pin),
            _ if serial == self.serial() && serial > Serial(0) => Some(Reason::Latest),
            landmark => Some(landmark?.reason),
        };
        let listed = with_previous(self.serials_where(&|serial| reason(serial).is_some())).map(
            |(previous, serial)| {
                let back = (previous < serial).then(|| self.rewind_between(previous, serial));
                let (inserted, deleted) =
                    back.as_ref().map_or((0, 0), |back| (back.text.deleted_len(), back.text.inserted_len()));
                Some(ListedLandmark {
                    version: self.version(previous, serial),
                    reason: reason(serial)?,
                    inserted,
                    deleted,
                    ids: back.and_then(|back| back.ids),
                })
            },
        );
        listed.flatten().collect()
    }

    /// The newest readable version whose time is `time` or earlier. Serial 0 comes before every time.
    pub fn version_at(&self, time: Time) -> Option<Serial> {
        self.readable().into_iter().rfind(|&serial| self.time(serial).is_none_or(|made| made <= time))
    }

    /// The oldest serial from which on every version is of `time` or later.
    pub fn first_since(&self, time: Time) -> Serial {
        let earlier = self.serials_where(&|serial| self.time(serial).is_some_and(|made| made < time));
        earlier.last().map_or(Serial(0), |last| last.next())
    }

    fn version(&self, previous: Serial, serial: Serial) -> Version<'_> {
        let time = self.time(serial).or(self.landmarks.get(serial).map(|landmark| landmark.time));
        Version {
            serial,
            time: time.unwrap_or_default(),
            authors: self.authors_between(previous, serial),
            label: self.pin_index(serial).ok().map(|index| self.pins[index].label.as_str()),
        }
    }
}

fn with_previous(serials: Vec<Serial>) -> impl Iterator<Item = (Serial, Serial)> {
    let mut previous = Serial(0);
    serials.into_iter().map(move |serial| (std::mem::replace(&mut previous, serial), serial))
}
