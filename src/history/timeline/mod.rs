//! All of a history: the log of recent changes, the layers before it, and which versions are kept.

mod forgetting;
mod listing;
mod saving;
mod squashing;

use std::cell::OnceCell;
use std::ops::Range;

use super::landmarks::Landmarks;
use super::{
    Authors, Burst, Chain, Landmark, LandmarkRules, Layer, Log, Logged, Passages, Period, Reason, Rewind,
};
use crate::content::Source;
use crate::error::{Code, Error, Result, ensure, verify};
use crate::id::Author;
use crate::limits::check_name;
use crate::moment::{Serial, Time};
use crate::text::Text;
use crate::undo::EditedRange;

pub use forgetting::Forget;
pub use listing::{ListedLandmark, Version};
pub use saving::{Outline, StoredLayers};

#[derive(Clone, Debug)]
pub struct Timeline {
    period: Period,
    /// Oldest first, up to the start of the log. Those of a loaded history are decoded on first use.
    layers: OnceCell<Vec<Layer>>,
    stored: Option<StoredLayers>,
    /// Why the stored layers could not be decoded, if so.
    damage: OnceCell<Error>,
    log: Log,
    /// In order of serial.
    pins: Vec<Pin>,
    landmarks: Landmarks,
    passages: Passages,
    /// False once serial 0 has been forgotten.
    has_initial: bool,
    next_squash: Serial,
    /// How many layers there may be before those that are no longer needed are looked for.
    most_layers: usize,
    /// How much deleted text the layers have gained since then.
    untidy_units: usize,
}

#[derive(Clone, Debug)]
pub struct Pin {
    pub serial: Serial,
    pub label: String,
}

impl Timeline {
    pub fn new(period: Period, window: usize, rules: LandmarkRules) -> Timeline {
        Timeline::from_outline(Outline::empty(period), None, window, rules)
    }

    pub fn period(&self) -> Period {
        self.period
    }

    pub fn log(&self) -> &Log {
        &self.log
    }

    pub fn passages(&self) -> &Passages {
        &self.passages
    }

    #[inline]
    pub fn serial(&self) -> Serial {
        self.log.latest()
    }

    pub fn layers(&self) -> &[Layer] {
        self.layers.get_or_init(|| self.decode_layers())
    }

    /// Records the next serial. `present` is the text after it. Amortised O(log period).
    pub fn push(&mut self, logged: Logged, time: Time, maker: (&Author, bool), present: &dyn Source<Text>) {
        self.landmarks.note(self.serial(), self.log.latest_time(), time, logged.lost_len(), maker);
        match &logged {
            Logged::Burst(burst) => {
                let EditedRange { before, after } = burst.edited_range(0);
                self.passages.note_edit(self.serial(), time, before, after.len());
            }
            Logged::Other(full) => self.passages.note_change(self.serial(), time, &full.rewind.text),
        }
        self.log.push(logged, time, maker.0, maker.1);
        self.squash_if_due(present);
    }

    /// The latest changes, if they are a burst that this author made here. Whoever extends it calls
    /// `push_stroke` next.
    #[inline]
    pub fn open_burst(&mut self, author: &Author) -> Option<&mut Burst> {
        self.log.open_burst(author)
    }

    /// Records the next serial, for the keystroke that was just added to the open burst. It typed one unit if it
    /// deleted none.
    #[inline(always)]
    pub fn push_stroke(
        &mut self,
        deleted: Range<usize>,
        time: Time,
        author: &Author,
        present: &dyn Source<Text>,
    ) {
        let (before, count) = (self.serial(), deleted.len());
        self.landmarks.note(before, self.log.latest_time(), time, count, (author, true));
        self.passages.note_edit(before, time, deleted, 1 - count);
        self.log.note_stroke(time, count);
        self.squash_if_due(present);
    }

    /// Makes a landmark of the present, which a change at `time` is about to restore or merge over.
    pub fn keep_present(&mut self, time: Time) {
        let serial = self.serial();
        self.landmarks.add(Landmark {
            serial,
            time: self.time(serial).unwrap_or(time),
            reason: Reason::Restore,
        });
    }

    /// Keeps a readable version for good, or relabels a pinned one.
    pub fn pin(&mut self, serial: Serial, label: &str) -> Result<()> {
        self.check_readable(serial)?;
        check_name("a label", label)?;
        match self.pin_index(serial) {
            Ok(index) => self.pins[index].label = label.to_owned(),
            Err(index) => self.pins.insert(index, Pin { serial, label: label.to_owned() }),
        }
        Ok(())
    }

    /// Lets a version thin away.
    pub fn unpin(&mut self, serial: Serial) {
        self.pins.retain(|pin| pin.serial != serial);
    }

    /// Steps back from `through` to `after`. Both must be serials that the timeline still tells apart.
    pub fn rewind(&self, after: Serial, through: Serial, chain: &mut Chain) {
        let start = self.log.start();
        self.log.rewind(after.max(start), through.max(start), chain);
        self.layers_between(after, through).iter().rev().for_each(|layer| chain.add(&layer.rewind));
    }

    /// The way back from `through` to the earlier `after`, on the same terms.
    pub fn rewind_between(&self, after: Serial, through: Serial) -> Rewind {
        let mut chain = Chain::new(match self.layer(through) {
            Some(layer) => layer.rewind.text.old_len(),
            None => self.log.length(through),
        });
        self.rewind(after, through, &mut chain);
        chain.finish()
    }

