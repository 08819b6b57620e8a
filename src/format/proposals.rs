//! Reading the formatting that suggestions would write.

use std::ops::Range;
use std::rc::Rc;

use super::{Annotation, Annotations, Body, Extent, Target, line_around};
use crate::id::{Id, SuggestionId};
use crate::json::{Json, members};
use crate::ranges::joined;
use crate::sequence::Sequence;
use crate::style::{Attribute, Expand};
use crate::text::OBJECT;

/// One that is pending.
#[derive(Clone, Debug)]
pub struct Proposal {
    pub id: Id,
    pub suggestion: SuggestionId,
    pub target: Target,
    pub extent: Extent,
    /// The text, the line or the embed.
    pub range: Range<usize>,
    pub attribute: Rc<Attribute>,
}

impl Proposal {
    /// For a block or an embed, the fields to set.
    pub fn fields(&self) -> Vec<Rc<Attribute>> {
        let field = |(key, value)| {
            Attribute::new(&Json::parse(key).ok()?.as_string()?, Json::parse(value).ok()?, None).ok()
        };
        members(self.attribute.value.text()).filter_map(field).collect()
    }

    /// The index of the record that it would change, as in [`Records`](crate::sequence::Records).
    pub fn record(&self) -> usize {
        if self.target == Target::Embed { self.range.end } else { self.range.start }
    }

    /// The stretches of text to mark. The suggestion's own text is left out, since that was marked at once.
    pub fn stretches(&self, sequence: &Sequence) -> Vec<Range<usize>> {
        let (mut stretches, mut offset) = (Vec::new(), self.range.start);
        for (run, indexes) in sequence.visible_pieces(self.range.clone()) {
            let is_own = run.lanes.inserted_by().is_some_and(|(id, _)| id == self.suggestion);
            stretches.extend((!is_own).then(|| offset..offset + indexes.len()));
            offset += indexes.len();
        }
        joined(stretches, 0)
    }

    /// Whether accepting it would show. It would not if somebody has made the same change directly.
    pub fn would_change(&self, sequence: &Sequence) -> bool {
        if self.target == Target::Text {
            let mut pieces =
                self.stretches(sequence).into_iter().flat_map(|range| sequence.visible_pieces(range));
            return pieces.any(|(run, _)| !run.style.shows(&self.attribute));
        }
        let record = &sequence.tree.run(sequence.unit_before(self.record())).record;
        self.fields().iter().any(|field| !record.shows(field))
    }
}

impl Annotations {
    /// The verdicts in force on a proposal, or on a suggestion's span.
    pub fn verdicts_on(&self, id: Id) -> impl Iterator<Item = &Annotation> {
        self.on(id).filter(|each| each.is_on() && matches!(each.body, Body::Verdict { .. }))
    }

    /// Whether it is a proposal that has been neither withdrawn nor decided.
    pub fn is_undecided(&self, annotation: &Annotation) -> bool {
        matches!(annotation.body, Body::Proposal { .. })
            && annotation.is_on()
            && self.verdicts_on(annotation.id).next().is_none()
    }

    /// None unless it is an undecided proposal whose text, line or embed is still there.
    pub fn proposal(&self, sequence: &Sequence, annotation: &Annotation) -> Option<Proposal> {
        let Body::Proposal { extent, suggestion, target, ref attribute } = annotation.body else {
            return None;
        };
        let range = self.is_undecided(annotation).then(|| target.range(extent, sequence))?;
        let is_there = match target {
            Target::Text => !range.is_empty(),
            Target::Embed => {
                range.len() == 1 && sequence.unit_at(sequence.unit_before(range.end)) == Some(OBJECT)
            }
            Target::Block => {
                let has_marker = extent.start.offset(sequence) == 0 || sequence.shows(extent.start.id());
                let is_deleted = sequence.run_of(extent.end.id()).lanes.is_in_deleted_line();
                has_marker && !is_deleted
            }
        };
        is_there.then(|| Proposal {
            id: annotation.id,
            suggestion,
            target,
            extent,
            range,
            attribute: attribute.clone(),
        })
    }

    /// A suggestion's proposals, in the order in which each replica made them.
    pub fn proposals_of(&self, sequence: &Sequence, suggestion: SuggestionId) -> Vec<Proposal> {
        self.on(suggestion.span()).filter_map(|annotation| self.proposal(sequence, annotation)).collect()
    }

    /// Those on the lines that `range` touches, and perhaps a few more.
    pub fn proposals_near(&self, sequence: &Sequence, range: &Range<usize>) -> Vec<Proposal> {
        let lines = line_around(sequence, range.start).start..line_around(sequence, range.end).end;
        let near = self.proposals_meeting(sequence, Extent::of(sequence, &lines, Expand::BOTH));
        near.into_iter().filter_map(|id| self.proposal(sequence, self.get(id)?)).collect()
    }
}
