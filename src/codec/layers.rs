//! History as columns. Layers go newest first, so each patch's length follows from the one before.

use super::bytes::{unzigzag, zigzag};
use super::columns::{Input, Output};
use crate::content::Content;
use crate::error::{Result, verify};
use crate::id::{Author, Id};
use crate::limits::{MAX_LENGTH, MAX_NUMBER, check_name};
use crate::memory::{Layer, Period, Pin, Rewind, Serial, Time, Timeline};
use crate::patch::{Edit, Patch};
use crate::style::{Claim, Style, Styles};
use crate::text::Text;

/// What one stretch of styles takes in memory.
type Stretch = (usize, Style, Vec<Claim>);

pub fn write_timeline(output: &mut Output, timeline: &Timeline) {
    output.records.number(timeline.period().get());
    write_layers(output, &timeline.layers().iter().collect::<Vec<_>>());
    output.records.count::<Pin>(timeline.pins().len());
    for pin in timeline.pins() {
        output.records.number(pin.serial.0);
        output.records.blob(pin.label.as_bytes());
    }
}

/// `length` is that of the present text.
pub fn read_timeline(input: &mut Input, length: usize) -> Result<Timeline> {
    let period = Period::new(input.records.number()?)?;
    let layers = read_layers(input, length)?;
    let mut pins = Vec::new();
    for _ in 0..input.records.count::<Pin>()? {
        let (serial, label) = (Serial(input.records.number()?), input.records.string()?);
        check_name("a label", label)?;
        pins.push(Pin { serial, label: label.to_owned() });
    }
    Timeline::from_parts(period, layers, pins)
}

/// `layers` are oldest first, and end at the present.
pub fn write_layers(output: &mut Output, layers: &[&Layer]) {
    output.records.count::<Layer>(layers.len());
    let (mut serial, mut time) = (0, 0);
    for layer in layers.iter().rev() {
        output.records.number(zigzag(serial, layer.serial.0));
        output.records.number(zigzag(time, layer.time.0));
        (serial, time) = (layer.serial.0, layer.time.0);
        output.records.count::<Author>(layer.authors.len());
        layer.authors.iter().for_each(|author| output.records.author(author));
        write_patch(output, &layer.rewind.text, write_text);
        output.records.flag(layer.rewind.styles.is_some());
        if let Some(styles) = &layer.rewind.styles {
            write_patch(output, styles, write_styles);
        }
    }
}

pub fn read_layers(input: &mut Input, mut length: usize) -> Result<Vec<Layer>> {
    let mut layers = Vec::new();
    let (mut serial, mut time) = (0, 0);
    for _ in 0..input.records.count::<Layer>()? {
        serial = unzigzag(serial, input.records.number()?);
        time = unzigzag(time, input.records.number()?);
        verify(serial.max(time) <= MAX_NUMBER, "a serial or time is too great")?;
        let authors =
            (0..input.records.count::<Author>()?).map(|_| input.records.author()).collect::<Result<_>>()?;
        let text = read_patch(input, length, read_text)?;
        let styles = if input.records.flag()? { Some(read_patch(input, length, read_styles)?) } else { None };
        length = text.new_len();
        verify(
            styles.as_ref().is_none_or(|styles| styles.new_len() == length),
            "a version's styles miss its text",
        )?;
        layers.push(Layer {
            serial: Serial(serial),
            time: Time(time),
            authors,
            rewind: Rewind { text, styles },
        });
    }
    layers.reverse();
    Ok(layers)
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
        verify(new_len <= MAX_LENGTH, "a version is too long")?;
        patch.push(start..end, content);
    }
    verify(new_len + (old_len - end) <= MAX_LENGTH, "a version is too long")?;
    Ok(patch)
}

pub fn write_text(output: &mut Output, text: &Text) {
    output.edit_lengths.size(text.len());
    output.text.push(&text.clone().repaired());
}

pub fn read_text(input: &mut Input) -> Result<Text> {
    input.text.take_text(input.edit_lengths.size_up_to(MAX_LENGTH)?)
}

fn write_styles(output: &mut Output, styles: &Styles) {
    output.records.count::<Stretch>(styles.iter().count());
    for (range, style) in styles.iter() {
        output.edit_lengths.size(range.len());
        output.records.count::<Claim>(style.attributes().count());
        style.attributes().for_each(|attribute| output.records.attribute(attribute));
    }
}

fn read_styles(input: &mut Input) -> Result<Styles> {
    let mut styles = Styles::default();
    let mut room = MAX_LENGTH;
    for _ in 0..input.records.count::<Stretch>()? {
        let len = input.edit_lengths.size_up_to(room)?;
        room -= len;
        let mut claims = Vec::new();
        for _ in 0..input.records.count::<Claim>()? {
            // History keeps how text looked, not which mark made it so.
            claims.push(Claim { mark: Id::default(), attribute: input.records.attribute()? });
        }
        verify(
            claims.is_sorted_by(|a, b| a.attribute.key < b.attribute.key),
            "a style's keys are out of order",
        )?;
        styles.push(len, &Style::new(claims));
    }
    Ok(styles)
}
