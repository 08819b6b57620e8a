//! A timeline as the first release wrote it, and still expects it from a server.
//!
//! It has a layer for every serial in a stack or a bomb bay, right up to the present, and nothing else.

use std::rc::Rc;

use super::columns::{Input, Output};
use super::edit_ranges::RangeFinder;
use super::layers::{read_layers, write_layers};
use super::outline::{read_pins, write_pins};
use super::steps::WindowChange;
use crate::error::{Result, verify};
use crate::history::{Authors, Chain, Layer, Outline, Period, Rewind, Snapshot, StoredLayers};
use crate::moment::{Serial, Time};
use crate::patch::Patch;
use crate::sequence::Sequence;
use crate::sort::sorted;

pub fn write_timeline(output: &mut Output, outline: &Outline, layers: Vec<Layer>) {
    let stacked =
        outline.period.stacks(outline.serial).into_iter().flat_map(|stack| [stack.edits, stack.bomb_bay]);
    let mut expected = sorted(stacked.flatten()).into_iter().peekable();
    let mut all = Vec::new();
    for mut layer in layers {
        // A version that is no longer held stands in as a copy of the one before it.
        let length = layer.rewind.text.new_len();
        while let Some(serial) = expected.next_if(|&serial| serial <= layer.serial) {
            let styles = layer.rewind.styles.as_ref().map(|_| Patch::identity(length));
            let rewind = Rewind { styles, ..Rewind::plain(Patch::identity(length)) };
            let copy =
                Layer { serial, time: layer.time, authors: Authors::default(), rewind, is_compact: true };
            all.extend((serial < layer.serial).then_some(copy));
        }
        drop_later_parts(&mut layer);
        all.push(layer);
    }
    output.records.number(outline.period.get());
    write_layers(output, &mut all.iter(), RangeFinder::default());
    write_pins(&mut output.records, &outline.pins);
}

pub fn drop_later_parts(layer: &mut Layer) {
    (layer.rewind.records, layer.rewind.ids) = (None, None);
}

/// `length` is that of the present text.
pub fn read_timeline(input: &mut Input, length: usize) -> Result<(Outline, StoredLayers)> {
    let period = Period::new(input.records.number()?)?;
    let layers = read_layers(input, length, RangeFinder::default())?;
    verify(layers.is_sorted_by(|a, b| a.serial < b.serial), "versions are out of order")?;
    let (serial, time) = layers.last().map(|last| (last.serial, last.time)).unwrap_or_default();
    let outline = Outline {
        serial,
        time,
        work_started: time,
        pins: read_pins(&mut input.records)?,
        ..Outline::empty(period)
    };
    Ok((outline, already_decoded(length, layers)))
}

/// Cuts the layers off where the window begins, since here the two do not overlap.
pub fn end_before_window(
    outline: &mut Outline,
    stored: &StoredLayers,
    window: &[WindowChange],
    sequence: &Sequence,
) -> Result<StoredLayers> {
    let version_before = |layers: &mut dyn DoubleEndedIterator<Item = &Layer>| {
        let mut chain = Chain::new(sequence.visible_len());
        layers.rev().for_each(|layer| chain.add(&layer.rewind));
        Snapshot::new(sequence, Some(sequence), &chain.finish())
    };
    let (mut layers, start) = ((stored.decode)()?, window[0].layer.serial.previous());
    let later = layers.split_off(layers.partition_point(|layer| layer.serial <= start));
    let (at_start, older) =
        (version_before(&mut window.iter().map(|change| &change.layer)), version_before(&mut later.iter()));
    let length = at_start.text.len();
    if layers.last().map_or(Serial(0), |last| last.serial) < start {
        let styles = Some(Patch::single(length, 0..length, older.styles));
        let rewind = Rewind { styles, ..Rewind::plain(Patch::diff(&at_start.text, &older.text)) };
        // Its own time was not saved.
        let time = layers.last().map_or(Time(0), |last| last.time);
        layers.push(Layer {
            serial: start,
            time,
            authors: later[0].authors.clone(),
            rewind,
            is_compact: true,
        });
    } else {
        verify(older.text.len() == length, "the recent changes do not fit the versions")?;
    }
    (outline.serial, outline.time) = (start, layers.last().map_or(Time(0), |last| last.time));
    Ok(already_decoded(length, layers))
}

fn already_decoded(length: usize, layers: Vec<Layer>) -> StoredLayers {
    StoredLayers { length, decode: Rc::new(move || Ok(layers.clone())) }
}
