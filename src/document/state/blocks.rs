//! Writing the fields of blocks and embeds, each line's with a scope that says what was meant.

use std::rc::Rc;

use super::State;
use super::journal::{Effect, NewLine};
use crate::error::Result;
use crate::format::{Anchor, Annotation, Body, KeyLimit, Line, line_around, paint_record, start_of_line};
use crate::id::Id;
use crate::sequence::{Generation, Place, Records};
use crate::structure::{Lines, Reason, Scopes};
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
        scopes: &Scopes,
        wanted: &Style,
        given: &[Rc<Attribute>],
    ) -> Result<()> {
        let marker = self.sequence.tree.id(self.lines().marker(line));
        if !self.journal.is_unwritten(marker) && self.record(line.start).looks_like(wanted) {
            return Ok(());
        }
        self.write_block(line, scopes, wanted, given, Reason::Change)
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
    pub(super) fn start_line(&mut self, start: usize, record: Style, below: Option<Anchor>) {
        let place = self.sequence.unit_before(start);
        let marker = self.sequence.tree.id(place);
        self.journal.note_line(NewLine { marker, below, is_written: false });
        self.journal.unwritten.push(marker);
        self.show_record(place, record);
    }

    /// Writes the fields that make a line's record `wanted`, here and to earlier releases. A copy writes them all,
    /// since it may come to be read on another marker. A new line's block is a copy, whatever the `reason`.
    pub(super) fn write_block(
        &mut self,
        line: &Line,
        scopes: &Scopes,
        wanted: &Style,
        given: &[Rc<Attribute>],
        reason: Reason,
    ) -> Result<()> {
        self.confirm_line_ends()?;
        let character = self.sequence.tree.id(self.lines().marker(line));
        let new_line = self.journal.new_line(character);
        if let Some(new) = new_line {
            self.journal.note_line(NewLine { is_written: true, ..new });
        }
        let below =
            new_line.and_then(|new| new.below).filter(|below| below.offset(&self.sequence) > line.end);
        let reason = match new_line {
            Some(_) if below.is_some() => Reason::CopyOfBelow,
            Some(_) => Reason::Copy,
            None => reason,
        };
        let (stored, shown) = (self.annotations.fields_on(character), self.record(line.start).clone());
        let merged =
            if reason == Reason::Change { Style::default() } else { self.merged_record(line, scopes) };
        let fields = match reason {
            Reason::Change => fields_for(wanted, given, &[&stored, &shown], false),
            _ => fields_for(wanted, given, &[&stored, &merged], true),
        };
        if let Some((extent, scope)) = self.scope_for((line, scopes), wanted, &fields, (reason, below)) {
            let (id, body) = (self.next_ids(1)?.first, Body::Scope { extent, scope: Rc::new(scope) });
            self.annotate(&Annotation { id, generation: Generation(1), body });
        }
        for attribute in fields {
            self.add_annotation(Body::Field { character, attribute })?;
        }
        if !shown.looks_like(wanted) {
            self.show_record(self.sequence.unit_before(line.start), wanted.clone());
        }
        Ok(())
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

    pub(super) fn merged_record(&self, line: &Line, scopes: &Scopes) -> Style {
        self.lines().record(line, scopes, &self.record_above(line))
    }

    pub(super) fn record_above(&self, line: &Line) -> Style {
        let above = line.start.checked_sub(1).map(|end| self.record(start_of_line(&self.sequence, end)));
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
