//! The layers of a history, squashed on schedule and kept at pins.

use std::ops::Range;

use super::{Layer, Period, Rewind, Serial, Stack, Time};
use crate::content::Source;
use crate::error::{Code, Error, Result, ensure, verify};
use crate::id::Author;
use crate::limits::check_name;
use crate::patch::{Patch, Patched};
use crate::style::Styles;
use crate::text::Text;

#[derive(Clone, Debug)]
pub struct Timeline {
    period: Period,
    /// Oldest first: every serial that the stacks hold, and every pinned one.
    layers: Vec<Layer>,
    /// In order of serial.
    pins: Vec<Pin>,
}

#[derive(Clone, Debug)]
pub struct Pin {
    pub serial: Serial,
    pub label: String,
}

pub struct Version<'a> {
    pub serial: Serial,
    pub time: Time,
    pub authors: &'a [Author],
    pub label: Option<&'a str>,
}

impl Timeline {
    pub fn new(period: Period) -> Timeline {
        Timeline { period, layers: Vec::new(), pins: Vec::new() }
    }

    pub fn from_parts(period: Period, layers: Vec<Layer>, pins: Vec<Pin>) -> Result<Timeline> {
        let timeline = Timeline { period, layers, pins };
        timeline.check()?;
        Ok(timeline)
    }

    pub fn period(&self) -> Period {
        self.period
    }

    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    pub fn pins(&self) -> &[Pin] {
        &self.pins
    }

    pub fn serial(&self) -> Serial {
        self.layers.last().map_or(Serial(0), |layer| layer.serial)
    }

    pub fn stacks(&self) -> Vec<Stack> {
        self.period.stacks(self.serial())
    }

