//! Whole documents and histories.

use super::columns::{decode, encode};
use super::envelope::Kind;
use super::layers::{read_text, read_timeline, write_text, write_timeline};
use super::runs::{read_sequence, write_sequence};
use super::steps::{read_steps, read_window, write_steps, write_window};
use crate::error::{Result, verify};
use crate::format::{Annotation, Annotations};
use crate::memory::{History, Past, Timeline};
use crate::sequence::Sequence;
use crate::undo::{Recent, Step, Wanted};

/// The parts of a document to write. A part that is left out is empty.
pub struct Saving<'a> {
    pub sequence: &'a Sequence,
    pub annotations: &'a Annotations,
    pub timeline: &'a Timeline,
    /// The undo steps, then the redo steps.
    pub steps: [Vec<&'a Step>; 2],
    pub window: Vec<&'a Recent>,
}

/// The parts as read. The marks are not yet painted on the sequence.
pub struct Loaded {
    pub sequence: Sequence,
    pub annotations: Annotations,
    pub timeline: Timeline,
    pub steps: [Vec<Step>; 2],
    pub window: Vec<Recent>,
}

pub fn encode_document(saving: &Saving) -> Result<Vec<u8>> {
    let steps = saving.steps.iter().flatten().map(|step| &step.reversal);
    let wanted = Wanted::by(steps.chain(saving.window.iter().map(|recent| &recent.reversal)));
    encode(Kind::Document, |output| {
        write_sequence(output, saving.sequence, &wanted);
        output.records.count::<Annotation>(saving.annotations.iter().count());
        saving.annotations.iter().for_each(|annotation| output.records.annotation(annotation));
        write_timeline(output, saving.timeline);
        saving.steps.iter().for_each(|steps| write_steps(&mut output.records, steps));
        write_window(output, &saving.window);
    })
}

pub fn decode_document(bytes: &[u8]) -> Result<Loaded> {
    decode(Kind::Document, bytes, |input| {
        let sequence = read_sequence(input)?;
        let mut annotations = Annotations::default();
        for _ in 0..input.records.count::<Annotation>()? {
            let annotation = input.records.annotation()?;
            verify(annotations.get(annotation.id).is_none(), "two marks or spans share an id")?;
            annotation.extent().map_or(Ok(()), |extent| extent.check(&sequence))?;
            annotations.add(annotation);
        }
        let timeline = read_timeline(input, sequence.visible_len())?;
        let steps = [read_steps(&mut input.records)?, read_steps(&mut input.records)?];
        let window = read_window(input, sequence.visible_len(), timeline.serial())?;
        Ok(Loaded { sequence, annotations, timeline, steps, window })
    })
}

pub fn encode_history(history: &History) -> Result<Vec<u8>> {
    encode(Kind::History, |output| {
        write_text(output, &history.present().all());
        write_timeline(output, history.timeline());
    })
}

pub fn decode_history(bytes: &[u8]) -> Result<History> {
    decode(Kind::History, bytes, |input| {
        let present = read_text(input)?;
        let timeline = read_timeline(input, present.len())?;
        Ok(History::from_parts(present, timeline))
    })
}
