//! The part of a history that is read at load: its period, its pins and its landmarks.

use super::bytes::{Reader, Writer, unzigzag, zigzag};
use crate::error::{Result, verify};
use crate::history::{Landmark, Outline, Period, Pin, Reason};
use crate::limits::{MAX_NUMBER, check_name};
use crate::moment::{Serial, Time};

const REASONS: [Reason; 4] = [Reason::Interval, Reason::Pause, Reason::Deletion, Reason::Restore];

pub fn write_outline(writer: &mut Writer, outline: &Outline) {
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
}

pub fn read_outline(reader: &mut Reader) -> Result<Outline> {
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
    Ok(Outline { period, serial, time, pins, landmarks, work_started, has_initial })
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
