//! JSON values that the core stores and compares as text.

use serde_json::value::RawValue;

use crate::error::{Code, Error, Result, ensure};
use crate::limits::{MAX_VALUE_BYTES, MAX_VALUE_DEPTH};

/// Valid JSON within the limits. Values are equal when their texts are, so callers sort object keys.
#[derive(Clone, Debug)]
pub struct Json(Box<RawValue>);

impl Json {
    pub fn parse(text: &str) -> Result<Json> {
        let bytes = text.len();
        ensure!(
            bytes <= MAX_VALUE_BYTES,
            LimitExceeded,
            "a value of {bytes} bytes is over the limit of {MAX_VALUE_BYTES}"
        );
        ensure!(depth(text) <= MAX_VALUE_DEPTH, LimitExceeded, "a value nests over {MAX_VALUE_DEPTH} deep");
        let raw = RawValue::from_string(text.to_owned());
        raw.map(Json).map_err(|_| Error::new(Code::InvalidArgument, format_args!("a value is not JSON")))
    }

    pub fn null() -> Json {
        Json(RawValue::NULL.to_owned())
    }

    pub fn yes() -> Json {
        Json(RawValue::TRUE.to_owned())
    }

    /// `text` must be short enough to be within the limits.
    pub fn string(text: &str) -> Json {
        Json(serde_json::value::to_raw_value(text).expect("any string is JSON"))
    }

    /// The string that this is, if it is one.
    pub fn as_string(&self) -> Option<String> {
        serde_json::from_str(self.text()).ok()
    }

    pub fn is_null(&self) -> bool {
        self.text() == "null"
    }

    pub fn text(&self) -> &str {
        self.0.get()
    }

    pub fn raw(&self) -> &RawValue {
        &self.0
    }
}

impl PartialEq for Json {
    fn eq(&self, other: &Json) -> bool {
        self.text() == other.text()
    }
}

impl Eq for Json {}

/// The items of an array, or the keys and values of an object in turn. `json` must be valid.
pub fn parts(json: &str) -> impl Iterator<Item = &str> {
    let mut start = 1;
    let ends =
        punctuation(json).filter(|&(_, byte, depth)| depth == if b"]}".contains(&byte) { 0 } else { 1 });
    ends.skip(1)
        .map(move |(end, ..)| &json[std::mem::replace(&mut start, end + 1)..end])
        .filter(|part| !part.is_empty())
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
