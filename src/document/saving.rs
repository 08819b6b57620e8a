//! Saving and loading.

use super::{Document, Options, State};
use crate::codec::{Loaded, SavedUndo, Saving, decode_document, decode_undo, encode_document, encode_undo};
use crate::error::Result;
use crate::id::ReplicaId;
use crate::memory::Timeline;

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
        encode_document(&Saving {
            sequence: &self.state.sequence,
            annotations: &self.state.annotations,
            timeline: if options.history { &self.timeline } else { &no_history },
            steps: if options.undo { self.undo.all_steps() } else { Default::default() },
            window: self.window.iter().filter(|_| options.window && options.history).collect(),
        })
    }

    /// A history goes on with the period that it was made with, whatever `options` says.
    pub fn load(bytes: &[u8], replica: ReplicaId, options: &Options) -> Result<Document> {
        let Loaded { sequence, annotations, timeline, steps, window } = decode_document(bytes)?;
        let is_empty = timeline.layers().is_empty() && timeline.pins().is_empty();
        let timeline = options.period.filter(|_| is_empty).map_or(timeline, Timeline::new);
        let state = State::new(sequence, annotations, replica, options.author.clone());
        let mut document = Document::from_parts(state, timeline, options);
        document.undo.replace(steps);
        window.into_iter().for_each(|recent| document.window.push(recent));
        Ok(document)
    }

    /// Just the two stacks and the deleted text that they need.
    pub fn save_undo(&self) -> Result<Vec<u8>> {
        self.check_no_transaction("save")?;
        encode_undo(&self.state.sequence, &self.undo.all_steps())
    }

    /// Replaces both stacks. A step does nothing to characters that this document lacks.
    pub fn load_undo(&mut self, bytes: &[u8]) -> Result<()> {
        self.check_no_transaction("load undo stacks")?;
        let SavedUndo { steps, repair_data } = decode_undo(bytes)?;
        repair_data.iter().for_each(|(ids, text)| self.state.repair(*ids, text));
        self.undo.replace(steps);
        Ok(())
    }
}