    /// The versions that can be restored, oldest first, without serial 0.
    pub fn versions(&self) -> impl Iterator<Item = Version<'_>> {
        self.layers.iter().filter(|layer| self.is_restorable(layer.serial)).map(|layer| Version {
            serial: layer.serial,
            time: layer.time,
            authors: &layer.authors,
            label: self.pin_index(layer.serial).ok().map(|index| self.pins[index].label.as_str()),
        })
    }

    /// Records the next serial, or several as one that is about to be squashed, as far as the next multiple of
    /// the period. `present` is the text that the layer starts from. Amortised O(log period).
    pub fn push(&mut self, mut layer: Layer, present: &dyn Source<Text>) {
        if layer.serial > self.serial().next() {
            layer.rewind.text = layer.rewind.text.squashed(present);
        }
        self.layers.push(layer);
        for (base, newest) in self.period.squashes(self.serial()) {
            self.squash(self.index_after(base)..self.index_after(newest), present);
        }
    }

    /// The rewinds that lead from the latest serial to a restorable one, newest first.
    pub fn rewinds_to(&self, serial: Serial) -> Result<Vec<&Rewind>> {
        self.check_restorable(serial)?;
        Ok(self.rewinds(self.index_after(serial)..self.layers.len()))
    }

    /// Keeps a restorable version for good, or relabels a pinned one.
    pub fn pin(&mut self, serial: Serial, label: &str) -> Result<()> {
        self.check_restorable(serial)?;
        self.set_pin(serial, label)
    }

    /// Pins a version that may have been squashed. Its rewind here starts from the present.
    pub fn pin_layer(
        &mut self,
        pinned: Layer,
        label: &str,
        present: &(impl Source<Text> + Source<Styles>),
    ) -> Result<()> {
        self.set_pin(pinned.serial, label)?;
        if let Err(index) = self.layer_index(pinned.serial) {
            let length = Source::<Text>::length(present);
            let [to_older, to_newer] =
                [index, index + 1].map(|from| Rewind::chain(length, &self.rewinds(from..self.layers.len())));
            self.layers[index].rewind = to_newer.onwards_to(&pinned.rewind, present);
            self.layers
                .insert(index, Layer { rewind: pinned.rewind.onwards_to(&to_older, present), ..pinned });
        }
        Ok(())
    }

    /// Lets a version thin away with a later squash.
    pub fn unpin(&mut self, serial: Serial) {
        self.pins.retain(|pin| pin.serial != serial);
    }

    /// Checks that the layers are in order and that none which the stacks or pins need is missing.
    pub fn check(&self) -> Result<()> {
        let serials = || self.layers.iter().map(|layer| layer.serial);
        verify(
            std::iter::once(Serial(0)).chain(serials()).is_sorted_by(|a, b| a < b),
            "versions are out of order",
        )?;
        verify(self.pins.is_sorted_by(|a, b| a.serial < b.serial), "pins are out of order")?;
        let stacked = self.stacks().into_iter().flat_map(|stack| [stack.edits, stack.bomb_bay]).flatten();
        let mut needed = stacked.chain(self.pins.iter().map(|pin| pin.serial));
        verify(
            needed.all(|serial| serial == Serial(0) || self.layer_index(serial).is_ok()),
            "a version is missing",
        )
    }

    /// Joins the layers at these indexes into one, or into several where pins divide them.
    fn squash(&mut self, mut indexes: Range<usize>, present: &dyn Source<Text>) {
        while !indexes.is_empty() {
            let older = &self.layers[indexes.start..indexes.end - 1];
            let pinned = older.iter().rposition(|layer| self.pin_index(layer.serial).is_ok());
            let start = indexes.start + pinned.map_or(0, |index| index + 1);
            if indexes.end - start > 1 {
                self.layers[start] = self.joined(start..indexes.end, present);
                self.layers.drain(start + 1..indexes.end);
            }
            indexes.end = start;
        }
    }

    fn joined(&self, indexes: Range<usize>, present: &dyn Source<Text>) -> Layer {
        let mut rewind = Rewind::chain(present.length(), &self.rewinds(indexes.clone()));
        if rewind.text.has_long_replacement() {
            let later: Vec<_> =
                self.layers[indexes.end..].iter().rev().map(|layer| &layer.rewind.text).collect();
            rewind.text = rewind.text.squashed(&Patched::new(present, &Patch::compose_all(&later)));
        }
        let newest = &self.layers[indexes.end - 1];
        let mut layer = Layer::new(newest.serial, newest.time, rewind);
        self.layers[indexes].iter().flat_map(|part| &part.authors).for_each(|author| layer.credit(author));
        layer
    }

    fn rewinds(&self, indexes: Range<usize>) -> Vec<&Rewind> {
        self.layers[indexes].iter().rev().map(|layer| &layer.rewind).collect()
    }

    fn set_pin(&mut self, serial: Serial, label: &str) -> Result<()> {
        check_name("a label", label)?;
        match self.pin_index(serial) {
            Ok(index) => self.pins[index].label = label.to_owned(),
            Err(index) => self.pins.insert(index, Pin { serial, label: label.to_owned() }),
        }
        Ok(())
    }

    fn is_restorable(&self, serial: Serial) -> bool {
        serial == Serial(0) || self.period.is_edit(serial, self.serial()) || self.pin_index(serial).is_ok()
    }

    fn check_restorable(&self, serial: Serial) -> Result<()> {
        let latest = self.serial();
        ensure!(
            serial <= latest,
            VersionUnavailable,
            "serial {serial} does not exist yet; the latest is {latest}"
        );
        if self.is_restorable(serial) {
            return Ok(());
        }
        let serials = || self.versions().map(|version| version.serial);
        let older = serials().take_while(|&other| other < serial).last().unwrap_or(Serial(0));
        let newer = serials().find(|&other| other > serial).unwrap_or(latest);
        Err(Error::new(
            Code::VersionUnavailable,
            format_args!(
                "serial {serial} has been thinned away; the nearest versions are {older} and {newer}"
            ),
        ))
    }

    fn index_after(&self, serial: Serial) -> usize {
        self.layers.partition_point(|layer| layer.serial <= serial)
    }

    fn layer_index(&self, serial: Serial) -> std::result::Result<usize, usize> {
        self.layers.binary_search_by_key(&serial, |layer| layer.serial)
    }

    fn pin_index(&self, serial: Serial) -> std::result::Result<usize, usize> {
        self.pins.binary_search_by_key(&serial, |pin| pin.serial)
    }
}
