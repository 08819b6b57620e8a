//! What the journal's change amounts to: for history, for undo, for peers and for editors.

use std::ops::Range;

use super::State;
use super::journal::Effect;
use crate::change::{Change, Op, Piece};
use crate::error::{Result, ensure};
use crate::format::{Annotation, check_properties};
use crate::history::{Burst, Chain, Rewind, Stroke};
use crate::id::{Author, Ids};
use crate::limits::{MAX_STRICT_RECORDS, STRICT_PROPERTY_SLACK, STRICT_SUGGESTION_SLACK};
use crate::sequence::{Generation, Lane, Lanes, Run, Slot, Stage};
use crate::style::Style;
use crate::text::{LINE_FEED, Text};
use crate::undo::{Reversal, Switch};

impl State {
    /// The change as a burst, if all that it did was insert or delete in one run, and it touched no block.
    pub fn burst(&self, author: &Author) -> Option<Burst> {
        let length = self.sequence.visible_len();
        let (stroke, run, offset, lane, old_len) = match self.shown_effects() {
            [Effect::Added { run, offset, .. }] if run.lanes.raised().is_empty() && run.author == *author => {
                (Stroke::Type, run, *offset, Lane::Insertion, length - run.ids.len)
            }
            [Effect::Raised { before, offset, lanes, is_hidden: true, .. }] if !before.lanes.is_hidden() => {
                let &[(lane @ (Lane::Insertion | Lane::Deletion(_)), _)] = lanes.shared().raised() else {
                    return None;
                };
                (Stroke::Delete, before, *offset, lane, length + before.ids.len)
            }
            _ => return None,
        };
        let (text, has_records) = (self.sequence.text_of(run)?, self.annotations.has_records());
        if has_records && (!run.record.is_plain() || text.contains(&LINE_FEED)) {
            return None;
        }
        let deleted = if stroke == Stroke::Type { Text::default() } else { Text::from(text) };
        let style = self.annotations.has_marks().then(|| run.style.clone());
        Some(Burst { stroke, changes: 1, ids: run.ids, lane, offset, old_len, deleted, style, has_records })
    }

    /// The journal without the slot that it may start with.
    #[inline]
    fn shown_effects(&self) -> &[Effect] {
        match &self.journal.effects[..] {
            [Effect::Added { run, .. }, rest @ ..] if Slot::of(run).is_some() => rest,
            all => all,
        }
    }

    /// The way back to the last commit.
    pub fn rewind(&self) -> Rewind {
        let mut chain = Chain::new(self.sequence.visible_len());
        chain.keep_formatting(self.annotations.has_marks(), self.annotations.has_records());
        for effect in self.journal.effects.iter().rev() {
            match effect {
                Effect::Added { run, .. } if Slot::of(run).is_some() => {}
                Effect::Added { run, offset, .. } => {
                    chain.note_added(run.ids);
                    chain.remove(*offset..offset + run.visible_len());
                }
                Effect::Raised { before, is_hidden, .. } if before.lanes.is_hidden() == *is_hidden => {}
                Effect::Raised { before, offset, is_hidden, .. } => {
                    chain.note_switched(before.ids);
                    if *is_hidden {
                        let text = Text::from(self.sequence.text_of(before).unwrap_or_default());
                        chain.replace(*offset..*offset, &text, &before.style, &before.record);
                    } else {
                        chain.remove(*offset..offset + before.ids.len);
                    }
                }
                Effect::Restyled(patch) => chain.restyle(patch),
                Effect::RecordSet { before, index, .. } => {
                    index.iter().for_each(|&index| chain.reset_record(index, before))
                }
                Effect::Annotated { id, before: None, .. } => chain.note_added(Ids { first: *id, len: 1 }),
                Effect::Annotated { id, before: Some(before), after, .. } => {
                    if before.is_off() != after.is_off() {
                        chain.note_switched(Ids { first: *id, len: 1 });
                    }
                }
            }
        }
        chain.finish()
    }

    pub fn reversal(&self) -> Reversal {
        let mut reversal = Reversal::default();
        for effect in &self.journal.effects {
            match effect {
                Effect::Added { run, .. } if run.lanes.inserted_by().is_some() => push_raised(
                    &mut reversal,
                    run.ids,
                    &Lanes::default(),
                    &run.lanes.of_suggested_insertion(),
                ),
                Effect::Added { run, .. } => {
                    if !run.lanes.generation(Lane::Insertion).is_switched_off() && Slot::of(run).is_none() {
                        reversal.push(Switch::Lane { ids: run.ids, lane: Lane::Insertion, off: true });
                    }
                }
                Effect::Raised { before, lanes, .. } => {
                    push_raised(&mut reversal, before.ids, &before.lanes, lanes)
                }
                // Other steps may extend the same suggestion, so its author, time and note stay.
                Effect::Annotated { id, .. }
                    if self.annotations.get(*id).and_then(Annotation::describes).is_some() => {}
                Effect::Annotated { id, before, after, .. } => {
                    let was_off = before.is_none_or(Generation::is_switched_off);
                    if was_off != after.is_switched_off() {
                        reversal.push(Switch::Annotation { id: *id, off: was_off });
                    }
                }
                Effect::Restyled(_) | Effect::RecordSet { .. } => {}
            }
        }
        reversal
    }

