//! Accepting and rejecting suggestions, and what comes of verdicts that were made at once.

use super::journal::{Effect, LineOrigin};
use super::settling::Settling;
use super::suggestions::distinct_suggestions;
use super::{Savepoint, State, with_fields};
use crate::error::Result;
use crate::format::{Anchor, Annotation, Body, KeyLimit, Proposal, Target};
use crate::id::{Id, Ids, SuggestionId, distinct};
use crate::id_set::IdSet;
use crate::sequence::{Half, Lane, Pieces, Stage};
use crate::structure::Intent;
use crate::text::LINE_FEED;

impl State {
    /// Gives each pending one the verdict. Of rivals, only the first can be accepted: the others are rejected, and
    /// returned.
    pub fn decide(&mut self, ids: &[SuggestionId], verdict: Stage) -> Result<Vec<SuggestionId>> {
        let (start, mut accepted, mut beaten) = (self.savepoint(), Vec::new(), Vec::new());
        let pending: Vec<_> = ids.iter().copied().filter(|&id| self.is_pending(id)).collect();
        if pending.is_empty() {
            return Ok(beaten);
        }
        // Confirming keeps a line end that a later rejection could still have taken along.
        if verdict == Stage::Accepted {
            self.confirm_line_ends()?;
        }
        let first_marker = self.first_marker();
        for id in pending {
            let rivals = if verdict == Stage::Accepted { self.rivals(id) } else { Vec::new() };
            if verdict == Stage::Rejected || beaten.contains(&id) {
                self.pass_verdict(id, Stage::Rejected)?;
            } else if rivals.iter().any(|&rival| accepted.contains(&rival) || !self.is_pending(rival)) {
                self.pass_verdict(id, Stage::Rejected)?;
                beaten.push(id);
            } else {
                rivals.iter().try_for_each(|&rival| self.pass_verdict(rival, Stage::Rejected))?;
                self.pass_verdict(id, Stage::Accepted)?;
                beaten.extend(rivals);
                accepted.push(id);
            }
        }
        if accepted.is_empty() {
            // The other lines return to what they were, as after an undo.
            self.settle(Settling::Merge)?;
            // Whoever only withdraws their own may have no right to write anything else.
            if !ids.iter().all(|&id| self.is_own(id)) {
                self.keep_direct_blocks(start)?;
            }
            return Ok(beaten);
        }

        // What others have typed in a deleted line stays on it, and every other line keeps its block.
        self.settle_line_ends(&self.touched_offsets(), Settling::Merge)?;
        if let Some(marker) = self.first_marker().filter(|&marker| Some(marker) != first_marker) {
            let record = self.sequence.run_of(marker).record.clone();
            self.start_line(0, record, LineOrigin::Added);
        }
        self.confirm_line_ends()?;
        self.settle(Settling::Keep)?;
        let proposals = accepted.into_iter().flat_map(|id| self.annotations.proposals_of(&self.sequence, id));
        let proposals: Vec<_> = proposals.collect();
        for (index, proposal) in proposals.iter().enumerate() {
            let clock = self.clock;
            self.carry_out(proposal)?;
            // What keeps the other lines as they are must go too, should a rejection win.
            if index + 1 == proposals.len() {
                self.settle(Settling::Keep)?;
            }
            self.add_annotation(Body::Verdict {
                on: proposal.id,
                is_accepted: true,
                writes: self.clock - clock,
            })?;
        }
        Ok(beaten)
    }

    /// Moves the characters whose lane is at one stage to another.
    pub(super) fn set_stage(&mut self, ids: Ids, lane: Lane, from: Stage, to: Stage) -> Result<()> {
        let mut pieces = Pieces::of(ids);
        while let Some((place, piece)) = pieces.next(&self.sequence) {
            let run = self.sequence.tree.run(place);
            let lanes = run.lanes.at_stage(lane, to);
            // Text is missing only if something else hides it for good.
            let can_move = run.text.is_some() || !run.lanes.join(&lanes).needs_text();
            if Stage::of(run.lanes.generation(lane)) == from && from != to && can_move {
                self.raise_whole(place, piece.len(), &lanes, None, self.author.clone())?;
            }
        }
        Ok(())
    }

    /// Makes a suggestion's text that shows pending again, and its formatting too.
    pub fn reopen(&mut self, id: SuggestionId) -> Result<()> {
        for part in
            self.parts(id).into_iter().filter(|part| part.stage.is_verdict() && !part.lanes.is_hidden())
        {
            self.set_stage(part.ids, part.lane, part.stage, Stage::Pending)?;
        }
        let subjects = self.annotations.on(id.span()).map(|annotation| annotation.id).chain([id.span()]);
        let verdicts =
            subjects.flat_map(|subject| self.annotations.verdicts_on(subject)).map(|verdict| verdict.id);
        let verdicts = distinct(&mut { verdicts });
        verdicts.into_iter().for_each(|verdict| self.reverse_annotation(verdict, true));
        Ok(())
    }

    /// Shows the pending text again that has been deleted since `start`. Without it, accepting a replacement would
    /// only delete.
    pub fn spare_pending_text(&mut self, start: Savepoint) -> Result<()> {
        let deleted = self.effects_since(start).iter().filter_map(|effect| match effect {
            Effect::Raised { before, is_hidden: true, .. } if !before.lanes.is_hidden() => {
                before.lanes.pending_insertion().map(|_| before.ids)
            }
            _ => None,
        });
        for ids in deleted.collect::<Vec<_>>() {
            let mut pieces = Pieces::of(ids);
            while let Some((place, piece)) = pieces.next(&self.sequence) {
                let lanes = self.sequence.tree.run(place).lanes.all_on();
                self.raise_whole(place, piece.len(), &lanes, None, self.author.clone())?;
            }
        }
        Ok(())
    }

