//! All the annotations of a document, and the indexes that find them.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet, btree_set};
use std::rc::Rc;

use super::overlaps::Overlaps;
use super::{Annotation, Body, Extent, PROPERTIES};
use crate::id::{Author, Id, Ids};
use crate::id_set::IdSet;
use crate::limits::MAX_KEYS;
use crate::sequence::{Generation, Sequence};
use crate::structure::Intent;
use crate::style::{Attribute, Claim, Style};

#[derive(Clone, Debug, Default)]
pub struct Annotations {
    by_id: BTreeMap<Id, Annotation>,
    /// (target, annotation), for each target of each annotation.
    by_target: BTreeSet<(Id, Id)>,
    /// No target has a greater counter, so text typed since needs no search.
    newest_target: u64,
    /// (character, annotation), for each anchor of each annotation. Few documents need it, so it is built on first use.
    by_anchor: OnceCell<BTreeSet<(Id, Id)>>,
    marks: RefCell<Overlaps>,
    spans: RefCell<Overlaps>,
    proposals: RefCell<Overlaps>,
    /// The start and the id of each scope.
    scopes: BTreeSet<(Id, Id)>,
    /// The end and the id of each scope whose line takes after the one there.
    followers: BTreeSet<(Id, Id)>,
    /// Those that have been dormant here while their value was known.
    dormant: Vec<Id>,
    /// Worked out on first use, and again after any but a new value.
    properties: OnceCell<Style>,
    mark_count: usize,
    span_count: usize,
    field_count: usize,
    /// Of the annotations that are part of a suggestion.
    suggestion_count: usize,
    /// Of their values, each counted as often as it is used, and of the largest that there has been.
    value_bytes: u64,
    largest_value: u64,
}

impl Annotations {
    pub fn is_empty(&self) -> bool {
        self.by_id.is_empty()
    }

    pub fn len(&self) -> usize {
        self.by_id.len()
    }

    /// The bytes of all values, and of the largest. One that many share takes little memory, but time for each.
    pub fn value_bytes(&self) -> [u64; 2] {
        [self.value_bytes, self.largest_value]
    }

    /// Whether any text is formatted, or ever was.
    pub fn has_marks(&self) -> bool {
        self.mark_count > 0
    }

    /// Whether there are blocks or embeds, or ever were.
    pub fn has_records(&self) -> bool {
        self.field_count > 0
    }

    /// Whether there are marks or spans, whose edges bear on where typed text goes.
    pub fn has_ranges(&self) -> bool {
        self.mark_count + self.span_count > 0
    }

    pub fn has_spans(&self) -> bool {
        self.span_count > 0
    }

    pub fn has_suggestions(&self) -> bool {
        self.suggestion_count > 0
    }

    pub fn has_scopes(&self) -> bool {
        !self.scopes.is_empty()
    }

    pub fn get(&self, id: Id) -> Option<&Annotation> {
        self.by_id.get(&id)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Annotation> {
        self.by_id.values()
    }

    /// The annotations whose own ids are in the set.
    pub fn among(&self, ids: &IdSet) -> impl Iterator<Item = &Annotation> {
        let stretches = ids.bounds().as_chunks().0.iter();
        stretches.flat_map(|&[first, end]| self.by_id.range(first..end)).map(|(_, annotation)| annotation)
    }

    /// The dormant annotations that could go on again, since their values are known.
    pub fn dormant(&self) -> impl Iterator<Item = &Annotation> {
        let known = self.dormant.iter().filter_map(|&id| self.get(id));
        known.filter(|annotation| annotation.generation.is_dormant())
    }

    /// The annotations that refer to one of `ids`, with that id, in its order.
    pub fn referring_to(&self, ids: Ids) -> impl Iterator<Item = (Id, &Annotation)> {
        let search = || pairs_of(&self.by_target, ids);
        let pairs = (ids.first.counter <= self.newest_target).then(search).unwrap_or_default();
        pairs.map(|(target, id)| (*target, &self.by_id[id]))
    }

    /// The annotations that refer to one character, span or other annotation.
    pub fn on(&self, target: Id) -> impl Iterator<Item = &Annotation> {
        self.referring_to(Ids { first: target, len: 1 }).map(|(_, annotation)| annotation)
    }

    /// The annotations of any kind that have an anchor on one of `ids`. One may come twice.
    pub fn anchored_to(&self, ids: Ids) -> impl Iterator<Item = &Annotation> {
        let index = self.by_anchor.get_or_init(|| {
            let mut index = BTreeSet::new();
            index.extend(self.iter().flat_map(anchor_pairs));
            index
        });
        pairs_of(index, ids).map(|(_, id)| &self.by_id[id])
    }

    /// The scopes that start at one of `ids`.
    pub fn scopes_on(&self, ids: Ids) -> impl Iterator<Item = &Annotation> {
        pairs_of(&self.scopes, ids).map(|(_, id)| &self.by_id[id])
    }

    /// The scopes of the lines that take after one that starts at one of `ids`.
    pub fn followers_of(&self, ids: Ids) -> impl Iterator<Item = &Annotation> {
        pairs_of(&self.followers, ids).map(|(_, id)| &self.by_id[id])
    }

    /// The marks that overlap or touch `within`, on or off. O((log n + result) × log runs), amortised.
    pub fn marks_meeting(&self, sequence: &Sequence, within: Extent) -> impl Iterator<Item = &Annotation> {
        self.marks.borrow_mut().find(sequence, within).into_iter().map(|id| &self.by_id[&id])
    }

    /// The same for spans and their moves.
    pub(super) fn spans_meeting(&self, sequence: &Sequence, within: Extent) -> Vec<Id> {
        self.spans.borrow_mut().find(sequence, within)
    }

    /// The same for proposals.
    pub(super) fn proposals_meeting(&self, sequence: &Sequence, within: Extent) -> Vec<Id> {
        self.proposals.borrow_mut().find(sequence, within)
    }

    /// The annotations that have the ids after a scope's, as far as it counts them.
    pub fn fields_in(&self, scope: &Annotation) -> impl Iterator<Item = &Annotation> + use<'_> {
        let count = scope.scope().map_or(0, |(_, scope)| scope.field_count as usize);
        self.by_id.range(scope.id.plus(1)..scope.id.plus(count + 1)).map(|(_, field)| field)
    }