    /// Each readable version but the newest, newest first, with the next one and the way back from that.
    pub fn transitions(&self) -> impl Iterator<Item = (Serial, Serial, Rewind)> {
        let serials = self.readable();
        (1..serials.len()).rev().map(move |index| {
            let (older, newer) = (serials[index - 1], serials[index]);
            (older, newer, self.rewind_between(older, newer))
        })
    }

    /// Who made the changes after `after`, up to and including `through`.
    pub fn authors_between(&self, after: Serial, through: Serial) -> Authors {
        let (start, mut authors) = (self.log.start(), Authors::default());
        self.layers_between(after, through).iter().for_each(|layer| authors.add_all(&layer.authors));
        self.log.add_authors(after.max(start), through.max(start), &mut authors);
        authors
    }

    /// None for serial 0, and for one that has been squashed over.
    pub fn time(&self, serial: Serial) -> Option<Time> {
        match serial {
            Serial(0) => None,
            _ if serial >= self.log.start() => Some(self.log.time(serial)),
            _ => Some(self.layer(serial)?.time),
        }
    }

    /// An error names the nearest serials that can be read.
    pub fn check_readable(&self, serial: Serial) -> Result<()> {
        let latest = self.serial();
        ensure!(
            serial <= latest,
            VersionUnavailable,
            "serial {serial} does not exist yet; the latest is {latest}"
        );
        if self.is_readable(serial) {
            return Ok(());
        }
        if let Some(damage) = self.damage.get() {
            return Err(damage.clone());
        }
        let readable = self.readable();
        let index = readable.partition_point(|&other| other < serial);
        let newer = readable[index];
        Err(match readable[..index].last() {
            Some(older) => Error::new(
                Code::VersionUnavailable,
                format_args!(
                    "serial {serial} has been thinned away; the nearest versions are {older} and {newer}"
                ),
            ),
            None => Error::new(
                Code::VersionUnavailable,
                format_args!("serial {serial} has been forgotten; the oldest version is {newer}"),
            ),
        })
    }

    /// The serials that can be read, oldest first.
    pub fn readable(&self) -> Vec<Serial> {
        let window_start = self.log.window_start();
        self.serials_where(&|serial| serial >= window_start || self.is_kept(serial))
    }

    /// Checks that each step back fits the one after it, from a text of `length` units.
    pub fn check(&self, mut length: usize) -> Result<()> {
        let serials = self.serials_where(&|serial| serial > Serial(0));
        verify(serials.is_sorted_by(|a, b| a < b), "versions are out of order")?;
        verify(serials.last().is_none_or(|&last| last == self.serial()), "the latest version is missing")?;
        for (index, &serial) in serials.iter().enumerate().rev() {
            let text = self.rewind_between(serials[..index].last().copied().unwrap_or_default(), serial).text;
            verify(text.old_len() == length, "a version does not fit the one after it")?;
            length = text.new_len();
        }
        Ok(())
    }

    fn is_readable(&self, serial: Serial) -> bool {
        serial >= self.log.window_start() || (self.is_kept(serial) && self.has_state(serial))
    }

    /// Whether a version is wanted, apart from the window.
    fn is_kept(&self, serial: Serial) -> bool {
        self.is_version(serial)
            || self.landmarks.get(serial).is_some()
            || self.passages.of(serial).next().is_some()
    }

    /// Whether the stacks or a pin want a version.
    fn is_version(&self, serial: Serial) -> bool {
        serial == Serial(0) || self.period.is_edit(serial, self.serial()) || self.pin_index(serial).is_ok()
    }

    /// Whether a version is still told apart from its neighbours. One that was forgotten is not.
    fn has_state(&self, serial: Serial) -> bool {
        match serial {
            _ if serial >= self.log.start() => true,
            // Damage is found by decoding, and costs all that is older than the log.
            Serial(0) => self.has_initial && !self.layers().is_empty() && self.damage.get().is_none(),
            _ => self.layer(serial).is_some(),
        }
    }

    /// Those of the serials that have a state, oldest first.
    fn serials_where(&self, is_wanted: &dyn Fn(Serial) -> bool) -> Vec<Serial> {
        let mut serials = Vec::from_iter(self.has_state(Serial(0)).then_some(Serial(0)));
        serials.extend(self.layers().iter().map(|layer| layer.serial));
        serials.extend((self.log.start().0 + 1..=self.serial().0).map(Serial));
        serials.retain(|&serial| is_wanted(serial));
        serials
    }

    fn layer(&self, serial: Serial) -> Option<&Layer> {
        self.layers_between(serial.previous(), serial).first()
    }

    /// Decodes nothing if the log reaches back far enough.
    fn layers_between(&self, after: Serial, through: Serial) -> &[Layer] {
        if after >= self.log.start() {
            return &[];
        }
        let layers = self.layers();
        let [start, end] =
            [after, through].map(|serial| layers.partition_point(|layer| layer.serial <= serial));
        &layers[start..end]
    }

    fn layers_mut(&mut self) -> &mut Vec<Layer> {
        self.layers();
        self.stored = None;
        self.layers.get_mut().expect("they were just decoded")
    }

    fn pin_index(&self, serial: Serial) -> std::result::Result<usize, usize> {
        self.pins.binary_search_by_key(&serial, |pin| pin.serial)
    }
}
