//! The undo stacks and the window, for saves that ask for them.

use std::rc::Rc;

use super::bytes::{Reader, Writer};
use super::columns::{Input, Output};
use super::edit_ranges::RangeFinder;
use super::layers::{read_layers, write_layers};
use crate::error::{Result, verify};
use crate::format::Annotations;
use crate::history::Layer;
use crate::id::{Id, distinct};
use crate::moment::Serial;
use crate::sequence::Stage;
use crate::style::Attribute;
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

/// The values that have been forgotten, and that these steps would bring back.
pub fn values_for(steps: &[Vec<&Step>; 2], annotations: &Annotations) -> Vec<(Id, Rc<Attribute>)> {
    let switches = steps.iter().flatten().flat_map(|step| step.reversal.switches());
    let ids = switches.flat_map(|switch| {
        let on_text = switch.ids().into_iter().flat_map(|ids| annotations.referring_to(ids));
        let own = if let Switch::Annotation { id, .. } = *switch { Some(id) } else { None };
        on_text.map(|(_, annotation)| annotation.id).chain(own)
    });
    let is_forgotten = |id: &Id| {
        annotations.get(*id).is_some_and(|each| each.generation.is_forgotten() && !each.is_erased())
    };
    let forgotten = distinct(&mut ids.filter(is_forgotten)).into_iter();
    forgotten.filter_map(|id| Some((id, annotations.get(id)?.attribute()?.clone()))).collect()
}

pub fn write_values(writer: &mut Writer, values: &[(Id, Rc<Attribute>)]) {
    writer.count::<(Id, Attribute)>(values.len());
    for (id, value) in values {
        writer.id(*id);
        writer.attribute(value);
    }
}

pub fn read_values(reader: &mut Reader) -> Result<Vec<(Id, Rc<Attribute>)>> {
    let mut values = Vec::new();
    for _ in 0..reader.count::<(Id, Attribute)>()? {
        values.push((reader.id()?, reader.attribute()?));
    }
    Ok(values)
}

pub fn write_window(output: &mut Output, window: &[WindowChange]) {
    write_layers(output, &mut window.iter().map(|change| &change.layer), RangeFinder::default());
    for change in window {
        output.records.flag(change.is_local);
        write_reversal(&mut output.records, &change.reversal);
    }
}

/// `length` is that of the present text.
pub fn read_window(input: &mut Input, length: usize) -> Result<Vec<WindowChange>> {
    let layers = read_layers(input, length, RangeFinder::default())?;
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
            Switch::Stage { ids, lane, from, to } => {
                writer.ids(ids);
                writer.lane(lane);
                writer.size(from as usize);
                writer.size(to as usize);
            }
        }
    }
}

fn read_reversal(reader: &mut Reader) -> Result<Reversal> {
    (0..reader.count::<Switch>()?).map(|_| read_switch(reader)).collect()
}

fn read_switch(reader: &mut Reader) -> Result<Switch> {
    if reader.flag()? {
        return Ok(Switch::Annotation { id: reader.id()?, off: reader.flag()? });
    }
    let (ids, lane) = (reader.ids()?, reader.lane()?);
    let mut stage = || reader.size_up_to(Stage::ALL.len() - 1).map(|index| Stage::ALL[index]);
    Ok(match lane.suggestion() {
        Some(_) => Switch::Stage { ids, lane, from: stage()?, to: stage()? },
        None => Switch::Lane { ids, lane, off: reader.flag()? },
    })
}