    /// The scope that counts this field, if one does.
    pub fn scope_of(&self, field: Id) -> Option<&Annotation> {
        let earlier =
            self.has_scopes().then(|| self.by_id.range(..field))?.rev().map(|(_, annotation)| annotation);
        let mut adjacent = earlier
            .zip(1..)
            .take(MAX_KEYS)
            .take_while(|(earlier, distance)| earlier.id.plus(*distance) == field);
        adjacent.find_map(|(earlier, distance)| match &earlier.body {
            Body::Scope { scope, .. } => Some((distance as u64 <= scope.field_count).then_some(earlier)),
            Body::Field { character, .. } if self.by_target.contains(&(*character, field)) => None,
            _ => Some(None),
        })?
    }

    /// The winning value of each of a span's attributes.
    pub fn span_attributes(&self, span: Id) -> Style {
        self.winners_on(span, |body| matches!(body, Body::SpanAttribute { .. }))
    }

    /// The winning value of each field on a character.
    pub fn fields_on(&self, character: Id) -> Style {
        self.winners_on(character, |body| matches!(body, Body::Field { .. }))
    }

    /// The winning value of each property. One that was removed is null.
    pub fn properties(&self) -> Style {
        self.properties.get_or_init(|| self.span_attributes(PROPERTIES)).clone()
    }

    fn winners_on(&self, target: Id, is_wanted: fn(&Body) -> bool) -> Style {
        winners(&mut self.on(target).filter(|annotation| is_wanted(&annotation.body) && annotation.is_on()))
    }

    /// Adds an annotation whose id is new.
    pub fn add(&mut self, annotation: Annotation) {
        self.suggestion_count += usize::from(annotation.is_of_suggestion());
        self.value_bytes += value_len(&annotation);
        self.largest_value = self.largest_value.max(value_len(&annotation));
        for target in annotation.targets().into_iter().flatten() {
            self.by_target.insert((target, annotation.id));
            self.newest_target = self.newest_target.max(target.counter);
        }
        if let Some(index) = self.by_anchor.get_mut() {
            index.extend(anchor_pairs(&annotation));
        }
        match annotation.body {
            Body::Mark { extent, .. } => {
                self.mark_count += 1;
                self.marks.get_mut().add(annotation.id, extent);
            }
            Body::Span { extent, .. } | Body::Move { extent, .. } => {
                self.span_count += 1;
                self.spans.get_mut().add(annotation.id, extent);
            }
            Body::Scope { extent, ref scope } => {
                self.scopes.insert((extent.start.id(), annotation.id));
                self.followers.extend(
                    (scope.intent == Intent::CopyOfBelow).then_some((extent.end.id(), annotation.id)),
                );
            }
            Body::Proposal { extent, .. } => self.proposals.get_mut().add(annotation.id, extent),
            Body::Field { .. } => self.field_count += 1,
            Body::SpanAttribute { span: PROPERTIES, ref attribute } if annotation.is_on() => {
                // Each new value copies the others, so past the limit it is cheaper to start afresh.
                let known = self.properties.take().filter(|known| known.claims().len() <= MAX_KEYS);
                let claim = Claim::new(annotation.id, attribute.clone());
                self.properties = known.map(|known| known.with(&claim).into()).unwrap_or_default();
            }
            Body::SpanAttribute { .. }
            | Body::SpanAuthor { .. }
            | Body::Note { .. }
            | Body::Verdict { .. } => {}
        }
        self.dormant.extend(
            annotation.generation.is_dormant().then_some(annotation.id).filter(|_| !annotation.is_erased()),
        );
        self.by_id.insert(annotation.id, annotation);
    }

