//! Reading old versions, alike for a history on its own and for a document.

use super::properties::PropertyValues;
use super::{Chain, Characters, IdChange, Rewind, Snapshot, Timeline};
use crate::content::Source;
use crate::error::Result;
use crate::format::{Annotation, Annotations, Body};
use crate::id::{Author, SuggestionId};
use crate::moment::Serial;
use crate::patch::Patch;
use crate::sequence::Sequence;
use crate::sort::sorted;
use crate::style::Style;
use crate::text::Text;

/// A timeline, with the present that it leads back from.
pub struct Past<'a> {
    pub timeline: &'a Timeline,
    pub present: &'a dyn Source<Text>,
    /// A document's characters, with their ids and formatting, and its annotations.
    pub state: Option<(&'a Sequence, &'a Annotations)>,
    /// The way back from the edits of an open transaction.
    pub uncommitted: Option<Rewind>,
}

impl Past<'_> {
    /// The way back from the present to `serial`. O(history since then).
    pub fn rewind_to(&self, serial: Serial) -> Result<Rewind> {
        self.timeline.check_readable(serial)?;
        let mut chain = Chain::new(self.present.length());
        self.uncommitted.iter().for_each(|rewind| chain.add(rewind));
        self.timeline.rewind(serial, self.timeline.serial(), &mut chain);
        Ok(chain.finish())
    }

    pub fn text_at(&self, serial: Serial) -> Result<Text> {
        Ok(self.rewind_to(serial)?.earlier_text(self.present))
    }

    pub fn snapshot_at(&self, serial: Serial) -> Result<Snapshot> {
        Ok(self.snapshot(&self.rewind_to(serial)?))
    }

    /// The difference between two versions, in either direction.
    pub fn diff(&self, from: Serial, to: Serial) -> Result<Patch> {
        Ok(Patch::diff(&self.text_at(from)?, &self.text_at(to)?))
    }

    /// The version that `rewind` leads to from the present.
    pub fn snapshot(&self, rewind: &Rewind) -> Snapshot {
        Snapshot::new(self.present, self.state.map(|(sequence, _)| sequence), rewind)
    }

    /// The annotations that were added or switched between two versions, each with who did that.
    pub fn annotated(&self, ids: Option<&IdChange>) -> Vec<(&Annotation, &Author)> {
        let Some(((_, annotations), ids)) = self.state.zip(ids) else { return Vec::new() };
        let added = annotations.among(&ids.added).map(|annotation| (annotation, &annotation.author));
        added
            .chain(annotations.among(&ids.switched).map(|annotation| (annotation, &annotation.switched_by)))
            .collect()
    }

    pub fn have_spans_changed(&self, older: Serial, newer: Serial) -> Result<bool> {
        [older, newer].into_iter().try_for_each(|serial| self.timeline.check_readable(serial))?;
        let ids = (older < newer).then(|| self.timeline.rewind_between(older, newer).ids).flatten();
        Ok(self.annotated(ids.as_ref()).iter().any(|(annotation, _)| annotation.is_of_span()))
    }

    /// A hash of each value that a mark, a field or a property shows in some version that can be read. Ascending.
    pub fn shown_values(&self) -> Vec<u64> {
        let mut hashes = Vec::new();
        let mut add = |style: &Style| hashes.extend(style.attributes().map(|attribute| attribute.hash()));
        if let Some((sequence, _)) = self.state {
            add(&sequence.tree.run(sequence.tree.first()).record);
            sequence
                .runs()
                .filter(|run| !run.lanes.is_hidden())
                .for_each(|run| [&run.style, &run.record].into_iter().for_each(&mut add));
        }
        let mut properties = PropertyValues::new(self);
        add(&properties.shown());
        for (.., Rewind { styles, records, ids, .. }) in self.timeline.transitions() {
            for edit in styles.iter().chain(&records).flat_map(Patch::edits) {
                edit.content.iter().for_each(|(_, style)| add(style));
            }
            if self.annotated(ids.as_ref()).iter().any(|(annotation, _)| annotation.is_property()) {
                ids.iter().for_each(|ids| properties.step_back(ids));
                add(&properties.shown());
            }
        }
        sorted(hashes)
    }

    /// The suggestions that the version had without any verdict, and that have one now.
    pub fn decided_since(&self, rewind: &Rewind) -> Vec<SuggestionId> {
        let Some(((_, annotations), ids)) = self.state.zip(rewind.ids.as_ref()) else { return Vec::new() };
        let was_on = |each: &Annotation| {
            !ids.added.contains(each.id) && each.is_on() != ids.switched.contains(each.id)
        };
        let was_pending = |id: &SuggestionId| {
            let (mut on_span, is_verdict) =
                (annotations.on(id.span()), |each: &Annotation| matches!(each.body, Body::Verdict { .. }));
            annotations.on(id.span()).any(|each| !ids.added.contains(each.id))
                && !on_span.any(|each| is_verdict(each) && was_on(each))
        };
        let decided =
            self.annotated(Some(ids)).into_iter().filter_map(|(annotation, _)| match annotation.body {
                Body::Verdict { on, .. } if annotation.is_on() => SuggestionId::of_span(on),
                _ => None,
            });
        decided.filter(was_pending).collect()
    }

    /// That version's very characters, if they are known.
    pub fn characters(&self, rewind: &Rewind) -> Option<Vec<Characters>> {
        rewind.ids.as_ref()?.earlier_characters(self.state?.0, rewind.text.new_len())
    }
}
