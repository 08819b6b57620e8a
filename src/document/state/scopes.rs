//! Working out the scope that goes with the fields written for a line.

use std::rc::Rc;

use super::State;
use super::journal::LineOrigin;
use crate::format::{Anchor, Extent, Line};
use crate::id::Id;
use crate::json::Json;
use crate::patch::Side;
use crate::structure::{Intent, PARENTS, Scope, ScopedLine};
use crate::style::{Attribute, Style};

/// A new line takes after the same line as its neighbour below does, unless that is further off than this. Without a
/// limit, the scopes of a list that grows at its top would all overlap.
const FURTHEST_BELOW: usize = 2000;

impl State {
    /// Gives None where the fields say all that there is to say, as those of most new lines do.
    /// `origin` matters only for a copy, and says where that is from.
    pub(super) fn scope_for(
        &self,
        line: &ScopedLine,
        wanted: &Style,
        fields: &[Rc<Attribute>],
        intent: Intent,
        origin: LineOrigin,
    ) -> Option<(Extent, Scope)> {
        let (sequence, structure, range) = (&self.sequence, self.structure(), &line.range);
        let (intent, below) = match origin {
            LineOrigin::Above(below) if below.offset(sequence) > range.end => {
                (Intent::CopyOfBelow, Some(below))
            }
            _ => (intent, None),
        };
        if !self.replica.is_current() || fields.is_empty() && below.is_none() {
            return None;
        }
        let (marker, is_split) = (self.marker_of(line), origin == LineOrigin::Split);
        let extent = Extent {
            // Whoever splits a line at the same spot makes a copy of their own, so this one is to stay on its marker.
            start: if fields.is_empty() || is_split { Anchor::EndOf(marker) } else { self.start_of(range) },
            end: below.unwrap_or_else(|| Anchor::at(sequence, range.end, Side::After)),
        };
        let (seen, is_fixed) =
            (structure.seen(line, below, self.replica), !structure.fits(wanted, range.start));
        let is_new = range.start > 0
            && [marker, marker.plus(1)].contains(&extent.start.id())
            && self.annotations.fields_on(marker).claims().is_empty();
        if intent == Intent::Copy && is_new && seen == 0 && !is_fixed {
            return None;
        }

        let shown = self
            .record(range.start)
            .claim(PARENTS)
            .map_or(Json::null(), |claim| claim.attribute.value.clone());
        let has_moved = intent == Intent::Change
            && fields.iter().any(|field| &*field.key == PARENTS && field.value != shown);
        let oldest = has_moved.then(|| self.oldest_in(range)).flatten().filter(|&id| id != extent.start.id());
        let (field_count, moved_from) = (fields.len() as u64, has_moved.then_some(shown));
        let scope = Scope { intent, field_count, seen, is_fixed, moved_from, oldest };
        let fits = scope.to_attribute().is_some();
        Some((extent, if fits { scope } else { Scope { moved_from: None, oldest: None, ..scope } }))
    }

    /// Where the line starts that the one at `start` takes after, if that is near and this replica added the one at
    /// `start`. Peers may not have that one yet, so a line that is added above it must name the further one too.
    pub(super) fn taken_after(&self, start: usize) -> Option<Anchor> {
        let line = self.structure().line_at(start);
        let is_own = self.start_of(&line.range).id().replica == self.replica;
        let below = is_own.then(|| self.structure().taken_after(&line)).flatten();
        below.filter(|anchor| anchor.offset(&self.sequence) < start + FURTHEST_BELOW)
    }

    /// What a line is known by if others push it down: its first character.
    pub(super) fn start_of(&self, line: &Line) -> Anchor {
        let (sequence, tree) = (&self.sequence, &self.sequence.tree);
        let hidden = self.structure().hidden_marker(line.start);
        let marker = hidden.unwrap_or_else(|| sequence.unit_before(line.start));
        let start = hidden.map_or(line.start, |place| tree.offset_of(place));
        let first = sequence.unit_after(start);
        // An empty line that was put in front of the first one has nothing of its own but the line end after it.
        let is_added_at_top = || {
            let is_ours = line.start == 0 && hidden.is_none() && tree.id(first).replica == self.replica;
            is_ours && tree.id(first).rank() > tree.id(tree.next_unit(first)).rank()
        };
        if start < line.end || is_added_at_top() {
            Anchor::StartOf(tree.id(first))
        } else {
            Anchor::EndOf(tree.id(marker))
        }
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
