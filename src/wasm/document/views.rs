//! What a document lists, as the plain objects that `js/document` hands to users.

use std::ops::Range;

use js_sys::Array;

use crate::document::Document;
use crate::format::{Mark, Span};
use crate::id::Author;
use crate::style::Styles;
use crate::text::Text;
use crate::wasm::view::{View, list};

pub fn recent_changes(document: &Document) -> Array {
    let log = document.timeline().log();
    list(&mut document.recent_changes().map(|serial| {
        let (author, local) = log.maker(serial);
        View::object(&[
            ("serial", &serial),
            ("author", &author.name()),
            ("time", &log.time(serial)),
            ("local", &local),
        ])
    }))
}

pub fn blame(stretches: &[(Range<usize>, &Author)]) -> Array {
    list(&mut stretches.iter().map(|(range, author)| {
        View::object(&[("start", &range.start), ("end", &range.end), ("author", &author.name())])
    }))
}

pub fn marks(marks: &[Mark]) -> Array {
    list(&mut marks.iter().map(|Mark { range, attribute }| {
        let (key, value) = attribute.member();
        View::object(&[("start", &range.start), ("end", &range.end), ("key", &key), ("value", value)])
    }))
}

pub fn delta(text: &[u16], styles: &Styles) -> Array {
    list(
        &mut styles.iter().map(|(range, style)| {
            View::object(&[("insert", &Text::from(&text[range])), ("attributes", style)])
        }),
    )
}

pub fn span(Span { range, is_deleted, is_removed, .. }: &Span) -> View {
    View::object(&[
        ("start", &range.start),
        ("end", &range.end),
        ("deleted", is_deleted),
        ("removed", is_removed),
    ])
}
