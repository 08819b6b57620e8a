//! Working out a line's block from all that was written about it.
//!
//! The last writer wins each field, as in every release. Then come the changes that the winner had not seen:
//!
//! 1. Those to the same line. A change belongs to the line that holds the character that was first when it was made,
//!    so a heading stays with its text when a peer presses Enter in front of it.
//! 2. Those to the path of the line that this one was split from, so both halves of a quoted line are in the quote.
//!
//! Last, the path is fitted to the line above, which knows best what has become of the containers that both are in.

use std::cmp::max_by_key;
use std::ops::Range;
use std::rc::Rc;

use super::{LineEnds, Path, Reason, Scope};
use crate::format::{Anchor, Annotation, Annotations, Body, Extent, Line, line_around};
use crate::id::{Id, Ids, ReplicaId, distinct};
use crate::sequence::{Place, Sequence};
use crate::style::{Attribute, Claim, Style};

pub const PARENTS: &str = "parents";
pub const CONTINUES: &str = "continues";

/// How many lines that were split off a line follow a change of it. A scope's extent also comes to hold all the lines
/// that are written after it, so without a limit each line would have to consult every scope above.
pub const REACH: usize = 4;

/// The state, as far as blocks depend on it.
#[derive(Clone, Copy)]
pub struct Lines<'a> {
    pub sequence: &'a Sequence,
    pub annotations: &'a Annotations,
    pub line_ends: &'a LineEnds,
}

/// The scopes that bear on a line.
#[derive(Clone, Default)]
pub struct Scopes {
    /// Those that start in it.
    here: Vec<Id>,
    /// Those that reach it from a line above.
    above: Vec<Id>,
}

/// A field that is on, with its scope if it has one.
#[derive(Clone, Copy)]
struct Field<'a> {
    id: Id,
    marker: Id,
    attribute: &'a Rc<Attribute>,
    scope: Option<(Extent, &'a Scope)>,
}

impl<'a> Lines<'a> {
    /// The character that a line's fields are written on.
    pub fn marker(&self, line: &Line) -> Place {
        let tree = &self.sequence.tree;
        let first = (line.start == 0).then(|| self.line_ends.first_marker(self.sequence)).flatten();
        first
            .filter(|&place| !tree.run(place).lanes.is_deleted())
            .unwrap_or_else(|| self.sequence.unit_before(line.start))
    }

    /// A line's record. `above` is the record of the line above.
    pub fn record(&self, line: &Line, scopes: &Scopes, above: &Style) -> Style {
        let marker = self.sequence.tree.id(self.marker(line));
        let own = self.own_fields(line, scopes);
        let inherited = self.inherited_fields(line, scopes, &own);
        let winner = |key: &str| own.iter().rfind(|field| &*field.attribute.key == key);
        let unseen = |key: &str, other: &Field| {
            &*other.attribute.key == key && other.is_change() && !has_seen(winner(key), marker, other.id)
        };
        let continues = winner(CONTINUES).is_some_and(|field| !field.attribute.value.is_null());

        let mut record = Style::default();
        for field in &own {
            let key = &*field.attribute.key;
            let overrides =
                key != PARENTS && !winner(key).is_some_and(Field::is_change) && unseen(key, field);
            if overrides
                || winner(key).is_some_and(|winner| winner.id == field.id) && record.claim(key).is_none()
            {
                record = record.replacing(Claim::new(field.id, field.attribute.clone()));
            }
        }
        // After a hard break, the line is part of the block that was changed.
        for field in inherited
            .iter()
            .filter(|field| continues && ![PARENTS, CONTINUES].contains(&&*field.attribute.key))
        {
            if unseen(&field.attribute.key, field) {
                record = record.replacing(Claim::new(field.id, field.attribute.clone()));
            }
        }

        let won = winner(PARENTS);
        let Some(written) = won.map_or(Some(Path::default()), |won| Path::parse(won.attribute.value.text()))
        else {
            return record;
        };
        let (mut path, mut writer) = (written.clone(), won.map_or(marker, |won| won.id));
        for (fields, apply) in [(&own, Path::rebased as fn(_, &_, &_) -> _), (&inherited, Path::following)] {
            for (id, from, to) in
                fields.iter().filter(|field| unseen(PARENTS, field)).filter_map(Field::movement)
            {
                (path, writer) = (apply(path, &from, &to), id);
            }
        }
        // What an earlier release wrote last, on either line, is meant as it stands.
        let latest =
            above.claim(PARENTS).map_or(writer, |above| max_by_key(writer, above.mark, |id| id.rank()));
        let is_fixed = won.and_then(|won| won.scope).is_some_and(|(_, scope)| scope.is_fixed);
        if latest.replica.is_current() && !is_fixed {
            (path, writer) = (path.below(&Path::of(above)), latest);
        }
        match (path != written).then(|| path.to_json()).flatten() {
            Some(value) => record.replacing(Claim::new(writer, Attribute::field(PARENTS, value))),
            None => record,
        }
    }

