//! What a history lists, as the plain objects that `js/history` hands to users.

use js_sys::Array;

use super::view::{View, list};
use crate::format::{Body, Note};
use crate::history::{
    DeletedPassage, Difference, DifferenceKind, ListedLandmark, Past, Reason, Restored, Stack, Timeline,
    Version,
};
use crate::id::{Author, SuggestionId};
use crate::moment::Time;
use crate::style::Style;

pub fn versions(timeline: &Timeline) -> Array {
    list(&mut timeline.versions().iter().map(|version @ Version { serial, time, label, .. }| {
        View::object(&[
            ("serial", serial),
            ("time", time),
            ("authors", &authors_of(version)),
            ("label", label),
        ])
    }))
}

pub fn landmarks(past: &Past) -> Array {
    list(&mut past.timeline.landmarks().iter().map(|landmark| {
        let ListedLandmark { version, reason, inserted, deleted, .. } = landmark;
        let Happenings { only, restored, offline, verdicts } = Happenings::before(landmark, past);
        let reason = match reason {
            Reason::Interval => "interval",
            Reason::Pause => "pause",
            Reason::Deletion => "deletion",
            Reason::Restore => "restore",
            Reason::Latest => "latest",
            Reason::Pin => "pin",
        };
        let offline = offline
            .map(|(author, from, to)| View::object(&[("author", author), ("from", &from), ("to", &to)]));
        View::object(&[
            ("serial", &version.serial),
            ("time", &version.time),
            ("reason", &reason),
            ("authors", &authors_of(version)),
            ("label", &version.label),
            ("inserted", inserted),
            ("deleted", deleted),
            ("only", &only),
            ("restored", &restored),
            ("offline", &offline),
            ("verdicts", &verdicts),
        ])
    }))
}

/// What the annotations that came since the last landmark say of one.
#[derive(Default)]
struct Happenings<'a> {
    /// What changed, if the text did not.
    only: Option<&'static str>,
    restored: Option<View>,
    offline: Option<(&'a Author, Time, Time)>,
    verdicts: Option<Vec<View>>,
}

impl<'a> Happenings<'a> {
    fn before(landmark: &ListedLandmark, past: &'a Past) -> Happenings<'a> {
        let mut found = Happenings::default();
        for (annotation, author) in past.annotated(landmark.ids.as_ref()) {
            let unless_spans = found.only.filter(|&only| only != "spans");
            match annotation.body {
                Body::Note { note: Note::Restored { from }, .. } => {
                    found.restored = Some(View::object(&[("author", author), ("from", &from)]))
                }
                Body::Note { note: Note::Offline { from, to }, .. } => {
                    found.offline =
                        Some((author, found.offline.map_or(from, |(_, first, _)| first.min(from)), to))
                }
                Body::Verdict { on, is_accepted, .. }
                    if annotation.is_on() && SuggestionId::of_span(on).is_some() =>
                {
                    let verdict = View::object(&[("author", author), ("isAccepted", &is_accepted)]);
                    found.verdicts.get_or_insert_default().push(verdict)
                }
                _ if landmark.inserted + landmark.deleted > 0 || annotation.generation.is_forgotten() => {}
                Body::Mark { .. } | Body::Field { .. } => found.only = Some("formatting"),
                _ if annotation.is_of_suggestion() => found.only = unless_spans.or(Some("suggestions")),
                _ if annotation.is_property() => found.only = unless_spans.or(Some("properties")),
                Body::Span { .. } | Body::SpanAttribute { .. } => found.only = found.only.or(Some("spans")),
                _ => {}
            }
        }
        found
    }
}

pub fn stacks(timeline: &Timeline) -> Array {
    list(
        &mut timeline
            .stacks()
            .iter()
            .map(|Stack { edits, bomb_bay }| View::object(&[("edits", edits), ("bombBay", bomb_bay)])),
    )
}

/// Each is a serial and an id.
pub fn version_ids(past: &Past) -> Array {
    list(&mut past.version_ids().into_iter().map(|(serial, id)| View(format!("[{serial},\"{id:016x}\"]"))))
}

pub fn differences(pieces: &[Difference]) -> Array {
    list(&mut pieces.iter().map(|Difference { kind, text, author, style, is_moved, restored, changes }| {
        let name = match kind {
            DifferenceKind::Same => "same",
            DifferenceKind::Inserted => "inserted",
            DifferenceKind::Deleted => "deleted",
            DifferenceKind::Formatted => "formatted",
        };
        let restored = restored
            .as_ref()
            .map(|Restored { writer, from }| View::object(&[("writer", writer), ("from", from)]));
        let pair = |styles: &Option<[Style; 2]>| View::array(&mut styles.iter().flatten().map(View::shown));
        let changes =
            (*kind == DifferenceKind::Formatted).then(|| View::array(&mut changes.iter().map(pair)));
        View::object(&[
            ("kind", &name),
            ("text", text),
            ("author", author),
            ("attributes", style),
            ("moved", &is_moved.then_some(true)),
            ("restored", &restored),
            ("changes", &changes),
        ])
    }))
}

pub fn deleted_passages(passages: &[DeletedPassage]) -> Array {
    list(&mut passages.iter().map(
        |DeletedPassage { serial, time, parts, text, embeds, author, lives_on }| {
            let mut embeds = embeds
                .iter()
                .map(|embed| View::object(&[("index", &embed.index), ("record", &embed.record)]));
            View::object(&[
                ("text", text),
                ("serial", serial),
                ("time", time),
                ("author", author),
                ("parts", parts),
                ("embeds", &View::array(&mut embeds)),
                ("livesOn", lives_on),
            ])
        },
    ))
}

fn authors_of(version: &Version) -> View {
    View::array(&mut version.authors.list().iter().map(|author| View::string(author.name())))
}
