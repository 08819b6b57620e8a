//! The annotations of a save.
//!
//! A long list has a field on every line, and each differs from the last in a digit or two of an id. So format 3
//! writes a field as its difference from the one before: in id, in line and in value.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::bytes::{unzigzag, utf8, zigzag};
use super::columns::{Input, Output};
use crate::error::{Error, Result, verify};
use crate::format::{Anchor, Annotation, Annotations, Body, Extent};
use crate::id::{Author, Id};
use crate::json::Json;
use crate::limits::MAX_COUNTER;
use crate::sequence::Sequence;
use crate::sort::sorted;
use crate::structure::Scope;
use crate::style::{Attribute, Expand};
use crate::text::LINE_FEED;

/// In place of the distance from the annotation before, for one that is written in full.
const IN_FULL: u64 = 0;

pub fn write_annotations(output: &mut Output, sequence: &Sequence, annotations: &Annotations, format: u8) {
    output.records.count::<Annotation>(annotations.len());
    let lines = if annotations.has_records() && format > 2 { lines_of(sequence) } else { Vec::new() };
    let by_id = sorted(
        lines.iter().enumerate().flat_map(|(index, line)| [(line.0, index), (line.1.start.id(), index)]),
    );
    let (mut last_id, mut last_line) = (Id::START, 0);
    let mut latest = LatestValues::default();
    let mut credits =
        annotations.iter().map(|annotation| [&annotation.author, &annotation.switched_by]).peekable();
    let mut alike = 0;
    for annotation in annotations.iter() {
        if alike == 0
            && format > 2
            && let Some(credit) = credits.next()
        {
            alike = 1 + std::iter::from_fn(|| credits.next_if_eq(&credit)).count();
            output.records.size(alike);
            credit.into_iter().for_each(|author| output.records.author(author));
        }
        alike = alike.saturating_sub(1);
        let (id, previous) = (annotation.id, std::mem::replace(&mut last_id, annotation.id));
        let value = value_of(annotation);
        let like_the_last =
            value.as_ref().filter(|_| id.replica == previous.replica).and_then(|(character, attribute)| {
                let candidates = by_id[by_id.partition_point(|line| line.0 < *character)..].iter().take(2);
                let is_on = |&line: &usize| *annotation == on_line(id, lines[line], attribute.clone());
                let line = candidates
                    .map(|line| line.1)
                    .find(is_on)
                    .filter(|_| attribute.expand == Expand::AFTER)?;
                Some((line as u64, *latest.keys.get(attribute.key.as_bytes())?, attribute))
            });
        if let Some((line, key, attribute)) = like_the_last {
            output.run_order.number(id.counter - previous.counter);
            output.edit_gaps.number(zigzag(std::mem::replace(&mut last_line, line), line));
            output.run_kinds.size(key);
            let [old, new] = [&latest.values[key], attribute].map(|each| each.value.text().as_bytes());
            let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
            let end =
                old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(a, b)| a == b).count();
            output.edit_lengths.size(start);
            output.edit_lengths.size(end);
            output.records.blob(&new[start..new.len() - end]);
            output.records.record_bytes += new.len();
        } else {
            if format > 2 {
                output.run_order.number(IN_FULL);
            }
            output.records.annotation(annotation);
        }
        latest.note(value);
    }
}

