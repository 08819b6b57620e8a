//! Finding the fields that were meant for a line.
//!
//! A field is written on a marker but meant for a line's text, and a peer may put a line end between the two. Say
//! that one person makes "title" a heading while another presses Enter in front of it. The field is then on the
//! marker of the new, empty line. But its scope starts at the "t", so it counts for the line that holds that.

use std::ops::Range;
use std::rc::Rc;

use super::{CONTINUES, Intent, LineEnds, PARENTS, Scope};
use crate::format::{Anchor, Annotation, Annotations, Extent, Line, line_after, line_around, start_of_line};
use crate::id::{Id, Ids};
use crate::sequence::{Place, Sequence};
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
    pub(super) own: Vec<Id>,
    /// Those that start at most `REACH` lines above, and go on into it.
    pub(super) from_above: Vec<Id>,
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
        let ids = self.ids_in(lines[0].start..lines[lines.len() - 1].end);
        let unscoped = |range| ScopedLine { range, own: Vec::new(), from_above: Vec::new() };
        let mut lines: Vec<_> = lines.into_iter().map(unscoped).collect();
        for scope in ids.into_iter().flat_map(|ids| self.annotations.scopes_on(ids)) {
            let Some(Range { start, end }) = scope.extent().map(|extent| extent.range(sequence)) else {
                continue;
            };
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

    /// The characters of some whole lines, hidden or not, with the line ends around them. Deleted lines are left out,
    /// since thousands of them may lie at one offset. It is for looking up scopes, so it is empty if there are none.
    pub fn ids_in(&self, lines: Range<usize>) -> Vec<Ids> {
        let (tree, mut found) = (&self.sequence.tree, Vec::new());
        let first = self.sequence.unit_before(lines.start);
        let (last, mut skipped) = (tree.id(self.sequence.unit_after(lines.end)), first.index);
        for run in tree.runs_from(first).take_while(|_| self.annotations.has_scopes()) {
            let end = run.ids.index_of(last);
            let ids = run.ids.slice(std::mem::take(&mut skipped)..end.map_or(run.ids.len, |index| index + 1));
            found.extend((!run.lanes.is_in_deleted_line()).then_some(ids));
            if end.is_some() {
                break;
            }
        }
        found
    }

    /// The record of the line above the one at `start`.
    pub fn record_above(&self, start: usize) -> Option<&'a Style> {
        let marker = self.sequence.unit_before(start_of_line(self.sequence, start.checked_sub(1)?));
        Some(&self.sequence.tree.run(marker).record)
    }

    /// Of the fields that were meant for this line: the latest for each key, and the changes that its writer had
    /// not seen. For each key, the latest come first.
    pub(super) fn own_fields(&self, line: &ScopedLine) -> Vec<Field<'a>> {
        let (candidates, mut own) = (latest_first(self.candidates(line)), Vec::<Field>::new());
        for &candidate in &candidates {
            let key = candidate.field().map(|(_, attribute)| &*attribute.key);
            let winner = own.iter().find(|winner| Some(winner.key()) == key);
            if winner.is_some_and(|winner| winner.had_seen(candidate.id)) {
                continue;
            }
            let field = self.field(candidate);
            if (winner.is_none() || field.is(Intent::Change)) && self.counts_for(&field, &line.range) {
                own.push(field);
            }
        }
        // If a peer has split the line right after its marker, all its fields count for the second half. The first
        // half keeps the path too, or it would cut its list or table in two.
        if line.range.start > 0 && own.iter().all(|field| field.key() != PARENTS) {
            let marker = self.sequence.tree.id(self.marker(line.range.start));
            let is_kept =
                |field: &Field| field.marker == marker && field.key() == PARENTS && field.is(Intent::Copy);
            own.extend(candidates.iter().map(|field| self.field(field)).find(is_kept));
        }
        own
    }

    /// Whether one of a line's candidates was meant for it.
    pub(super) fn counts_for(&self, field: &Field, line: &Line) -> bool {
        let Some((Extent { start, .. }, _)) = field.scope else { return true };
        let (sequence, tree, marker) = (self.sequence, &self.sequence.tree, self.marker(line.start));
        let (offset, is_on_marker) = (start.offset(sequence), field.marker == tree.id(marker));
        if !(line.start..=line.end).contains(&offset) {
            let marker_at = |start| tree.id(sequence.unit_before(start));
            // If its text has since been deleted, all that is left to go by is who ended this line.
            let was_known = |next: Line| had_seen(marker_at(next.start), 0, field.id);
            return is_on_marker
                && match self.has_gone(start) {
                    true => line_after(sequence, line).is_some_and(was_known),
                    false => self.stays_above(field, marker_at(start_of_line(sequence, offset))),
                };
        }
        if line.start == 0 {
            // All first lines have written on the start of the text, so those that have gone must not count.
            let hidden = self.hidden_marker(0).map_or(Id::START, |place| tree.id(place));
            return [Id::START, hidden].contains(&field.marker)
                && Anchor::EndOf(hidden).position(sequence) <= start.position(sequence);
        }
        // A marker inside the line is that of another, which was deleted or joined to this one.
        is_on_marker
            || Anchor::EndOf(field.marker).offset(sequence) < line.start
                && !self.stays_above(field, tree.id(marker))
    }

    /// Whether a field stays on its marker, although `line_end` has pushed its text down. It does if that is a
    /// hard break, or if whoever put it there knew of the field, and so gave the text a copy.
    fn stays_above(&self, field: &Field, line_end: Id) -> bool {
        let has_copied =
            |other: Field| other.scope.is_some() && other.id != field.id && other.had_seen(field.id);
        had_seen(line_end, 0, field.id)
            || self.is_hard_break(line_end)
            || self.fields_on(line_end).map(|other| self.field(other)).any(has_copied)
    }

    /// Whether anybody has said that this marker's line continues the one above.
    pub(super) fn is_hard_break(&self, marker: Id) -> bool {
        let mut fields = self.fields_on(marker).filter_map(Annotation::field);
        fields.any(|(_, attribute)| &*attribute.key == CONTINUES && !attribute.value.is_null())
    }

    pub(super) fn has_gone(&self, anchor: Anchor) -> bool {
        self.sequence.run_of(anchor.id()).lanes.is_in_deleted_line()
    }

    /// The fields on a line's marker, and those on other markers whose scopes start in it.
    pub(super) fn candidates(&self, line: &ScopedLine) -> Vec<&'a Annotation> {
        let (marker, mut fields) =
            (self.sequence.tree.id(self.marker(line.range.start)), self.fields_of(&line.own));
        fields.retain(|field| field.character() != Some(marker));
        fields.extend(self.fields_on(marker));
        fields
    }

    fn fields_on(&self, first: Id) -> impl Iterator<Item = &'a Annotation> + use<'a> {
        self.annotations.on(first).filter(is_field_in_force)
    }

    pub(super) fn fields_of(&self, scopes: &[Id]) -> Vec<&'a Annotation> {
        let scopes = scopes.iter().filter_map(|&id| self.annotations.get(id));
        scopes.flat_map(|scope| self.annotations.fields_in(scope)).filter(is_field_in_force).collect()
    }

    /// Finding the scope takes a search, so this is left until a field matters.
    pub(super) fn field(&self, annotation: &'a Annotation) -> Field<'a> {
        let (marker, attribute) = annotation.field().expect("only fields are candidates");
        let scope = self.annotations.scope_of(annotation.id).and_then(Annotation::scope);
        Field { id: annotation.id, marker, attribute, scope }
    }
}

impl<'a> Field<'a> {
    pub fn key(&self) -> &'a str {
        &self.attribute.key
    }

    pub fn is(&self, intent: Intent) -> bool {
        self.scope.is_some_and(|(_, scope)| scope.intent == intent)
    }

    pub fn had_seen(&self, change: Id) -> bool {
        had_seen(self.id, self.scope.map_or(0, |(_, scope)| scope.seen), change)
    }
}

/// Whether whoever wrote `id` knew of a change. `seen` is what their scope says. Earlier releases do not say, so
/// they are taken to have known of all that is older.
pub(super) fn had_seen(id: Id, seen: u64, change: Id) -> bool {
    change.counter <= if id.replica == change.replica || !id.replica.is_current() { id.counter } else { seen }
}

fn is_field_in_force(annotation: &&Annotation) -> bool {
    annotation.is_on() && annotation.field().is_some()
}

/// Each replica's fields come in order already, so most insertions are at the end.
pub(super) fn latest_first(fields: Vec<&Annotation>) -> Vec<&Annotation> {
    let mut sorted: Vec<&Annotation> = Vec::new();
    for field in fields {
        sorted.insert(sorted.partition_point(|other| other.id.rank() < field.id.rank()), field);
    }
    sorted.reverse();
    sorted
}
