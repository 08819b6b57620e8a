//! The part of a history that is read at load: its period, its pins, its landmarks and its passages.

use super::bytes::{Reader, Writer, unzigzag, zigzag};
use crate::error::{Result, verify};
use crate::history::{Deleting, Landmark, MOST_DELETING, Outline, Passage, Passages, Period, Pin, Reason};
use crate::limits::{MAX_LENGTH, MAX_NUMBER, check_name};
use crate::moment::{Serial, Time};

const REASONS: [Reason; 4] = [Reason::Interval, Reason::Pause, Reason::Deletion, Reason::Restore];

pub fn write_outline(writer: &mut Writer, outline: &Outline, format: u8) {
    for number in [outline.period.get(), outline.serial.0, outline.time.0, outline.work_started.0] {
        writer.number(number);
    }
    writer.flag(outline.has_initial);
    write_pins(writer, &outline.pins);
    writer.count::<Landmark>(outline.landmarks.len());
    let (mut serial, mut time) = (0, 0);
    for landmark in &outline.landmarks {
        writer.number(landmark.serial.0 - serial);
        writer.number(zigzag(time, landmark.time.0));
        writer.size(landmark.reason as usize);
        (serial, time) = (landmark.serial.0, landmark.time.0);
    }
    if format > 2 {
        write_passages(writer, &outline.passages);
    }
}

pub fn read_outline(reader: &mut Reader, format: u8) -> Result<Outline> {
    let period = Period::new(reader.number()?)?;
    let (serial, time, work_started) =
        (Serial(reader.moment()?), Time(reader.moment()?), Time(reader.moment()?));
    let (has_initial, pins) = (reader.flag()?, read_pins(reader)?);
    let mut landmarks: Vec<Landmark> = Vec::new();
    for _ in 0..reader.count::<Landmark>()? {
        let (last_serial, last_time) = landmarks.last().map_or((0, 0), |last| (last.serial.0, last.time.0));
        let (serial, time) = (last_serial + reader.moment()?, unzigzag(last_time, reader.number()?));
        verify(
            serial.max(time) <= MAX_NUMBER && (serial > last_serial || landmarks.is_empty()),
            "a landmark is impossible",
        )?;
        let reason = REASONS[reader.size_up_to(REASONS.len() - 1)?];
        landmarks.push(Landmark { serial: Serial(serial), time: Time(time), reason });
    }
    let passages = if format > 2 { read_passages(reader)? } else { Passages::default() };
    Ok(Outline { period, serial, time, pins, landmarks, passages, work_started, has_initial })
}

fn write_passages(writer: &mut Writer, Passages { list, deleting, .. }: &Passages) {
    let (mut serial, mut start) = (0, 0);
    let mut write = |writer: &mut Writer, passage: &Passage| {
        writer.number(zigzag(std::mem::replace(&mut serial, passage.serial.0), passage.serial.0));
        writer.size(passage.range.len());
        if !passage.range.is_empty() {
            writer.number(zigzag(
                std::mem::replace(&mut start, passage.range.start as u64),
                passage.range.start as u64,
            ));
        }
    };
    writer.count::<Passage>(list.len());
    list.iter().for_each(|passage| write(writer, passage));
    writer.size(deleting.len());
    for Deleting { passage, offset, last_time, interruptions } in deleting {
        write(writer, passage);
        [*offset as u64, last_time.0, *interruptions as u64]
            .into_iter()
            .for_each(|number| writer.number(number));
    }
}

fn read_passages(reader: &mut Reader) -> Result<Passages> {
    let (mut passages, mut serial, mut start) = (Passages::default(), 0, 0);
    let mut read = |reader: &mut Reader| -> Result<Passage> {
        serial = unzigzag(serial, reader.number()?);
        let len = reader.size_up_to(MAX_LENGTH)?;
        if len > 0 {
            start = unzigzag(start, reader.number()?);
        }
        verify(serial <= MAX_NUMBER && start <= MAX_LENGTH as u64, "a passage is impossible")?;
        let start = if len > 0 { start as usize } else { 0 };
        Ok(Passage { serial: Serial(serial), range: start..start + len })
    };
    for _ in 0..reader.count::<Passage>()? {
        passages.list.push(read(reader)?);
    }
    verify(passages.list.is_sorted_by_key(|passage| passage.serial), "passages are out of order")?;
    for _ in 0..reader.size_up_to(MOST_DELETING)? {
        let (passage, offset, last_time) =
            (read(reader)?, reader.size_up_to(MAX_LENGTH)?, Time(reader.moment()?));
        passages.deleting.push(Deleting {
            passage,
            offset,
            last_time,
            interruptions: reader.size_up_to(MAX_LENGTH)?,
        });
    }
    Ok(passages)
}

pub fn write_pins(writer: &mut Writer, pins: &[Pin]) {
    writer.count::<Pin>(pins.len());
    for pin in pins {
        writer.number(pin.serial.0);
        writer.blob(pin.label.as_bytes());
    }
}

pub fn read_pins(reader: &mut Reader) -> Result<Vec<Pin>> {
    let mut pins = Vec::new();
    for _ in 0..reader.count::<Pin>()? {
        let (serial, label) = (Serial(reader.moment()?), reader.string()?);
        check_name("a label", label)?;
        pins.push(Pin { serial, label: label.to_owned() });
    }
    verify(pins.is_sorted_by(|a, b| a.serial < b.serial), "pins are out of order")?;
    Ok(pins)
}
