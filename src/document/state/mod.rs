//! The replicated state of a document, and the few primitive ways in which it changes.
//!
//! Each primitive notes its effect in the journal. Local edits, remote changes and reversals are all
//! made of these.

mod journal;
mod local;
mod remote;
mod repair;
mod reverse;

use std::ops::Range;

use crate::error::{Result, verify};
use crate::format::{Annotation, Annotations, paint, repaint};
use crate::id::{Author, Id, Ids, ReplicaId};
use crate::memory::Rewind;
use crate::patch::Patch;
use crate::sequence::{Generation, Lane, Lanes, Place, Run, Sequence};
use crate::style::{Style, Styles};
use crate::text::Text;

pub use journal::Savepoint;
use journal::{Effect, Journal};
pub use remote::Refusal;

/// Past this many new marks at once, one pass over the document beats painting each.
const MOST_MARKS_PAINTED_SINGLY: usize = 64;

#[derive(Clone, Debug)]
pub struct State {
    pub sequence: Sequence,
    pub annotations: Annotations,
    pub author: Author,
    replica: ReplicaId,
    /// The greatest counter seen. A rollback leaves it, so that an id never means two things.
    clock: u64,
    /// The lanes of text that only this replica has deleted, once. Shared, to spare an allocation.
    deleted_here: Lanes,
    /// The last unit typed, if nothing has happened since. Typing on from it needs no thought.
    typed_last: Option<Id>,
    /// Marks that were added or switched, and are not yet on the runs.
    unpainted: Vec<Id>,
    journal: Journal,
}

impl State {
    pub fn new(
        mut sequence: Sequence,
        annotations: Annotations,
        replica: ReplicaId,
        author: Author,
    ) -> State {
        if annotations.has_marks() {
            repaint(&mut sequence, &annotations);
        }
        let ids = sequence
            .runs()
            .map(|run| run.ids.last())
            .chain(annotations.iter().map(|annotation| annotation.id));
        State {
            clock: ids.map(|id| id.counter).max().unwrap_or(0),
            sequence,
            annotations,
            author,
            replica,
            deleted_here: Lanes::single(Lane::Deletion(replica), Generation(1)),
            typed_last: None,
            unpainted: Vec::new(),
            journal: Journal::default(),
        }
    }

    /// Carries on as another replica.
    pub fn become_replica(&mut self, replica: ReplicaId) {
        self.replica = replica;
        self.deleted_here = Lanes::single(Lane::Deletion(replica), Generation(1));
    }

    pub fn is_blank(&self) -> bool {
        self.annotations.is_empty() && self.sequence.runs().next().is_none()
    }

    pub fn check(&self) -> Result<()> {
        self.sequence.check()?;
        verify(
            self.sequence.runs().all(|run| run.ids.last().counter <= self.clock),
            "an id is ahead of the clock",
        )?;
        self.annotations.iter().filter_map(Annotation::extent).try_for_each(|extent| {
            verify(extent.missing_id(&self.sequence).is_none(), "an anchor has no character")
        })?;
        let mut fresh = self.sequence.clone();
        repaint(&mut fresh, &self.annotations);
        let is_painted_right = fresh.runs().all(|run| {
            let kept = self
                .sequence
                .tree
                .find(run.ids.last())
                .map(|place| (self.sequence.tree.run(place), place.index));
            kept.is_some_and(|(kept, index)| {
                kept.style == run.style && *kept.style_after_unit(index) == run.style_after
            })
        });
        verify(is_painted_right, "a run's style is not what its marks make it")
    }

    /// Adds characters just after the unit at `left`, which is at visible `offset` once they are in.
    fn add_run(
        &mut self,
        left: Place,
        offset: usize,
        ids: Ids,
        lanes: Lanes,
        author: Author,
        text: Option<&[u16]>,
    ) {
        let style = self.sequence.tree.run(left).style_after_unit(left.index).clone();
        let text = text.map(|text| self.sequence.store_text(text));
        let run = Run { ids, lanes, author, text, style_after: style.clone(), style };
        let effect = Effect::Added { left: self.sequence.tree.id(left), run: run.clone() };
        let shown = offset..offset + run.visible_len();
        self.sequence.tree.insert_after(left, run);
        self.clock = self.clock.max(ids.last().counter);
        self.note_shown(shown);
        self.note(effect);
    }

    /// Joins `lanes` into those of `len` units in one run, the first of which is at `place` and `offset`.
    /// `text` must be given if the lanes need it and the run has none.
    fn raise(&mut self, place: Place, offset: usize, len: usize, lanes: &Lanes, text: Option<&[u16]>) {
        let before = self.sequence.tree.run(place).slice(place.index..place.index + len);
        if before.lanes.includes(lanes) {
            return;
        }
        let joined = before.lanes.join(lanes);
        let text = before.text.or_else(|| Some(self.store_repair_data(before.ids, text?)));
        let is_hidden = joined.is_hidden();
        self.sequence.tree.update(place, len, |run| (run.lanes, run.text) = (joined, text));
        match (before.lanes.is_hidden(), is_hidden) {
            (true, false) => self.note_shown(offset..offset + len),
            (false, true) => {
                let text = Text::from(self.sequence.text_of(&before).unwrap_or_default());
                self.note_replaced(offset..offset, text, &before.style);
            }
            _ => {}
        }
        self.note(Effect::Raised { before, lanes: lanes.clone(), text });
    }

    /// Adds an annotation, or raises the generation of a known one. `paint_marks` must follow.
    fn annotate(&mut self, annotation: &Annotation) {
        let Annotation { id, generation, .. } = *annotation;
        let before = self.annotations.get(id).map(|known| known.generation);
        match before {
            Some(before) if before >= generation => return,
            Some(_) => self.annotations.set_generation(id, generation),
            None => self.annotations.add(annotation.clone()),
        }
        let was_on = before.is_some_and(|before| !before.is_off());
        if self.annotations.get(id).is_some_and(|now| now.is_mark() && now.is_on() != was_on) {
            self.unpainted.push(id);
        }
        self.clock = self.clock.max(id.counter);
        self.note(Effect::Annotated { id, before, after: generation });
    }

    fn paint_marks(&mut self) {
        let unpainted = std::mem::take(&mut self.unpainted);
        let marks = || unpainted.iter().filter_map(|&id| self.annotations.get(id));
        let rewinds: Vec<_> =
            if unpainted.len() <= MOST_MARKS_PAINTED_SINGLY && marks().all(Annotation::is_on) {
                marks().map(|mark| paint(&mut self.sequence, mark)).collect()
            } else {
                vec![repaint(&mut self.sequence, &self.annotations)]
            };
        let restyled =
            |styles: Patch<Styles>| Rewind { text: Patch::identity(styles.old_len()), styles: Some(styles) };
        self.journal.rewinds.extend(rewinds.into_iter().map(restyled));
    }

    fn note(&mut self, effect: Effect) {
        self.typed_last = None;
        self.journal.effects.push(effect);
    }

    fn note_shown(&mut self, range: Range<usize>) {
        if !range.is_empty() {
            self.note_replaced(range, Text::default(), &Style::default());
        }
    }

    /// Notes that `range` of the present text was `text`, in `style`.
    fn note_replaced(&mut self, range: Range<usize>, text: Text, style: &Style) {
        let length = self.sequence.visible_len();
        let styles = self
            .annotations
            .has_marks()
            .then(|| Patch::single(length, range.clone(), Styles::uniform(text.len(), style)));
        self.journal.rewinds.push(Rewind { text: Patch::single(length, range, text), styles });
    }
}
