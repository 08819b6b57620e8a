//! Lines as one string of JSON. Editors read thousands when they open, and one parse beats building each object.

use std::sync::atomic::Ordering::Relaxed;

use crate::document::Lines;
use crate::error::{Result, ensure};
use crate::json::{write_object, write_string};
use crate::style::Style;
use crate::text::{OBJECT, to_utf8};
use crate::wasm::meter::MAX_LINE_VALUES;

/// For each line `[start, end, record, ...pieces]`, where a piece is `[text, attributes, record]`. Only an embed
/// has a record, and a style that is plain is 0.
pub fn to_json(Lines { lines, content }: &Lines) -> Result<String> {
    let (origin, plain, mut json) = (lines[0].start, Style::default(), b"[".to_vec());
    let is_embed = |at: usize| content.text[at] == OBJECT && !content.records.at(at + 1).is_plain();
    let values = &mut 0;
    for line in lines {
        let (mut start, end) = (line.start - origin, line.end - origin);
        json.extend_from_slice(format!("[{},{}", line.start, line.end).as_bytes());
        write_style(content.records.at(start), &mut json, values)?;
        while start < end {
            let (style_end, style) = content.styles.stretch_from(start);
            let (len, record) = match (start..end.min(*style_end)).take_while(|&at| !is_embed(at)).count() {
                0 => (1, content.records.at(start + 1)),
                len => (len, &plain),
            };
            json.extend_from_slice(b",[");
            write_string(&to_utf8(&content.text[start..start + len]), &mut json);
            write_style(style, &mut json, values)?;
            write_style(record, &mut json, values)?;
            json.push(b']');
            start += len;
        }
        json.extend_from_slice(b"],");
    }
    json.pop();
    json.push(b']');
    Ok(String::from_utf8(json).expect("JSON is UTF-8"))
}

const BYTES_PER_VALUE: usize = 12;

fn weight_of(byte: u8) -> usize {
    match byte {
        b',' | b'[' | b'{' => BYTES_PER_VALUE,
        // HTML or Markdown writes these as several.
        b'&' | b'<' | b'>' | b'\\' | b'(' | b')' | b'`' => 6,
        _ => 1,
    }
}

/// A value is stored once and written for every piece that has it, so a small document can ask for a huge JSON.
fn write_style(style: &Style, json: &mut Vec<u8>, values: &mut usize) -> Result<()> {
    let (start, limit) = (json.len(), MAX_LINE_VALUES.load(Relaxed));
    json.push(b',');
    if style.is_plain() {
        json.push(b'0')
    } else {
        write_object(&mut style.attributes().map(|attribute| attribute.member()), json)
    }
    if limit < usize::MAX {
        let written = &json[start..];
        *values += 2 + written.iter().map(|&byte| weight_of(byte)).sum::<usize>() / BYTES_PER_VALUE;
        ensure!(*values <= limit, LimitExceeded, "the blocks are over the limit of {limit} JSON values");
    }
    Ok(())
}
