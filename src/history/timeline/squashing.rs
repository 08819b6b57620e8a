//! Turning old changes into layers, and joining the layers of versions that are no longer kept.

use super::Timeline;
use crate::content::Source;
use crate::history::excerpts::read_excerpts;
use crate::history::{Authors, Chain, Layer, Reason};
use crate::limits::{MAX_HELD_TEXT, MAX_PASSAGE_TEXT};
use crate::moment::Serial;
use crate::text::Text;

/// The log is squashed after this many changes, or a period's worth if that is fewer.
const BATCH: u64 = 100;
/// Tidying can cost the whole history, so it waits for a batch of layers or for this much deleted text.
const MOST_UNTIDY_UNITS: usize = MAX_HELD_TEXT / 32;
/// However much text they hold, this many of the newest deletions stay.
const SPARED_DELETIONS: usize = 3;

impl Timeline {
    #[inline]
    pub(super) fn squash_if_due(&mut self, present: &dyn Source<Text>) {
        if self.serial() >= self.next_squash {
            self.squash(present);
        }
    }

    /// Squashes the changes that have left both the window and the first stack.
    #[inline(never)]
    fn squash(&mut self, present: &dyn Source<Text>) {
        let (latest, period) = (self.serial(), self.period.get());
        self.next_squash = Serial(latest.0 + period.min(BATCH));
        let old = self.log.window_start().min(latest.minus(period));
        let through = old.minus(old.0 % period);
        if through <= self.log.start() {
            return;
        }
        // Beside the multiples of the period, only pins, landmarks and passages keep versions this far back.
        let multiples =
            (self.log.start().0 / period + 1..through.0 / period).map(|item| Serial(item * period));
        let pins = self.pins.iter().map(|pin| pin.serial);
        let landmarks = self.landmarks.list().iter().map(|landmark| landmark.serial);
        let is_in_log = |serial: &Serial| *serial > self.log.start();
        let chosen = pins.rev().take_while(is_in_log).chain(landmarks.rev().take_while(is_in_log));
        let unlisted = self.passages.serials_after(self.log.start()).chain(self.landmarks.candidate());
        let kept = crate::sort::sorted(multiples.chain(chosen).chain(unlisted));
        self.squash_log(&kept, through);

        if self.layers().len() > self.most_layers || self.untidy_units > MOST_UNTIDY_UNITS {
            self.tidy(present);
        }
    }

    /// Turns the log as far as `through` into layers: one for that, and one for each kept serial before it.
    pub(super) fn squash_log(&mut self, kept: &[Serial], through: Serial) {
        for &serial in kept.iter().take_while(|&&serial| serial < through).chain([&through]) {
            let after = self.log.start();
            if serial > after {
                let (authors, rewind) =
                    (self.authors_between(after, serial), self.rewind_between(after, serial));
                let layer = Layer { serial, time: self.log.time(serial), authors, rewind, is_compact: false };
                self.untidy_units += layer.rewind.text.inserted_len();
                self.layers_mut().push(layer);
                self.log.drop_through(serial);
            }
        }
    }

    /// `squash_log` at every version that is kept, however recent.
    pub(super) fn squash_log_early(&mut self, through: Serial) {
        let kept = self.serials_where(&|serial| self.is_kept_or_due(serial));
        self.squash_log(&kept, through);
    }

    fn tidy(&mut self, present: &dyn Source<Text>) {
        // A bomb bay's versions stay, though nobody can read them, since joining them all at once later is less work.
        self.join_layers(&Timeline::is_kept_or_due, present);
        // A larger batch would be quicker, but until it is tidied a version counts a whole replacement as changed.
        self.most_layers = self.layers().len() + self.period.get().min(BATCH) as usize;

        self.untidy_units = 0;
        let is_unlisted = |timeline: &Timeline, serial| {
            timeline.passages.of(serial).next().is_some()
                && timeline.landmarks.get(serial).is_none()
                && !timeline.is_version(serial)
        };
        self.drop_costliest(MAX_PASSAGE_TEXT, &is_unlisted, present);
        let spared_from = self.landmarks.newest_deletions_from(SPARED_DELETIONS);
        let may_go = |timeline: &Timeline, serial| {
            let landmark = timeline.landmarks.get(serial);
            landmark.is_some_and(|landmark| landmark.reason != Reason::Deletion || serial < spared_from)
                && !timeline.is_version(serial)
        };
        self.drop_costliest(MAX_HELD_TEXT.max(2 * present.length()), &may_go, present);
    }

    fn is_kept_or_due(&self, serial: Serial) -> bool {
        self.is_kept(serial)
            || self.period.is_in_later_stack(serial, self.serial())
            || self.landmarks.candidate() == Some(serial)
    }

    /// Joins each layer that does not stay to the one after it, and makes all compact. The last always stays.
    pub(super) fn join_layers(
        &mut self,
        stays: &dyn Fn(&Timeline, Serial) -> bool,
        present: &dyn Source<Text>,
    ) {
        let count = self.layers().len();
        let is_last_of_group =
            |(index, layer): (usize, &Layer)| index + 1 == count || stays(self, layer.serial);
        let ends: Vec<_> = self.layers().iter().enumerate().map(is_last_of_group).collect();
        if ends.contains(&false) {
            let mut group = Vec::new();
            for (layer, is_end) in std::mem::take(self.layers_mut()).into_iter().zip(ends) {
                match is_end {
                    false => group.push(layer),
                    true => self.layers_mut().push(joined(&std::mem::take(&mut group), layer)),
                }
            }
        }
        self.compact_layers(present);
    }

    /// Diffs long replacements again, so that a text which was pasted over itself is not held twice.
    fn compact_layers(&mut self, present: &dyn Source<Text>) {
        let (mut layers, mut over_log) = (std::mem::take(self.layers_mut()), None);
        let mut rest = &mut layers[..];
        while let [layer, later @ ..] = rest {
            let text = &layer.rewind.text;
            if !layer.is_compact && text.long_replacements().next().is_some() {
                let over_log = &*over_log.get_or_insert_with(|| {
                    let mut chain = Chain::of_text(present.length());
                    self.log.rewind(self.log.start(), self.serial(), &mut chain);
                    chain.finish().text
                });
                let mut rewinds = later.iter().map(|layer| &layer.rewind.text).chain([over_log]);
                let replaced = read_excerpts(&mut text.long_replacements(), &mut rewinds, present);
                layer.rewind.text = text.squashed(&replaced);
            }
            (layer.is_compact, rest) = (true, later);
        }
        *self.layers_mut() = layers;
    }
}

/// One layer in place of `newest` and those before it.
fn joined(older: &[Layer], newest: Layer) -> Layer {
    if older.is_empty() {
        return newest;
    }
    let (mut chain, mut authors) = (Chain::new(newest.rewind.text.old_len()), Authors::default());
    let all = || older.iter().chain([&newest]);
    all().rev().for_each(|layer| chain.add(&layer.rewind));
    all().for_each(|layer| authors.add_all(&layer.authors));
    Layer { authors, rewind: chain.finish(), is_compact: false, ..newest }
}
