//! Finding the changes that a new line takes over from the line that it came from.
//!
//! Say that one person quotes "halfway" while another splits it. The line "way" is new, so the change was not made
//! to it. But its marker lies inside the change's scope, and so it follows. A line that was added above another is
//! in no such scope, and names that one instead.

use super::fields::{Field, latest_first};
use super::{Intent, PARENTS, Scope, ScopedLine, Structure};
use crate::format::{Anchor, Annotation, Extent};
use crate::id::{Id, ReplicaId};
use crate::sequence::{Place, Role};

impl<'a> Structure<'a> {
    /// The changes to the path of the line that this one was split from or takes after, among those whose ids
    /// `is_wanted`. The latest come first.
    pub(super) fn inherited_moves(
        &self,
        line: &ScopedLine,
        is_wanted: &dyn Fn(Id) -> bool,
    ) -> Vec<Field<'a>> {
        let (marker, below) = (self.marker(line.range.start), self.taken_after(line));
        let moves_among = |mut fields: Vec<&'a Annotation>, counts: &dyn Fn(&Field) -> bool| {
            let is_move = |field: Field| field.key() == PARENTS && field.is(Intent::Change) && counts(&field);
            fields.retain(|field| is_wanted(field.id) && is_move(self.field(field)));
            fields
        };
        // A line that takes after the one below is part of a line above only if that one is too.
        let holds_below = |(extent, _): (Extent, &Scope)| {
            below.is_none_or(|below| below.position(self.sequence) < extent.end.position(self.sequence))
        };
        // The lines that were above a first line are hidden text at its start.
        let above = self.fields_of(if line.range.start == 0 { &line.own } else { &line.from_above });
        let mut moves =
            moves_among(above, &|field| field.scope.is_some_and(holds_below) && self.splits(marker, field));
        if let Some(below) = below.and_then(|below| self.line_from(below)) {
            moves.append(&mut moves_among(self.candidates(&below), &|field| {
                self.counts_for(field, &below.range)
            }));
        }
        latest_first(moves).into_iter().map(|field| self.field(field)).collect()
    }

    /// A line that was added above another, such as a new first item of a list, takes after that one rather than
    /// the line above. For such a line, this is where the other one starts.
    pub fn taken_after(&self, line: &ScopedLine) -> Option<Anchor> {
        let (sequence, annotations, range) = (self.sequence, self.annotations, &line.range);
        let marker = self.marker(range.start);
        let named = line.own.iter().filter_map(|&id| {
            let (extent, _) =
                annotations.get(id)?.scope().filter(|(_, scope)| scope.intent == Intent::CopyOfBelow)?;
            // A plain paragraph has no fields, so its scope starts at its marker.
            let is_own = extent.start == Anchor::EndOf(sequence.tree.id(marker))
                || self.fields_of(&[id]).iter().any(|field| self.counts_for(&self.field(field), range));
            is_own.then_some(extent.end)
        });
        // Of many new lines only the first few name it. The others learn of it from the line above.
        let above = self.record_above(range.start).and_then(|above| above.claim(PARENTS));
        let followed = above.and_then(|claim| annotations.scope_of(claim.id)?.scope());
        let followed =
            followed.filter(|(_, scope)| scope.intent == Intent::Change).map(|(extent, _)| extent.start);
        let below = named.chain(followed).map(|anchor| (anchor.offset(sequence), anchor));
        Some(below.filter(|&(offset, _)| offset > range.end).min_by_key(|&(offset, _)| offset)?.1)
    }

    /// What a scope that `writer` makes for a line says it has seen: see [`Scope::seen`]. Fields that now count for
    /// another line or for none are included, since a later edit may bring them back.
    pub fn seen(&self, line: &ScopedLine, below: Option<Anchor>, writer: ReplicaId) -> u64 {
        let mut fields = self.candidates(line);
        fields.append(&mut self.fields_of(&line.from_above));
        for below in [below, self.taken_after(line)].into_iter().flatten() {
            fields.extend(self.line_from(below).iter().flat_map(|below| self.candidates(below)));
        }
        let others = latest_first(fields).into_iter().filter(|field| field.id.replica != writer);
        others
            .map(|field| self.field(field))
            .find(|field| field.scope.is_some())
            .map_or(0, |field| field.id.counter)
    }

    /// Whether a marker has come into the line that a change was made to.
    fn splits(&self, marker: Place, change: &Field) -> bool {
        let (sequence, tree, id) = (self.sequence, &self.sequence.tree, self.sequence.tree.id(marker));
        let Some((Extent { start, end }, scope)) = change.scope else { return false };
        let is_inside = !id.is_boundary()
            && ![start.id(), end.id()].contains(&id)
            && (start.position(sequence)..end.position(sequence))
                .contains(&Anchor::StartOf(id).position(sequence));
        let (oldest, start) = (scope.oldest.unwrap_or(start.id()), start.place(sequence));
        // A line that was added out of reach does not say whether its writer saw the change. It must not come to
        // follow the change just because the lines between have been deleted.
        let passes_deleted_line = || {
            let mut between = tree.runs_from(start).take_while(|run| run.ids.index_of(id).is_none());
            between.any(|run| run.lanes.has(Role::Line) && run.ids.first.counter > change.id.counter)
        };
        is_inside
            && (oldest.is_boundary()
                || tree.position(marker) < tree.position(tree.first_below(start, oldest.rank())))
            && !passes_deleted_line()
    }

    /// The line that began at an anchor, unless it has been deleted.
    fn line_from(&self, anchor: Anchor) -> Option<ScopedLine> {
        (!self.has_gone(anchor)).then(|| self.line_at(anchor.offset(self.sequence)))
    }
}
