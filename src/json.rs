//! JSON values that the core stores and compares but never looks into.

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

fn depth(text: &str) -> usize {
    let (mut depth, mut deepest, mut in_string) = (0usize, 0, false);
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' => drop(bytes.next()),
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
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
