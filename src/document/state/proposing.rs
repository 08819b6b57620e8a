//! Turning a draft's formatting into a suggestion.
//!
//! The writer's own pending text is formatted at once, since a rejection takes it away whole. For all other text,
//! the formatting is only noted in a [`Proposal`], and is written when that is accepted.

use std::ops::Range;
use std::rc::Rc;

use super::State;
use super::journal::LineOrigin;
use super::settling::Settling;
use crate::error::Result;
use crate::format::{Anchor, Body, Extent, KeyLimit, Proposal, Target, line_around};
use crate::id::{Id, Ids, SuggestionId};
use crate::json::{Json, object};
use crate::sequence::{Half, Lane, Lanes, Role, Run, Stage};
use crate::structure::{PARENTS, Path};
use crate::style::{Attribute, Expand, Style};
use crate::text::LINE_FEED;

/// A line or an embed as a draft has left it.
pub(super) struct Reformatted {
    character: Id,
    target: Target,
    extent: Extent,
    record: Style,
}

impl State {
    /// None for a character that the draft has deleted.
    pub(super) fn reformatted(&self, character: Id) -> Option<Reformatted> {
        let (sequence, place) = (&self.sequence, self.sequence.place_of(character));
        (character == Id::START || sequence.shows(character)).then_some(())?;
        let (target, extent) = if character == Id::START || sequence.unit_at(place) == Some(LINE_FEED) {
            let start = Anchor::EndOf(character);
            (
                Target::Block,
                Extent { start, end: self.start_of(&line_around(sequence, start.offset(sequence))) },
            )
        } else {
            (Target::Embed, Extent::around(Ids { first: character, len: 1 }))
        };
        Some(Reformatted { character, target, extent, record: sequence.tree.run(place).record.clone() })
    }

    /// With `toggles`, it withdraws a like proposal of the writer's. An editor does not show that one as made, so
    /// its button asks for the same again.
    pub(super) fn suggest_mark(
        &mut self,
        id: SuggestionId,
        extent: Extent,
        attribute: &Rc<Attribute>,
        toggles: bool,
    ) -> Result<()> {
        let range = extent.range(&self.sequence);
        let (mut own, mut has_others, mut differs) = (Vec::new(), false, false);
        for (run, indexes) in self.sequence.visible_pieces(range.clone()) {
            let is_leaving = run.lanes.suggestions().any(|each| each == (id, Half::Deleted, Stage::Pending));
            if self.is_own_text(id, run) {
                own.extend((!run.style.shows(attribute)).then(|| run.ids.slice(indexes)));
            } else if !is_leaving {
                (has_others, differs) = (true, differs || !run.style.shows(attribute));
            }
        }
        own.into_iter().try_for_each(|ids| self.mark_own_text(ids, attribute))?;
        self.paint(KeyLimit::Waived)?;
        if !has_others {
            return Ok(());
        }

        for earlier in self.own_proposals(id, Target::Text, &range) {
            let Range { start, end } = earlier.range;
            if earlier.attribute.key != attribute.key || end <= range.start || range.end <= start {
                continue;
            }
            differs &= !(toggles
                && earlier.attribute.looks_like(attribute)
                && start <= range.start
                && range.end <= end);
            self.withdraw(&earlier);
            for rest in [start..range.start, range.end..end].iter().filter(|rest| !rest.is_empty()) {
                let extent = Extent::of(&self.sequence, rest, Expand::NONE);
                self.propose(earlier.suggestion, Target::Text, extent, earlier.attribute.clone())?;
            }
        }
        if differs { self.propose(id, Target::Text, extent, attribute.clone()) } else { Ok(()) }
    }