    /// The greatest counter among the scoped fields by others than `writer` that were made at a line or the one `below`.
    /// That includes those that are now for another line or for none, since a later edit may bring them back.
    pub fn seen(&self, line: &Line, scopes: &Scopes, below: Option<Anchor>, writer: ReplicaId) -> u64 {
        let mut fields = self.fields_of(&[&scopes.here[..], &scopes.above].concat(), &|_| true);
        fields.append(&mut self.fields_on(self.marker(line)));
        for below in [below, self.taken_after(line, scopes)].into_iter().flatten() {
            fields.append(&mut self.fields_at(below));
        }
        let others = fields.iter().filter(|field| field.scope.is_some() && field.id.replica != writer);
        others.map(|field| field.id.counter).max().unwrap_or(0)
    }

    /// The scopes of each of these lines, which follow one another.
    pub fn scopes_by_line(&self, lines: &[Line]) -> Vec<Scopes> {
        let (sequence, mut all) = (self.sequence, lines.to_vec());
        while self.annotations.has_scopes() && all.len() < lines.len() + REACH && all[0].start > 0 {
            all.insert(0, line_around(sequence, all[0].start - 1));
        }
        let mut found = vec![Scopes::default(); all.len()];
        for (scope, extent) in self.scopes_in(all[0].start..all[all.len() - 1].end) {
            let Range { start, end } = extent.range(sequence);
            let Some(first) = all.partition_point(|line| line.start <= start).checked_sub(1) else {
                continue;
            };
            for index in (first..all.len()).take(1 + REACH).filter(|&index| all[index].start <= end) {
                let Scopes { here, above } = &mut found[index];
                if index == first { here } else { above }.push(scope.id);
            }
        }
        found.split_off(all.len() - lines.len())
    }

    /// The scopes that start in a range, and those for a line that takes after one in it.
    pub fn scopes_in(&self, range: Range<usize>) -> Vec<(&'a Annotation, Extent)> {
        let (tree, mut found) = (&self.sequence.tree, Vec::new());
        let (first, last) =
            (self.sequence.unit_before(range.start), tree.id(self.sequence.unit_after(range.end)));
        let mut skipped = first.index;
        for run in tree.runs_from(first).take_while(|_| self.annotations.has_scopes()) {
            let end = run.ids.index_of(last);
            let ids = run.ids.slice(std::mem::take(&mut skipped)..end.map_or(run.ids.len, |index| index + 1));
            found.extend(
                self.annotations.referring_to(ids).filter_map(|(_, each)| scope_in(each).and(Some(each.id))),
            );
            if end.is_some() {
                break;
            }
        }
        let scopes = distinct(&mut found.into_iter()).into_iter().filter_map(|id| self.annotations.get(id));
        scopes.filter_map(|scope| Some((scope, scope.extent()?))).collect()
    }

    /// Where the line below is that a line takes after, if it does.
    pub fn taken_after(&self, line: &Line, scopes: &Scopes) -> Option<Anchor> {
        self.below(line, &self.own_fields(line, scopes))
    }

    fn below(&self, line: &Line, own: &[Field]) -> Option<Anchor> {
        // A plain paragraph has no fields, so its scope is known by starting at its marker.
        let first = self.sequence.tree.id(self.marker(line));
        let at_marker =
            self.annotations.referring_to(Ids { first, len: 1 }).filter_map(|(_, scope)| scope_in(scope));
        let scopes = at_marker
            .filter(|(extent, _)| extent.start == Anchor::EndOf(first))
            .chain(own.iter().filter_map(|field| field.scope));
        let ends =
            scopes.filter(|(_, scope)| scope.reason == Reason::CopyOfBelow).map(|(extent, _)| extent.end);
        ends.filter(|end| end.offset(self.sequence) > line.end).min_by_key(|end| end.offset(self.sequence))
    }

