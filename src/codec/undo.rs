//! The undo stacks by themselves, for storage that keeps a log of changes instead of saving often.

use std::rc::Rc;

use super::columns::{Output, Section, encode};
use super::envelope::{Payload, open};
use super::steps::{read_steps, read_values, values_for, write_steps, write_values};
use crate::error::Result;
use crate::format::Annotations;
use crate::id::{Id, Ids};
use crate::sequence::Sequence;
use crate::style::Attribute;
use crate::text::Text;
use crate::undo::{RevivableIds, Step, Switch};

pub struct SavedUndo {
    /// The undo steps, then the redo steps.
    pub steps: [Vec<Step>; 2],
    /// The text of the hidden characters that the steps may revive.
    pub repair_data: Vec<(Ids, Text)>,
    /// The same for the annotations that have been forgotten.
    pub values: Vec<(Id, Rc<Attribute>)>,
}

pub fn encode_undo(
    sequence: &Sequence,
    annotations: &Annotations,
    steps: &[Vec<&Step>; 2],
) -> Result<Vec<u8>> {
    let revivable = RevivableIds::new(steps.iter().flatten().flat_map(|step| step.reversal.ids()));
    let hidden =
        sequence.runs().filter(|run| !run.lanes.needs_text()).flat_map(|run| revivable.parts(sequence, run));
    let repair_data: Vec<_> = hidden.filter_map(|(ids, text)| Some((ids, text?))).collect();
    let mut output = Output::default();
    steps.iter().for_each(|steps| write_steps(&mut output.records, steps));
    output.records.count::<(Ids, Text)>(repair_data.len());
    for (ids, text) in repair_data {
        output.records.ids(ids);
        output.text.push(text);
    }
    // Only values and suggestions need version 2, so a tab of an earlier release can open all other stacks.
    let values = values_for(steps, annotations);
    let mut switches = steps.iter().flatten().flat_map(|step| step.reversal.switches());
    let is_newer = !values.is_empty() || switches.any(|switch| matches!(switch, Switch::Stage { .. }));
    if is_newer {
        write_values(&mut output.records, &values);
    }
    encode(Payload::Undo, 1 + u8::from(is_newer), &mut [output])
}

pub fn decode_undo(bytes: &[u8]) -> Result<SavedUndo> {
    let (version, body) = open(Payload::Undo, bytes)?;
    Section::only(body)?.decode(|input| {
        let steps = [read_steps(&mut input.records)?, read_steps(&mut input.records)?];
        let mut repair_data = Vec::new();
        for _ in 0..input.records.count::<(Ids, Text)>()? {
            let ids = input.records.ids()?;
            repair_data.push((ids, input.text.take_text(ids.len)?));
        }
        let values = if version > 1 { read_values(&mut input.records)? } else { Vec::new() };
        Ok(SavedUndo { steps, repair_data, values })
    })
}