    /// Where the change in progress meets a verdict that its maker had not seen. Every replica comes to the same.
    pub(super) fn settle_verdicts(&mut self) -> Result<()> {
        let (mut judged, mut deleters) = (Vec::new(), Vec::new());
        for effect in self.journal.unsettled().iter().filter(|_| self.annotations.has_suggestions()) {
            match effect {
                Effect::Annotated { id, .. } => {
                    match self.annotations.get(*id).map(|annotation| &annotation.body) {
                        Some(&Body::Verdict { on, .. }) if SuggestionId::of_span(on).is_none() => {
                            judged.push(on)
                        }
                        _ => {}
                    }
                }
                Effect::Raised { before, lanes, .. } if before.lanes.is_hidden() => deleters.extend(
                    lanes
                        .suggestions()
                        .filter(|&(_, half, stage)| (half, stage) == (Half::Deleted, Stage::Accepted)),
                ),
                _ => {}
            }
        }
        let count = self.journal.effects.len();
        judged.into_iter().for_each(|proposal| self.let_rejection_win(proposal));
        // Two replacements of one text must not run together unnoticed, so one of them is pending again.
        for id in distinct_suggestions(&mut deleters.into_iter().map(|(id, ..)| id)) {
            for rival in self.rivals(id) {
                if !self.is_pending(id) && !self.is_pending(rival) {
                    self.reopen(id.min(rival))?;
                }
            }
        }
        self.journal.is_amended |= self.journal.effects.len() > count;
        self.paint(KeyLimit::Waived)
    }

    /// Decides the text. Accepted formatting is written later, once the lines are settled.
    fn pass_verdict(&mut self, id: SuggestionId, verdict: Stage) -> Result<()> {
        let is_accepted = verdict == Stage::Accepted;
        let rejected =
            self.annotations.on(id.span()).filter(|each| !is_accepted && self.annotations.is_undecided(each));
        let subjects: Vec<_> = rejected.map(|proposal| proposal.id).collect();
        let count = self.journal.effects.len();
        for part in self.parts(id) {
            self.set_stage(part.ids, part.lane, Stage::Pending, verdict)?;
        }
        let has_passed = is_accepted || self.journal.effects.len() > count || !subjects.is_empty();
        let mut subjects = subjects.into_iter().chain(has_passed.then(|| id.span()));
        subjects
            .try_for_each(|on| self.add_annotation(Body::Verdict { on, is_accepted, writes: 0 }).map(drop))
    }

    fn carry_out(&mut self, proposal: &Proposal) -> Result<()> {
        let (index, fields) = (proposal.record(), proposal.fields());
        let record = with_fields(self.record(index), &fields);
        match proposal.target {
            _ if !proposal.would_change(&self.sequence) => {}
            Target::Text => {
                for range in proposal.stretches(&self.sequence) {
                    self.mark(&range, proposal.attribute.clone(), KeyLimit::Waived)?;
                }
            }
            Target::Block => self.set_block(&self.structure().line_at(index), &record, &fields)?,
            Target::Embed => self.set_embed(index, &record, &fields)?,
        }
        self.paint(KeyLimit::Waived)
    }

    /// Takes back what accepting a proposal wrote, if somebody has rejected it too.
    fn let_rejection_win(&mut self, proposal: Id) {
        let verdicts = || self.annotations.verdicts_on(proposal);
        let is_rejected =
            verdicts().any(|verdict| matches!(verdict.body, Body::Verdict { is_accepted: false, .. }));
        let written =
            IdSet::union(&mut verdicts().filter_map(Annotation::acceptance).filter(|_| is_rejected));
        let written = distinct(&mut self.annotations.among(&written).map(|annotation| annotation.id));
        written.into_iter().for_each(|id| self.reverse_annotation(id, true));
    }

    /// A line that was suggested above another has left that one its own marker. Whatever anybody has since changed
    /// directly on that marker is meant for the line that stays.
    fn keep_direct_blocks(&mut self, start: Savepoint) -> Result<()> {
        let (annotations, mut changes) = (&self.annotations, Vec::new());
        for effect in self.effects_since(start) {
            let Effect::Raised { before, is_hidden: true, .. } = effect else { continue };
            let offset = Anchor::StartOf(before.ids.first).offset(&self.sequence);
            let is_direct = |id| {
                annotations
                    .scope_of(id)
                    .and_then(Annotation::scope)
                    .is_some_and(|(_, scope)| scope.intent == Intent::Change)
            };
            let direct = before.record.claims().iter().filter(|claim| is_direct(claim.id));
            let is_marker = self.sequence.text_of(before) == Some(&[LINE_FEED]);
            if is_marker && self.starts_line(offset) && !self.ends_line(offset) {
                changes.push((offset, direct.map(|claim| claim.attribute.clone()).collect::<Vec<_>>()));
            }
        }
        for (offset, fields) in changes {
            self.set_block(
                &self.structure().line_at(offset),
                &with_fields(self.record(offset), &fields),
                &fields,
            )?;
        }
        self.paint(KeyLimit::Waived)
    }

    fn first_marker(&self) -> Option<Id> {
        self.structure().hidden_marker(0).map(|place| self.sequence.tree.id(place))
    }
}
