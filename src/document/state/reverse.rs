//! Taking a change back, by switching the very characters and annotations that it touched.

use super::State;
use crate::error::Result;
use crate::format::Annotation;
use crate::id::{Id, Ids};
use crate::sequence::{Lane, Lanes, Pieces};
use crate::undo::Switch;

impl State {
    /// Throws the switches, last first.
    pub fn reverse(&mut self, switches: &[Switch]) -> Result<()> {
        for &switch in switches.iter().rev() {
            match switch {
                Switch::Lane { ids, lane, off } => self.switch_lane(ids, lane, off)?,
                Switch::Annotation { id, off } => self.switch_annotation(id, off),
            }
        }
        self.paint_marks();
        Ok(())
    }

    fn switch_lane(&mut self, ids: Ids, lane: Lane, off: bool) -> Result<()> {
        let mut pieces = Pieces::of(ids);
        while let Some((place, piece)) = pieces.next(&self.sequence) {
            let run = self.sequence.tree.run(place);
            let generation = run.lanes.generation(lane);
            // Text is missing only if another lane hid it before this change came, so it stays hidden anyway.
            if generation.is_off() != off && run.text.is_some() {
                self.raise_whole(place, piece.len(), &Lanes::single(lane, generation.next()), None)?;
            }
        }
        Ok(())
    }

    fn switch_annotation(&mut self, id: Id, off: bool) {
        if let Some(annotation) =
            self.annotations.get(id).filter(|annotation| annotation.generation.is_off() != off)
        {
            self.annotate(&Annotation { generation: annotation.generation.next(), ..annotation.clone() });
        }
    }
}
