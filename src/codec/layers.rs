//! History as columns. Layers go newest first, so each patch's length follows from the one before.

use std::rc::Rc;

use super::bytes::{unzigzag, zigzag};
use super::columns::{Input, Output};
use super::edit_ranges::{EditRanges, RangeFinder};
use crate::content::Content;
use crate::error::{Error, Result, verify};
use crate::history::{Authors, IdChange, Layer, Rewind};
use crate::id::{Author, Id};
use crate::id_set::IdSet;
use crate::limits::{MAX_COUNTER, MAX_LENGTH, MAX_NUMBER};
use crate::moment::{Serial, Time};
use crate::patch::{Edit, Patch};
use crate::style::{Claim, Style, Styles};
use crate::text::Text;

/// What one stretch of styles takes in memory.
type StyleInMemory = (usize, Style, Vec<Rc<Claim>>);

// Which optional parts a layer has. Format 1 has only the first.
const HAS_STYLES: usize = 1;
const HAS_RECORDS: usize = 2;
const HAS_IDS: usize = 4;
/// From format 3: where its patch edits the text follows from its ids, so only what it inserts is written.
const HAS_RANGES_OF_IDS: usize = 8;

/// `layers` are oldest first. `finder` must be at the newest of them.
pub fn write_layers(
    output: &mut Output,
    layers: &mut dyn DoubleEndedIterator<Item = &Layer>,
    mut finder: RangeFinder,
) {
    let layers: Vec<_> = layers.rev().collect();
    output.records.count::<Layer>(layers.len());
    let (mut serial, mut time, mut counters) = (0, 0, [0; 2]);
    for layer in layers {
        output.records.number(zigzag(serial, layer.serial.0));
        output.records.number(zigzag(time, layer.time.0));
        (serial, time) = (layer.serial.0, layer.time.0);
        output.records.count::<Author>(layer.authors.list().len());
        layer.authors.list().iter().for_each(|author| output.records.author(author));
        let Rewind { text, styles, records, ids } = &layer.rewind;
        let ranges = finder.step_back(ids.as_ref());
        let own_ranges = text.edits().iter().map(|edit| (edit.range.clone(), edit.content.len()));
        let has_ranges = ranges.is_some_and(|ranges| ranges.into_iter().eq(own_ranges));
        let parts = [styles.is_some(), records.is_some(), ids.is_some(), has_ranges];
        output.records.size(parts.into_iter().rev().fold(0, |bits, is_set| bits << 1 | usize::from(is_set)));
        if let Some(IdChange { added, switched }) = ids {
            write_id_set(output, added, &mut counters[0]);
            write_id_set(output, switched, &mut counters[1]);
        }
        if has_ranges {
            output.records.record_bytes += size_of_val(text.edits());
            text.edits().iter().for_each(|edit| output.text.push(&edit.content.clone().repaired()));
        } else {
            write_patch(output, text, write_text);
        }
        styles.iter().chain(records).for_each(|patch| write_patch(output, patch, write_styles));
    }
}

/// `length` is that of the newest one's text.
pub fn read_layers(input: &mut Input, mut length: usize, mut finder: RangeFinder) -> Result<Vec<Layer>> {
    let mut layers = Vec::new();
    let (mut serial, mut time, mut counters) = (0, 0, [0; 2]);
    for _ in 0..input.records.count::<Layer>()? {
        serial = unzigzag(serial, input.records.number()?);
        time = unzigzag(time, input.records.number()?);
        verify(serial.max(time) <= MAX_NUMBER, "a serial or time is too great")?;
        let mut authors = Authors::default();
        for _ in 0..input.records.count::<Author>()? {
            authors.add(&input.records.author()?);
        }
        let parts = input.records.size_up_to(HAS_STYLES | HAS_RECORDS | HAS_IDS | HAS_RANGES_OF_IDS)?;
        let ids = match parts & HAS_IDS {
            0 => None,
            _ => Some(IdChange {
                added: read_id_set(input, &mut counters[0])?,
                switched: read_id_set(input, &mut counters[1])?,
            }),
        };
        let ranges = finder.step_back(ids.as_ref());
        let text = match parts & HAS_RANGES_OF_IDS {
            0 => read_patch(input, length, read_text)?,
            _ => {
                read_at_ranges(input, length, ranges.ok_or_else(|| Error::damaged("a version has no ids"))?)?
            }
        };
        let mut styles_for = |part: usize, extra: usize| {
            let patch =
                (parts & part > 0).then(|| read_patch(input, length + extra, read_styles)).transpose()?;
            let fits = patch.as_ref().is_none_or(|patch| patch.new_len() == text.new_len() + extra);
            verify(fits, "a version's styles miss its text").map(|()| patch)
        };
        let (styles, records) = (styles_for(HAS_STYLES, 0)?, styles_for(HAS_RECORDS, 1)?);
        length = text.new_len();
        let rewind = Rewind { text, styles, records, ids };
        layers.push(Layer { serial: Serial(serial), time: Time(time), authors, rewind, is_compact: true });
    }
    layers.reverse();
    Ok(layers)
}