pub fn read_annotations(input: &mut Input, sequence: &Sequence, format: u8) -> Result<Annotations> {
    let (mut annotations, mut latest) = (Annotations::default(), LatestValues::default());
    let (mut last_id, mut line, mut lines) = (Id::START, 0, None);
    let (mut alike, mut credit) = (0, <[Author; 2]>::default());
    for _ in 0..input.records.count::<Annotation>()? {
        if alike == 0 && format > 2 {
            (alike, credit) = (input.records.number()?, [input.records.author()?, input.records.author()?]);
        }
        alike = alike.saturating_sub(1);
        let distance = if format > 2 { input.run_order.counter()? } else { IN_FULL };
        let annotation = if distance == IN_FULL {
            input.records.annotation()?
        } else {
            let id = Id { counter: last_id.counter + distance, ..last_id };
            line = unzigzag(line, input.edit_gaps.number()?);
            let lines: &Vec<_> = lines.get_or_insert_with(|| lines_of(sequence));
            let on = usize::try_from(line).ok().and_then(|line| lines.get(line));
            let old = latest.values.get(input.run_kinds.size_up_to(latest.values.len())?);
            let (&on, old) = (on.zip(old).filter(|_| id.counter <= MAX_COUNTER))
                .ok_or_else(|| Error::damaged("a field follows none like it"))?;
            on_line(id, on, read_difference(input, old)?)
        };
        verify(annotations.get(annotation.id).is_none(), "two annotations share an id")?;
        annotation.check(sequence)?;
        last_id = annotation.id;
        latest.note(value_of(&annotation));
        let [author, switched_by] = credit.clone();
        annotations.add(Annotation { author, switched_by, ..annotation });
    }
    Ok(annotations)
}

fn read_difference(input: &mut Input, old: &Rc<Attribute>) -> Result<Rc<Attribute>> {
    let bytes = old.value.text().as_bytes();
    let start = input.edit_lengths.size_up_to(bytes.len())?;
    let end = input.edit_lengths.size_up_to(bytes.len() - start)?;
    let new = [&bytes[..start], input.records.blob()?, &bytes[bytes.len() - end..]].concat();
    input.records.spend(new.len())?;
    let value = Json::parse(utf8(&new)?).map_err(|error| Error::damaged(&error.message))?;
    Attribute::new(&old.key, value, Some(Expand::AFTER))
}

/// The last field with each key, numbered as the keys first occur.
#[derive(Default)]
struct LatestValues {
    keys: BTreeMap<Vec<u8>, usize>,
    values: Vec<Rc<Attribute>>,
}

impl LatestValues {
    fn note(&mut self, value: Option<(Id, Rc<Attribute>)>) {
        let Some((_, attribute)) = value else { return };
        match self.keys.get(attribute.key.as_bytes()) {
            Some(&key) => self.values[key] = attribute.clone(),
            None => {
                self.keys.insert(attribute.key.as_bytes().into(), self.values.len());
                self.values.push(attribute.clone());
            }
        }
    }
}

/// A field's or a scope's value, and the character that it is on or starts at.
fn value_of(annotation: &Annotation) -> Option<(Id, Rc<Attribute>)> {
    match annotation.scope() {
        Some((extent, scope)) => Some((extent.start.id(), scope.to_attribute()?)),
        None if annotation.generation.is_forgotten() => None,
        None => annotation.field().map(|(character, attribute)| (character, attribute.clone())),
    }
}

/// The field or the scope that has this value and is for a whole line.
fn on_line(id: Id, (character, extent): (Id, Extent), attribute: Rc<Attribute>) -> Annotation {
    let scope = Scope::parse(&attribute).map(|scope| Body::Scope { extent, scope });
    Annotation::new(id, scope.unwrap_or(Body::Field { character, attribute }))
}

/// Each line's marker, and the extent that a scope made for it now would have.
fn lines_of(sequence: &Sequence) -> Vec<(Id, Extent)> {
    let line_from = |marker| (marker, Extent { start: Anchor::EndOf(marker), end: Anchor::StartOf(Id::END) });
    let (mut lines, mut line, mut is_empty) = (Vec::new(), line_from(Id::START), true);
    for run in sequence.runs().filter(|run| !run.lanes.is_hidden()) {
        for (index, &unit) in sequence.text_of(run).unwrap_or_default().iter().enumerate() {
            let id = run.ids.first.plus(index);
            if unit == LINE_FEED {
                line.1.end = Anchor::StartOf(id);
                lines.push(std::mem::replace(&mut line, line_from(id)));
            } else if is_empty {
                line.1.start = Anchor::StartOf(id);
            }
            is_empty = unit == LINE_FEED;
        }
    }
    lines.push(line);
    lines
}
