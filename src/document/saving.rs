//! Saving and loading.

use super::commit::Origin;
use super::{Document, Options, State};
use crate::codec::{
    Loaded, NEWEST_FORMAT, SavedUndo, Saving, WindowChange, decode_document, decode_undo, encode_document,
    encode_undo, end_before_window,
};
use crate::error::{Result, ensure};
use crate::history::{FullChange, Outline, Timeline};
use crate::id::{Author, ReplicaId};
use crate::moment::Serial;

/// What a save holds beside the text and its formatting. Each brings deleted text with it.
#[derive(Clone, Copy, Debug)]
pub struct SaveOptions {
    /// Without it, the loaded document starts again at serial 0, with no window.
    pub history: bool,
    pub undo: bool,
    pub window: bool,
    /// From 1 to 3. The first release reads only 1, which holds no landmarks and no blocks. Only 3 holds suggestions.
    pub format: u8,
}

impl Default for SaveOptions {
    fn default() -> SaveOptions {
        SaveOptions { history: true, undo: false, window: false, format: NEWEST_FORMAT }
    }
}

impl Document {
    pub fn save(&self, options: SaveOptions) -> Result<Vec<u8>> {
        self.check_no_transaction("save")?;
        // A replica that follows from this one's serial never writes two things under one id.
        let helper = self.state.replica().derived(self.serial().0);
        let confirmed = if options.format < 3 { self.state.confirmed_by(helper)? } else { None };
        let State { sequence, annotations, .. } = confirmed.as_ref().unwrap_or(&self.state);
        ensure!(
            options.format > 1 || !annotations.has_records(),
            NewerFormat,
            "the document has blocks or embeds, which format 1 cannot hold"
        );
        ensure!(
            options.format > 2 || !self.has_suggestions(),
            NewerFormat,
            "the document has suggestions, which format {} cannot hold",
            options.format
        );
        let (timeline, log) = (&self.timeline, self.timeline.log());
        let in_window = || self.recent_changes().filter(|_| options.window && options.history);
        let change = |serial| WindowChange {
            layer: timeline.layer_of_change(serial),
            is_local: log.maker(serial).1,
            reversal: log.reversal(serial),
        };
        // In format 1 the layers reach the present, window or not.
        let through =
            in_window().next().filter(|_| options.format > 1).map_or(self.serial(), Serial::previous);
        let (outline, layers) = match options.history {
            true => timeline.for_save(through, options.format, sequence),
            false => (Outline::empty(timeline.period()), Vec::new()),
        };
        encode_document(Saving {
            sequence,
            annotations,
            outline,
            layers,
            steps: if options.undo { self.undo.all_steps() } else { Default::default() },
            window: in_window().map(change).collect(),
            format: options.format,
        })
    }

    /// A history goes on with the period that it was made with, whatever `options` says.
    pub fn load(bytes: &[u8], replica: ReplicaId, options: &Options) -> Result<Document> {
        let Loaded { sequence, annotations, mut outline, mut layers, steps, window } =
            decode_document(bytes)?;
        let state = State::new(sequence, annotations, replica, options.author.clone());
        if outline.serial == Serial(0) && outline.pins.is_empty() && window.is_empty() {
            outline.period = options.period.unwrap_or(outline.period);
        }
        if window.first().is_some_and(|oldest| oldest.layer.serial <= outline.serial) {
            layers = end_before_window(&mut outline, &layers, &window, &state.sequence)?;
        }
        let mut timeline = Timeline::from_outline(outline, Some(layers), options.window, options.landmarks);
        for WindowChange { layer, is_local, reversal } in window {
            timeline.push_loaded(
                FullChange { rewind: layer.rewind, reversal, authors: layer.authors },
                layer.time,
                is_local,
            );
        }
        let mut document = Document::from_parts(state, timeline, options);
        document.undo.replace(steps);
        document.state.settle_all_line_ends()?;
        let time = document.timeline.time(document.serial()).unwrap_or_default();
        document.commit(time, Origin::Remote(&Author::default()));
        Ok(document)
    }

    /// Just the two stacks and the deleted text that they need.
    pub fn save_undo(&self) -> Result<Vec<u8>> {
        self.check_no_transaction("save")?;
        encode_undo(&self.state.sequence, &self.state.annotations, &self.undo.all_steps())
    }

    /// Replaces both stacks. A step does nothing to characters that this document lacks.
    pub fn load_undo(&mut self, bytes: &[u8]) -> Result<()> {
        self.check_no_transaction("load undo stacks")?;
        let SavedUndo { steps, repair_data, values } = decode_undo(bytes)?;
        repair_data.iter().for_each(|(ids, text)| self.state.repair(*ids, text));
        values.iter().for_each(|(id, value)| self.state.annotations.repair(*id, value));
        self.undo.replace(steps);
        Ok(())
    }
}
