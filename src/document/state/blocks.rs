//! Writing the fields of blocks and embeds, each line's with a scope that says what was meant.

use std::rc::Rc;

use super::State;
use super::journal::Effect;
use crate::error::Result;
use crate::format::{Anchor, Annotation, Body, Extent, KeyLimit, Line, line_around, paint_record};
use crate::id::Id;
use crate::json::Json;
use crate::patch::Side;
use crate::sequence::{Generation, Place, Records};
use crate::structure::{Lines, PARENTS, Path, Reason, Scope};
use crate::style::{Attribute, Claim, Style};
use crate::text::LINE_FEED;

impl State {
    /// `index` is as in [`Records`].
    pub fn record(&self, index: usize) -> &Style {
        &self.sequence.tree.run(self.sequence.unit_before(index)).record
    }

    /// Makes the line's record `wanted`. New fields take their ids in the order of `given`.
    pub fn set_block(
        &mut self,
        line: &Line,
        scopes: &[Id],
        wanted: &Style,
        given: &[Rc<Attribute>],
    ) -> Result<()> {
        let marker = self.sequence.tree.id(self.lines().marker(line));
        let reason = self.journal.new_lines.get(&marker).copied().unwrap_or(Reason::Change);
        if !self.journal.unwritten.contains_key(&marker) && self.record(line.start).looks_like(wanted) {
            return Ok(());
        }
        self.write_block(line, scopes, wanted, given, reason)
    }

    /// The same for any other character.
    pub fn set_embed(&mut self, index: usize, wanted: &Style, given: &[Rc<Attribute>]) -> Result<()> {
        let (character, present) =
            (self.sequence.tree.id(self.sequence.unit_before(index)), self.record(index).clone());
        let fields = fields_for(wanted, given, &[&present], false);
        fields
            .into_iter()
            .try_for_each(|attribute| self.add_annotation(Body::Field { character, attribute }).map(drop))
    }

    /// Notes that the line at `start` is new, or has a marker that was another line's, and gives it a block for now.
    pub(super) fn start_line(&mut self, start: usize, record: Style, reason: Reason) {
        let place = self.sequence.unit_before(start);
        let marker = self.sequence.tree.id(place);
        self.journal.new_lines.insert(marker, reason);
        self.journal.unwritten.insert(marker, reason);
        self.show_record(place, record);
    }

    /// Writes the fields that make a line's record `wanted`, here and to earlier releases. A copy writes them all,
    /// since it may come to be read on another marker.
    pub(super) fn write_block(
        &mut self,
        line: &Line,
        scopes: &[Id],
        wanted: &Style,
        given: &[Rc<Attribute>],
        reason: Reason,
    ) -> Result<()> {
        self.confirm_line_ends()?;
        let character = self.sequence.tree.id(self.lines().marker(line));
        let (stored, shown) = (self.annotations.fields_on(character), self.record(line.start).clone());
        let merged = (reason != Reason::Change).then(|| self.merged_record(line, scopes)).unwrap_or_default();
        let fields = match reason {
            Reason::Change => fields_for(wanted, given, &[&stored, &shown], false),
            _ => fields_for(wanted, given, &[&stored, &merged], true),
        };
        if let Some((extent, scope)) = self.scope_for(line, scopes, (wanted, &fields), reason) {
            let (id, body) = (self.next_ids(1)?.first, Body::Scope { extent, scope: Rc::new(scope) });
            self.annotate(&Annotation { id, generation: Generation(1), body });
        }
        for attribute in fields {
            self.add_annotation(Body::Field { character, attribute })?;
        }
        self.journal.unwritten.remove(&character);
        if !shown.looks_like(wanted) {
            self.show_record(self.sequence.unit_before(line.start), wanted.clone());
        }
        Ok(())
    }

