//! Whole documents and histories.
//!
//! Each has two sections. The first is all that reading and editing the present needs. The second holds the
//! layers, and is not unpacked until a version is asked for. Format 1 has everything in one section.

use std::rc::Rc;

use super::annotations::{read_annotations, write_annotations};
use super::columns::{Input, Output, Section, encode};
use super::edit_ranges::RangeFinder;
use super::envelope::{NEWEST_FORMAT, Payload, open};
use super::format_1;
use super::layers::{read_layers, read_text, write_layers, write_text};
use super::outline::{read_outline, write_outline};
use super::runs::{read_sequence, write_sequence};
use super::steps::{
    WindowChange, read_steps, read_values, read_window, values_for, write_steps, write_values, write_window,
};
use crate::error::{Result, ensure, verify};
use crate::format::Annotations;
use crate::history::{History, LandmarkRules, Layer, Outline, StoredLayers, Timeline};
use crate::limits::MAX_NUMBER;
use crate::moment::Serial;
use crate::sequence::Sequence;
use crate::undo::{RevivableIds, Step};

/// The parts of a document to write. A part that is left out is empty.
pub struct Saving<'a> {
    pub sequence: &'a Sequence,
    pub annotations: &'a Annotations,
    pub outline: Outline,
    pub layers: Vec<Layer>,
    /// The undo steps, then the redo steps.
    pub steps: [Vec<&'a Step>; 2],
    pub window: Vec<WindowChange>,
    pub format: u8,
}

/// The parts as read. The annotations are not yet painted on the sequence.
pub struct Loaded {
    pub sequence: Sequence,
    pub annotations: Annotations,
    pub outline: Outline,
    /// They end where the window begins, but in format 1 at the present.
    pub layers: StoredLayers,
    pub steps: [Vec<Step>; 2],
    pub window: Vec<WindowChange>,
}

pub fn encode_document(saving: Saving) -> Result<Vec<u8>> {
    let Saving { sequence, annotations, outline, layers, steps, mut window, format } = saving;
    check_serial(window.last().map_or(outline.serial, |newest| newest.layer.serial))?;
    let in_steps = steps.iter().flatten().map(|step| &step.reversal);
    let reversals = in_steps.chain(window.iter().map(|change| &change.reversal));
    let revivable = RevivableIds::new(reversals.flat_map(|reversal| reversal.ids()));

    let [mut present, mut past] = [Output::default(), Output::default()];
    write_sequence(&mut present, sequence, &revivable, format);
    write_annotations(&mut present, sequence, annotations, format);
    if format == 1 {
        format_1::write_timeline(&mut present, &outline, layers);
        window.iter_mut().for_each(|change| format_1::drop_later_parts(&mut change.layer));
    } else {
        write_outline(&mut present.records, &outline, format);
        let finder =
            (format > 2 && !layers.is_empty()).then(|| RangeFinder::before(&window, sequence.clone()));
        write_layers(&mut past, &mut layers.iter(), finder.unwrap_or_default());
    }
    steps.iter().for_each(|steps| write_steps(&mut present.records, steps));
    if format > 2 {
        write_values(&mut present.records, &values_for(&steps, annotations));
    }
    write_window(&mut present, &window);
    encode(Payload::Document, format, &mut [present, past][..if format == 1 { 1 } else { 2 }])
}

pub fn decode_document(bytes: &[u8]) -> Result<Loaded> {
    let (version, body) = open(Payload::Document, bytes)?;
    decode_sections(version, body)
}

/// The bytes that a saved document's text, and all else in it, unpack to. It unpacks nothing.
pub fn unpacked_bytes(save: &[u8]) -> Result<[usize; 2]> {
    let (mut body, mut sums) = (open(Payload::Document, save)?.1, [0usize; 2]);
    while !body.is_empty() {
        let [text, rest] = Section::take(&mut body)?.unpacked_bytes();
        sums = [sums[0].saturating_add(text), sums[1].saturating_add(rest)];
    }
    Ok(sums)
}