/// Replica by replica. The first counter of each is a difference from `near`, the one that was first before.
fn write_id_set(output: &mut Output, set: &IdSet, near: &mut u64) {
    let by_replica = || set.bounds().chunk_by(|a, b| a.replica == b.replica);
    output.run_kinds.count::<Id>(by_replica().count());
    for bounds in by_replica() {
        output.run_kinds.replica(bounds[0].replica);
        output.run_lengths.count::<[Id; 2]>(bounds.len() / 2);
        let mut end = None;
        for &[first, next] in bounds.as_chunks().0 {
            output.run_order.number(end.map_or(zigzag(*near, first.counter), |end| first.counter - end));
            output.run_lengths.number(next.counter - first.counter);
            end = Some(next.counter);
        }
        *near = bounds[0].counter;
    }
}

fn read_id_set(input: &mut Input, near: &mut u64) -> Result<IdSet> {
    let mut bounds = Vec::new();
    for _ in 0..input.run_kinds.count::<Id>()? {
        let (replica, mut end) = (input.run_kinds.replica()?, None);
        for _ in 0..input.run_lengths.count::<[Id; 2]>()? {
            let gap = input.run_order.number()?;
            let first = match end {
                Some(end) => gap.saturating_add(end),
                None => {
                    *near = unzigzag(*near, gap);
                    *near
                }
            };
            let next = first.saturating_add(input.run_lengths.number()?);
            verify(next <= MAX_COUNTER + 1, "a counter is too great")?;
            bounds.extend([first, next].map(|counter| Id { replica, counter }));
            end = Some(next);
        }
    }
    Ok(IdSet::odd(bounds))
}

fn write_patch<C: Content>(output: &mut Output, patch: &Patch<C>, write_content: fn(&mut Output, &C)) {
    output.edit_gaps.count::<Edit<C>>(patch.edits().len());
    let mut end = 0;
    for Edit { range, content } in patch.edits() {
        output.edit_gaps.size(range.start - end);
        output.edit_lengths.size(range.len());
        write_content(output, content);
        end = range.end;
    }
}

fn read_patch<C: Content>(
    input: &mut Input,
    old_len: usize,
    read_content: fn(&mut Input) -> Result<C>,
) -> Result<Patch<C>> {
    let mut patch = Patch::identity(old_len);
    let (mut end, mut new_len) = (0, 0);
    for _ in 0..input.edit_gaps.count::<Edit<C>>()? {
        let kept = input.edit_gaps.size_up_to(old_len - end)?;
        let start = end + kept;
        end = start + input.edit_lengths.size_up_to(old_len - start)?;
        let content = read_content(input)?;
        new_len += kept + content.length();
        verify(new_len <= MAX_LENGTH + 1, "a version is too long")?;
        patch.push(start..end, content);
    }
    verify(new_len + (old_len - end) <= MAX_LENGTH + 1, "a version is too long")?;
    Ok(patch)
}

fn read_at_ranges(input: &mut Input, old_len: usize, ranges: EditRanges) -> Result<Patch> {
    input.records.spend(ranges.len().saturating_mul(size_of::<Edit>()))?;
    let (mut patch, mut end) = (Patch::identity(old_len), 0);
    for (range, len) in ranges {
        verify(end <= range.start && range.end <= old_len, "a version's ids miss its text")?;
        end = range.end;
        patch.push(range, input.text.take_text(len)?);
    }
    verify(patch.new_len() <= MAX_LENGTH, "a version is too long").map(|()| patch)
}

pub fn write_text(output: &mut Output, text: &Text) {
    output.edit_lengths.size(text.len());
    output.text.push(&text.clone().repaired());
}

pub fn read_text(input: &mut Input) -> Result<Text> {
    input.text.take_text(input.edit_lengths.size_up_to(MAX_LENGTH)?)
}

fn write_styles(output: &mut Output, styles: &Styles) {
    output.records.count::<StyleInMemory>(styles.iter().count());
    for (range, style) in styles.iter() {
        output.edit_lengths.size(range.len());
        output.records.count::<Rc<Claim>>(style.attributes().count());
        style.attributes().for_each(|attribute| output.records.attribute(attribute));
    }
}

fn read_styles(input: &mut Input) -> Result<Styles> {
    let mut styles = Styles::default();
    let (mut room, mut previous) = (MAX_LENGTH + 1, Style::default());
    for _ in 0..input.records.count::<StyleInMemory>()? {
        let len = input.edit_lengths.size_up_to(room)?;
        room -= len;
        let mut claims = Vec::new();
        for _ in 0..input.records.count::<Rc<Claim>>()? {
            let attribute = input.records.attribute()?;
            // Neighbours mostly look alike, and share their claims to save memory.
            let shared = previous.shared_claim(&attribute);
            // History keeps how text looked, not which mark made it so.
            claims.push(shared.unwrap_or_else(|| Claim::new(Id::default(), attribute)));
        }
        verify(
            claims.is_sorted_by(|a, b| a.attribute.key < b.attribute.key),
            "a style's keys are out of order",
        )?;
        previous = Style::new(claims);
        styles.push(len, &previous);
    }
    Ok(styles)
}
