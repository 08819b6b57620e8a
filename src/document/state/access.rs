//! What somebody may do who can only comment or suggest.
//!
//! A change is judged by what it has done here, so the parts that were no news do not count. An honest change must
//! pass whatever else has happened meanwhile. So what a suggester does to a suggestion of theirs that has been
//! accepted is not refused, but taken back.

use std::cell::OnceCell;

use super::State;
use super::journal::Effect;
use crate::error::{Result, ensure};
use crate::format::{Anchor, Annotation, Body, KeyLimit, PROPERTIES};
use crate::id::{Author, Id, SuggestionId};
use crate::id_set::IdSet;
use crate::sequence::{Generation, Lane, Lanes, Run, Slot, Stage};
use crate::structure::Intent;

/// Hosts know these by their order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    Comment,
    Suggest,
    #[default]
    Write,
}

/// The attributes of a thread's span, as `js/document/thread.ts` writes them.
const THREAD_KEYS: [&str; 6] = ["author", "comment", "quote", "resolved", "suggestion", "time"];
/// A reply's key is this and an id, which its author has signed.
const REPLY_PREFIX: &str = "reply:";

impl State {
    /// Refuses the change in the journal unless `access` allows `by` all of it.
    pub fn check_access(&mut self, access: Access, by: &Author) -> Result<()> {
        let judge =
            Judge { state: self, by, may_suggest: access == Access::Suggest, acceptances: OnceCell::new() };
        let role = if judge.may_suggest { "suggester" } else { "commenter" };
        let (mut overtaken, mut accepted) = (Vec::new(), Vec::new());
        for effect in &self.journal.effects {
            let fault = match effect {
                Effect::Added { run, .. } => judge.insertion(run),
                Effect::Raised { before, lanes, .. } => {
                    let was_accepted =
                        |lane: &Lane| Stage::of(before.lanes.generation(*lane)) == Stage::Accepted;
                    let raised = lanes
                        .raised()
                        .iter()
                        .map(|&(lane, _)| lane)
                        .filter(|lane| lane.suggestion().is_some());
                    accepted.extend(raised.filter(was_accepted).map(|lane| (before.ids, lane)));
                    judge.raise(&before.lanes, lanes)
                }
                Effect::Annotated { after, .. } if after.is_of_forgetting() => None,
                Effect::Annotated { id, before, after, .. } => {
                    let Some(annotation) = self.annotations.get(*id) else { continue };
                    let was_off = before.is_none_or(Generation::is_off);
                    let fault = judge.annotation(annotation, before.is_none());
                    // A suggester who has withdrawn what was accepted meanwhile has taken back the acceptance too.
                    let is_excused = fault.is_some() && before.is_some() && judge.is_of_acceptance(*id);
                    if was_off != after.is_off() && (is_excused || judge.is_overtaken(annotation)) {
                        overtaken.push((*id, was_off));
                    }
                    fault.filter(|_| !is_excused)
                }
                Effect::Restyled(_) | Effect::RecordSet { .. } => None,
            };
            ensure!(fault.is_none(), Forbidden, "a {role} may not {}", fault.unwrap_or_default());
        }
        let count = self.journal.effects.len();
        for (ids, lane) in accepted {
            Stage::ALL.into_iter().try_for_each(|stage| self.set_stage(ids, lane, stage, Stage::Accepted))?;
        }
        overtaken.into_iter().rev().for_each(|(id, off)| self.reverse_annotation(id, off));
        self.journal.is_amended |= self.journal.effects.len() > count;
        self.paint(KeyLimit::Waived)
    }
}

struct Judge<'a> {
    state: &'a State,
    by: &'a Author,
    may_suggest: bool,
    acceptances: OnceCell<IdSet>,
}

/// What a change does that it may not.
type Fault = Option<&'static str>;

