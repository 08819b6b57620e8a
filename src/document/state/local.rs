//! This replica's own edits, by offset. Callers have checked the offsets.

use std::ops::Range;
use std::rc::Rc;

use super::State;
use crate::error::{Result, ensure};
use crate::format::{Anchor, Annotation, Body, Extent, KeyLimit, Note, Placement, start_of_line};
use crate::id::{Author, Id, Ids};
use crate::limits::MAX_COUNTER;
use crate::sequence::{Lane, Lanes, Place, Role, Run, Slot, Tree};
use crate::structure::{Closeness, after_split, deleted_marker_before};
use crate::style::{Attribute, Expand};
use crate::text::is_line_end;

impl State {
    /// Replaces these very characters, and takes no care of blocks.
    pub fn replace(&mut self, range: Range<usize>, text: &[u16]) -> Result<()> {
        self.replace_in_slot(range, text, None)
    }

    /// The same, where `slot` may say where a new line goes.
    pub(super) fn replace_in_slot(
        &mut self,
        range: Range<usize>,
        text: &[u16],
        slot: Option<Slot>,
    ) -> Result<()> {
        // Autocompletion and the like replace what was just typed, and nobody has had time to type beside that.
        let is_replacement = !range.is_empty()
            && !text.is_empty()
            && self
                .typed_last
                .is_none_or(|last| last != self.sequence.tree.id(self.sequence.unit_before(range.end)));
        if !range.is_empty() {
            self.confirm_line_ends()?;
            let joins_over_deleted_line = self.line_ends.has_deleted_lines
                && deleted_marker_before(&self.sequence, self.sequence.tree.locate(range.start)).is_some();
            self.delete(range.clone(), if joins_over_deleted_line { Role::Literal } else { Role::Text });
        }
        if text.is_empty() { Ok(()) } else { self.insert(range.start, text, slot, is_replacement) }
    }

    /// A null value unmarks.
    pub fn mark(&mut self, range: &Range<usize>, attribute: Rc<Attribute>, limit: KeyLimit) -> Result<()> {
        let expand = if attribute.value.is_null() { attribute.expand.of_gap() } else { attribute.expand };
        self.add_annotation(Body::Mark { extent: Extent::of(&self.sequence, range, expand), attribute })?;
        self.paint(limit)
    }

    /// Returns its id.
    pub fn add_span(&mut self, extent: Extent, is_point: bool) -> Result<Id> {
        let span = self.add_annotation(Body::Span { extent, is_point })?;
        self.sign(span).map(|()| span)
    }

    pub fn sign(&mut self, span: Id) -> Result<()> {
        self.add_annotation(Body::SpanAuthor { span, author: self.author.clone() })?;
        self.paint(KeyLimit::Waived)
    }

    pub fn set_span_attribute(&mut self, span: Id, attribute: Rc<Attribute>) -> Result<()> {
        self.add_annotation(Body::SpanAttribute { span, attribute })?;
        self.paint(KeyLimit::Waived)
    }

    /// Says how the change in progress came about. `by` is whose change that is.
    pub fn add_note(&mut self, extent: Extent, note: Note, by: &Author) -> Result<()> {
        self.annotate(&Annotation::new(self.next_ids(1)?.first, Body::Note { extent, note }), by.clone());
        self.journal.is_amended = true;
        Ok(())
    }

    /// `paint` must follow.
    pub(super) fn add_annotation(&mut self, body: Body) -> Result<Id> {
        let id = self.next_ids(1)?.first;
        self.annotate(&Annotation::new(id, body), self.author.clone());
        Ok(id)
    }

    pub(super) fn delete(&mut self, range: Range<usize>, role: Role) {
        let (lane, mut remaining) = (Lane::of(self.deleter(), role), range.len());
        while remaining > 0 {
            let place = self.sequence.tree.locate(range.start);
            let run = self.sequence.tree.run(place);
            let len = remaining.min(run.ids.len - place.index);
            let is_usual = lane == Lane::Deletion(self.replica) && run.lanes.generation(lane).0 == 0;
            let lanes = if is_usual { self.deleted_here.clone() } else { run.lanes.switched(lane) };
            self.raise((place, range.start), len, lanes, None, self.author.clone());
            remaining -= len;
        }
    }

