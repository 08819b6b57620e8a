//! Turning a finished change into a version, an undo step, an event and a change for peers.

use super::{Cause, Document};
use crate::format::Annotation;
use crate::history::{Authors, FullChange, Logged};
use crate::id::Author;
use crate::moment::{Serial, Time};
use crate::undo::{Direction, EditedRange, Grouping, Reversal, RevivableIds, Step, Switch};

/// Where a change came from.
#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    Edit(Grouping),
    /// It took back the step of this name, from this stack.
    Step(Direction, Serial),
    Remote(&'a Author),
    /// It lets go of hidden text, so taking it back must not be possible.
    Forgetting,
}

impl Document {
    pub(super) fn commit(&mut self, time: Time, origin: Origin) {
        if let Origin::Edit(_) = origin {
            self.state.move_spans();
        }
        if let Origin::Step(direction, name) = origin {
            self.undo.push(direction.opposite(), Step { name, reversal: self.state.reversal() });
        }
        let keeps_version = std::mem::take(&mut self.keeps_version);
        if !self.state.has_uncommitted() {
            return;
        }
        // A local edit can bring what a change waits for too, since two replicas may make the same slot.
        if self.waiting.count() > 0 {
            self.state.added_runs().for_each(|run| self.waiting.release(run.ids));
        }
        let author = if let Origin::Remote(author) = origin { author } else { &self.state.author };
        let logged = match self.state.burst(author) {
            Some(burst) => Logged::Burst(burst),
            None => Logged::Other(Box::new(self.in_full(author, origin))),
        };
        let serial = self.serial().next();
        let step = match origin {
            Origin::Edit(grouping) if grouping != Grouping::NoStep => {
                let mut record = |switches: &[Switch], range: Option<EditedRange>| {
                    let extended = match grouping {
                        Grouping::WithSuggestion(id) => self.undo.extend_suggestion(id, switches),
                        _ => None,
                    };
                    let range = range.filter(|_| grouping == Grouping::WithNeighbours);
                    extended.unwrap_or_else(|| self.undo.record(serial, time, switches, range))
                };
                Some(match &logged {
                    Logged::Burst(burst) => record(&[burst.switch(0)], Some(burst.edited_range(0))),
                    Logged::Other(full) => {
                        let of_properties = || self.state.annotated().all(Annotation::is_property);
                        let range = EditedRange::of(&full.rewind.text).or_else(|| self.state.struck_range());
                        let range = range.or_else(|| of_properties().then_some(EditedRange::PROPERTIES));
                        record(full.reversal.switches(), range)
                    }
                })
            }
            Origin::Step(_, name) => Some(name),
            _ => {
                match &logged {
                    Logged::Burst(burst) => self.undo.follow(&mut [burst.edited_range(0)].into_iter()),
                    Logged::Other(full) => {
                        self.undo.follow(&mut full.rewind.text.hunks().map(EditedRange::back_over))
                    }
                }
                None
            }
        };
        let cause = match origin {
            Origin::Edit(_) | Origin::Forgetting => Cause::Edit,
            Origin::Step(Direction::Undo, _) => Cause::Undo,
            Origin::Step(Direction::Redo, _) => Cause::Redo,
            Origin::Remote(_) => Cause::Remote,
        };

        // An empty start is nothing to come back to.
        let keeps_version = keeps_version && (serial > Serial(1) || logged.old_len() > 0);
        self.outbox.post_change(&self.state, author, cause, keeps_version);
        if self.outbox.wants_events {
            self.outbox.post_event(&self.state, &logged, serial, cause, step);
        }

        if keeps_version {
            self.timeline.keep_present(time);
        }
        self.timeline.push(logged, time, (author, cause != Cause::Remote), &self.state.sequence);
        self.state.clear_journal();
        if self.state.sequence.is_sweep_due() {
            self.sweep();
        }
    }

    /// Frees the deleted text that neither the undo stacks nor the window can bring back.
    pub(super) fn sweep(&mut self) {
        let log = self.timeline.log();
        let in_steps = self.undo.reversals(log.window_start()).flat_map(Reversal::ids);
        let revivable = RevivableIds::new(in_steps.chain(log.window_ids()));
        self.state.sequence.sweep(|ids| revivable.overlaps(ids));
    }

    fn in_full(&self, author: &Author, origin: Origin) -> FullChange {
        let mut authors = Authors::default();
        authors.add(author);
        self.state.credited().for_each(|author| authors.add(author));
        let reversal =
            if let Origin::Forgetting = origin { Reversal::default() } else { self.state.reversal() };
        FullChange { rewind: self.state.rewind(), reversal, authors }
    }
}
