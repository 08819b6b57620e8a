//! The annotations that earlier releases do not know. Each is written as a mark or a span's attribute that is off and
//! has a key of its own, so those releases keep it, pass it on and show nothing.

use std::rc::Rc;

use crate::format::{Body, Note};
use crate::id::{Author, Id};
use crate::json::{Json, parts};
use crate::limits::MAX_NUMBER;
use crate::moment::Time;
use crate::sequence::Generation;
use crate::structure::Scope;
use crate::style::{Attribute, Expand};

const AUTHOR: &str = "\0author";
const MOVE: &str = "\0move";
const RESTORED: &str = "\0restored";
const OFFLINE: &str = "\0offline";

/// For a body that has no attribute of its own, and is no span.
pub fn disguise(body: &Body) -> Rc<Attribute> {
    let list = |key, items: String| Some(Attribute::field(key, Json::parse(&format!("[{items}]")).ok()?));
    let attribute = match body {
        Body::SpanAuthor { author, .. } => Some(Rc::new(Attribute {
            key: AUTHOR.into(),
            value: Json::string(author.name()),
            expand: Expand::NONE,
        })),
        Body::Scope { scope, .. } => scope.to_attribute(),
        Body::Move { span, cut, .. } => list(MOVE, format!("\"{span}\",\"{cut}\"")),
        Body::Note { note: Note::Restored { from }, .. } => list(RESTORED, format!("{}", from.0)),
        Body::Note { note: Note::Offline { from, to }, .. } => list(OFFLINE, format!("{},{}", from.0, to.0)),
        _ => None,
    };
    attribute.expect("such an annotation is made only if it can be written")
}

/// The body that this one is the disguise of, if any.
pub fn recognise(written: &Body, generation: Generation) -> Option<Body> {
    match *written {
        Body::SpanAttribute { span, ref attribute } if &*attribute.key == AUTHOR && generation.is_off() => {
            Some(Body::SpanAuthor { span, author: Author::new(&attribute.value.as_string()?).ok()? })
        }
        Body::Mark { extent, ref attribute } if attribute.key.starts_with('\0') => {
            let item = |index| parts(attribute.value.text()).nth(index);
            let id = |index| Id::parse(item(index)?.trim_matches('"'));
            let time = |index| item(index)?.parse().ok().filter(|&time| time <= MAX_NUMBER).map(Time);
            Some(match &*attribute.key {
                MOVE => Body::Move { extent, span: id(0)?, cut: id(1)? },
                RESTORED => Body::Note { extent, note: Note::Restored { from: time(0)? } },
                OFFLINE => Body::Note { extent, note: Note::Offline { from: time(0)?, to: time(1)? } },
                _ => Body::Scope { extent, scope: Scope::parse(attribute)? },
            })
        }
        _ => None,
    }
}
