//! Turning a finished change into a version, an undo step and a recent change.

use super::{Cause, Document};
use crate::id::Author;
use crate::memory::{Layer, Serial, Time};
use crate::undo::{Direction, Footprint, Grouping, Recent, Step, Wanted};

/// Where a change came from.
pub(super) enum Origin<'a> {
    Edit(Grouping),
    /// It took back the step of this name, from this stack.
    Step(Direction, Serial),
    Remote(&'a Author),
}

impl Document {
    pub(super) fn commit(&mut self, time: Time, origin: Origin) {
        let reversal = self.state.reversal();
        if let Origin::Step(direction, serial) = origin {
            self.undo.push(direction.opposite(), Step { serial, reversal: reversal.clone() });
        }
        if !self.state.has_uncommitted() {
            return;
        }
        let mut layer = Layer::new(self.serial().next(), time, self.state.take_rewind());
        let (cause, step) = match origin {
            Origin::Edit(grouping) => {
                let footprint =
                    Footprint::of(&layer.rewind.text, time).filter(|_| grouping == Grouping::WithNeighbours);
                (Cause::Edit, Some(self.undo.record(layer.serial, &reversal, footprint)))
            }
            Origin::Step(Direction::Undo, serial) => (Cause::Undo, Some(serial)),
            Origin::Step(Direction::Redo, serial) => (Cause::Redo, Some(serial)),
            Origin::Remote(_) => (Cause::Remote, None),
        };
        let is_local = cause != Cause::Remote;
        let author = if let Origin::Remote(author) = origin { author } else { &self.state.author };
        layer.credit(author);
        if !is_local {
            self.state.added_runs().for_each(|run| layer.credit(&run.author));
            self.undo.follow(&layer.rewind.text);
        }

        self.outbox.post(&self.state, &layer, author, cause, step);
        self.state.clear_journal();
        self.window.push(Recent { layer: layer.clone(), is_local, reversal });
        self.push_layer(layer);
    }

    /// Adds to the history, and frees repair data when that is due. The journal must be empty.
    pub(super) fn push_layer(&mut self, layer: Layer) {
        self.timeline.push(layer, &self.state.sequence);
        if self.state.sequence.is_sweep_due() {
            let wanted = Wanted::by(self.undo.reversals().chain(self.window.reversals()));
            self.state.sequence.sweep(|ids| wanted.overlaps(ids));
        }
    }
}
