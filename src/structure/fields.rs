//! Finding the fields that bear on a line.
//!
//! A field is written on a marker but meant for a line's text, and a peer may put a line end between the two. Say
//! that one person makes "title" a heading while another presses Enter in front of it. The field is then on the
//! marker of the new, empty line. But its scope starts at the "t", so it counts for the line that holds that.

use std::ops::Range;
use std::rc::Rc;

use super::{CONTINUES, LineEnds, PARENTS, Reason, Scope};
use crate::format::{Anchor, Annotation, Annotations, Body, Extent, Line, line_around, start_of_line};
use crate::id::{Id, Ids, ReplicaId, distinct};
use crate::sequence::{Place, Role, Sequence};
use crate::style::{Attribute, Style};

/// How many of the lines that are split off a line follow a change of it. A scope also comes to hold all the lines
/// that are later written after its own, so without a limit each line would have to consult every scope above.
pub const REACH: usize = 4;

/// The state, as far as blocks depend on it.
#[derive(Clone, Copy)]
pub struct Structure<'a> {
    pub sequence: &'a Sequence,
    pub annotations: &'a Annotations,
    pub line_ends: &'a LineEnds,
}

pub struct ScopedLine {
    pub range: Line,
    /// The scopes that start in it.
    own: Vec<Id>,
    /// Those that start at most `REACH` lines above, and go on into it.
    from_above: Vec<Id>,
}

/// A field that is on.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub id: Id,
    marker: Id,
    pub attribute: &'a Rc<Attribute>,
    pub scope: Option<(Extent, &'a Scope)>,
}

impl<'a> Structure<'a> {
    /// The character that the fields of the line at `start` are written on.
    pub fn marker(&self, start: usize) -> Place {
        let is_undeleted = |place: &Place| !self.sequence.tree.run(*place).lanes.is_deleted();
        self.hidden_marker(start).filter(is_undeleted).unwrap_or_else(|| self.sequence.unit_before(start))
    }

    /// The marker that the line at `start` had, if it has become the first line since.
    pub fn hidden_marker(&self, start: usize) -> Option<Place> {
        (start == 0).then(|| self.line_ends.first_marker(self.sequence)).flatten()
    }

    /// `lines` follow one another.
    pub fn with_scopes(&self, mut lines: Vec<Line>) -> Vec<ScopedLine> {
        let (sequence, count) = (self.sequence, lines.len());
        while self.annotations.has_scopes() && lines.len() < count + REACH && lines[0].start > 0 {
            lines.insert(0, line_around(sequence, lines[0].start - 1));
        }
        let scopes = self.scopes_in(lines[0].start..lines[lines.len() - 1].end);
        let unscoped = |range| ScopedLine { range, own: Vec::new(), from_above: Vec::new() };
        let mut lines: Vec<_> = lines.into_iter().map(unscoped).collect();
        for (scope, extent) in scopes {
            let Range { start, end } = extent.range(sequence);
            let next = lines.partition_point(|line| line.range.start <= start);
            let ([.., holder], later) = lines.split_at_mut(next) else { continue };
            holder.own.push(scope.id);
            for line in later.iter_mut().take(REACH).filter(|line| line.range.start <= end) {
                line.from_above.push(scope.id);
            }
        }
        lines.split_off(lines.len() - count)
    }

    pub fn line_at(&self, offset: usize) -> ScopedLine {
        self.with_scopes(vec![line_around(self.sequence, offset)]).swap_remove(0)
    }

    /// The scopes that start in a range, and those of the lines that take after a line in it.
    pub fn scopes_in(&self, range: Range<usize>) -> Vec<(&'a Annotation, Extent)> {
        let (tree, mut found) = (&self.sequence.tree, Vec::new());
        let first = self.sequence.unit_before(range.start);
        let (last, mut skipped) = (tree.id(self.sequence.unit_after(range.end)), first.index);
        for run in tree.runs_from(first).take_while(|_| self.annotations.has_scopes()) {
            let end = run.ids.index_of(last);
            let ids = run.ids.slice(std::mem::take(&mut skipped)..end.map_or(run.ids.len, |index| index + 1));
            let referring = self.annotations.referring_to(ids);
            found.extend(referring.filter_map(|(_, each)| each.scope().and(Some(each.id))));
            if end.is_some() {
                break;
            }
        }
        let scopes = distinct(&mut found.into_iter()).into_iter().filter_map(|id| self.annotations.get(id));
        scopes.filter_map(|scope| Some((scope, scope.extent()?))).collect()
    }