fn decode_sections(version: u8, whole: &[u8]) -> Result<Loaded> {
    let mut body = whole;
    Section::take(&mut body)?.decode(|input| {
        let sequence = read_sequence(input, version)?;
        let mut annotations = read_annotations(input, &sequence, version)?;
        let length = sequence.visible_len();
        let (outline, inline_layers) = read_history_start(input, version, length, body)?;
        let steps = [read_steps(&mut input.records)?, read_steps(&mut input.records)?];
        if version > 2 {
            read_values(&mut input.records)?.iter().for_each(|(id, value)| annotations.repair(*id, value));
        }
        let window = read_window(input, length)?;

        let ends = window.first().zip(window.last());
        let joint = ends.map(
            |(oldest, newest)| {
                if version == 1 { newest.layer.serial } else { oldest.layer.serial.previous() }
            },
        );
        verify(
            joint.is_none_or(|joint| joint == outline.serial),
            "the recent changes do not meet the versions",
        )?;
        check_within(&outline, ends.map_or(outline.serial, |(_, newest)| newest.layer.serial))?;
        let length = window.first().map_or(length, |oldest| oldest.layer.rewind.text.new_len());
        let layers = inline_layers.unwrap_or_else(|| {
            if version > 2 && outline.serial > Serial(0) {
                left_packed_with_characters(whole, body.len(), length)
            } else {
                left_packed(body, length)
            }
        });
        Ok(Loaded { sequence, annotations, outline, layers, steps, window })
    })
}

pub fn encode_history(history: &History) -> Result<Vec<u8>> {
    let past = history.past();
    let (outline, layers) = past.timeline.for_save(past.timeline.serial(), NEWEST_FORMAT, past.present);
    check_serial(outline.serial)?;
    let mut sections = [Output::default(), Output::default()];
    write_text(&mut sections[0], &past.present.all());
    write_outline(&mut sections[0].records, &outline, NEWEST_FORMAT);
    write_layers(&mut sections[1], &mut layers.iter(), RangeFinder::default());
    encode(Payload::History, NEWEST_FORMAT, &mut sections)
}

pub fn decode_history(bytes: &[u8], rules: LandmarkRules) -> Result<History> {
    let (version, mut body) = open(Payload::History, bytes)?;
    Section::take(&mut body)?.decode(|input| {
        let present = read_text(input)?;
        let (outline, inline_layers) = read_history_start(input, version, present.len(), body)?;
        check_within(&outline, outline.serial)?;
        let layers = inline_layers.unwrap_or_else(|| left_packed(body, present.len()));
        Ok(History::from_parts(&present, Timeline::from_outline(outline, Some(layers), 0, rules)))
    })
}

/// The outline, and the layers too in format 1. `rest` is what follows the first section.
fn read_history_start(
    input: &mut Input,
    version: u8,
    length: usize,
    rest: &[u8],
) -> Result<(Outline, Option<StoredLayers>)> {
    if version == 1 {
        verify(rest.is_empty(), "bytes are left over")?;
        return format_1::read_timeline(input, length).map(|(outline, layers)| (outline, Some(layers)));
    }
    Section::only(rest)?;
    Ok((read_outline(&mut input.records, version)?, None))
}

/// Only a history that was loaded at the very limit gets there, and its save could not be read again.
fn check_serial(latest: Serial) -> Result<()> {
    ensure!(latest.0 <= MAX_NUMBER, LimitExceeded, "the history has used up its serials");
    Ok(())
}

fn check_within(outline: &Outline, latest: Serial) -> Result<()> {
    let last_pin = outline.pins.last().map(|pin| pin.serial);
    let last_landmark = outline.landmarks.last().map(|landmark| landmark.serial);
    verify(
        last_pin.max(last_landmark) <= Some(latest)
            && outline.passages.serials_after(latest).all(|serial| serial <= latest),
        "a pin or landmark is of a version that does not exist",
    )
}

fn left_packed(section: &[u8], length: usize) -> StoredLayers {
    let section = section.to_vec();
    StoredLayers { length, decode: Rc::new(move || unpack(&section, length, RangeFinder::default())) }
}

/// These layers need the characters as they were saved. Reading those again then spares every load a copy of them.
fn left_packed_with_characters(both_sections: &[u8], second_len: usize, length: usize) -> StoredLayers {
    let both = both_sections.to_vec();
    let decode = move || {
        let Loaded { sequence, window, .. } = decode_sections(NEWEST_FORMAT, &both)?;
        unpack(&both[both.len() - second_len..], length, RangeFinder::before(&window, sequence))
    };
    StoredLayers { length, decode: Rc::new(decode) }
}

fn unpack(section: &[u8], length: usize, finder: RangeFinder) -> Result<Vec<Layer>> {
    Section::only(section)?.decode(|input| read_layers(input, length, finder))
}
