//! The record of the change in progress, and taking it back.

use super::{MOST_MARKS_PAINTED_SINGLY, State};
use crate::format::{Anchor, Annotation, Body, KeyLimit, paint_record, repaint, repaint_all};
use crate::id::{Author, Id};
use crate::patch::Patch;
use crate::sequence::{Generation, Lanes, Pieces, Run};
use crate::style::{Style, Styles};

/// Emptied at each commit but not freed, so that a keystroke allocates nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Journal {
    pub effects: Vec<Effect>,
    /// How many of the effects have been followed by `settle`.
    pub settled: usize,
    /// The lines that this change has made, by marker. Their blocks are copies, and no change of any.
    new_lines: Vec<NewLine>,
    /// The markers of those made since the last `settle`, which writes the blocks that the edit itself has not.
    pub unwritten: Vec<Id>,
    /// Whether this replica has added something of its own to a change from elsewhere.
    pub is_amended: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct NewLine {
    pub marker: Id,
    pub origin: LineOrigin,
    pub is_written: bool,
}

/// How a line came to be on its marker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineOrigin {
    Added,
    /// It is the second half of a line.
    Split,
    /// It was added above the line that starts here, and takes after that one.
    Above(Anchor),
}

impl Journal {
    pub fn unsettled(&self) -> &[Effect] {
        &self.effects[self.settled..]
    }

    pub fn is_unwritten(&self, marker: Id) -> bool {
        self.new_line(marker).is_some_and(|new| !new.is_written)
    }

    pub fn new_line(&self, marker: Id) -> Option<NewLine> {
        self.search(marker).ok().map(|index| self.new_lines[index])
    }

    pub fn note_line(&mut self, line: NewLine) {
        match self.search(line.marker) {
            Ok(index) => self.new_lines[index] = line,
            Err(index) => self.new_lines.insert(index, line),
        }
    }

    fn search(&self, marker: Id) -> Result<usize, usize> {
        self.new_lines.binary_search_by_key(&marker, |line| line.marker)
    }
}

/// More room than this was needed by one large change, and is given back.
const KEPT_CAPACITY: usize = 256;

/// An `offset` is where the run was among the visible units at that moment.
#[derive(Clone, Debug)]
pub(super) enum Effect {
    Added {
        left: Id,
        offset: usize,
        run: Run,
    },
    /// `lanes` were joined into those of `before`, whose text was then at `text`.
    Raised {
        before: Run,
        offset: usize,
        lanes: Lanes,
        text: Option<usize>,
        is_hidden: bool,
    },
    /// `before` is None if the annotation is new. `switched_by` is who had switched it until then.
    Annotated {
        id: Id,
        before: Option<Generation>,
        after: Generation,
        switched_by: Author,
    },
    /// Marks were painted. The patch leads back to the styles before.
    Restyled(Patch<Styles>),
    /// A block or an embed was painted.
    RecordSet {
        character: Id,
        before: Style,
        /// Where it was among the records, if it showed and has come to look different.
        index: Option<usize>,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Savepoint {
    effects: usize,
    stored_len: usize,
    /// That of the text.
    pub length: usize,
}

impl State {
    pub fn has_uncommitted(&self) -> bool {
        !self.journal.effects.is_empty()
    }

    pub fn has_changed_since(&self, savepoint: Savepoint) -> bool {
        self.journal.effects.len() > savepoint.effects
    }

    pub(super) fn effects_since(&self, savepoint: Savepoint) -> &[Effect] {
        &self.journal.effects[savepoint.effects..]
    }

    pub fn is_amended(&self) -> bool {
        self.journal.is_amended
    }

    pub fn savepoint(&self) -> Savepoint {
        Savepoint {
            effects: self.journal.effects.len(),
            stored_len: self.sequence.stored_len(),
            length: self.sequence.visible_len(),
        }
    }

    /// Undoes everything since `savepoint`, leaving no trace that a peer or a save could see.
    pub fn roll_back(&mut self, savepoint: Savepoint) {
        let effects = self.journal.effects.split_off(savepoint.effects);
        let is_mark = |id| self.annotations.get(id).is_some_and(Annotation::is_mark);
        let marks = effects
            .iter()
            .filter(|effect| matches!(effect, Effect::Annotated { id, .. } if is_mark(*id)))
            .count();
        for effect in effects.into_iter().rev() {
            match effect {
                Effect::Added { run, .. } => {
                    let mut pieces = Pieces::of(run.ids);
                    while let Some((place, piece)) = pieces.next(&self.sequence) {
                        self.sequence.tree.remove(place, piece.len());
                    }
                }
                Effect::Raised { before, .. } => {
                    let mut pieces = Pieces::of(before.ids);
                    while let Some((place, piece)) = pieces.next(&self.sequence) {
                        let Run { lanes, text, hidden_by, .. } = before.slice(piece.clone());
                        let put_back =
                            |run: &mut Run| (run.lanes, run.text, run.hidden_by) = (lanes, text, hidden_by);
                        self.sequence.tree.update(place, piece.len(), put_back);
                    }
                }
                Effect::Annotated { id, before, switched_by, .. } => {
                    let body = self.annotations.get(id).map(|annotation| annotation.body.clone());
                    match before {
                        Some(generation) => drop(self.annotations.switch(id, generation, switched_by)),
                        None => self.annotations.remove(id),
                    }
                    // Now, while the characters that it is anchored to are still here.
                    if let Some(Body::Mark { extent, .. }) =
                        body.filter(|_| marks <= MOST_MARKS_PAINTED_SINGLY)
                    {
                        let _ = repaint(&mut self.sequence, &self.annotations, extent, KeyLimit::Waived);
                    }
                }
                Effect::RecordSet { character, before, .. } => {
                    let place = self.sequence.place_of(character);
                    paint_record(&mut self.sequence, place, before);
                }
                Effect::Restyled(_) => {}
            }
        }
        self.sequence.truncate_store(savepoint.stored_len);
        self.unpainted.clear();
        self.typed_last = None;
        if marks > MOST_MARKS_PAINTED_SINGLY {
            let _ = repaint_all(&mut self.sequence, &self.annotations, KeyLimit::Waived);
        }
        self.journal.settled = self.journal.settled.min(savepoint.effects);
        self.journal.unwritten.clear();
        self.journal.is_amended &= savepoint.effects > 0;
        self.line_ends.reset_cache();
        let tree = &self.sequence.tree;
        self.journal.new_lines.retain(|new| {
            let has_lost_anchor =
                matches!(new.origin, LineOrigin::Above(below) if tree.find(below.id()).is_none());
            savepoint.effects > 0 && new.is_written && !has_lost_anchor
        });
    }

    #[inline]
    pub fn clear_journal(&mut self) {
        self.journal.effects.clear();
        self.journal.effects.shrink_to(KEPT_CAPACITY);
        (self.journal.settled, self.journal.is_amended) = (0, false);
        self.journal.new_lines.clear();
        self.journal.new_lines.shrink_to(KEPT_CAPACITY);
        if self.line_ends.may_overrule() {
            self.line_ends.tidy(&self.sequence);
        }
    }
}