    fn insert(
        &mut self,
        offset: usize,
        text: &[u16],
        slot: Option<Slot>,
        is_replacement: bool,
    ) -> Result<()> {
        self.confirm_line_ends()?;
        // Text at the very start belongs to the line that is first now, not to one that was deleted above it.
        let marker =
            self.structure().hidden_marker(offset).filter(|&place| self.sequence.tree.offset_of(place) == 0);
        let before = self.sequence.unit_before(offset);
        let replaced = self.past_drafted_deletion(marker.unwrap_or(before));
        let left = replaced.or(marker).unwrap_or(before);
        let left_id = self.sequence.tree.id(left);
        let carries_on = self.typed_last == Some(left_id);
        // The writer of `left` may carry on with a line end, which takes the next counter and no slot.
        self.clock +=
            u64::from(offset > 0 && left_id.counter == self.clock && left_id.replica != self.replica);
        let ids = self.next_ids(text.len())?;
        let placement = if !self.annotations.has_ranges() || carries_on {
            Placement::after(left)
        } else {
            self.annotations.placement(&self.sequence, offset, left)
        };
        let mut left = placement.left;
        // Initial content has no slots, since its ids must be those that every release gives it.
        if (!carries_on || slot.is_some()) && self.replica.is_current() {
            let wanted = slot.or_else(|| {
                self.slot_for((before, offset), text, is_replacement).filter(|_| replaced.is_none())
            });
            let (inner, slot) = self.sequence.find_slot((left, offset), wanted, ids.first);
            left = slot.map_or(inner, |slot| self.add_run(inner, offset, slot));
        }
        // A new id outranks all others, so it has nothing to skip.
        let stored = self.sequence.store_text(text);
        self.add_run(left, offset, Run::plain(ids, Lanes::default(), self.author.clone(), Some(stored)));
        // The next key cannot just carry on if a correction will not grow over it.
        let all_grow = placement.corrections.iter().all(|attribute| expand_of_correction(attribute).after);
        for attribute in placement.corrections {
            self.correct(offset..offset + text.len(), attribute)?;
        }
        self.typed_last = all_grow.then_some(ids.last());
        Ok(())
    }

    /// The slot that some text asks for, by what it is and where it goes: after the unit `before`, at `offset`.
    fn slot_for(&self, (before, offset): (Place, usize), text: &[u16], is_replacement: bool) -> Option<Slot> {
        let sequence = &self.sequence;
        let ends_line = || sequence.unit_at(sequence.unit_after(offset)).is_none_or(is_line_end);
        if is_line_end(text[0]) && ends_line() {
            let above = self.annotations.has_records().then(|| self.record(start_of_line(sequence, offset)));
            let closeness = above.map_or(Closeness::PLAIN, |above| Closeness::of(&after_split(above), above));
            return Some(Slot::line_after(closeness.rank()));
        }
        let hidden = sequence.tree.run(sequence.tree.next_unit(before));
        let is_typo = hidden.ids.first.replica == self.replica;
        let follows_deletion = !is_typo && hidden.lanes == self.deleted_here;
        let is_prefix = || {
            sequence.unit_at(before).is_none_or(is_line_end)
                && (!ends_line() || offset == 0 && sequence.visible_len() > 0)
                && !is_line_end(text[text.len() - 1])
        };
        (is_replacement || follows_deletion || is_prefix()).then_some(Slot::ATTACHED)
    }

    /// Marks text just typed. Unlike other marks it reaches over no hidden neighbour, which may return.
    fn correct(&mut self, typed: Range<usize>, attribute: Rc<Attribute>) -> Result<()> {
        let tree = &self.sequence.tree;
        let expand = expand_of_correction(&attribute);
        let (first, last) = (tree.locate(typed.start), tree.locate(typed.end - 1));
        // Never a slot, since later text goes past slots without regard to marks.
        let neighbour = |mut place, step: fn(&Tree, Place) -> Place| loop {
            place = step(tree, place);
            if Slot::of(tree.run(place)).is_none() {
                return tree.id(place);
            }
        };
        let extent = Extent {
            start: if expand.before {
                Anchor::EndOf(neighbour(first, Tree::previous_unit))
            } else {
                Anchor::StartOf(tree.id(first))
            },
            end: if expand.after {
                Anchor::StartOf(neighbour(last, Tree::next_unit))
            } else {
                Anchor::EndOf(tree.id(last))
            },
        };
        self.add_annotation(Body::Mark { extent, attribute })?;
        self.paint(KeyLimit::Waived)
    }

    pub(super) fn next_ids(&self, len: usize) -> Result<Ids> {
        ensure!(self.clock + len as u64 <= MAX_COUNTER, LimitExceeded, "the document has used up its ids");
        Ok(Ids { first: Id { replica: self.replica, counter: self.clock + 1 }, len })
    }
}

fn expand_of_correction(attribute: &Attribute) -> Expand {
    if attribute.value.is_null() { Expand::BOTH } else { attribute.expand }
}
