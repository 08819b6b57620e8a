//! The annotations of a save.
//!
//! A long list has a field on every line, and each differs from the last in a digit or two of an id. So format 3
//! writes a field as its difference from the one before: in id, in line and in value.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::bytes::{unzigzag, utf8, zigzag};
use super::columns::{Input, Output};
use crate::error::{Error, Result, verify};
use crate::format::{Annotation, Annotations, Body};
use crate::id::Id;
use crate::json::Json;
use crate::limits::MAX_COUNTER;
use crate::sequence::{Generation, Sequence};
use crate::sort::sorted;
use crate::style::{Attribute, Expand};
use crate::text::LINE_FEED;

/// In place of the distance from the annotation before, for one that is written in full.
const IN_FULL: u64 = 0;

pub fn write_annotations(output: &mut Output, sequence: &Sequence, annotations: &Annotations, format: u8) {
    output.records.count::<Annotation>(annotations.len());
    let markers = if annotations.has_records() { line_markers(sequence) } else { Vec::new() };
    let lines = sorted(markers.into_iter().zip(0usize..));
    let (mut last_id, mut last_line) = (Id::START, 0);
    let mut latest = LatestValues::default();
    for annotation in annotations.iter() {
        let (id, previous) = (annotation.id, std::mem::replace(&mut last_id, annotation.id));
        let field = match &annotation.body {
            Body::Field { character, attribute } if format > 2 && id.replica == previous.replica => lines
                .binary_search_by_key(character, |line| line.0)
                .ok()
                .zip(latest.keys.get(&attribute.key))
                .filter(|_| annotation.generation.0 == 0 && attribute.expand == Expand::AFTER)
                .map(|(index, &key)| (lines[index].1 as u64, key, attribute)),
            _ => None,
        };
        if let Some((line, key, attribute)) = field {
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
        latest.note(annotation);
    }
}

pub fn read_annotations(input: &mut Input, sequence: &Sequence, format: u8) -> Result<Annotations> {
    let (mut annotations, mut latest) = (Annotations::default(), LatestValues::default());
    let (mut last_id, mut line, mut markers) = (Id::START, 0, None);
    for _ in 0..input.records.count::<Annotation>()? {
        let distance = if format > 2 { input.run_order.counter()? } else { IN_FULL };
        let annotation = if distance == IN_FULL {
            input.records.annotation()?
        } else {
            let id = Id { counter: last_id.counter + distance, ..last_id };
            line = unzigzag(line, input.edit_gaps.number()?);
            let markers: &Vec<_> = markers.get_or_insert_with(|| line_markers(sequence));
            let character = usize::try_from(line).ok().and_then(|line| markers.get(line));
            let old = latest.values.get(input.run_kinds.size_up_to(latest.values.len())?);
            let (&character, old) = (character.zip(old).filter(|_| id.counter <= MAX_COUNTER))
                .ok_or_else(|| Error::damaged("a field follows none like it"))?;
            let body = Body::Field { character, attribute: read_difference(input, old)? };
            Annotation { id, generation: Generation(0), body }
        };
        verify(annotations.get(annotation.id).is_none(), "two annotations share an id")?;
        annotation.check(sequence)?;
        last_id = annotation.id;
        latest.note(&annotation);
        annotations.add(annotation);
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
    keys: BTreeMap<Box<str>, usize>,
    values: Vec<Rc<Attribute>>,
}

impl LatestValues {
    fn note(&mut self, annotation: &Annotation) {
        let Body::Field { attribute, .. } = &annotation.body else { return };
        match self.keys.get(&attribute.key) {
            Some(&key) => self.values[key] = attribute.clone(),
            None => {
                self.keys.insert(attribute.key.clone(), self.values.len());
                self.values.push(attribute.clone());
            }
        }
    }
}

/// The character that starts each line.
fn line_markers(sequence: &Sequence) -> Vec<Id> {
    let mut markers = vec![Id::START];
    for run in sequence.runs().filter(|run| !run.lanes.is_hidden()) {
        let units = sequence.text_of(run).unwrap_or_default().iter().enumerate();
        markers.extend(
            units.filter(|(_, unit)| **unit == LINE_FEED).map(|(index, _)| run.ids.first.plus(index)),
        );
    }
    markers
}