    /// What a scope that `writer` makes for a line says it has seen: see [`Scope::seen`]. Fields that now count for
    /// another line or for none are included, since a later edit may bring them back.
    pub fn seen(&self, line: &ScopedLine, below: Option<Anchor>, writer: ReplicaId) -> u64 {
        let mut fields = self.fields_of(&[&line.own[..], &line.from_above].concat());
        fields.append(&mut self.fields_on(self.marker(line.range.start)));
        for below in [below, self.taken_after(line)].into_iter().flatten() {
            fields.append(&mut self.fields_at(below));
        }
        let others = fields.iter().filter(|field| field.scope.is_some() && field.id.replica != writer);
        others.map(|field| field.id.counter).max().unwrap_or(0)
    }

    /// Where the line below starts that this one takes after, if it does. So it is with a new first item of a list.
    pub fn taken_after(&self, line: &ScopedLine) -> Option<Anchor> {
        self.line_below(line, &self.own_fields(line), self.record_above(line.range.start))
    }

    /// The record of the line above the one at `start`.
    pub fn record_above(&self, start: usize) -> Option<&'a Style> {
        let marker = self.sequence.unit_before(start_of_line(self.sequence, start.checked_sub(1)?));
        Some(&self.sequence.tree.run(marker).record)
    }

    /// The fields that were meant for this line, in order of rank.
    pub(super) fn own_fields(&self, line: &ScopedLine) -> Vec<Field<'a>> {
        let marker = self.marker(line.range.start);
        let mut fields = self.fields_of(&line.own);
        fields.retain(|field| field.marker != self.sequence.tree.id(marker));
        fields.append(&mut self.fields_on(marker));
        let (mut own, others): (Vec<_>, Vec<_>) =
            fields.into_iter().partition(|field| self.counts_for(field, &line.range, marker));
        // A line whose path has gone down with its text keeps a copy, or it would cut its list or table in two.
        if line.range.start > 0 && own.iter().all(|field| field.key() != PARENTS) {
            let is_kept = |field: &Field| {
                field.marker == self.sequence.tree.id(marker)
                    && field.is(Reason::Copy)
                    && field.key() == PARENTS
            };
            own.extend(others.into_iter().filter(is_kept));
        }
        by_rank(own)
    }

    /// The fields of the line that this one was split from or takes after, in order of rank.
    pub(super) fn inherited_fields(
        &self,
        line: &ScopedLine,
        own: &[Field],
        above: Option<&Style>,
    ) -> Vec<Field<'a>> {
        let (marker, below) = (self.marker(line.range.start), self.line_below(line, own, above));
        // A line that takes after the one below is part of a line above only if that one is too.
        let holds_below = |(extent, _): (Extent, _)| {
            below.is_none_or(|below| below.position(self.sequence) < extent.end.position(self.sequence))
        };
        // The lines that were above a first line are hidden text at its start.
        let mut fields = self.fields_of(if line.range.start == 0 { &line.own } else { &line.from_above });
        fields.retain(|field| {
            field.is(Reason::Change) && field.scope.is_some_and(holds_below) && self.splits(marker, field)
        });
        fields.append(&mut below.map_or(Vec::new(), |below| self.fields_at(below)));
        by_rank(fields)
    }

    /// Whether a field counts for a line, if it is on that line's `marker` or its scope starts there.
    fn counts_for(&self, field: &Field, line: &Line, marker: Place) -> bool {
        let Some(start) = field.start() else { return true };
        let (sequence, tree) = (self.sequence, &self.sequence.tree);
        let (offset, is_on_marker) = (start.offset(sequence), field.marker == tree.id(marker));
        if !(line.start..=line.end).contains(&offset) {
            return is_on_marker
                && self.stays_above(field, sequence.unit_before(start_of_line(sequence, offset)));
        }
        if line.start == 0 {
            // All first lines have written on the start of the text, so those that have gone must not count.
            let hidden = self.hidden_marker(0).map_or(Id::START, |place| tree.id(place));
            return [Id::START, hidden].contains(&field.marker)
                && Anchor::EndOf(hidden).position(sequence) <= start.position(sequence);
        }
        // A marker inside the line is that of another, which was deleted or joined to this one.
        is_on_marker
            || Anchor::EndOf(field.marker).offset(sequence) < line.start && !self.stays_above(field, marker)
    }

    /// Whether a field stays on its marker, although `line_end` has pushed its text down. It does if that is a
    /// hard break, or if whoever put it there knew of the field, and so gave the text a copy.
    fn stays_above(&self, field: &Field, line_end: Place) -> bool {
        let has_copied =
            |other: &Field| other.scope.is_some() && other.id != field.id && other.had_seen(field.id);
        had_seen(self.sequence.tree.id(line_end), 0, field.id)
            || self.fields_on(line_end).iter().any(|other| other.is_hard_break() || has_copied(other))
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
        // Past a later line that has gone, its writer may have been too far away to say that they saw the change.
        let passes_deleted_line = || {
            let mut between = tree.runs_from(start).take_while(|run| run.ids.index_of(id).is_none());
            between.any(|run| run.lanes.has(Role::Line) && run.ids.first.counter > change.id.counter)
        };
        is_inside
            && (oldest.is_boundary()
                || tree.position(marker) < tree.position(tree.first_below(start, oldest.rank())))
            && !passes_deleted_line()
    }

    fn line_below(&self, line: &ScopedLine, own: &[Field], above: Option<&Style>) -> Option<Anchor> {
        let (sequence, annotations) = (self.sequence, self.annotations);
        // A plain paragraph has no fields, so its scope is found by starting at its marker.
        let marker = sequence.tree.id(self.marker(line.range.start));
        let scopes = line.own.iter().filter_map(|&id| annotations.get(id)?.scope());
        let at_marker = scopes.filter(|(extent, _)| extent.start == Anchor::EndOf(marker));
        let scopes = at_marker.chain(own.iter().filter_map(|field| field.scope));
        let named =
            scopes.filter(|(_, scope)| scope.reason == Reason::CopyOfBelow).map(|(extent, _)| extent.end);
        // Of many new lines only the first few name it. The others learn of it from the line above.
        let followed = above.and_then(|above| annotations.scope_of(above.claim(PARENTS)?.mark)?.scope());
        let followed =
            followed.filter(|(_, scope)| scope.reason == Reason::Change).map(|(extent, _)| extent.start);
        let below = named.chain(followed).map(|anchor| (anchor.offset(sequence), anchor));
        Some(below.filter(|&(offset, _)| offset > line.range.end).min_by_key(|&(offset, _)| offset)?.1)
    }

    /// The fields of the line that began at an anchor. If that line has gone, the one that now holds it does not count.
    fn fields_at(&self, anchor: Anchor) -> Vec<Field<'a>> {
        let lanes = &self.sequence.tree.run(anchor.place(self.sequence)).lanes;
        if lanes.has(Role::LineText) || lanes.has(Role::Line) {
            return Vec::new();
        }
        self.own_fields(&self.line_at(anchor.offset(self.sequence)))
    }

    pub(super) fn fields_on(&self, marker: Place) -> Vec<Field<'a>> {
        let referring = self.annotations.referring_to(Ids { first: self.sequence.tree.id(marker), len: 1 });
        referring.filter_map(|(_, field)| Field::of(field, || self.annotations.scope_of(field.id))).collect()
    }

    fn fields_of(&self, scopes: &[Id]) -> Vec<Field<'a>> {
        let mut fields = Vec::new();
        for scope in scopes.iter().filter_map(|&id| self.annotations.get(id)) {
            fields.extend(
                self.annotations.fields_in(scope).filter_map(|field| Field::of(field, || Some(scope))),
            );
        }
        fields
    }
}

