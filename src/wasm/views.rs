//! The core's values as the JSON that `js/` hands to users.

use std::ops::Range;
use std::rc::Rc;

use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::document::Event;
use crate::format::{Mark, Span};
use crate::id::{Author, Id};
use crate::memory::{Serial, Timeline};
use crate::patch::Patch;
use crate::style::{Attribute, Styles};
use crate::text::to_utf8;
use crate::undo::Recent;

pub fn patch(patch: &Patch) -> String {
    json(&patch_view(patch))
}

/// Tuples, as for patches: every keystroke makes one, and keys would double its cost.
pub fn events(events: &[Event]) -> String {
    list(events.iter().map(|event| {
        let formatted: Vec<_> = event.formatted.iter().map(|range| (range.start, range.end)).collect();
        let step = event.step.map(|serial| serial.0);
        (patch_view(&event.patch), event.serial.0, event.cause as u8, formatted, step)
    }))
}

pub fn versions(timeline: &Timeline) -> String {
    #[derive(Serialize)]
    struct View<'a> {
        serial: u64,
        time: u64,
        authors: Vec<&'a str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        label: Option<&'a str>,
    }
    list(timeline.versions().map(|version| View {
        serial: version.serial.0,
        time: version.time.0,
        authors: version.authors.iter().map(Author::name).collect(),
        label: version.label,
    }))
}

pub fn stacks(timeline: &Timeline) -> String {
    #[derive(Serialize)]
    #[serde(rename_all = "camelCase")]
    struct View {
        edits: Vec<u64>,
        bomb_bay: Vec<u64>,
    }
    let numbers = |serials: &[Serial]| serials.iter().map(|serial| serial.0).collect();
    list(
        timeline
            .stacks()
            .iter()
            .map(|stack| View { edits: numbers(&stack.edits), bomb_bay: numbers(&stack.bomb_bay) }),
    )
}

pub fn recent_changes<'a>(changes: impl Iterator<Item = &'a Recent>) -> String {
    #[derive(Serialize)]
    struct View<'a> {
        serial: u64,
        author: &'a str,
        time: u64,
        local: bool,
    }
    list(changes.map(|recent| View {
        serial: recent.layer.serial.0,
        author: recent.layer.authors.first().map_or("", Author::name),
        time: recent.layer.time.0,
        local: recent.is_local,
    }))
}

pub fn blame(stretches: &[(Range<usize>, &Author)]) -> String {
    #[derive(Serialize)]
    struct View<'a> {
        start: usize,
        end: usize,
        author: &'a str,
    }
    list(stretches.iter().map(|(range, author)| View {
        start: range.start,
        end: range.end,
        author: author.name(),
    }))
}

pub fn marks(marks: &[Mark]) -> String {
    #[derive(Serialize)]
    struct View<'a> {
        start: usize,
        end: usize,
        key: &'a str,
        value: &'a RawValue,
    }
    list(marks.iter().map(|Mark { range, attribute }| View {
        start: range.start,
        end: range.end,
        key: &attribute.key,
        value: attribute.value.raw(),
    }))
}

pub fn delta(text: &[u16], styles: &Styles) -> String {
    #[derive(Serialize)]
    struct View<'a> {
        insert: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        attributes: Option<AttributesView<'a>>,
    }
    list(styles.iter().map(|(range, style)| View {
        insert: to_utf8(&text[range]),
        attributes: (!style.is_plain()).then(|| AttributesView(style.attributes().collect())),
    }))
}

pub fn attributes(attributes: &[Rc<Attribute>]) -> String {
    json(&AttributesView(attributes.iter().collect()))
}

pub fn span(span: &Span) -> String {
    #[derive(Serialize)]
    struct View {
        start: usize,
        end: usize,
        deleted: bool,
        removed: bool,
    }
    json(&View {
        start: span.range.start,
        end: span.range.end,
        deleted: span.is_deleted,
        removed: span.is_removed,
    })
}

pub fn span_ids(ids: &[Id]) -> String {
    list(ids.iter().map(Id::to_string))
}

/// The old length, and each edit's start, end and text.
fn patch_view(patch: &Patch) -> (usize, Vec<(usize, usize, String)>) {
    let edits = patch.edits().iter().map(|edit| (edit.range.start, edit.range.end, to_utf8(&edit.content)));
    (patch.old_len(), edits.collect())
}

struct AttributesView<'a>(Vec<&'a Rc<Attribute>>);

impl Serialize for AttributesView<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|attribute| (&*attribute.key, attribute.value.raw())))
    }
}

fn json(view: &impl Serialize) -> String {
    serde_json::to_string(view).expect("views have string keys only")
}

fn list(views: impl Iterator<Item = impl Serialize>) -> String {
    let mut bytes = Vec::with_capacity(128);
    serde_json::Serializer::new(&mut bytes).collect_seq(views).expect("views have string keys only");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}