    /// Takes back the latest `add`.
    pub fn remove(&mut self, id: Id) {
        let Some(annotation) = self.by_id.remove(&id) else { return };
        self.suggestion_count -= usize::from(annotation.is_of_suggestion());
        self.value_bytes = self.value_bytes.saturating_sub(value_len(&annotation));
        for target in annotation.targets().into_iter().flatten() {
            self.by_target.remove(&(target, id));
        }
        if let Some(index) = self.by_anchor.get_mut() {
            for pair in anchor_pairs(&annotation) {
                index.remove(&pair);
            }
        }
        match annotation.body {
            Body::Mark { .. } => {
                self.mark_count -= 1;
                self.marks.get_mut().remove(id);
            }
            Body::Span { .. } | Body::Move { .. } => {
                self.span_count -= 1;
                self.spans.get_mut().remove(id);
            }
            Body::Scope { extent, .. } => {
                self.scopes.remove(&(extent.start.id(), id));
                self.followers.remove(&(extent.end.id(), id));
            }
            Body::Proposal { .. } => self.proposals.get_mut().remove(id),
            Body::Field { .. } => self.field_count -= 1,
            Body::SpanAttribute { span: PROPERTIES, .. } => self.properties = OnceCell::new(),
            Body::SpanAttribute { .. }
            | Body::SpanAuthor { .. }
            | Body::Note { .. }
            | Body::Verdict { .. } => {}
        }
    }

    /// Returns who had switched it before.
    pub fn switch(&mut self, id: Id, generation: Generation, by: Author) -> Author {
        let Some(annotation) = self.by_id.get_mut(&id) else { return by };
        annotation.generation = generation;
        if annotation.is_property() {
            self.properties = OnceCell::new();
        }
        self.dormant.extend(generation.is_dormant().then_some(id));
        std::mem::replace(&mut annotation.switched_by, by)
    }

    /// Gives an annotation the value that was erased from it.
    pub fn repair(&mut self, id: Id, value: &Rc<Attribute>) {
        let erased = self.by_id.get_mut(&id).filter(|annotation| annotation.is_erased());
        if let Some(attribute) = erased.and_then(Annotation::attribute_mut).filter(|own| own.key == value.key)
        {
            *attribute = value.clone();
            self.dormant.push(id);
        }
    }

    /// Whether it is here, at its generation or a later one.
    pub fn includes(&self, annotation: &Annotation) -> bool {
        self.get(annotation.id).is_some_and(|known| known.generation >= annotation.generation)
    }
}

/// The value with the greatest id for each key.
pub fn winners(annotations: &mut dyn Iterator<Item = &Annotation>) -> Style {
    let mut winners: Vec<Rc<Claim>> = Vec::new();
    for annotation in annotations {
        let Some(attribute) = annotation.attribute() else { continue };
        let claim = Claim::new(annotation.id, attribute.clone());
        match winners.binary_search_by(|winner| winner.attribute.key.cmp(&attribute.key)) {
            Ok(index) if winners[index].id.rank() > claim.id.rank() => {}
            Ok(index) => winners[index] = claim,
            Err(index) => winners.insert(index, claim),
        }
    }
    Style::new(winners)
}

fn value_len(annotation: &Annotation) -> u64 {
    annotation.attribute().map_or(0, |attribute| attribute.value.text().len() as u64)
}

fn anchor_pairs(annotation: &Annotation) -> impl Iterator<Item = (Id, Id)> {
    annotation.anchors().map(|anchor| (anchor.id(), annotation.id))
}

/// The pairs in an index that start with one of `ids`.
fn pairs_of(index: &BTreeSet<(Id, Id)>, ids: Ids) -> btree_set::Range<'_, (Id, Id)> {
    index.range((ids.first, Id::START)..(ids.end(), Id::START))
}
