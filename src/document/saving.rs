//! Saving and loading.

use super::{Document, Options, State};
use crate::codec::{Loaded, Saving, decode_document, encode_document};
use crate::error::Result;
use crate::id::ReplicaId;
use crate::memory::Timeline;
use crate::undo::Direction;

const DIRECTIONS: [Direction; 2] = [Direction::Undo, Direction::Redo];

/// What a save holds beside the text and its formatting. Each brings deleted text with it.
#[derive(Clone, Copy, Debug)]
pub struct SaveOptions {
    /// Without it, the loaded document starts again at serial 0, with no window.
    pub history: bool,
    pub undo: bool,
    pub window: bool,
}

impl Default for SaveOptions {
    fn default() -> SaveOptions {
        SaveOptions { history: true, undo: false, window: false }
    }
}

impl Document {
    pub fn save(&self, options: SaveOptions) -> Result<Vec<u8>> {
        self.check_no_transaction("save")?;
        let no_history = Timeline::new(self.timeline.period());
        Ok(encode_document(&Saving {
            sequence: &self.state.sequence,
            annotations: &self.state.annotations,
            timeline: if options.history { &self.timeline } else { &no_history },
            steps: DIRECTIONS
                .map(|direction| self.undo.steps(direction).iter().filter(|_| options.undo).collect()),
            window: self.window.iter().filter(|_| options.window && options.history).collect(),
        }))
    }

    /// A history goes on with the period that it was made with, whatever `options` says.
    pub fn load(bytes: &[u8], replica: ReplicaId, options: &Options) -> Result<Document> {
        let Loaded { sequence, annotations, timeline, steps, window } = decode_document(bytes)?;
        let is_empty = timeline.layers().is_empty() && timeline.pins().is_empty();
        let timeline = options.period.filter(|_| is_empty).map_or(timeline, Timeline::new);
        let state = State::new(sequence, annotations, replica, options.author.clone());
        let mut document = Document::from_parts(state, timeline, options);
        for (direction, steps) in DIRECTIONS.into_iter().zip(steps) {
            steps.into_iter().for_each(|step| document.undo.push(direction, step));
        }
        window.into_iter().for_each(|recent| document.window.push(recent));
        Ok(document)
    }
}
