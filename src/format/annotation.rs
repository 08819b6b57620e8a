//! One mark, span, field or note, as replicas share it. Like a character, it is switched off, never removed.

use std::ops::Range;
use std::rc::Rc;

use super::{Anchor, Extent, Note, PROPERTIES, line_around};
use crate::error::{Result, verify};
use crate::id::{Author, Id, Ids, SuggestionId};
use crate::sequence::{Generation, Sequence};
use crate::structure::{ATTRIBUTE_PREFIX, Scope};
use crate::style::{Attribute, Claim};
use crate::text::is_surrogate;

#[derive(Clone, Debug, Eq)]
pub struct Annotation {
    pub id: Id,
    /// Raised by an undo, a redo or a span's removal.
    pub generation: Generation,
    pub body: Body,
    /// Whose change added it, and whose last switched it, as far as this replica knows. No change names them.
    pub author: Author,
    pub switched_by: Author,
}

impl PartialEq for Annotation {
    fn eq(&self, other: &Annotation) -> bool {
        (self.id, self.generation, &self.body) == (other.id, other.generation, &other.body)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    /// Of the marks that cover a character, the greatest id wins each key.
    Mark { extent: Extent, attribute: Rc<Attribute> },
    /// A point never covered text, so it does not count as deleted for being empty.
    Span { extent: Extent, is_point: bool },
    /// The greatest id wins each key. It may arrive before its span.
    SpanAttribute { span: Id, attribute: Rc<Attribute> },
    /// Who added a span. It is made off and stays off, which hides it from releases that do not know it.
    SpanAuthor { span: Id, author: Author },
    /// One field of the block that a line end starts, or of an embed. The greatest id wins each key.
    Field { character: Id, attribute: Rc<Attribute> },
    /// What the fields with the next ids meant. It stays off too.
    Scope { extent: Extent, scope: Rc<Scope> },
    /// Where a span's text was pasted. It holds while `cut`, a character of the old text, is hidden, and stays off.
    Move { extent: Extent, span: Id, cut: Id },
    /// How the change that added it came about, for the history to tell. It stays off.
    Note { extent: Extent, note: Note },
    /// Formatting that a suggestion would write. It shows nothing itself.
    Proposal { extent: Extent, suggestion: SuggestionId, target: Target, attribute: Rc<Attribute> },
    /// Somebody's decision on a proposal, or on a suggestion's span. The `writes` annotations with the ids before
    /// this one's carried it out.
    Verdict { on: Id, is_accepted: bool, writes: u64 },
}

/// What a proposal formats. For a block or an embed, its value is an object of the fields to set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Text,
    /// The extent runs from the line's marker to its first character.
    Block,
    Embed,
}

impl Target {
    /// Saves and hosts know them by this order.
    pub const ALL: [Target; 3] = [Target::Text, Target::Block, Target::Embed];

    /// The text, the line or the embed that a proposal's extent stands for.
    pub fn range(self, extent: Extent, sequence: &Sequence) -> Range<usize> {
        if self == Target::Block {
            line_around(sequence, extent.end.offset(sequence))
        } else {
            extent.range(sequence)
        }
    }
}

impl Annotation {
    /// As it is first made: on, unless it is of a kind that stays off.
    pub fn new(id: Id, body: Body) -> Annotation {
        let stays_off = matches!(
            body,
            Body::SpanAuthor { .. } | Body::Scope { .. } | Body::Move { .. } | Body::Note { .. }
        );
        let (generation, author, switched_by) =
            (Generation(stays_off.into()), Author::default(), Author::default());
        Annotation { id, generation, body, author, switched_by }
    }

    pub fn is_on(&self) -> bool {
        !self.generation.is_off()
    }

    pub fn is_mark(&self) -> bool {
        matches!(self.body, Body::Mark { .. })
    }

    pub fn is_of_block(&self) -> bool {
        matches!(self.body, Body::Field { .. } | Body::Scope { .. })
    }

    /// The mark or span that this is, or belongs to.
    pub fn subject(&self) -> Id {
        if let Body::SpanAttribute { span, .. } | Body::Move { span, .. } = self.body {
            span
        } else {
            self.id
        }
    }

    /// Whether it is a span or an attribute of one.
    pub fn is_of_span(&self) -> bool {
        matches!(self.body, Body::Span { .. } | Body::SpanAttribute { .. })
            && !self.is_property()
            && self.describes().is_none()
    }

    /// The suggestion whose author, time or note this is.
    pub fn describes(&self) -> Option<SuggestionId> {
        match self.body {
            Body::SpanAttribute { span, .. } | Body::SpanAuthor { span, .. } => SuggestionId::of_span(span),
            _ => None,
        }
    }

    /// The suggestion whose author this is. Each has one from its start.
    pub fn signs(&self) -> Option<SuggestionId> {
        self.describes().filter(|_| self.attribute().is_none())
    }

    /// Whether it is any part of a suggestion, or a verdict on one.
    pub fn is_of_suggestion(&self) -> bool {
        matches!(self.body, Body::Proposal { .. } | Body::Verdict { .. }) || self.describes().is_some()
    }