    /// None where the fields say all that there is to say, as those of most new lines do.
    fn scope_for(
        &self,
        line: &Line,
        scopes: &[Id],
        (wanted, fields): (&Style, &[Rc<Attribute>]),
        reason: Reason,
    ) -> Option<(Extent, Scope)> {
        let (sequence, tree, lines) = (&self.sequence, &self.sequence.tree, self.lines());
        let next = (reason == Reason::CopyOfBelow && line.end < sequence.visible_len())
            .then(|| self.line_after(line));
        if !self.replica.is_current() || fields.is_empty() && next.is_none() {
            return None;
        }
        let marker = tree.id(lines.marker(line));
        let mut extent =
            Extent { start: self.start_of(line), end: Anchor::at(sequence, line.end, Side::After) };
        let mut seen = lines.seen(line, scopes, self.replica);
        if let Some(next) = &next {
            extent = Extent {
                start: if fields.is_empty() { Anchor::EndOf(marker) } else { extent.start },
                end: self.start_of(next),
            };
            seen = seen.max(lines.seen(
                next,
                &lines.scopes_by_line(std::slice::from_ref(next))[0],
                self.replica,
            ));
        }
        let (path, above) = (Path::of(wanted), self.record_above(line));
        let is_fixed = path.clone().below(&Path::of(&above)) != path;
        let is_own_text = line.is_empty() || extent.start.id() == marker.plus(1);
        let is_new = line.start > 0 && is_own_text && self.annotations.fields_on(marker).claims().is_empty();
        if reason == Reason::Copy && is_new && seen == 0 && !is_fixed {
            return None;
        }

        let shown = self
            .record(line.start)
            .claim(PARENTS)
            .map_or(Json::null(), |claim| claim.attribute.value.clone());
        let has_moved = |field: &Rc<Attribute>| &*field.key == PARENTS && field.value != shown;
        let moved_from = (reason == Reason::Change && fields.iter().any(has_moved)).then(|| shown.clone());
        let oldest =
            moved_from.as_ref().and_then(|_| self.oldest_in(line)).filter(|&id| id != extent.start.id());
        let scope = Scope { reason, field_count: fields.len() as u64, seen, is_fixed, moved_from, oldest };
        let fits = scope.to_attribute().is_some();
        Some((extent, if fits { scope } else { Scope { moved_from: None, oldest: None, ..scope } }))
    }

    /// What a line is known by if others push it down: its first character.
    fn start_of(&self, line: &Line) -> Anchor {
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

    /// Paints an embed. A line's block is painted by `settle`, once all that bears on it is known.
    pub(super) fn paint_fields_on(&mut self, character: Id, limit: KeyLimit) -> Result<()> {
        let (place, fields) =
            (Anchor::StartOf(character).place(&self.sequence), self.annotations.fields_on(character));
        let run = self.sequence.tree.run(place);
        limit.check(&run.record, &fields)?;
        let starts_line = character == Id::START
            || !run.lanes.is_hidden() && self.sequence.unit_at(place) == Some(LINE_FEED);
        if !starts_line {
            self.show_record(place, fields);
        }
        Ok(())
    }

    /// Returns whether that looks different.
    pub(super) fn show_record(&mut self, place: Place, record: Style) -> bool {
        let present = &self.sequence.tree.run(place).record;
        let looks_different = !present.looks_like(&record);
        if *present != record {
            let (character, index) = (self.sequence.tree.id(place), Records(&self.sequence).index_of(place));
            let before = paint_record(&mut self.sequence, place, record);
            self.note(Effect::RecordSet { character, before, index: index.filter(|_| looks_different) });
        }
        looks_different
    }

    pub fn lines(&self) -> Lines<'_> {
        Lines { sequence: &self.sequence, annotations: &self.annotations, line_ends: &self.line_ends }
    }

    pub(super) fn merged_record(&self, line: &Line, scopes: &[Id]) -> Style {
        self.lines().record(line, scopes, &self.record_above(line))
    }

    pub(super) fn record_above(&self, line: &Line) -> Style {
        let above = line.start.checked_sub(1).map(|end| self.record(line_around(&self.sequence, end).start));
        above.cloned().unwrap_or_default()
    }

    /// There must be one.
    pub(super) fn line_after(&self, line: &Line) -> Line {
        let is_feed = self.sequence.unit_at(self.sequence.unit_after(line.end)) == Some(LINE_FEED);
        line_around(&self.sequence, line.end + if is_feed { 1 } else { 2 })
    }
}

/// `base` with these fields set.
pub fn with_fields(base: &Style, fields: &[Rc<Attribute>]) -> Style {
    fields
        .iter()
        .fold(base.clone(), |record, field| record.replacing(Claim::new(Id::default(), field.clone())))
}

/// What to write for each of the `present` records to become `wanted`, with the keys of `given` first.
fn fields_for(
    wanted: &Style,
    given: &[Rc<Attribute>],
    present: &[&Style],
    writes_all: bool,
) -> Vec<Rc<Attribute>> {
    let mut fields: Vec<Rc<Attribute>> = Vec::new();
    let claimed = [wanted].into_iter().chain(present.iter().copied()).flat_map(Style::claims);
    for named in given.iter().chain(claimed.map(|claim| &claim.attribute)) {
        let field = wanted.claim(&named.key).map_or_else(|| named.cleared(), |claim| claim.attribute.clone());
        let is_claimed = !field.value.is_null() || present[0].claim(&field.key).is_some();
        let is_needed = writes_all && is_claimed || present.iter().any(|record| !record.shows(&field));
        if is_needed && fields.iter().all(|other| other.key != field.key) {
            fields.push(field);
        }
    }
    fields
}
