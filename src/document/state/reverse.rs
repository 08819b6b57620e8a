//! Taking changes back, by switching the very characters and annotations that they touched.

use super::State;
use crate::error::Result;
use crate::format::{Annotation, KeyLimit};
use crate::id::{Id, Ids};
use crate::sequence::{Lane, Lanes, Pieces, Place};
use crate::text::LINE_FEED;
use crate::undo::Switch;

impl State {
    /// Hides or revives each range, and turns each annotation off or on, last first.
    pub fn reverse(&mut self, switches: &[Switch]) -> Result<()> {
        for &switch in switches.iter().rev() {
            match switch {
                Switch::Lane { ids, lane, off } => self.switch_lane(ids, lane, off)?,
                Switch::Annotation { id, off } => self.switch_annotation(id, off),
            }
        }
        self.paint(KeyLimit::Waived)
    }

    /// Shows the hidden units of one run whose text this is, whoever hid them.
    pub fn revive(&mut self, place: Place, text: &[u16]) -> Result<()> {
        let lanes = self.sequence.tree.run(place).lanes.all_switched(false);
        self.raise_whole(place, text.len(), &lanes, Some(text), self.author.clone())
    }

    /// Turns off the lanes that are on in hidden runs. A run with such a lane must keep its text, since a
    /// merge might reveal it, so this is what lets the text go.
    pub fn release_hidden_text(&mut self) -> Result<()> {
        let holding = self.sequence.runs().filter(|run| run.lanes.is_hidden() && run.lanes.needs_text());
        // A line end tells nothing, and its lanes say which lines are gone.
        let holding = holding.filter(|run| {
            self.sequence.text_of(run).is_none_or(|text| text.iter().any(|&unit| unit != LINE_FEED))
        });
        for (ids, lanes) in holding.map(|run| (run.ids, run.lanes.all_switched(true))).collect::<Vec<_>>() {
            self.confirm_line_ends()?;
            let mut pieces = Pieces::of(ids);
            while let Some((place, piece)) = pieces.next(&self.sequence) {
                self.raise_whole(place, piece.len(), &lanes, None, self.author.clone())?;
            }
        }
        Ok(())
    }

    fn switch_lane(&mut self, ids: Ids, lane: Lane, off: bool) -> Result<()> {
        let mut pieces = Pieces::of(ids);
        while let Some((place, piece)) = pieces.next(&self.sequence) {
            let run = self.sequence.tree.run(place);
            let generation = run.lanes.generation(lane);
            // Text is missing only if another lane hid it before this change came, so it stays hidden anyway.
            if generation.is_off() != off && run.text.is_some() {
                self.raise_whole(
                    place,
                    piece.len(),
                    &Lanes::single(lane, generation.next()),
                    None,
                    self.author.clone(),
                )?;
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
