//! What a history lists, as the plain objects that `js/history` hands to users.

use js_sys::Array;
use serde::Serialize;
use serde_wasm_bindgen::preserve;
use wasm_bindgen::JsValue;

use super::views::{list, shown, value};
use crate::format::{Body, Note};
use crate::history::{
    DeletedPassage, Difference, DifferenceKind, ListedLandmark, Past, Reason, Timeline, Version,
};
use crate::id::{Author, SuggestionId};
use crate::moment::{Serial, Time};
use crate::text::to_utf8;

// A field that is None is undefined, and `js/history` leaves those out.

#[derive(Default, Serialize)]
struct VersionView<'a> {
    serial: f64,
    time: f64,
    reason: Option<&'a str>,
    authors: Vec<&'a str>,
    label: Option<&'a str>,
    inserted: Option<usize>,
    deleted: Option<usize>,
    only: Option<&'a str>,
    restored: Option<NoteView<'a>>,
    offline: Option<NoteView<'a>>,
    /// Who gave each verdict, and whether it accepts.
    verdicts: Option<Vec<(&'a str, bool)>>,
}

#[derive(Default, Serialize)]
struct NoteView<'a> {
    author: Option<&'a str>,
    writer: Option<&'a str>,
    from: Option<f64>,
    to: Option<f64>,
}

impl<'a> VersionView<'a> {
    fn of(version: &'a Version) -> Self {
        let authors = version.authors.list().iter().map(Author::name).collect();
        let (serial, time) = (version.serial.0 as f64, number(version.time));
        VersionView { serial, time, authors, label: version.label, ..VersionView::default() }
    }
}

pub fn versions(timeline: &Timeline) -> Array {
    list(timeline.versions().iter().map(VersionView::of))
}

pub fn landmarks(past: &Past) -> Array {
    list(past.timeline.landmarks().iter().map(
        |ListedLandmark { version, reason, inserted, deleted, ids }| {
            let mut view = VersionView {
                reason: Some(match reason {
                    Reason::Interval => "interval",
                    Reason::Pause => "pause",
                    Reason::Deletion => "deletion",
                    Reason::Restore => "restore",
                    Reason::Latest => "latest",
                    Reason::Pin => "pin",
                }),
                inserted: Some(*inserted),
                deleted: Some(*deleted),
                ..VersionView::of(version)
            };
            for (annotation, author) in past.annotated(ids.as_ref()) {
                let note = |from, to: Option<Time>| NoteView {
                    author: name(author),
                    writer: None,
                    from: Some(number(from)),
                    to: to.map(number),
                };
                match annotation.body {
                    Body::Note { note: Note::Restored { from }, .. } => {
                        view.restored = Some(note(from, None))
                    }
                    Body::Note { note: Note::Offline { from, to }, .. } => {
                        let first = view
                            .offline
                            .take()
                            .and_then(|earlier| earlier.from)
                            .filter(|&first| first < number(from));
                        view.offline =
                            Some(NoteView { from: first.or(Some(number(from))), ..note(from, Some(to)) });
                    }
                    Body::Verdict { on, is_accepted, .. }
                        if annotation.is_on() && SuggestionId::of_span(on).is_some() =>
                    {
                        view.verdicts.get_or_insert_default().push((author.name(), is_accepted))
                    }
                    _ if inserted + deleted > 0 || annotation.generation.is_forgotten() => {}
                    Body::Mark { .. } | Body::Field { .. } => view.only = Some("formatting"),
                    _ if annotation.is_of_suggestion() => {
                        view.only = view.only.filter(|&only| only != "spans").or(Some("suggestions"))
                    }
                    _ if annotation.is_property() => {
                        view.only = view.only.filter(|&only| only != "spans").or(Some("properties"))
                    }
                    Body::Span { .. } | Body::SpanAttribute { .. } => view.only = view.only.or(Some("spans")),
                    _ => {}
                }
            }
            view
        },
    ))
}

pub fn stacks(timeline: &Timeline) -> Array {
    #[derive(Serialize)]
    #[serde(rename_all = "camelCase")]
    struct View {
        edits: Vec<f64>,
        bomb_bay: Vec<f64>,
    }
    let numbers = |serials: &[Serial]| serials.iter().map(|serial| serial.0 as f64).collect();
    list(
        timeline
            .stacks()
            .iter()
            .map(|stack| View { edits: numbers(&stack.edits), bomb_bay: numbers(&stack.bomb_bay) }),
    )
}

/// Each is a serial and an id.
pub fn version_ids(past: &Past) -> Array {
    list(past.version_ids().into_iter().map(|(serial, id)| (serial.0 as f64, format!("{id:016x}"))))
}

pub fn differences(pieces: &[Difference]) -> Array {
    #[derive(Serialize)]
    struct View<'a> {
        kind: &'a str,
        text: String,
        author: Option<&'a str>,
        #[serde(with = "preserve")]
        attributes: JsValue,
        moved: Option<bool>,
        restored: Option<NoteView<'a>>,
        /// The marks, the block, the embed and a property, each as the two records if they differ.
        #[serde(with = "preserve")]
        changes: JsValue,
    }
    let changes = |piece: &Difference| {
        let pair = |styles: &Option<[_; 2]>| styles.iter().flatten().map(shown).collect::<Array>();
        piece.changes.iter().map(pair).collect::<Array>().into()
    };
    list(pieces.iter().map(|piece| View {
        kind: match piece.kind {
            DifferenceKind::Same => "same",
            DifferenceKind::Inserted => "inserted",
            DifferenceKind::Deleted => "deleted",
            DifferenceKind::Formatted => "formatted",
        },
        text: to_utf8(&piece.text),
        author: name(&piece.author),
        attributes: shown(&piece.style),
        moved: piece.is_moved.then_some(true),
        restored: piece.restored.as_ref().map(|restored| NoteView {
            writer: name(&restored.writer),
            from: restored.from.map(number),
            ..NoteView::default()
        }),
        changes: if piece.kind == DifferenceKind::Formatted { changes(piece) } else { JsValue::UNDEFINED },
    }))
}

pub fn deleted_passages(passages: &[DeletedPassage]) -> Array {
    #[derive(Serialize)]
    #[serde(rename_all = "camelCase")]
    struct View<'a> {
        text: String,
        serial: f64,
        time: f64,
        author: Option<&'a str>,
        /// The start and the end of each part.
        bounds: Vec<f64>,
        /// The index and the record of each embed.
        #[serde(with = "preserve")]
        embeds: JsValue,
        lives_on: bool,
    }
    list(passages.iter().map(|DeletedPassage { serial, time, parts, text, embeds, author, lives_on }| {
        View {
            text: to_utf8(text),
            serial: serial.0 as f64,
            time: number(*time),
            author: name(author),
            bounds: parts.iter().flat_map(|part| [part.start as f64, part.end as f64]).collect(),
            embeds: embeds
                .iter()
                .map(|embed| Array::of2(&value(&embed.index), &shown(&embed.record)))
                .collect::<Array>()
                .into(),
            lives_on: *lives_on,
        }
    }))
}

fn name(author: &Author) -> Option<&str> {
    author.is_named().then(|| author.name())
}

fn number(time: Time) -> f64 {
    time.0 as f64
}
