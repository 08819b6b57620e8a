//! Taking a timeline apart for a save, and putting a loaded one together.

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

use super::{Pin, Timeline};
use crate::content::Source;
use crate::error::{Result, verify};
use crate::history::landmarks::Landmarks;
use crate::history::{
    Authors, FullChange, Landmark, LandmarkRules, Layer, Log, Logged, Passages, Period, Rewind,
};
use crate::moment::{Serial, Time};
use crate::text::Text;

/// All of a timeline but its layers and its log. It is enough to go on editing with.
pub struct Outline {
    pub period: Period,
    /// The serial and time of the newest layer.
    pub serial: Serial,
    pub time: Time,
    pub pins: Vec<Pin>,
    pub landmarks: Vec<Landmark>,
    pub passages: Passages,
    pub work_started: Time,
    pub has_initial: bool,
}

/// Layers that are still as a save holds them.
#[derive(Clone)]
pub struct StoredLayers {
    /// The length of the newest one's text.
    pub length: usize,
    pub decode: Rc<dyn Fn() -> Result<Vec<Layer>>>,
}

impl fmt::Debug for StoredLayers {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("StoredLayers")
    }
}

impl Outline {
    pub fn empty(period: Period) -> Outline {
        let (serial, time, pins, landmarks, passages, work_started) = Default::default();
        Outline { period, serial, time, pins, landmarks, passages, work_started, has_initial: true }
    }
}

impl Timeline {
    pub fn from_outline(
        outline: Outline,
        stored: Option<StoredLayers>,
        window: usize,
        rules: LandmarkRules,
    ) -> Timeline {
        Timeline {
            period: outline.period,
            layers: OnceCell::new(),
            stored,
            damage: OnceCell::new(),
            log: Log::new(outline.serial, outline.time, window),
            pins: outline.pins,
            landmarks: Landmarks::new(rules, outline.landmarks, outline.work_started),
            passages: outline.passages.limited_to(rules.most_passages()),
            has_initial: outline.has_initial,
            next_squash: Serial(0),
            most_layers: 0,
            untidy_units: 0,
        }
    }

    /// Adds a change of a loaded window. Its landmarks were chosen when it was made.
    pub fn push_loaded(&mut self, full: FullChange, time: Time, is_local: bool) {
        let author = full.authors.list().first().cloned().unwrap_or_default();
        self.log.push(Logged::Other(Box::new(full)), time, &author, is_local);
    }

    /// Takes `other`'s versions in place of these, and keeps this one's options.
    pub fn adopt(&mut self, other: &Timeline) {
        let own = std::mem::replace(self, other.clone());
        self.log.restart_window(&own.log);
        self.passages = other.passages.clone().limited_to(own.landmarks.rules.most_passages());
        self.landmarks = Landmarks::new(
            own.landmarks.rules,
            other.landmarks.list().to_vec(),
            other.landmarks.work_started,
        );
    }

    /// The versions as far as `through` that a save of this format keeps, each as one layer, and the outline.
    pub fn for_save(&self, through: Serial, format: u8, present: &dyn Source<Text>) -> (Outline, Vec<Layer>) {
        let mut copy = self.clone();
        copy.landmarks.remove_where(&|_| format < 2);
        copy.passages.remove_where(&|_| format < 3);
        copy.squash_log_early(through);
        copy.join_layers(&Timeline::is_kept, present);
        let outline = Outline {
            period: self.period,
            serial: through,
            time: self.log.time(through),
            pins: self.pins.clone(),
            landmarks: copy.landmarks.list().to_vec(),
            passages: copy.passages.clone(),
            work_started: self.landmarks.work_started,
            has_initial: self.has_state(Serial(0)),
        };
        let mut layers = std::mem::take(copy.layers_mut());
        if let Some(oldest) = layers.first_mut().filter(|_| !outline.has_initial) {
            oldest.rewind = Rewind::erased(oldest.rewind.text.old_len());
        }
        (outline, layers)
    }

    /// One change of the log as a layer.
    pub fn layer_of_change(&self, serial: Serial) -> Layer {
        let (authors, rewind) =
            (self.authors_between(serial.previous(), serial), self.rewind_between(serial.previous(), serial));
        Layer { serial, time: self.log.time(serial), authors, rewind, is_compact: true }
    }

    /// A save's checksum is verified when it loads, so only one that was made wrong fails here. Editing must
    /// go on even then, so the older versions count as forgotten, and asking for one tells why.
    pub(super) fn decode_layers(&self) -> Vec<Layer> {
        let Some(StoredLayers { length, decode }) = &self.stored else { return Vec::new() };
        let (serial, time) = (self.log.start(), self.log.time(self.log.start()));
        let decoded = decode().and_then(|layers| {
            let serials = std::iter::once(Serial(0)).chain(layers.iter().map(|layer| layer.serial));
            verify(
                serials.clone().is_sorted_by(|a, b| a < b) && serials.last() == Some(serial),
                "versions are out of order",
            )?;
            Ok(layers)
        });
        decoded.unwrap_or_else(|error| {
            self.damage.get_or_init(|| error);
            let rewind = Rewind::erased(*length);
            let only = Layer { serial, time, authors: Authors::default(), rewind, is_compact: true };
            Vec::from_iter((serial > Serial(0)).then_some(only))
        })
    }
}
