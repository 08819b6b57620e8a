//! Writing the fields of blocks and embeds, each line's with a scope that says what was meant.

use std::rc::Rc;

use super::State;
use super::journal::{Effect, LineOrigin, NewLine};
use crate::error::Result;
use crate::format::{Body, KeyLimit, paint_record};
use crate::id::Id;
use crate::sequence::{Place, Records};
use crate::structure::{Intent, Merged, ScopedLine, Structure};
use crate::style::{Attribute, Claim, Style};
use crate::text::LINE_FEED;

impl State {
    /// `index` is as in [`Records`].
    pub fn record(&self, index: usize) -> &Style {
        &self.sequence.tree.run(self.sequence.unit_before(index)).record
    }

    /// Makes the line's record `wanted`. New fields take their ids in the order of `given`.
    pub fn set_block(&mut self, line: &ScopedLine, wanted: &Style, given: &[Rc<Attribute>]) -> Result<()> {
        if !self.journal.is_unwritten(self.marker_of(line))
            && self.record(line.range.start).looks_like(wanted)
        {
            return Ok(());
        }
        self.write_block(line, wanted, given, Intent::Change)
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
    pub(super) fn start_line(&mut self, start: usize, record: Style, origin: LineOrigin) {
        let place = self.sequence.unit_before(start);
        let marker = self.sequence.tree.id(place);
        self.journal.note_line(NewLine { marker, origin, is_written: false });
        self.journal.unwritten.push(marker);
        self.show_record(place, record);
    }

    /// Writes the fields that make a line's record `wanted`, here and to earlier releases. A copy writes them all,
    /// since it may come to be read on another marker. A new line's block is a copy, whatever the `intent`.
    pub(super) fn write_block(
        &mut self,
        line: &ScopedLine,
        wanted: &Style,
        given: &[Rc<Attribute>],
        intent: Intent,
    ) -> Result<()> {
        self.confirm_line_ends()?;
        let character = self.marker_of(line);
        let new_line = self.journal.new_line(character);
        if let Some(new) = new_line {
            self.journal.note_line(NewLine { is_written: true, ..new });
        }
        let (intent, origin) = new_line.map_or((intent, LineOrigin::Added), |new| (Intent::Copy, new.origin));
        let (stored, shown) = (self.annotations.fields_on(character), self.record(line.range.start).clone());
        let fields = match intent {
            Intent::Change => fields_for(wanted, given, &[&stored, &shown], false),
            _ => {
                let Merged { unfitted, fitted } = self.structure().merge(line);
                fields_for(wanted, given, &[&stored, &unfitted, &fitted], true)
            }
        };
        if let Some((extent, scope)) = self.scope_for(line, wanted, &fields, intent, origin) {
            self.add_annotation(Body::Scope { extent, scope: Rc::new(scope) })?;
        }
        for attribute in fields {
            self.add_annotation(Body::Field { character, attribute })?;
        }
        if !shown.looks_like(wanted) {
            self.show_record(self.sequence.unit_before(line.range.start), wanted.clone());
        }
        Ok(())
    }

    /// Paints an embed. A line's block is painted by `settle`, once all that bears on it is known.
    pub(super) fn paint_fields_on(&mut self, character: Id, limit: KeyLimit) -> Result<()> {
        let (place, fields) = (self.sequence.place_of(character), self.annotations.fields_on(character));
        let run = self.sequence.tree.run(place);
        limit.check(&run.record, &fields)?;
        let starts_line = character == Id::START
            || !run.lanes.is_hidden() && self.sequence.unit_at(place) == Some(LINE_FEED);
        if !starts_line {
            self.show_record(place, fields);
        }
        Ok(())
    }

    pub(super) fn show_record(&mut self, place: Place, record: Style) {
        let present = &self.sequence.tree.run(place).record;
        if *present != record {
            let index =
                (!present.looks_like(&record)).then(|| Records(&self.sequence).index_of(place)).flatten();
            let character = self.sequence.tree.id(place);
            let before = paint_record(&mut self.sequence, place, record);
            self.note(Effect::RecordSet { character, before, index });
        }
    }

    pub(super) fn structure(&self) -> Structure<'_> {
        Structure { sequence: &self.sequence, annotations: &self.annotations, line_ends: &self.line_ends }
    }

    pub(super) fn marker_of(&self, line: &ScopedLine) -> Id {
        self.sequence.tree.id(self.structure().marker(line.range.start))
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