impl<'a> Field<'a> {
    fn of(annotation: &'a Annotation, scope: impl FnOnce() -> Option<&'a Annotation>) -> Option<Field<'a>> {
        let Body::Field { character, attribute } = &annotation.body else { return None };
        let scope = scope().and_then(Annotation::scope);
        annotation.is_on().then_some(Field { id: annotation.id, marker: *character, attribute, scope })
    }

    pub fn key(&self) -> &'a str {
        &self.attribute.key
    }

    pub fn is(&self, reason: Reason) -> bool {
        self.scope.is_some_and(|(_, scope)| scope.reason == reason)
    }

    pub fn is_hard_break(&self) -> bool {
        self.key() == CONTINUES && !self.attribute.value.is_null()
    }

    pub fn had_seen(&self, change: Id) -> bool {
        had_seen(self.id, self.scope.map_or(0, |(_, scope)| scope.seen), change)
    }

    /// The start of the line that it was written for.
    fn start(&self) -> Option<Anchor> {
        self.scope.map(|(extent, _)| extent.start)
    }
}

/// Whether whoever wrote `id` knew of a change. `seen` is what their scope says. Earlier releases do not say, so
/// they are taken to have known of all that is older.
pub(super) fn had_seen(id: Id, seen: u64, change: Id) -> bool {
    change.counter <= if id.replica == change.replica || !id.replica.is_current() { id.counter } else { seen }
}

fn by_rank(fields: Vec<Field>) -> Vec<Field> {
    let mut sorted: Vec<Field> = Vec::new();
    for field in fields {
        sorted.insert(sorted.partition_point(|other| other.id.rank() < field.id.rank()), field);
    }
    sorted
}
