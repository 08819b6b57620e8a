//! Working out the scope that goes with the fields written for a line.

use std::rc::Rc;

use super::State;
use crate::format::{Anchor, Extent, Line, line_around};
use crate::id::Id;
use crate::json::Json;
use crate::patch::Side;
use crate::structure::{PARENTS, Path, Reason, Scope, Scopes};
use crate::style::{Attribute, Style};

/// A new line takes after the same line as its neighbour below does, unless that is further off than this. Without a
/// limit, the scopes of a list that grows at its top would all overlap.
const FURTHEST_BELOW: usize = 2000;

impl State {
    /// None where the fields say all that there is to say, as those of most new lines do.
    pub(super) fn scope_for(
        &self,
        (line, scopes): (&Line, &Scopes),
        wanted: &Style,
        fields: &[Rc<Attribute>],
        (reason, below): (Reason, Option<Anchor>),
    ) -> Option<(Extent, Scope)> {
        if !self.replica.is_current() || fields.is_empty() && below.is_none() {
            return None;
        }
        let (sequence, lines) = (&self.sequence, self.lines());
        let marker = sequence.tree.id(lines.marker(line));
        let extent = Extent {
            start: if fields.is_empty() { Anchor::EndOf(marker) } else { self.start_of(line) },
            end: below.unwrap_or_else(|| Anchor::at(sequence, line.end, Side::After)),
        };
        let (path, above) = (Path::of(wanted), self.record_above(line));
        let (seen, is_fixed) =
            (lines.seen(line, scopes, below, self.replica), path.clone().below(&Path::of(&above)) != path);
        let is_own_text = line.is_empty() || extent.start.id() == marker.plus(1);
        let is_new = line.start > 0 && is_own_text && self.annotations.fields_on(marker).claims().is_empty();
        if reason == Reason::Copy && is_new && seen == 0 && !is_fixed {
            return None;
        }

        let shown = self
            .record(line.start)
            .claim(PARENTS)
            .map_or(Json::null(), |claim| claim.attribute.value.clone());
        let has_moved = reason == Reason::Change
            && fields.iter().any(|field| &*field.key == PARENTS && field.value != shown);
        let oldest = has_moved.then(|| self.oldest_in(line)).flatten().filter(|&id| id != extent.start.id());
        let scope = Scope {
            reason,
            field_count: fields.len() as u64,
            seen,
            is_fixed,
            moved_from: has_moved.then_some(shown),
            oldest,
        };
        let fits = scope.to_attribute().is_some();
        Some((extent, if fits { scope } else { Scope { moved_from: None, oldest: None, ..scope } }))
    }

    /// What a new line above the line at `start` names, to say that it takes after that one.
    pub(super) fn anchor_below(&self, start: usize) -> Anchor {
        let (line, lines) = (line_around(&self.sequence, start), self.lines());
        let further = lines.taken_after(&line, &lines.scopes_by_line(std::slice::from_ref(&line))[0]);
        further
            .filter(|&anchor| anchor.offset(&self.sequence) < start + FURTHEST_BELOW)
            .unwrap_or_else(|| self.start_of(&line))
    }

    /// What a line is known by if others push it down: its first character.
    pub(super) fn start_of(&self, line: &Line) -> Anchor {
        let (sequence, tree) = (&self.sequence, &self.sequence.tree);
        let first_marker = (line.start == 0).then(|| self.line_ends.first_marker(sequence)).flatten();
        let marker = first_marker.unwrap_or_else(|| sequence.unit_before(line.start));
        let start = first_marker.map_or(line.start, |place| tree.offset_of(place));
        let first = tree.id(sequence.unit_after(start));
        // An empty line that its writer put at the very top has nothing of its own but the line end after it.
        let is_own_top = line.start == 0 && first.replica == self.replica;
        if start < line.end || is_own_top { Anchor::StartOf(first) } else { Anchor::EndOf(tree.id(marker)) }
    }

    /// Among the characters from a line's first to its last, hidden or not.
    fn oldest_in(&self, line: &Line) -> Option<Id> {
        let tree = &self.sequence.tree;
        let (first, last) =
            (!line.is_empty()).then(|| (tree.locate(line.start), tree.id(tree.locate(line.end - 1))))?;
        let mut runs = tree.runs_from(first);
        let (mut run, mut oldest) = (runs.next()?, tree.id(first));
        while run.ids.index_of(last).is_none() {
            run = runs.next()?;
            oldest = std::cmp::min_by_key(oldest, run.ids.first, |id| id.rank());
        }
        Some(oldest)
    }
}