    /// The changes to the line that this one came from, in order of rank.
    fn inherited_fields(&self, line: &Line, scopes: &Scopes, own: &[Field]) -> Vec<Field<'a>> {
        let marker = self.marker(line);
        // A first line's marker may be a hidden one, inside the line.
        let scopes =
            if marker != self.sequence.unit_before(line.start) { &scopes.here } else { &scopes.above };
        match self.below(line, own) {
            Some(below) => self.fields_at(below),
            None => by_rank(self.fields_of(scopes, &|scope| self.lies_inside(marker, scope))),
        }
    }

    /// The fields of the line that began at an anchor. If that line has gone, the one that now holds it does not count.
    fn fields_at(&self, anchor: Anchor) -> Vec<Field<'a>> {
        let line = line_around(self.sequence, anchor.offset(self.sequence));
        let mut fields = self.own_fields(&line, &self.scopes_by_line(std::slice::from_ref(&line))[0]);
        fields.retain(|field| field.scope.is_some_and(|(extent, _)| extent.start == anchor));
        fields
    }

    fn own_fields(&self, line: &Line, scopes: &Scopes) -> Vec<Field<'a>> {
        let (own_marker, tree) = (self.marker(line), &self.sequence.tree);
        let first_marker = (line.start == 0).then(|| self.line_ends.first_marker(self.sequence)).flatten();
        let (marker, first_marker) =
            (tree.id(own_marker), first_marker.map_or(Id::START, |place| tree.id(place)));
        let mut fields = self.fields_of(&scopes.here, &|_| true);
        fields.retain(|field| field.marker != marker);
        fields.append(&mut self.fields_on(own_marker));
        fields.retain(|field| {
            field
                .scope
                .is_none_or(|(extent, _)| self.is_for((line, own_marker), first_marker, field, extent.start))
        });
        by_rank(fields)
    }

    /// Whether a field is for this line, if it was written for one that began at `first`.
    fn is_for(
        &self,
        (line, own_marker): (&Line, Place),
        first_marker: Id,
        field: &Field,
        first: Anchor,
    ) -> bool {
        let (sequence, tree) = (self.sequence, &self.sequence.tree);
        let offset = first.offset(sequence);
        let is_here = (line.start..=line.end).contains(&offset);
        // Whoever pushes text down knowing of a field copies it, and leaves it to the line above.
        let was_copied = |pusher: Place| {
            let copies = || self.fields_on(pusher).into_iter().filter(|copy| copy.scope.is_some());
            has_seen(None, tree.id(pusher), field.id)
                || copies().any(|copy| has_seen(Some(&copy), copy.marker, field.id) && copy.id != field.id)
        };
        if field.marker == tree.id(own_marker) && !is_here {
            return was_copied(sequence.unit_before(line_around(sequence, offset).start));
        }
        if !is_here || line.start > 0 && field.marker == tree.id(own_marker) {
            return is_here;
        }
        let marker = Anchor::EndOf(field.marker);
        if line.start > 0 {
            // A marker inside this line was deleted, or joined its line to this one.
            return marker.offset(sequence) < line.start && !was_copied(own_marker);
        }
        [Id::START, first_marker].contains(&field.marker)
            && Anchor::EndOf(first_marker).position(sequence) <= first.position(sequence)
    }

    /// Whether a line's marker lies inside the line that a scope is for.
    fn lies_inside(&self, marker: Place, scope: &Annotation) -> bool {
        let (sequence, tree) = (self.sequence, &self.sequence.tree);
        let Some((extent, scope)) = scope_in(scope).filter(|(_, scope)| scope.reason == Reason::Change)
        else {
            return false;
        };
        let (id, oldest) = (tree.id(marker), scope.oldest.unwrap_or(extent.start.id()));
        if id.is_boundary() || extent.anchors().map(Anchor::id).contains(&id) {
            return false;
        }
        let here = Anchor::StartOf(id).position(sequence);
        let beside = || tree.first_below(extent.start.place(sequence), oldest.rank());
        (extent.start.position(sequence)..extent.end.position(sequence)).contains(&here)
            && (scope.moved_from.is_none()
                || oldest.is_boundary()
                || tree.position(marker) < tree.position(beside()))
    }

    fn fields_on(&self, marker: Place) -> Vec<Field<'a>> {
        let referring = self.annotations.referring_to(Ids { first: self.sequence.tree.id(marker), len: 1 });
        referring.filter_map(|(_, field)| Field::of(field, || self.annotations.scope_of(field.id))).collect()
    }

    fn fields_of(&self, scopes: &[Id], counts: &dyn Fn(&Annotation) -> bool) -> Vec<Field<'a>> {
        let mut fields = Vec::new();
        for scope in scopes.iter().filter_map(|&id| self.annotations.get(id)).filter(|scope| counts(scope)) {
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
        let scope = scope().and_then(scope_in);
        annotation.is_on().then_some(Field { id: annotation.id, marker: *character, attribute, scope })
    }

    fn is_change(&self) -> bool {
        self.scope.is_some_and(|(_, scope)| scope.reason == Reason::Change)
    }

    fn movement(&self) -> Option<(Id, Path<'a>, Path<'a>)> {
        let from = self.scope?.1.moved_from.as_ref()?;
        Some((self.id, Path::parse(from.text())?, Path::parse(self.attribute.value.text())?))
    }
}

fn scope_in(annotation: &Annotation) -> Option<(Extent, &Scope)> {
    if let Body::Scope { extent, scope } = &annotation.body { Some((*extent, scope)) } else { None }
}

/// Whether the change `other` was known to whoever wrote the winning field or, if there is none, the line's marker.
fn has_seen(winner: Option<&Field>, marker: Id, other: Id) -> bool {
    let writer = winner.map_or(marker, |winner| winner.id);
    let seen = match winner.and_then(|winner| winner.scope) {
        _ if writer.replica == other.replica || !writer.replica.is_current() => writer.counter,
        Some((_, scope)) => scope.seen,
        None => 0,
    };
    other.counter <= seen
}

fn by_rank(fields: Vec<Field>) -> Vec<Field> {
    let mut sorted: Vec<Field> = Vec::new();
    for field in fields {
        sorted.insert(sorted.partition_point(|other| other.id.rank() < field.id.rank()), field);
    }
    sorted
}

impl<'a> Path<'a> {
    /// A record's path. One that is not well formed counts as empty.
    pub fn of(record: &'a Style) -> Path<'a> {
        record.claim(PARENTS).and_then(|claim| Path::parse(claim.attribute.value.text())).unwrap_or_default()
    }
}