    /// If it accepts something: itself, and what was written to carry that out.
    pub fn acceptance(&self) -> Option<Ids> {
        let Body::Verdict { is_accepted: true, writes, .. } = self.body else { return None };
        let first = Id { counter: self.id.counter.checked_sub(writes)?, ..self.id };
        Some(Ids { first, len: usize::try_from(writes + 1).ok()? })
    }

    pub fn is_property(&self) -> bool {
        matches!(self.body, Body::SpanAttribute { span: PROPERTIES, .. })
    }

    /// Whether it is a mark or a span that is on, or a move.
    pub fn may_cover_text(&self) -> bool {
        match self.body {
            Body::Mark { .. } | Body::Span { .. } => self.is_on(),
            _ => matches!(self.body, Body::Move { .. }),
        }
    }

    /// The key and the value of a mark, a field, a span's attribute or a proposal.
    pub fn attribute(&self) -> Option<&Rc<Attribute>> {
        match &self.body {
            Body::Mark { attribute, .. }
            | Body::Proposal { attribute, .. }
            | Body::SpanAttribute { attribute, .. }
            | Body::Field { attribute, .. } => Some(attribute),
            _ => None,
        }
    }

    pub(super) fn attribute_mut(&mut self) -> Option<&mut Rc<Attribute>> {
        match &mut self.body {
            Body::Mark { attribute, .. }
            | Body::Proposal { attribute, .. }
            | Body::SpanAttribute { attribute, .. }
            | Body::Field { attribute, .. } => Some(attribute),
            _ => None,
        }
    }

    /// Whether its value could hold a secret, as an address can and `true` cannot. The fields that say what a line
    /// is and where never count, since the rules of structure go on reading old ones.
    pub fn is_erasable(&self) -> bool {
        let is_structure = self.field().is_some_and(|(_, field)| !field.key.starts_with(ATTRIBUTE_PREFIX));
        let value = self.attribute().map_or("", |attribute| attribute.value.text());
        !is_structure && (value.starts_with('"') || value.len() > "false".len())
    }

    /// Whether it has been forgotten, and its value is not known here.
    pub fn is_erased(&self) -> bool {
        self.generation.is_forgotten() && self.attribute().is_some_and(|attribute| attribute.value.is_null())
    }

    /// For a field, the character that it is on and its value.
    pub fn field(&self) -> Option<(Id, &Rc<Attribute>)> {
        if let Body::Field { character, attribute } = &self.body {
            Some((*character, attribute))
        } else {
            None
        }
    }

    pub fn character(&self) -> Option<Id> {
        Some(self.field()?.0)
    }

    pub fn scope(&self) -> Option<(Extent, &Scope)> {
        if let Body::Scope { extent, scope } = &self.body { Some((*extent, scope)) } else { None }
    }

    pub fn extent(&self) -> Option<Extent> {
        match self.body {
            Body::Mark { extent, .. }
            | Body::Span { extent, .. }
            | Body::Scope { extent, .. }
            | Body::Move { extent, .. }
            | Body::Proposal { extent, .. }
            | Body::Note { extent, .. } => Some(extent),
            _ => None,
        }
    }

    /// The edges of its extent, or of the character that it is a field on.
    pub fn anchors(&self) -> impl Iterator<Item = Anchor> {
        let around = |first| Extent::around(Ids { first, len: 1 });
        self.extent().or(self.character().map(around)).into_iter().flat_map(Extent::anchors)
    }

    /// The first character that this names and the sequence lacks.
    pub fn missing_id(&self, sequence: &Sequence) -> Option<Id> {
        match self.body {
            Body::Field { character, .. } => sequence.tree.find(character).is_none().then_some(character),
            _ => self.extent()?.missing_id(sequence),
        }
    }

    /// Accepts an annotation from outside.
    pub fn check(&self, sequence: &Sequence) -> Result<()> {
        let Body::Field { character, .. } = self.body else {
            return self.extent().map_or(Ok(()), |extent| extent.check(sequence));
        };
        let place = sequence.tree.find(character);
        let is_whole = place.is_some_and(|place| !sequence.unit_at(place).is_some_and(is_surrogate));
        verify(is_whole, "a block or embed is not on a whole character")
    }

    /// None for anything but a mark that is on.
    pub fn claim(&self) -> Option<(Extent, Rc<Claim>)> {
        match &self.body {
            Body::Mark { extent, attribute } if self.is_on() => {
                Some((*extent, Claim::new(self.id, attribute.clone())))
            }
            _ => None,
        }
    }

    /// The characters or the span that this refers to. Scopes have indexes of their own.
    pub(super) fn targets(&self) -> Option<[Id; 3]> {
        Some(match self.body {
            Body::Mark { extent, .. } | Body::Span { extent, .. } => {
                [extent.start, extent.end, extent.end].map(Anchor::id)
            }
            Body::Move { extent, span, .. } => [extent.start.id(), extent.end.id(), span],
            Body::Scope { .. } | Body::Note { .. } => return None,
            Body::SpanAttribute { span, .. } | Body::SpanAuthor { span, .. } => [span; 3],
            Body::Field { character, .. } => [character; 3],
            Body::Proposal { suggestion, .. } => [suggestion.span(); 3],
            Body::Verdict { on, .. } => [on; 3],
        })
    }
}
