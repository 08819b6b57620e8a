//! Suggesting, listing what is pending, and deciding it.

use std::ops::Range;

use super::Document;
use super::state::{NAME, Part, Suggesting, not_suggestible};
use crate::error::{Result, ensure};
use crate::format::{Extent, Proposal};
use crate::id::{Id, SuggestionId};
use crate::limits::check_length;
use crate::moment::Time;
use crate::patch::Patch;
use crate::ranges::joined;
use crate::sequence::{Half, Stage};
use crate::text::check_bounds;
use crate::undo::Grouping;

/// One that is pending.
#[derive(Clone, Debug)]
pub struct Suggestion {
    pub id: SuggestionId,
    /// Both ascend.
    pub inserted: Vec<Range<usize>>,
    pub deleted: Vec<Range<usize>>,
    pub proposals: Vec<Proposal>,
    /// Those that replace some of the same text. Only one of them all can be accepted.
    pub rivals: Vec<SuggestionId>,
}

impl Document {
    /// Edits until `end_suggestion` or `abort_transaction` are proposed, not done. It is a transaction too.
    pub fn begin_suggestion(&mut self) -> Result<()> {
        ensure!(self.draft.is_none(), InTransaction, "cannot begin a suggestion inside another");
        self.draft = Some(self.transactions.len());
        self.begin_transaction();
        self.state.set_drafting(true);
        Ok(())
    }

    /// Returns the suggestion that the edits have gone into, and the patch from the text that they left to the text
    /// now, which has what they deleted. If it fails, none of them happened.
    pub fn end_suggestion(
        &mut self,
        how: &Suggesting,
        time: Time,
        grouping: Grouping,
    ) -> Result<(SuggestionId, Patch)> {
        let depth = self.draft.filter(|&depth| depth + 1 == self.transactions.len());
        let (start, limit) =
            (self.transactions[depth.expect("a suggestion was begun last")], self.max_length);
        let outcome = self.state.suggest(start, how).and_then(|outcome| {
            check_length(self.length(), limit.max(start.length))?;
            Ok(outcome)
        });
        match outcome {
            Ok((id, _)) if how.is_chosen && grouping != Grouping::NoStep => {
                self.end_transaction(time, Grouping::WithSuggestion(id))
            }
            Ok(_) => self.end_transaction(time, grouping),
            Err(_) => self.abort_transaction(),
        }
        outcome
    }

    /// Those that overlap `range`, or that touch it where either is empty. O(log runs + the range + their size).
    pub fn suggestions(&self, range: Range<usize>) -> Result<Vec<Suggestion>> {
        check_bounds(&range, self.length())?;
        let state = &self.state;
        let suggestion = |id| {
            let parts = state.parts(id);
            let [inserted, deleted] = [Half::Inserted, Half::Deleted].map(|half| {
                let shown = parts.iter().filter(|part| part.half == half && Part::is_pending(part));
                joined(shown.map(|part| Extent::around(part.ids).range(&state.sequence)).collect(), 0)
            });
            Suggestion {
                id,
                inserted,
                deleted,
                proposals: state.changing_proposals(id),
                rivals: state.rivals(id),
            }
        };
        Ok(state.suggestions_in(&range).into_iter().map(suggestion).collect())
    }

    /// Whether there are suggestions, or ever were.
    pub fn has_suggestions(&self) -> bool {
        self.state.has_suggestions()
    }

    /// What its suggester called it, or else the text of its span's id.
    pub fn suggestion_name(&self, id: SuggestionId) -> String {
        let chosen =
            self.span_attributes(id.span()).claim(NAME).and_then(|claim| claim.attribute.value.as_string());
        chosen.filter(|name| SuggestionId::named(name) == id).unwrap_or_else(|| id.span().to_string())
    }

    /// One change and one undo step. Those that are no longer pending are left as they are. Returns the rivals that
    /// were rejected because another was accepted.
    pub fn decide(&mut self, names: &[String], is_accepted: bool, time: Time) -> Result<Vec<SuggestionId>> {
        self.check_not_suggesting("a verdict")?;
        let ids: Vec<_> = names.iter().map(|name| SuggestionId::named(name)).collect();
        for (name, &id) in names.iter().zip(&ids) {
            let is_known = self.state.suggester(id).is_some() || self.state.is_pending(id);
            ensure!(is_known, InvalidArgument, "this document has no suggestion \"{name}\"");
        }
        let verdict = if is_accepted { Stage::Accepted } else { Stage::Rejected };
        self.edit(time, Grouping::Alone, |state| state.decide(&ids, verdict))
    }

    /// Says that this replica's author wrote whatever goes by this id, such as a reply. A server vouches for that.
    pub fn sign(&mut self, id: Id, time: Time) -> Result<()> {
        self.edit(time, Grouping::NoStep, |state| state.sign(id))
    }

    pub(super) fn check_not_suggesting(&self, what: &str) -> Result<()> {
        if self.draft.is_some() { Err(not_suggestible(format_args!("{what}"))) } else { Ok(()) }
    }
}
