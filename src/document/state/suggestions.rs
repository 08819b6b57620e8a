//! Finding suggestions, and what each would do.

use std::collections::BTreeSet;
use std::ops::Range;

use super::State;
use super::journal::Effect;
use crate::error::{Result, ensure};
use crate::format::{Annotation, Body, Extent, Proposal};
use crate::id::{Author, Id, Ids, SuggestionId, distinct};
use crate::limits::MAX_PENDING_SUGGESTIONS;
use crate::ranges::{joined, meet};
use crate::sequence::{Half, Lane, Lanes, Run, Stage};
use crate::undo::EditedRange;

/// Neighbouring characters that one suggestion inserts or deletes, all at one stage.
#[derive(Clone, Debug)]
pub struct Part {
    pub ids: Ids,
    pub lane: Lane,
    pub half: Half,
    pub stage: Stage,
    /// All the lanes of these characters.
    pub lanes: Lanes,
}

impl Part {
    pub fn is_pending(&self) -> bool {
        self.stage == Stage::Pending && !self.lanes.is_hidden()
    }
}

/// To be told of each run that gets a suggestion's lane, unless it carries on one that has the same.
#[inline]
pub(super) fn index_suggestions(index: &mut BTreeSet<(Id, Id)>, first: Id, lanes: &Lanes) {
    if lanes.has_suggestions() {
        index.extend(lanes.suggestions().map(|(id, ..)| (id.span(), first)));
    }
}

impl State {
    /// Whether there are any, or ever were.
    pub fn has_suggestions(&self) -> bool {
        let is_here =
            |&(span, _): &(Id, Id)| SuggestionId::of_span(span).is_some_and(|id| !self.parts(id).is_empty());
        self.annotations.has_suggestions() || self.suggested.iter().any(is_here)
    }

    /// All that a suggestion has touched, hidden or not, by id. O(their runs × log runs).
    pub fn parts(&self, id: SuggestionId) -> Vec<Part> {
        let (tree, mut parts, mut from) = (&self.sequence.tree, Vec::new(), Id::START);
        while let Some(&(_, first)) =
            self.suggested.range((id.span(), from)..(id.span().plus(1), Id::START)).next()
        {
            let mut next = first;
            while let Some(place) = tree.find(next) {
                let (run, count) = (tree.run(place), parts.len());
                let ids = run.ids.slice(place.index..run.ids.len);
                parts.extend(run.lanes.raised().iter().filter_map(|&(lane, generation)| {
                    let (_, half) = lane.suggestion().filter(|&(owner, _)| owner == id)?;
                    Some(Part { ids, lane, half, stage: Stage::of(generation), lanes: run.lanes.clone() })
                }));
                if parts.len() == count {
                    break;
                }
                next = ids.end();
            }
            from = next.max(first.plus(1));
        }
        parts
    }

    /// The formatting that accepting a suggestion would change.
    pub fn changing_proposals(&self, id: SuggestionId) -> Vec<Proposal> {
        let mut proposals = self.annotations.proposals_of(&self.sequence, id);
        proposals.retain(|proposal| proposal.would_change(&self.sequence));
        proposals
    }

    pub fn is_pending(&self, id: SuggestionId) -> bool {
        self.parts(id).iter().any(Part::is_pending) || !self.changing_proposals(id).is_empty()
    }

    /// Those that are pending on text that overlaps `range`, or touches it where either is empty. In no order.
    pub fn suggestions_in(&self, range: &Range<usize>) -> Vec<SuggestionId> {
        if self.suggested.is_empty() && !self.annotations.has_suggestions() {
            return Vec::new();
        }
        let sequence = &self.sequence;
        let reach = usize::from(range.is_empty());
        let text = range.start.saturating_sub(reach)..sequence.visible_len().min(range.end + reach);
        let on_text = sequence.visible_pieces(text).flat_map(|(run, _)| run.lanes.suggestions());
        let on_text = on_text.filter_map(|(id, _, stage)| (stage == Stage::Pending).then_some(id));
        let proposals = self.annotations.proposals_near(sequence, range).into_iter();
        let proposing = proposals.filter(|each| meet(&each.range, range) && each.would_change(sequence));
        distinct_suggestions(&mut on_text.chain(proposing.map(|proposal| proposal.suggestion)))
    }

