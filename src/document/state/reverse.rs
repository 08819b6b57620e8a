//! Taking changes back, by switching the very characters and annotations that they touched.

use super::State;
use crate::error::Result;
use crate::format::KeyLimit;
use crate::id::{Id, Ids};
use crate::sequence::{Lane, Lanes, Pieces, Place, Stage};
use crate::undo::Switch;

impl State {
    /// Hides or revives each range, and turns each annotation off or on, last first.
    pub fn reverse(&mut self, switches: &[Switch]) -> Result<()> {
        // Text that somebody has accepted stays, and so must the formatting that it was suggested with.
        let keeps_formatting = switches.iter().any(|switch| self.is_accepted_since(switch));
        for &switch in switches.iter().rev() {
            match switch {
                Switch::Lane { ids, lane, off } => self.switch_lane(ids, lane, off)?,
                Switch::Stage { ids, lane, from, to } => self.set_stage(ids, lane, from, to)?,
                Switch::Annotation { .. } if keeps_formatting => {}
                Switch::Annotation { id, off } => self.reverse_annotation(id, off),
            }
        }
        self.paint(KeyLimit::Waived)?;
        self.wake_annotations()?;
        self.settle_verdicts()
    }

    /// Whether a switch would withdraw text that has been accepted instead.
    fn is_accepted_since(&self, switch: &Switch) -> bool {
        let Switch::Stage { ids, lane, from: Stage::Pending, to: Stage::Withdrawn } = *switch else {
            return false;
        };
        let mut runs = self.sequence.find_all(ids).map(|(place, _)| self.sequence.tree.run(place));
        runs.any(|run| Stage::of(run.lanes.generation(lane)) == Stage::Accepted)
    }

    /// Shows the hidden units of one run whose text this is, whoever hid them.
    pub fn revive(&mut self, place: Place, text: &[u16]) -> Result<()> {
        let lanes = self.sequence.tree.run(place).lanes.all_on();
        self.raise_whole(place, text.len(), &lanes, Some(text), self.author.clone())
    }

    fn switch_lane(&mut self, ids: Ids, lane: Lane, off: bool) -> Result<()> {
        let mut pieces = Pieces::of(ids);
        while let Some((place, piece)) = pieces.next(&self.sequence) {
            let run = self.sequence.tree.run(place);
            // Text is missing only if another lane hid it before this change came, so it stays hidden anyway.
            if let Some(generation) = run.lanes.generation(lane).switched(off).filter(|_| run.text.is_some())
            {
                self.raise_whole(
                    place,
                    piece.len(),
                    &Lanes::single(lane, generation),
                    None,
                    self.author.clone(),
                )?;
            }
        }
        Ok(())
    }

    pub(super) fn reverse_annotation(&mut self, id: Id, off: bool) {
        let known = self.annotations.get(id).filter(|annotation| !annotation.is_erased());
        if let Some(generation) = known.and_then(|annotation| annotation.generation.switched(off)) {
            self.switch_annotation(id, generation);
        }
    }
}
