//! The undo stacks and the window, for saves that ask for them.

use super::bytes::{Reader, Writer};
use super::columns::{Input, Output};
use super::layers::{read_layers, write_layers};
use crate::error::{Result, verify};
use crate::limits::MAX_NUMBER;
use crate::memory::Serial;
use crate::undo::{Recent, Reversal, Step, Switch};

pub fn write_steps(writer: &mut Writer, steps: &[&Step]) {
    writer.count::<Step>(steps.len());
    for step in steps {
        writer.number(step.serial.0);
        write_reversal(writer, &step.reversal);
    }
}

pub fn read_steps(reader: &mut Reader) -> Result<Vec<Step>> {
    let mut steps = Vec::new();
    for _ in 0..reader.count::<Step>()? {
        let serial = Serial(reader.number_up_to(MAX_NUMBER, "a serial is too great")?);
        steps.push(Step { serial, reversal: read_reversal(reader)? });
    }
    Ok(steps)
}

pub fn write_window(output: &mut Output, window: &[&Recent]) {
    write_layers(output, &window.iter().map(|recent| &recent.layer).collect::<Vec<_>>());
    for recent in window {
        output.records.flag(recent.is_local);
        write_reversal(&mut output.records, &recent.reversal);
    }
}

/// `length` and `latest` are the present text's length and serial.
pub fn read_window(input: &mut Input, length: usize, latest: Serial) -> Result<Vec<Recent>> {
    let layers = read_layers(input, length)?;
    let mut counted_back = layers.iter().rev().zip(0..);
    let is_recent =
        counted_back.all(|(layer, age)| layer.serial > Serial(0) && layer.serial.0 + age == latest.0);
    verify(is_recent, "the recent changes do not lead to the present")?;
    let reader = &mut input.records;
    layers
        .into_iter()
        .map(|layer| Ok(Recent { layer, is_local: reader.flag()?, reversal: read_reversal(reader)? }))
        .collect()
}

fn write_reversal(writer: &mut Writer, reversal: &Reversal) {
    writer.count::<Switch>(reversal.switches().len());
    for switch in reversal.switches() {
        writer.flag(matches!(switch, Switch::Annotation { .. }));
        match *switch {
            Switch::Annotation { id, off } => {
                writer.id(id);
                writer.flag(off);
            }
            Switch::Lane { ids, lane, off } => {
                writer.ids(ids);
                writer.lane(lane);
                writer.flag(off);
            }
        }
    }
}

fn read_reversal(reader: &mut Reader) -> Result<Reversal> {
    (0..reader.count::<Switch>()?).map(|_| read_switch(reader)).collect()
}

fn read_switch(reader: &mut Reader) -> Result<Switch> {
    Ok(if reader.flag()? {
        Switch::Annotation { id: reader.id()?, off: reader.flag()? }
    } else {
        Switch::Lane { ids: reader.ids()?, lane: reader.lane()?, off: reader.flag()? }
    })
}