    /// What peers need, which for a remote change is just the part that was news here.
    pub fn change(&self, author: &Author) -> Change {
        let mut change =
            Change { author: author.clone(), ops: Vec::with_capacity(self.journal.effects.len()) };
        let ops = self.journal.effects.iter().filter_map(|effect| match effect {
            Effect::Added { left, run, .. } => Some(Op::insert(&self.sequence, *left, run)),
            Effect::Raised { before, lanes, text, .. } => {
                // Without the text, the lanes that hide it must go along.
                let with_hiding = (text.is_none() && lanes.needs_text()).then(|| before.lanes.join(lanes));
                let run = Run { text: *text, ..before.clone() };
                let piece = Piece::of(&self.sequence, &run, with_hiding.as_ref().unwrap_or(lanes));
                (!piece.lanes.raised().is_empty()).then_some(Op::Raise(piece))
            }
            Effect::Annotated { id, after, .. } => {
                Some(Op::Annotate(Annotation { generation: *after, ..self.annotations.get(*id)?.clone() }))
            }
            Effect::Restyled(_) | Effect::RecordSet { .. } => None,
        });
        ops.for_each(|op| change.push(op));
        if self.annotations.has_marks() || self.annotations.has_records() {
            let values = self.values_on_revived_text().into_iter().filter_map(|id| self.annotations.get(id));
            change.ops.extend(values.cloned().map(Op::Annotate));
        }
        change
    }

    /// Refuses a change that adds characters or annotations to a document that has too many pieces already, or that
    /// takes the properties or the suggestions far past their limits. `properties` are those before the change.
    pub fn check_growth(&mut self, properties: &Style) -> Result<()> {
        self.check_pending_count(
            self.annotated().filter_map(Annotation::signs).count(),
            STRICT_SUGGESTION_SLACK,
        )?;
        if self.annotated().any(Annotation::is_property) {
            check_properties(properties, &self.annotations.properties(), STRICT_PROPERTY_SLACK)?;
        }
        let adds =
            |effect: &Effect| matches!(effect, Effect::Added { .. } | Effect::Annotated { before: None, .. });
        ensure!(
            self.sequence.tree.run_count() + self.annotations.len() <= MAX_STRICT_RECORDS
                || !self.journal.effects.iter().any(adds),
            LimitExceeded,
            "the document would have over {MAX_STRICT_RECORDS} runs of text, marks and fields"
        );
        Ok(())
    }

    /// Whoever wrote the text that the change adds, or added or switched its annotations.
    pub fn credited(&self) -> impl Iterator<Item = &Author> {
        self.journal.effects.iter().filter_map(|effect| match effect {
            Effect::Added { run, .. } => Some(&run.author),
            Effect::Annotated { id, before: None, .. } => Some(&self.annotations.get(*id)?.author),
            Effect::Annotated { id, .. } => Some(&self.annotations.get(*id)?.switched_by),
            _ => None,
        })
    }

    /// The annotations that the change adds or switches.
    pub fn annotated(&self) -> impl Iterator<Item = &Annotation> {
        self.journal.effects.iter().filter_map(|effect| match effect {
            Effect::Annotated { id, .. } => self.annotations.get(*id),
            _ => None,
        })
    }

    pub fn added_runs(&self) -> impl Iterator<Item = &Run> {
        self.journal.effects.iter().filter_map(|effect| match effect {
            Effect::Added { run, .. } => Some(run),
            _ => None,
        })
    }

    /// Adds where the spans are that were added, removed or given attributes, or had an end hidden or revived.
    pub fn add_touched_spans(&self, ranges: &mut Vec<Range<usize>>) {
        let mut add = |id| ranges.extend(self.annotations.span(&self.sequence, id).map(|span| span.range));
        for effect in &self.journal.effects {
            match effect {
                Effect::Annotated { id, .. } => {
                    self.annotations.get(*id).map(Annotation::subject).into_iter().for_each(&mut add)
                }
                Effect::Raised { before, .. } => {
                    let anchored =
                        self.annotations.referring_to(before.ids).map(|(_, annotation)| annotation);
                    anchored
                        .filter(|annotation| annotation.may_cover_text())
                        .for_each(|annotation| add(annotation.subject()));
                }
                _ => {}
            }
        }
    }
}

/// Adds the switches that take back joining `lanes` into `before`.
fn push_raised(reversal: &mut Reversal, ids: Ids, before: &Lanes, lanes: &Lanes) {
    for &(lane, generation) in lanes.shared().raised() {
        let old = before.generation(lane);
        let (from, to) = (Stage::of(generation), Stage::of(old));
        match lane.suggestion() {
            _ if generation <= old => {}
            Some(_) if from != to => reversal.push(Switch::Stage { ids, lane, from, to }),
            None if old.is_switched_off() != generation.is_switched_off() => {
                reversal.push(Switch::Lane { ids, lane, off: old.is_switched_off() })
            }
            _ => {}
        }
    }
}