    /// The others, pending or accepted, that put other text in place of some that this one replaces.
    pub fn rivals(&self, id: SuggestionId) -> Vec<SuggestionId> {
        let parts = self.parts(id);
        let mut rivals = Vec::new();
        if parts.iter().all(|part| part.half == Half::Deleted) {
            return rivals;
        }
        // One that deletes some of the other's new text was made on top of it, and not in its place.
        let builds_on = |parts: &[Part], other| {
            let on_other = |part: &Part| part.lanes.inserted_by().is_some_and(|(owner, _)| owner == other);
            parts
                .iter()
                .any(|part| part.half == Half::Deleted && part.stage != Stage::Withdrawn && on_other(part))
        };
        for part in parts.iter().filter(|part| deleters_of(&part.lanes).any(|deleter| deleter == id)) {
            for other in deleters_of(&part.lanes).filter(|&other| other != id) {
                let first = part.ids.first;
                if !rivals.contains(&other)
                    && self.replaces(id, first, other)
                    && self.replaces(other, first, id)
                {
                    rivals.push(other);
                }
            }
        }
        rivals.retain(|&other| !builds_on(&parts, other) && !builds_on(&self.parts(other), id));
        rivals
    }

    /// Whether a suggestion has new text beside the stretch that it deletes around a character. Pending text and
    /// that of `other` may lie between.
    fn replaces(&self, id: SuggestionId, character: Id, other: SuggestionId) -> bool {
        let (tree, start) = (&self.sequence.tree, self.sequence.place_of(character));
        let above = std::iter::successors(Some(start), |&place| {
            (place != tree.first()).then(|| tree.previous_unit(place.at(0)))
        });
        let finds_text = |runs: &mut dyn Iterator<Item = &Run>| {
            for Run { lanes, .. } in runs.filter(|run| !run.lanes.is_hidden()) {
                match lanes.inserted_by() {
                    Some((owner, _)) if owner == id => return true,
                    Some((owner, stage)) if owner == other || stage == Stage::Pending => {}
                    _ if deleters_of(lanes).any(|deleter| deleter == id) => {}
                    _ => break,
                }
            }
            false
        };
        finds_text(&mut tree.runs_from(start)) || finds_text(&mut above.map(|place| tree.run(place)))
    }

    pub fn suggester(&self, id: SuggestionId) -> Option<&Author> {
        self.annotations.span_author(id.span())
    }

    /// Whether this replica's author made it. Without a name to go by, it must have been made on this very replica.
    pub(super) fn is_own(&self, id: SuggestionId) -> bool {
        self.suggester(id) == Some(&self.author)
            && (self.author.is_named()
                || self.annotations.on(id.span()).any(|each| each.id.replica == self.replica))
    }

    /// Refuses `added` new suggestions if over `slack` times the limit are then pending. Counting takes a pass over
    /// the document, so it is done only once there could be too many.
    pub(super) fn check_pending_count(&mut self, added: usize, slack: usize) -> Result<()> {
        let limit = slack * MAX_PENDING_SUGGESTIONS;
        self.most_pending += added;
        if added > 0 && self.most_pending > limit {
            self.most_pending = self.suggestions_in(&(0..self.sequence.visible_len())).len();
            ensure!(self.most_pending <= limit, LimitExceeded, "over {limit} suggestions would be pending");
        }
        Ok(())
    }

    /// For a change that has left the text as it was: from the first suggestion that it touched to the last.
    pub fn struck_range(&self) -> Option<EditedRange> {
        let mut ranges = Vec::new();
        self.add_touched_suggestions(&mut ranges);
        let range = joined(ranges, self.sequence.visible_len()).pop()?;
        Some(EditedRange { before: range.clone(), after: range })
    }

    /// Adds where the change in progress has made, withdrawn or decided a suggestion.
    pub fn add_touched_suggestions(&self, ranges: &mut Vec<Range<usize>>) {
        let (sequence, annotations) = (&self.sequence, &self.annotations);
        for effect in self.journal.effects.iter().filter(|_| annotations.has_suggestions()) {
            match effect {
                Effect::Added { run: Run { ids, lanes, .. }, .. }
                | Effect::Raised { before: Run { ids, .. }, lanes, .. }
                    if lanes.has_suggestions() =>
                {
                    ranges.push(Extent::around(*ids).range(sequence))
                }
                Effect::Annotated { id, .. } => {
                    let subject = match annotations.get(*id) {
                        Some(Annotation { body: Body::Verdict { on, .. }, .. }) => annotations.get(*on),
                        other => other,
                    };
                    if let Some(Annotation { body: Body::Proposal { extent, target, .. }, .. }) = subject {
                        ranges.push(target.range(*extent, sequence));
                    }
                }
                _ => {}
            }
        }
    }
}

/// The suggestions that delete a character, or would.
fn deleters_of(lanes: &Lanes) -> impl Iterator<Item = SuggestionId> {
    lanes.suggestions().filter_map(|(id, half, stage)| {
        (half == Half::Deleted && matches!(stage, Stage::Pending | Stage::Accepted)).then_some(id)
    })
}

pub(super) fn distinct_suggestions(ids: &mut dyn Iterator<Item = SuggestionId>) -> Vec<SuggestionId> {
    distinct(&mut ids.map(SuggestionId::span)).into_iter().map(|span| SuggestionId(span.replica)).collect()
}