    /// `loses_first_line` says that the draft has deleted that, so that accepting gives the start the next one's block.
    pub(super) fn suggest_records(
        &mut self,
        id: SuggestionId,
        records: &[Reformatted],
        loses_first_line: bool,
        toggles: bool,
    ) -> Result<()> {
        let run_of = |state: &State, character| state.sequence.run_of(character).clone();
        for Reformatted { character, target, record, .. } in records {
            if self.is_own_text(id, &run_of(self, *character)) {
                let index = Anchor::EndOf(*character).offset(&self.sequence);
                match target {
                    // The fields of a line that was split off stay on its marker, and so go when that does.
                    Target::Block => self.start_line(index, record.clone(), LineOrigin::Split),
                    _ => self.set_embed(index, record, &[])?,
                }
            }
        }
        self.paint(KeyLimit::Waived)?;
        self.settle(Settling::Merge)?;

        for Reformatted { character, target, extent, record } in records {
            let (run, range) = (run_of(self, *character), target.range(*extent, &self.sequence));
            let is_new_first = loses_first_line && *character == Id::START;
            let fields =
                record.changes_from(if is_new_first { self.record(range.start) } else { &run.record });
            if self.is_own_text(id, &run) || fields.is_empty() {
                continue;
            }
            let mut is_repeated = false;
            for earlier in self.own_proposals(id, *target, &range) {
                let theirs = earlier.fields();
                if earlier.range == range
                    && theirs.iter().any(|old| fields.iter().any(|new| new.key == old.key))
                {
                    is_repeated |= theirs.len() == fields.len() && theirs.iter().zip(&fields).all(is_alike);
                    self.withdraw(&earlier);
                }
            }
            if !(toggles && is_repeated) {
                let value = Json::parse(&object(&mut fields.iter().map(|field| field.member())))?;
                self.propose(id, *target, *extent, Attribute::field("", value))?;
            }
        }
        if !loses_first_line {
            return Ok(());
        }
        // A proposal for a first line that has gone would fall to the next.
        for earlier in self.own_proposals(id, Target::Block, &(0..0)) {
            let run = run_of(self, earlier.extent.end.id());
            if run.lanes.inserted_by().is_some_and(|(_, stage)| stage == Stage::Withdrawn) {
                self.withdraw(&earlier);
            }
        }
        Ok(())
    }

    /// A mark that grows would end at the next character, and so cover whatever others insert there at the same time.
    /// So this one ends at a hidden character of the suggestion's, which only later typing can come before.
    fn mark_own_text(&mut self, ids: Ids, attribute: &Rc<Attribute>) -> Result<()> {
        let mut extent = Extent::around(ids);
        let last = extent.end.place(&self.sequence);
        let grows = attribute.expand.after || attribute.value.is_null();
        if let Some(id) = self.sequence.tree.run(last).lanes.pending_insertion().filter(|_| grows) {
            let lanes =
                Lanes::default().at_stage(Lane::Suggestion(id, Half::Inserted, Role::Text), Stage::Withdrawn);
            let stop = Run::plain(self.next_ids(1)?, lanes, self.author.clone(), None);
            let offset =
                std::mem::replace(&mut extent.end, Anchor::StartOf(stop.ids.first)).offset(&self.sequence);
            self.add_run(last, offset, stop);
        }
        self.add_annotation(Body::Mark { extent, attribute: attribute.clone() }).map(drop)
    }

    fn is_own_text(&self, id: SuggestionId, run: &Run) -> bool {
        run.lanes.pending_insertion().is_some_and(|owner| owner == id || self.is_own(owner))
    }

    fn own_proposals(&self, id: SuggestionId, target: Target, near: &Range<usize>) -> Vec<Proposal> {
        let mut proposals = self.annotations.proposals_near(&self.sequence, near);
        proposals
            .retain(|each| each.target == target && (each.suggestion == id || self.is_own(each.suggestion)));
        proposals
    }

    fn propose(
        &mut self,
        suggestion: SuggestionId,
        target: Target,
        extent: Extent,
        attribute: Rc<Attribute>,
    ) -> Result<()> {
        self.add_annotation(Body::Proposal { extent, suggestion, target, attribute }).map(drop)
    }

    fn withdraw(&mut self, proposal: &Proposal) {
        self.reverse_annotation(proposal.id, true);
    }
}

/// Each new container gets another id, so paths are compared without those.
fn is_alike((old, new): (&Rc<Attribute>, &Rc<Attribute>)) -> bool {
    let paths = [old, new].map(|field| Path::parse(field.value.text()).filter(|_| &*field.key == PARENTS));
    match paths {
        [Some(old), Some(new)] => old.is_like(&new),
        _ => old.looks_like(new),
    }
}
