//! One replica of a document, with its history and its undo stacks.
//!
//! Every change, whatever its cause, takes one road. It is made on the [`State`], which journals what
//! it does. If it fails, the journal rolls it back. Otherwise `commit` turns the journal into an entry in
//! the log, an undo step, an event and a change for peers. A keystroke that carries on the last one extends
//! that one's run, entry and step in place.

mod blocks;
mod branch_steps;
mod commit;
mod editing;
mod formatting;
mod outbox;
mod properties;
mod replication;
mod restoring;
mod saving;
mod state;
mod suggestions;
mod transaction;
mod undoing;
mod versions;

use std::cell::Cell;
use std::ops::Range;

use crate::change::Waiting;
use crate::content::Source;
use crate::error::Result;
use crate::format::{Anchor, Annotations, Cursor};
use crate::history::{LandmarkRules, Period, Timeline};
use crate::id::{Author, Id, ReplicaId};
use crate::limits::{MAX_LENGTH, check_length};
use crate::moment::Serial;
use crate::patch::Side;
use crate::sequence::Sequence;
use crate::text::{Text, Units, check_bounds};
use crate::undo::UndoStacks;

pub use blocks::Lines;
pub use editing::RichEdit;
pub use formatting::Format;
pub use outbox::{Cause, Event, Outbox, PostedChange};
pub use replication::{Delivery, Earliness};
pub use restoring::{Restorable, Restoring};
pub use saving::SaveOptions;
pub use state::{Access, Suggesting};
use state::{Savepoint, State};
pub use suggestions::Suggestion;

#[derive(Clone, Debug)]
pub struct Options {
    pub author: Author,
    /// Without one, a loaded document keeps its own and a new one takes the default.
    pub period: Option<Period>,
    /// How many recent changes can be reverted, read and rebased over.
    pub window: usize,
    pub undo_depth: usize,
    /// Edits this far apart in time, or further, are separate undo steps.
    pub undo_group_ms: u64,
    pub max_length: usize,
    pub landmarks: LandmarkRules,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            author: Author::default(),
            period: None,
            window: 1000,
            undo_depth: 200,
            undo_group_ms: 500,
            max_length: MAX_LENGTH,
            landmarks: LandmarkRules::default(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Document {
    state: State,
    timeline: Timeline,
    undo: UndoStacks,
    waiting: Waiting,
    /// Where each open transaction began, outermost first.
    transactions: Vec<Savepoint>,
    /// Which of those is the draft of a suggestion.
    draft: Option<usize>,
    /// Whether the change in progress is a restore or a merge, so that the version before it is a landmark.
    keeps_version: bool,
    max_length: usize,
    /// The oldest character as last worked out, for cursors at the ends.
    sample_id: Cell<Option<Id>>,
    pub outbox: Outbox,
}

impl Document {
    /// `replica` must be one that no other copy of the document has had.
    pub fn new(initial: Text, replica: ReplicaId, options: &Options) -> Result<Document> {
        check_length(initial.len(), options.max_length)?;
        let state =
            State::new(Sequence::initial(initial), Annotations::default(), replica, options.author.clone());
        Ok(Document::from_parts(
            state,
            Timeline::new(options.period.unwrap_or(Period::DEFAULT), options.window, options.landmarks),
            options,
        ))
    }

    fn from_parts(state: State, timeline: Timeline, options: &Options) -> Document {
        Document {
            state,
            timeline,
            undo: UndoStacks::new(options.undo_depth, options.undo_group_ms),
            waiting: Waiting::default(),
            transactions: Vec::new(),
            draft: None,
            keeps_version: false,
            max_length: options.max_length,
            sample_id: Cell::new(None),
            outbox: Outbox::default(),
        }
    }

    pub fn length(&self) -> usize {
        self.state.sequence.visible_len()
    }

    /// The latest committed serial.
    pub fn serial(&self) -> Serial {
        self.timeline.serial()
    }

    pub fn author(&self) -> &Author {
        &self.state.author
    }

    pub fn set_author(&mut self, author: Author) {
        self.state.author = author;
    }

    pub fn max_length(&self) -> usize {
        self.max_length
    }

    pub fn set_max_length(&mut self, max_length: usize) {
        self.max_length = max_length.min(MAX_LENGTH);
    }

    pub fn text(&self) -> Text {
        self.state.sequence.all()
    }

    /// O(log runs + result).
    pub fn slice(&self, range: Range<usize>) -> Result<Text> {
        self.state.sequence.check_range(&range)?;
        Ok(self.state.sequence.slice(range))
    }

    /// Who wrote each stretch of the text. O(runs).
    pub fn blame(&self) -> Vec<(Range<usize>, &Author)> {
        let mut stretches: Vec<(Range<usize>, &Author)> = Vec::new();
        let mut offset = 0;
        for (run, indexes) in self.state.sequence.visible_pieces(0..self.length()) {
            let end = offset + indexes.len();
            match stretches.last_mut() {
                Some((range, author)) if **author == run.author => range.end = end,
                _ => stretches.push((offset..end, &run.author)),
            }
            offset = end;
        }
        stretches
    }

    /// An offset inside a surrogate pair snaps to the pair's start. O(log runs).
    pub fn cursor(&self, offset: usize, side: Side) -> Result<Cursor> {
        let sequence = &self.state.sequence;
        check_bounds(&(offset..offset), self.length())?;
        let anchor = Anchor::at(sequence, offset - usize::from(sequence.splits_pair(offset)), side);
        Ok(self.cursor_on(anchor))
    }

    pub fn cursor_on(&self, anchor: Anchor) -> Cursor {
        Cursor { anchor, sample_id: if anchor.id().is_boundary() { self.sample_id() } else { None } }
    }

    /// A cursor's offset, and whether its character is hidden. O(log runs).
    pub fn resolve(&self, cursor: Cursor) -> Result<(usize, bool)> {
        cursor.resolve(&self.state.sequence)
    }

    /// The replicated characters, for tests and tools.
    pub fn sequence(&self) -> &Sequence {
        &self.state.sequence
    }

    /// The replicated marks, spans and fields, for tests and tools.
    pub fn annotations(&self) -> &Annotations {
        &self.state.annotations
    }

    /// The invariants, for tests and fuzzers. `docs/architecture.md` lists them.
    pub fn check(&self) -> Result<()> {
        self.state.check()?;
        self.timeline.check(self.state.rewind().text.new_len())
    }

    /// The character that the most replicas are likely to have.
    fn sample_id(&self) -> Option<Id> {
        let sequence = &self.state.sequence;
        let known = self.sample_id.get().filter(|&id| sequence.tree.find(id).is_some());
        self.sample_id
            .set(known.or_else(|| sequence.runs().map(|run| run.ids.first).min_by_key(|id| id.rank())));
        self.sample_id.get()
    }
}
