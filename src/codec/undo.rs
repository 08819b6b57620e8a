//! The undo stacks by themselves, for storage that keeps a log of changes instead of saving often.

use super::columns::{Output, Section, encode};
use super::envelope::{Kind, open};
use super::steps::{read_steps, write_steps};
use crate::error::Result;
use crate::id::Ids;
use crate::sequence::Sequence;
use crate::text::Text;
use crate::undo::{RevivableIds, Step};

pub struct SavedUndo {
    /// The undo steps, then the redo steps.
    pub steps: [Vec<Step>; 2],
    /// The text of the hidden characters that the steps may revive.
    pub repair_data: Vec<(Ids, Text)>,
}

pub fn encode_undo(sequence: &Sequence, steps: &[Vec<&Step>; 2]) -> Result<Vec<u8>> {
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
    encode(Kind::Undo, 1, &mut [output])
}

pub fn decode_undo(bytes: &[u8]) -> Result<SavedUndo> {
    Section::only(open(Kind::Undo, bytes)?.1)?.decode(|input| {
        let steps = [read_steps(&mut input.records)?, read_steps(&mut input.records)?];
        let mut repair_data = Vec::new();
        for _ in 0..input.records.count::<(Ids, Text)>()? {
            let ids = input.records.ids()?;
            repair_data.push((ids, input.text.take_text(ids.len)?));
        }
        Ok(SavedUndo { steps, repair_data })
    })
}
