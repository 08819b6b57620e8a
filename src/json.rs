//! JSON values that the core stores and compares as text.

use serde::Serializer;
use serde::de::IgnoredAny;

use crate::error::{Result, ensure};
use crate::limits::{MAX_VALUE_BYTES, MAX_VALUE_DEPTH};

/// Valid JSON within the limits. Values are equal when their texts are, so callers sort object keys.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Json(Box<str>);

impl Json {
    pub fn parse(text: &str) -> Result<Json> {
        let bytes = text.len();
        ensure!(
            bytes <= MAX_VALUE_BYTES,
            LimitExceeded,
            "a value of {bytes} bytes is over the limit of {MAX_VALUE_BYTES}"
        );
        ensure!(depth(text) <= MAX_VALUE_DEPTH, LimitExceeded, "a value nests over {MAX_VALUE_DEPTH} deep");
        ensure!(serde_json::from_str::<IgnoredAny>(text).is_ok(), InvalidArgument, "a value is not JSON");
        Ok(Json(text.trim_ascii().into()))
    }

    pub fn null() -> Json {
        Json("null".into())
    }

    pub fn yes() -> Json {
        Json("true".into())
    }

    /// The caller answers for its length.
    pub fn string(text: &str) -> Json {
        let mut json = Vec::new();
        write_string(text, &mut json);
        Json(String::from_utf8_lossy(&json).into())
    }

    /// The string that `string` made this from. serde could read it, but would add its tables of floats to the wasm.
    pub fn as_string(&self) -> Option<String> {
        let (mut rest, mut text) = (self.0.strip_prefix('"')?.strip_suffix('"')?.chars(), String::new());
        while let Some(character) = rest.next() {
            text.push(match (character == '\\').then(|| rest.next()).flatten() {
                None => character,
                Some('u') => char::from_u32(
                    (0..4).try_fold(0, |code, _| Some(code * 16 + rest.next()?.to_digit(16)?))?,
                )?,
                Some(escaped) => {
                    "bfnrt".find(escaped).map_or(escaped, |index| b"\x08\x0c\n\r\t"[index].into())
                }
            });
        }
        Some(text)
    }

    pub fn is_null(&self) -> bool {
        self.text() == "null"
    }

    pub fn text(&self) -> &str {
        &self.0
    }
}

pub fn write_string(text: &str, json: &mut Vec<u8>) {
    // Writing to memory cannot fail.
    let _ = serde_json::Serializer::new(json).serialize_str(text);
}

pub fn write_object(members: &mut dyn Iterator<Item = (&str, &Json)>, json: &mut Vec<u8>) {
    json.push(b'{');
    for (key, value) in members {
        write_string(key, json);
        json.push(b':');
        json.extend_from_slice(value.text().as_bytes());
        json.push(b',');
    }
    json.pop_if(|last| *last == b',');
    json.push(b'}');
}

pub fn object(members: &mut dyn Iterator<Item = (&str, &Json)>) -> String {
    let mut json = Vec::new();
    write_object(members, &mut json);
    String::from_utf8(json).expect("JSON is UTF-8")
}

/// The items of an array, or the keys and values of an object in turn. `json` must be valid.
pub fn parts(json: &str) -> impl Iterator<Item = &str> {
    let (mut start, mut marks) = (1, punctuation(json));
    marks.next();
    std::iter::from_fn(move || {
        let (end, ..) = marks.find(|&(_, byte, depth)| depth == usize::from(!matches!(byte, b']' | b'}')))?;
        Some(&json[std::mem::replace(&mut start, end + 1)..end]).filter(|part| !part.is_empty())
    })
}

/// The keys and values of an object.
pub fn members(json: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut parts = parts(json);
    std::iter::from_fn(move || parts.next().zip(parts.next()))
}

fn depth(text: &str) -> usize {
    punctuation(text).map(|(.., depth)| depth).max().unwrap_or(0)
}

/// Each bracket, comma and colon outside a string, with its index and the depth just after it.
fn punctuation(text: &str) -> impl Iterator<Item = (usize, u8, usize)> {
    let (mut depth, mut in_string, mut bytes) = (0usize, false, text.bytes().enumerate());
    std::iter::from_fn(move || {
        loop {
            let (index, byte) = bytes.next()?;
            match byte {
                b'"' => in_string = !in_string,
                b'\\' => drop(bytes.next()),
                _ if in_string => {}
                b'[' | b'{' | b']' | b'}' | b',' | b':' => {
                    depth = (depth + usize::from(b"[{".contains(&byte)))
                        .saturating_sub(b"]}".contains(&byte).into());
                    return Some((index, byte, depth));
                }
                _ => {}
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Code;

    #[test]
    fn a_string_reads_back() {
        let text: String = ('\0'..'\u{100}').chain("\\u0041 😀".chars()).collect();
        assert_eq!(Json::string(&text).as_string(), Some(text));
        assert_eq!(Json::null().as_string(), None);
    }

    #[test]
    fn brackets_in_strings_do_not_nest() {
        assert_eq!(depth(r#"{"a":["[[\"[[",{}]}"#), 3);
    }

    #[test]
    fn refuses_what_is_not_json_or_too_deep() {
        assert_eq!(Json::parse("{a:1}").unwrap_err().code, Code::InvalidArgument);
        let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
        assert!(Json::parse(&nested(MAX_VALUE_DEPTH)).is_ok());
        assert_eq!(Json::parse(&nested(MAX_VALUE_DEPTH + 1)).unwrap_err().code, Code::LimitExceeded);
    }
}
