//! Letting go of deleted text and of values, on every replica, while an undo can still bring them back.
//!
//! Hidden text must be kept if a merge could show it, which is so once one of its [lanes](crate::sequence::Lanes) has
//! been switched back on. The value of a mark that is on must be kept likewise. So forgetting switches those off, to a
//! [generation](crate::sequence::Generation) that says that they are only *dormant*. An undo brings the text or the
//! value along, and whoever then holds it switches the dormant one on again.

use std::ops::Range;

use super::State;
use super::drafting::NOTE;
use super::journal::Effect;
use crate::change::{Change, Op};
use crate::error::Result;
use crate::format::{Annotation, Body, Extent, KeyLimit, PROPERTIES};
use crate::id::{Id, Ids, distinct};
use crate::ranges::joined;
use crate::sequence::{Pieces, Run};
use crate::style::{Attribute, Style};
use crate::text::LINE_FEED;

impl State {
    /// Forgets the text of the hidden runs that have a lane which is on.
    pub fn forget_hidden_text(&mut self) -> Result<()> {
        self.cuts.clear();
        let holding = self.sequence.runs().filter(|run| run.lanes.is_hidden() && run.lanes.needs_text());
        // A line end tells nothing, and its lanes say which lines are gone.
        let holding = holding.filter(|run| {
            self.sequence.text_of(run).is_none_or(|text| text.iter().any(|&unit| unit != LINE_FEED))
        });
        for (ids, lanes) in
            holding.map(|run| (run.ids, run.lanes.forgotten(self.replica))).collect::<Vec<_>>()
        {
            self.confirm_line_ends()?;
            let mut pieces = Pieces::of(ids);
            while let Some((place, piece)) = pieces.next(&self.sequence) {
                self.raise_whole(place, piece.len(), &lanes, None, self.author.clone())?;
            }
        }
        Ok(())
    }

    /// Forgets the values of marks, fields and properties but for those that `is_shown`, of spans' attributes that
    /// are gone, and the notes and proposals of suggestions that are no longer pending.
    pub fn forget_values(&mut self, is_shown: &dyn Fn(&Attribute) -> bool) -> Result<()> {
        let is_needed =
            |annotation: &Annotation| match annotation.is_of_span() || annotation.is_of_suggestion() {
                true => annotation.is_on() && self.would_show(annotation, &[]),
                false => annotation.attribute().is_some_and(|attribute| is_shown(attribute)),
            };
        let unneeded = self.annotations.iter().filter(|annotation| {
            annotation.is_erasable() && !annotation.generation.is_forgotten() && !is_needed(annotation)
        });
        for (id, generation) in unneeded.map(|each| (each.id, each.generation)).collect::<Vec<_>>() {
            self.switch_annotation(id, generation.forgotten());
        }
        self.paint(KeyLimit::Waived)
    }

    /// Switches on the dormant annotations that the change in progress has uncovered.
    pub(super) fn wake_annotations(&mut self) -> Result<()> {
        if self.annotations.dormant().next().is_none() {
            return Ok(());
        }
        let uncovered = self.journal.effects.iter().filter_map(|effect| match effect {
            Effect::Raised { before, is_hidden: false, .. } if before.lanes.is_hidden() => {
                Some(Extent::around(before.ids))
            }
            Effect::Annotated { id, before: Some(_), .. } => {
                let mark =
                    self.annotations.get(*id).filter(|switched| switched.is_mark() && !switched.is_on());
                Some(
                    mark.and_then(Annotation::extent)
                        .unwrap_or(Extent::around(Ids { first: Id::START, len: 1 })),
                )
            }
            _ => None,
        });
        let uncovered = joined(uncovered.map(|extent| extent.range(&self.sequence)).collect(), 0);
        let is_woken = |each: &&Annotation| {
            !uncovered.is_empty() && !each.is_erased() && self.would_show(each, &uncovered)
        };
        let woken = self.annotations.dormant().filter(is_woken);
        for (id, generation) in woken.map(|each| (each.id, each.generation)).collect::<Vec<_>>() {
            self.switch_annotation(id, generation.next());
            self.journal.is_amended = true;
        }
        self.paint(KeyLimit::Waived)
    }

    /// What a change that revives text sends with it, since a peer may have forgotten them.
    pub(super) fn values_on_revived_text(&self) -> Vec<Id> {
        let revived = self.journal.effects.iter().filter_map(|effect| match effect {
            Effect::Raised { before, is_hidden: false, .. } if before.lanes.is_hidden() => Some(before),
            _ => None,
        });
        let claims = revived.flat_map(|run| run.style.claims().iter().chain(run.record.claims()));
        let is_at_risk = |id: &Id| self.annotations.get(*id).is_some_and(Annotation::is_erasable);
        distinct(&mut claims.map(|claim| claim.id).filter(is_at_risk))
    }

    /// Whether it would win its key on something that shows, if it were on. A mark must do so `within` these ranges.
    fn would_show(&self, annotation: &Annotation, within: &[Range<usize>]) -> bool {
        let (sequence, annotations) = (&self.sequence, &self.annotations);
        let wins_in = |style: &Style| {
            let rival = annotation.attribute().and_then(|attribute| style.claim(&attribute.key));
            rival.is_none_or(|rival| rival.id.rank() <= annotation.id.rank())
        };
        match annotation.body {
            Body::Mark { extent, .. } => {
                let wins_on = |(run, _): (&Run, _)| wins_in(&run.style);
                let Range { start, end } = extent.range(sequence);
                within.iter().any(|range| {
                    sequence.visible_pieces(range.start.max(start)..range.end.min(end)).any(wins_on)
                })
            }
            Body::Field { character, .. } => {
                (character == Id::START || sequence.shows(character))
                    && wins_in(&annotations.fields_on(character))
            }
            Body::Proposal { .. } => annotations.verdicts_on(annotation.id).next().is_none(),
            Body::SpanAttribute { span, ref attribute }
                if &*attribute.key == NOTE && annotation.is_of_suggestion() =>
            {
                annotation.describes().is_some_and(|id| self.is_pending(id))
                    && wins_in(&annotations.span_attributes(span))
            }
            Body::SpanAttribute { span: PROPERTIES, .. } => wins_in(&annotations.properties()),
            Body::SpanAttribute { span, .. } => {
                annotations.get(span).is_none_or(Annotation::is_on)
                    && wins_in(&annotations.span_attributes(span))
            }
            _ => false,
        }
    }
}

impl Change {
    /// This change without what forgetting did, which leaves what somebody did on purpose.
    pub fn without_forgetting(mut self) -> Change {
        self.ops.retain_mut(|op| match op {
            Op::Insert { piece, .. } | Op::Raise(piece) => {
                piece.lanes = piece.lanes.without_forgetting();
                true
            }
            Op::Annotate(annotation) => !annotation.generation.is_of_forgetting(),
        });
        self
    }
}
