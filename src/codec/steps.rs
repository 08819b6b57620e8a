//! The undo stacks and the window, for saves that ask for them.

use super::bytes::{Reader, Writer};
use super::columns::{Input, Output};
use super::layers::{read_layers, write_layers};
use crate::error::{Result, verify};
use crate::history::Layer;
use crate::moment::Serial;
use crate::undo::{Reversal, Step, Switch};

pub struct WindowChange {
    pub layer: Layer,
    pub is_local: bool,
    pub reversal: Reversal,
}

pub fn write_steps(writer: &mut Writer, steps: &[&Step]) {
    writer.count::<Step>(steps.len());
    for step in steps {
        writer.number(step.name.0);
        write_reversal(writer, &step.reversal);
    }
}

pub fn read_steps(reader: &mut Reader) -> Result<Vec<Step>> {
    let mut steps = Vec::new();
    for _ in 0..reader.count::<Step>()? {
        steps.push(Step { name: Serial(reader.moment()?), reversal: read_reversal(reader)? });
    }
    Ok(steps)
}

pub fn write_window(output: &mut Output, window: &[WindowChange]) {
    write_layers(output, &mut window.iter().map(|recent| &recent.layer));
    for recent in window {
        output.records.flag(recent.is_local);
        write_reversal(&mut output.records, &recent.reversal);
    }
}

/// `length` is that of the present text.
pub fn read_window(input: &mut Input, length: usize) -> Result<Vec<WindowChange>> {
    let layers = read_layers(input, length)?;
    let is_consecutive = layers.is_sorted_by(|a, b| a.serial.next() == b.serial);
    verify(
        is_consecutive && layers.iter().all(|layer| layer.serial > Serial(0)),
        "the recent changes have gaps",
    )?;
    let reader = &mut input.records;
    layers
        .into_iter()
        .map(|layer| Ok(WindowChange { layer, is_local: reader.flag()?, reversal: read_reversal(reader)? }))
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
