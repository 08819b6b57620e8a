//! The record of the change in progress, and all that is derived from it.

use std::ops::Range;

use super::State;
use crate::change::{Change, Op, Piece};
use crate::format::{Annotation, repaint};
use crate::id::{Author, Id};
use crate::memory::Rewind;
use crate::sequence::{Generation, Lane, Lanes, Pieces, Run};
use crate::undo::{Reversal, Switch};

/// Emptied at each commit but not freed, so that a keystroke allocates nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Journal {
    pub effects: Vec<Effect>,
    /// The way back from each visible step, oldest first.
    pub rewinds: Vec<Rewind>,
}

/// More room than this was needed by one large change, and is given back.
const KEPT_CAPACITY: usize = 256;

#[derive(Clone, Debug)]
pub(super) enum Effect {
    Added {
        left: Id,
        run: Run,
    },
    /// `lanes` were joined into those of `before`, whose text was then at `text`.
    Raised {
        before: Run,
        lanes: Lanes,
        text: Option<usize>,
    },
    /// `before` is None if the annotation is new.
    Annotated {
        id: Id,
        before: Option<Generation>,
        after: Generation,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Savepoint {
    effects: usize,
    rewinds: usize,
    stored_len: usize,
}

impl State {
    pub fn has_uncommitted(&self) -> bool {
        !self.journal.effects.is_empty()
    }

    pub fn committed_length(&self) -> usize {
        self.journal.rewinds.first().map_or(self.sequence.visible_len(), |rewind| rewind.text.new_len())
    }

    pub fn savepoint(&self) -> Savepoint {
        Savepoint {
            effects: self.journal.effects.len(),
            rewinds: self.journal.rewinds.len(),
            stored_len: self.sequence.stored_len(),
        }
    }

    /// Undoes everything since `savepoint`, leaving no trace that a peer or a save could see.
    pub fn roll_back(&mut self, savepoint: Savepoint) {
        let mut has_switched_marks = false;
        for effect in self.journal.effects.split_off(savepoint.effects).into_iter().rev() {
            match effect {
                Effect::Added { run, .. } => {
                    let mut pieces = Pieces::of(run.ids);
                    while let Some((place, piece)) = pieces.next(&self.sequence) {
                        self.sequence.tree.remove(place, piece.len());
                    }
                }
                Effect::Raised { before, .. } => {
                    let mut pieces = Pieces::of(before.ids);
                    while let Some((place, piece)) = pieces.next(&self.sequence) {
                        let Run { lanes, text, .. } = before.slice(piece.clone());
                        self.sequence
                            .tree
                            .update(place, piece.len(), |run| (run.lanes, run.text) = (lanes, text));
                    }
                }
                Effect::Annotated { id, before, .. } => {
                    has_switched_marks |=
                        self.annotations.get(id).is_some_and(|annotation| annotation.is_mark());
                    match before {
                        Some(generation) => self.annotations.set_generation(id, generation),
                        None => self.annotations.forget(id),
                    }
                }
            }
        }
        self.journal.rewinds.truncate(savepoint.rewinds);
        self.sequence.truncate_store(savepoint.stored_len);
        self.unpainted.clear();
        self.typed_last = None;
        if has_switched_marks {
            repaint(&mut self.sequence, &self.annotations);
        }
    }

    /// The way back to the last commit, newest first.
    pub fn rewinds(&self) -> impl Iterator<Item = &Rewind> {
        self.journal.rewinds.iter().rev()
    }

    /// The way back to the last commit, as one. Part of committing, since it may empty `rewinds`.
    pub fn take_rewind(&mut self) -> Rewind {
        let is_single = self.journal.rewinds.len() == 1;
        let single = self.journal.rewinds.pop_if(|_| is_single);
        single.unwrap_or_else(|| {
            Rewind::chain(self.sequence.visible_len(), &self.rewinds().collect::<Vec<_>>())
        })
    }

    pub fn reversal(&self) -> Reversal {
        let mut reversal = Reversal::default();
        for effect in &self.journal.effects {
            match effect {
                Effect::Added { run, .. } => {
                    if !run.lanes.generation(Lane::Insertion).is_off() {
                        reversal.push(Switch::Lane { ids: run.ids, lane: Lane::Insertion, off: true });
                    }
                }
                Effect::Raised { before, lanes, .. } => {
                    for &(lane, generation) in lanes.raised() {
                        let old = before.lanes.generation(lane);
                        if old < generation && old.is_off() != generation.is_off() {
                            reversal.push(Switch::Lane { ids: before.ids, lane, off: old.is_off() });
                        }
                    }
                }
                Effect::Annotated { id, before, after } => {
                    let was_off = before.is_none_or(Generation::is_off);
                    if was_off != after.is_off() {
                        reversal.push(Switch::Annotation { id: *id, off: was_off });
                    }
                }
            }
        }
        reversal
    }

    /// The reversal of what was done since this was last called. That can then be neither rolled back nor published.
    pub fn take_reversal(&mut self) -> Reversal {
        let reversal = self.reversal();
        self.journal.effects.clear();
        reversal
    }

    /// What peers need, which for a remote change is just the part that was news here.
    pub fn change(&self, author: &Author) -> Change {
        let mut change = Change { author: author.clone(), ops: Vec::new() };
        let ops = self.journal.effects.iter().filter_map(|effect| match effect {
            Effect::Added { left, run } => Some(Op::insert(&self.sequence, *left, run)),
            Effect::Raised { before, lanes, text } => {
                Some(Op::Raise(Piece::of(&self.sequence, &Run { text: *text, ..before.clone() }, lanes)))
            }
            Effect::Annotated { id, after, .. } => {
                Some(Op::Annotate(Annotation { generation: *after, ..self.annotations.get(*id)?.clone() }))
            }
        });
        ops.for_each(|op| change.push(op));
        change
    }

    pub fn added_runs(&self) -> impl Iterator<Item = &Run> {
        self.journal.effects.iter().filter_map(|effect| match effect {
            Effect::Added { run, .. } => Some(run),
            _ => None,
        })
    }

    /// Where the spans are that were added, removed or given attributes, or had an end hidden or revived.
    pub fn touched_spans(&self) -> Vec<Range<usize>> {
        let mut ids = Vec::new();
        for effect in &self.journal.effects {
            match effect {
                Effect::Annotated { id, .. } => {
                    ids.extend(self.annotations.get(*id).map(Annotation::subject))
                }
                Effect::Raised { before, .. } => {
                    let anchored =
                        self.annotations.referring_to(before.ids).map(|(_, annotation)| annotation);
                    ids.extend(
                        anchored.filter(|annotation| annotation.is_on()).map(|annotation| annotation.id),
                    );
                }
                Effect::Added { .. } => {}
            }
        }
        ids.into_iter().filter_map(|id| Some(self.annotations.span(&self.sequence, id)?.range)).collect()
    }

    pub fn clear_journal(&mut self) {
        self.journal.effects.clear();
        self.journal.rewinds.clear();
        self.journal.effects.shrink_to(KEPT_CAPACITY);
        self.journal.rewinds.shrink_to(KEPT_CAPACITY);
    }
}
