//! Random edits of blocks and embeds, each checked for what its user meant.

use std::ops::Range;
use std::rc::Rc;

use fastrand::Rng;
use varve::document::Document;
use varve::json::Json;
use varve::moment::Time;
use varve::style::Attribute;
use varve::text::{LINE_FEED, OBJECT, Text};

use super::edits::Published;
use super::model::{Look, View, look};
use super::replica::Replica;
use crate::support::{GROUPED, random_range};

fn random_field(rng: &mut Rng) -> Rc<Attribute> {
    let value = ["1", "2", "null"][rng.usize(..3)];
    Attribute::new(["type", "parents"][rng.usize(..2)], Json::parse(value).unwrap(), None).unwrap()
}

fn embed_type() -> Rc<Attribute> {
    Attribute::new("embed", Json::string("image"), None).unwrap()
}

/// Sets a block or inserts an embed, unchecked.
pub fn scribble_blocks(document: &mut Document, rng: &mut Rng, time: Time) {
    let range = random_range(rng, &document.text(), 5);
    match rng.u8(..3) {
        0 => document.insert_embed(range.start, &[embed_type()], time).unwrap(),
        _ => document.set_block(range, &[random_field(rng)], time).unwrap(),
    }
}

/// Each line without its line end.
fn lines(text: &[u16]) -> Vec<Range<usize>> {
    let mut start = 0;
    let line = |line: &[u16]| {
        start += line.len() + 1;
        start - line.len() - 1..start - 1
    };
    text.split(|&unit| unit == LINE_FEED).map(line).collect()
}

fn blocks(view: &View) -> Vec<Look> {
    lines(&view.text).iter().map(|line| view.records[line.start].clone()).collect()
}

impl Replica {
    pub fn edit_blocks(&mut self, rng: &mut Rng, time: Time) -> Published {
        let before = self.model.view();
        let (lines, mut expected) = (lines(&before.text), blocks(&before));
        let first = rng.usize(..lines.len());
        let last = rng.usize(first..lines.len());
        let caret = lines[first].start + random_range(rng, &before.text[lines[first].clone()], 0).start;
        match rng.u8(..6) {
            0 => {
                self.document.insert_embed(caret, &[embed_type()], time).unwrap();
                let content = self.document.lines(0..self.document.length()).unwrap().content;
                assert!(content.text[caret] == OBJECT && content.records.at(caret + 1).shows(&embed_type()));
            }
            1 => {
                self.document.splice(caret..caret, &Text::from("\n"), time, GROUPED).unwrap();
                expected.insert(first + 1, expected[first].clone());
            }
            // Whole lines, with the line end after them or the one before.
            2 if last + 1 < lines.len() => {
                // Between two empty lines, the one before would as well mean other lines.
                let is_clear = first > 0 && !(lines[first - 1].is_empty() && lines[last].is_empty());
                let shift = usize::from(is_clear && rng.bool());
                let range = lines[first].start - shift..lines[last + 1].start - shift;
                self.document.splice(range, &[], time, GROUPED).unwrap();
                expected.drain(first..=last);
            }
            _ => {
                let field = random_field(rng);
                let range = caret..lines[last].end.max(caret);
                self.document.set_block(range, std::slice::from_ref(&field), time).unwrap();
                for block in &mut expected[first..=last] {
                    block.remove(&*field.key);
                    block.extend(look([&*field].into_iter()));
                }
            }
        }
        let changes = self.accept();
        assert_eq!(blocks(&self.model.view()), expected);
        changes
    }
}