impl Judge<'_> {
    fn insertion(&self, run: &Run) -> Fault {
        let is_suggested = run.lanes.inserted_by().is_some() || Slot::of(run).is_some();
        if !self.may_suggest || !is_suggested {
            return Some("edit the text directly");
        }
        Slot::of(run).map_or_else(|| self.raise(&Lanes::default(), &run.lanes), |_| None)
    }

    fn raise(&self, before: &Lanes, lanes: &Lanes) -> Fault {
        lanes.raised().iter().find_map(|&(lane, generation)| {
            let old = before.generation(lane);
            let Some((id, _)) = lane.suggestion().filter(|_| generation > old) else {
                let is_ours = generation <= old || generation.is_of_forgetting() || lane == Lane::OVERRULE;
                return (!is_ours).then_some("edit the text directly");
            };
            if Stage::of(generation) == Stage::Accepted {
                Some("decide a suggestion")
            } else {
                self.suggestion(id)
            }
        })
    }

    fn suggestion(&self, id: SuggestionId) -> Fault {
        match self.may_suggest {
            true => (!self.has_signed(id.span())).then_some("change somebody else's suggestion"),
            false => Some("suggest"),
        }
    }

    fn annotation(&self, annotation: &Annotation, is_new: bool) -> Fault {
        let annotations = &self.state.annotations;
        let unless = |is_allowed: bool, fault| (!is_allowed).then_some(fault);
        let of_span = |span| unless(self.has_signed(span), "change somebody else's comment");
        match &annotation.body {
            Body::SpanAuthor { span, .. } => {
                // A span from an earlier release has no signature, and nobody may sign it now to make it theirs.
                let mut others = annotations
                    .on(*span)
                    .chain(annotations.get(*span))
                    .filter(|each| each.id != annotation.id);
                let is_free = others.all(|each| each.author == *self.by) && *span != PROPERTIES;
                let of_suggestion = SuggestionId::of_span(*span).and_then(|id| self.suggestion(id));
                of_suggestion
                    .or(unless(is_new && is_free && self.has_signed(*span), "sign for somebody else"))
            }
            Body::SpanAttribute { span, attribute } => match annotation.describes() {
                Some(id) => self.suggestion(id),
                None if annotation.is_property() => Some("change properties"),
                None if THREAD_KEYS.contains(&&*attribute.key) => of_span(*span),
                None => match attribute.key.strip_prefix(REPLY_PREFIX).and_then(Id::parse) {
                    Some(reply) => of_span(reply),
                    None => Some("give a span attributes that are no part of a thread"),
                },
            },
            Body::Span { .. } => of_span(annotation.id),
            Body::Proposal { suggestion, .. } => self.suggestion(*suggestion),
            Body::Verdict { on, is_accepted, .. } => {
                let id = match annotations.get(*on) {
                    Some(&Annotation { body: Body::Proposal { suggestion, .. }, .. }) => Some(suggestion),
                    _ => SuggestionId::of_span(*on),
                };
                let withdraws = !is_accepted
                    && annotation.author == *self.by
                    && id.is_some_and(|id| self.suggestion(id).is_none());
                unless(withdraws, "decide a suggestion")
            }
            Body::Mark { .. } | Body::Field { .. } => {
                let is_on_own_text = self.covered_by(annotation).iter().any(|run| self.has_suggested(run));
                unless(is_on_own_text && annotation.author == *self.by, "format the text directly")
            }
            Body::Scope { extent, scope } => {
                let marker = extent.start.id();
                let is_on_own_marker = extent.start == Anchor::EndOf(marker)
                    && self.has_suggested(self.state.sequence.run_of(extent.start.id()))
                    && annotations.fields_in(annotation).all(|field| field.character() == Some(marker));
                unless(
                    is_on_own_marker && scope.intent == Intent::Copy && !annotation.is_on(),
                    "format the text directly",
                )
            }
            Body::Move { .. } | Body::Note { .. } => Some("move spans or restore versions"),
        }
    }

    /// Whether it is a mark or a field on anything but the suggester's own unaccepted text, or withdraws a proposal
    /// that has been accepted.
    fn is_overtaken(&self, annotation: &Annotation) -> bool {
        if let Body::Verdict { on, .. } = annotation.body {
            let accepts =
                |verdict: &Annotation| matches!(verdict.body, Body::Verdict { is_accepted: true, .. });
            return SuggestionId::of_span(on).is_none()
                && self.state.annotations.verdicts_on(on).any(accepts);
        }
        let is_own = |run: &Run| {
            self.has_suggested(run)
                && run.lanes.inserted_by().is_some_and(|(_, stage)| stage != Stage::Accepted)
        };
        !self.covered_by(annotation).into_iter().all(|run| is_own(run) || Slot::of(run).is_some())
    }

    fn is_of_acceptance(&self, id: Id) -> bool {
        let all = || IdSet::union(&mut self.state.annotations.iter().filter_map(Annotation::acceptance));
        self.may_suggest && self.acceptances.get_or_init(all).contains(id)
    }

    /// The runs that a mark or a field is on, hidden or not.
    fn covered_by(&self, annotation: &Annotation) -> Vec<&Run> {
        let (sequence, tree) = (&self.state.sequence, &self.state.sequence.tree);
        let (start, end) = match annotation.body {
            Body::Mark { extent, .. } => (extent.start, extent.end),
            Body::Field { character, .. } => (Anchor::StartOf(character), Anchor::EndOf(character)),
            _ => return Vec::new(),
        };
        let (first, end) = (start.place(sequence), end.position(sequence));
        let first = if matches!(start, Anchor::EndOf(_)) && first != tree.last() {
            tree.next_unit(first)
        } else {
            first
        };
        let places = std::iter::successors(Some(first), |&place| tree.next_run(place));
        places
            .take_while(|&place| Anchor::StartOf(tree.id(place)).position(sequence) < end)
            .map(|place| tree.run(place))
            .collect()
    }

    fn has_suggested(&self, run: &Run) -> bool {
        run.lanes.inserted_by().is_some_and(|(id, _)| self.suggestion(id).is_none())
    }

    /// Whether they have, and nobody else has.
    fn has_signed(&self, id: Id) -> bool {
        let mut signers = self.state.annotations.signers_of(id).peekable();
        signers.peek().is_some() && signers.all(|signer| signer == self.by)
    }
}
