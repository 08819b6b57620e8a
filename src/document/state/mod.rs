//! The replicated state of a document, and the few primitive ways in which it changes.
//!
//! Each primitive notes its effect in the journal. Local edits, remote changes and reversals are all
//! made of these.

mod access;
mod blocks;
mod deciding;
mod drafting;
mod forgetting;
mod journal;
mod keystroke;
mod line_edits;
mod line_ends;
mod local;
mod moves;
mod new_lines;
mod proposing;
mod remote;
mod repair;
mod reverse;
mod scopes;
mod settling;
mod striking;
mod suggestions;
mod summary;

use std::collections::BTreeSet;

use crate::error::{Result, verify};
use crate::format::{Annotation, Annotations, KeyLimit, paint, repaint, repaint_all};
use crate::id::{Author, Id, ReplicaId, distinct};
use crate::sequence::{Generation, Lane, Lanes, Place, Run, Sequence};
use crate::structure::LineEnds;

pub use access::Access;
pub use blocks::with_fields;
use drafting::Mode;
pub use drafting::{NAME, Suggesting, not_suggestible};
pub use journal::Savepoint;
use journal::{Effect, Journal};
pub use line_edits::Wanted;
use moves::Cut;
pub use remote::Refusal;
pub use settling::Settling;
pub use suggestions::Part;
use suggestions::index_suggestions;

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
    /// The last unit typed, if nothing has happened since. Text typed right after it needs no slot and no search among marks.
    typed_last: Option<Id>,
    /// Marks and fields that were added or switched, and are not yet on the runs.
    unpainted: Vec<Id>,
    line_ends: LineEnds,
    /// The spans whose text was last deleted here, oldest first.
    cuts: Vec<Cut>,
    /// The span of each suggestion, with the first id of each stretch that has its lane. Some may be out of date.
    suggested: BTreeSet<(Id, Id)>,
    /// An upper bound on the pending suggestions, which spares counting them. Only an undo can take them past it.
    most_pending: usize,
    mode: Mode,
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
            // Without a limit, painting cannot fail.
            let _ = repaint_all(&mut sequence, &annotations, KeyLimit::Waived);
        }
        let (mut clock, mut line_ends, mut suggested) = (0, LineEnds::default(), BTreeSet::new());
        for leaf in sequence.tree.leaves() {
            for run in leaf {
                clock = clock.max(run.ids.last().counter);
                line_ends.note(run.ids.last(), &run.lanes);
                index_suggestions(&mut suggested, run.ids.first, &run.lanes);
            }
        }
        let mut state = State {
            clock: annotations.iter().map(|annotation| annotation.id.counter).fold(clock, u64::max),
            most_pending: annotations.len(),
            sequence,
            annotations,
            author,
            replica,
            deleted_here: Lanes::single(Lane::Deletion(replica), Generation(1)),
            typed_last: None,
            unpainted: Vec::new(),
            line_ends,
            cuts: Vec::new(),
            suggested,
            mode: Mode::Editing,
            journal: Journal::default(),
        };
        state.paint_all_records();
        state
    }

    pub fn replica(&self) -> ReplicaId {
        self.replica
    }

    pub fn deleted_here(&self) -> &Lanes {
        &self.deleted_here
    }

    /// Carries on as another replica.
    pub fn become_replica(&mut self, replica: ReplicaId) {
        self.replica = replica;
        self.typed_last = None;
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
        self.annotations.iter().try_for_each(|annotation| {
            verify(annotation.missing_id(&self.sequence).is_none(), "an annotation has no character")
        })?;
        let mut fresh = self.sequence.clone();
        repaint_all(&mut fresh, &self.annotations, KeyLimit::Waived)?;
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
        verify(is_painted_right, "a run's style is not what its marks make it")?;
        self.check_line_ends()?;
        self.check_records()
    }

    /// Adds a plain run just after the unit at `left`. It is at visible `offset` once it is in.
    fn add_run(&mut self, left: Place, offset: usize, mut run: Run) -> Place {
        run.style = self.sequence.tree.run(left).style_after_unit(left.index).clone();
        run.style_after = run.style.clone();
        self.clock = self.clock.max(run.ids.last().counter);
        self.line_ends.note(run.ids.last(), &run.lanes);
        self.note_split(left.at(left.index + 1));
        if !run.lanes.raised().is_empty() {
            let tree = &self.sequence.tree;
            if tree.id(left).plus(1) != run.ids.first || tree.run(left).lanes != run.lanes {
                index_suggestions(&mut self.suggested, run.ids.first, &run.lanes);
            }
        }
        self.note(Effect::Added { left: self.sequence.tree.id(left), offset, run: run.clone() });
        self.sequence.tree.insert_after(left, run)
    }

    /// `line_ends` knows a run by its last id, so it must hear of the first part of one that is cut before `place`.
    #[inline]
    fn note_split(&mut self, place: Place) {
        let run = self.sequence.tree.run(place);
        if (1..run.ids.len).contains(&place.index) {
            self.line_ends.note(run.ids.first.plus(place.index - 1), &run.lanes);
        }
    }

    /// Joins `lanes` into those of `len` units in one run, the first of which is at `place` and `offset`.
    /// `text` must be given if the lanes need it and the run has none. `by` is who is doing this.
    fn raise(
        &mut self,
        (place, offset): (Place, usize),
        len: usize,
        mut lanes: Lanes,
        text: Option<&[u16]>,
        by: Author,
    ) {
        let before = self.sequence.tree.run(place).slice(place.index..place.index + len);
        if before.lanes.includes(&lanes) {
            return;
        }
        let mut joined = before.lanes.join(&lanes);
        // A line end that has become what it was made to look like needs no more overruling.
        if before.lanes.is_overruled() && joined.is_deleted() != before.lanes.is_deleted() {
            lanes = lanes.join(&before.lanes.switched(Lane::OVERRULE));
            joined = joined.join(&lanes);
        }
        if joined.should_wake() && (before.text.is_some() || text.is_some()) {
            lanes = lanes.join(&joined.all_on());
            joined = joined.join(&lanes);
            self.journal.is_amended = true;
        }
        self.note_split(place);
        self.line_ends.note(before.ids.last(), &joined);
        index_suggestions(&mut self.suggested, before.ids.first, &lanes);
        let text = before.text.or_else(|| Some(self.store_repair_data(before.ids, text?)));
        let is_hidden = joined.is_hidden();
        self.sequence.tree.update(place, len, |run| {
            if is_hidden && !run.lanes.is_hidden() {
                run.hidden_by = by;
            }
            (run.lanes, run.text) = (joined, text);
        });
        self.note(Effect::Raised { before, offset, lanes, text, is_hidden });
    }

    /// Adds an annotation, or raises the generation of a known one. `by` is who is doing this, unless the annotation
    /// names somebody, as one in a merge does. `paint` must follow.
    fn annotate(&mut self, annotation: &Annotation, by: Author) {
        let Annotation { id, generation, .. } = *annotation;
        let credited = |named: &Author| if named.is_named() { named } else { &by }.clone();
        let before = self.annotations.get(id).map(|known| known.generation);
        annotation.attribute().inspect(|value| self.annotations.repair(id, value));
        let switched_by = match before {
            Some(before) if before >= generation => return,
            Some(_) => self.annotations.switch(id, generation, credited(&annotation.switched_by)),
            None => {
                self.annotations
                    .add(Annotation { author: credited(&annotation.author), ..annotation.clone() });
                Author::default()
            }
        };
        if before.is_none_or(Generation::is_off) != generation.is_off() {
            self.unpainted.push(id);
        }
        self.clock = self.clock.max(id.counter);
        self.note(Effect::Annotated { id, before, after: generation, switched_by });
    }

    /// Raises a known annotation to this generation, as a change of this replica's. `paint` must follow.
    fn switch_annotation(&mut self, id: Id, generation: Generation) {
        if let Some(known) = self.annotations.get(id) {
            let switched = Annotation { generation, ..Annotation::new(id, known.body.clone()) };
            self.annotate(&switched, self.author.clone());
        }
    }

    /// Puts the marks and fields that were added or switched on the runs.
    pub fn paint(&mut self, limit: KeyLimit) -> Result<()> {
        let unpainted = std::mem::take(&mut self.unpainted);
        let (sequence, annotations, effects) =
            (&mut self.sequence, &self.annotations, &mut self.journal.effects);
        let changed = || unpainted.iter().filter_map(|&id| annotations.get(id));
        let marks: Vec<_> = changed().filter(|annotation| annotation.is_mark()).collect();
        if marks.len() > MOST_MARKS_PAINTED_SINGLY {
            effects.push(Effect::Restyled(repaint_all(sequence, annotations, limit)?));
        } else {
            for (mark, extent) in marks.into_iter().filter_map(|mark| Some((mark, mark.extent()?))) {
                effects.push(Effect::Restyled(match mark.claim() {
                    Some((_, claim)) => paint(sequence, extent, &claim, limit)?,
                    None => repaint(sequence, annotations, extent, limit)?,
                }));
            }
        }
        for character in characters_of(&mut changed()) {
            self.paint_fields_on(character, limit)?;
        }
        Ok(())
    }

    #[inline]
    fn note(&mut self, effect: Effect) {
        self.typed_last = None;
        self.journal.effects.push(effect);
    }
}

/// The characters that any of these annotations are fields on, each once.
fn characters_of(annotations: &mut dyn Iterator<Item = &Annotation>) -> Vec<Id> {
    distinct(&mut annotations.filter_map(Annotation::character))
}
