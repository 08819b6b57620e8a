//! Random edits of blocks and embeds, each checked for what its user meant.

use std::ops::Range;
use std::rc::Rc;

use fastrand::Rng;
use varve::document::{Document, Format, RichEdit};
use varve::json::Json;
use varve::moment::Time;
use varve::patch::Patch;
use varve::style::Attribute;
use varve::text::{LINE_FEED, OBJECT, Text};
use varve::undo::Grouping;

use super::edits::Published;
use super::model::{Look, View, look};
use super::replica::Replica;
use crate::support::{GROUPED, random_range};

/// A few containers, in paths that fit together and some that do not.
fn random_path(rng: &mut Rng) -> String {
    let container = |rng: &mut Rng, names: &[&str], id: &str| {
        let (name, attributes) =
            (names[rng.usize(..names.len())], ["{}", "{}", r#"{"checked":true}"#][rng.usize(..3)]);
        format!(r#"{{"attributes":{attributes},"id":"{id}{}","type":"{name}"}}"#, rng.u8(..2))
    };
    let mut path = Vec::from_iter(rng.bool().then(|| container(rng, &["blockquote"], "q")));
    for depth in 0..rng.u8(..3) {
        path.push(container(rng, &["bulletList", "bulletList", "taskList"], &format!("l{depth}")));
        path.push(container(rng, &["listItem"], &format!("i{depth}")));
    }
    if path.is_empty() { "null".into() } else { format!("[{}]", path.join(",")) }
}

fn random_field(rng: &mut Rng) -> Rc<Attribute> {
    let key = ["type", "continues", "parents", "parents"][rng.usize(..4)];
    let value = if key == "parents" && rng.u8(..8) > 0 {
        random_path(rng)
    } else {
        ["1", "2", "null"][rng.usize(..3)].into()
    };
    Attribute::new(key, Json::parse(&value).unwrap(), None).unwrap()
}

fn embed_type() -> Rc<Attribute> {
    Attribute::new("embed", Json::string("image"), None).unwrap()
}

fn record(index: usize, attributes: Vec<Rc<Attribute>>, is_complete: bool) -> Format {
    Format { range: index..index + 1, attributes, is_complete }
}

fn edit(document: &mut Document, (range, text): (Range<usize>, &[u16]), records: &[Format], time: Time) {
    let patch = Patch::single(document.length(), range, Text::from(text));
    let edit = RichEdit { patch: &patch, marks: &[], records, knows_blocks: true };
    document.apply(&edit, time, Grouping::Alone).unwrap();
}

fn insert_embed(document: &mut Document, offset: usize, time: Time) {
    edit(document, (offset..offset, &[OBJECT]), &[record(offset + 1, vec![embed_type()], true)], time);
}

fn set_block(document: &mut Document, lines: &[Range<usize>], field: &Rc<Attribute>, time: Time) {
    let records: Vec<_> = lines.iter().map(|line| record(line.start, vec![field.clone()], false)).collect();
    edit(document, (0..0, &[]), &records, time);
}

/// Sets a block or inserts an embed, unchecked.
pub fn scribble_blocks(document: &mut Document, rng: &mut Rng, time: Time) {
    let range = random_range(rng, &document.text(), 5);
    match rng.u8(..3) {
        0 => insert_embed(document, range.start, time),
        _ => set_block(document, &document.lines(range).unwrap().lines, &random_field(rng), time),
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
        match rng.u8(..11) {
            0 => {
                insert_embed(&mut self.document, caret, time);
                let content = self.document.lines(0..self.document.length()).unwrap().content;
                assert!(content.text[caret] == OBJECT && content.records.at(caret + 1).shows(&embed_type()));
            }
            1 => {
                self.document.splice(caret..caret, &Text::from("\n"), time, GROUPED).unwrap();
                expected.insert(first + 1, expected[first].clone());
            }
            // Whole lines, with the line end after them or the one before.
            2 | 3 if last + 1 < lines.len() => {
                // Between two empty lines, the one before would as well mean other lines.
                let is_clear = first > 0 && !(lines[first - 1].is_empty() && lines[last].is_empty());
                let shift = usize::from(is_clear && rng.bool());
                let range = lines[first].start - shift..lines[last + 1].start - shift;
                self.document.splice(range, &[], time, GROUPED).unwrap();
                expected.drain(first..=last);
            }
            // An editor that knows blocks replaces some lines, or the end of one and the lines below it, with one.
            6 => {
                let (fields, start) =
                    (vec![random_field(rng)], if rng.bool() { lines[first].start } else { caret });
                expected.splice(first..=last, [look(fields.iter().map(|field| &**field))]);
                let records = [record(lines[first].start, fields, true)];
                edit(&mut self.document, (start..lines[last].end, &Text::from("r")), &records, time);
            }
            // An editor that knows blocks adds a line above another, or below it.
            4 | 5 => {
                let (fields, is_above) = (vec![random_field(rng)], rng.bool());
                let (offset, text) =
                    if is_above { (lines[first].start, "n\n") } else { (lines[first].end, "\nn") };
                expected.insert(first + usize::from(!is_above), look(fields.iter().map(|field| &**field)));
                let records = [record(offset + usize::from(!is_above), fields, true)];
                edit(&mut self.document, (offset..offset, &Text::from(text)), &records, time);
            }
            _ => {
                let field = random_field(rng);
                set_block(&mut self.document, &lines[first..=last], &field, time);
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
