//! Every character ever inserted, in order, some of them hidden.
//!
//! The order is RGA's: an insertion names the unit on its left and skips what outranks it. The runs form
//! a piece table over one append-only store of text, so an edit touches one tree and moves no text.

mod generation;
mod lanes;
mod merge;
mod pieces;
mod records;
mod run;
mod slots;
mod stage;
mod tree;

use std::ops::Range;

use crate::content::Source;
use crate::error::{Result, verify};
use crate::id::{Author, Id, Ids, ReplicaId};
use crate::style::Styles;
use crate::text::{Text, Units, has_surrogate, is_high, is_low, is_well_formed};

pub use generation::Generation;
pub use lanes::{Lane, Lanes, Role};
pub use pieces::Pieces;
pub use records::Records;
pub use run::Run;
pub use slots::Slot;
pub use stage::{Half, Stage};
pub use tree::{Place, Tree, TreeBuilder};

/// How many units may be stored beyond twice what the last sweep kept, before the next one.
const SWEEP_SLACK: usize = if cfg!(debug_assertions) { 16 } else { 1 << 16 };

#[derive(Clone, Debug)]
pub struct Sequence {
    /// Starts with [`Id::START`] and ends with [`Id::END`], both hidden, so every gap has two neighbours.
    pub tree: Tree,
    store: Vec<u16>,
    /// The store's length after the last sweep.
    swept_len: usize,
    /// Whether the store has ever held a surrogate pair. If not, no offset needs checking for one.
    may_hold_pairs: bool,
}

impl Sequence {
    /// What `new` takes, once the runs have been pushed.
    pub fn start() -> TreeBuilder {
        TreeBuilder::new(boundary(Id::START))
    }

    /// The runs must have distinct ids, and their text in `store`.
    pub fn new(runs: TreeBuilder, store: Vec<u16>) -> Sequence {
        Sequence {
            tree: runs.finish(boundary(Id::END)),
            swept_len: store.len(),
            may_hold_pairs: has_surrogate(&store),
            store,
        }
    }

    /// Text that belongs to no one. Its ids come from the text alone, so two copies merge to one.
    pub fn initial(text: Text) -> Sequence {
        let ids = Ids { first: Id { replica: ReplicaId::of_text(&text), counter: 1 }, len: text.len() };
        let mut runs = Sequence::start();
        if ids.len > 0 {
            runs.push(Run::plain(ids, Lanes::default(), Author::default(), Some(0)));
        }
        Sequence::new(runs, text.into_vec())
    }

    pub fn visible_len(&self) -> usize {
        self.tree.visible_len()
    }

    /// Every run, hidden or not, without the two boundaries.
    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.tree.leaves().flatten().filter(|run| !run.ids.first.is_boundary())
    }

    /// The visible unit just before `offset`, or the start boundary.
    #[inline]
    pub fn unit_before(&self, offset: usize) -> Place {
        if offset == 0 { self.tree.first() } else { self.tree.locate(offset - 1) }
    }

    /// The visible unit just after `offset`, or the end boundary.
    #[inline]
    pub fn unit_after(&self, offset: usize) -> Place {
        if offset == self.visible_len() { self.tree.last() } else { self.tree.locate(offset) }
    }

    /// Those of the ids that are characters here, run by run, each stretch with where it starts.
    pub fn find_all(&self, mut ids: Ids) -> impl Iterator<Item = (Place, Ids)> {
        std::iter::from_fn(move || {
            let first = (ids.len > 0).then(|| {
                self.tree.find(ids.first).map(|_| ids.first).or_else(|| self.tree.run_starting_in(ids))
            })??;
            let (place, skipped) = (self.tree.find(first)?, ids.index_of(first)?);
            let end = ids.len.min(skipped.saturating_add(self.tree.run(place).ids.len - place.index));
            let found = ids.slice(skipped..end);
            ids = ids.slice(end..ids.len);
            Some((place, found))
        })
    }

    /// For a character that is known to be here, as those that annotations name are.
    pub fn place_of(&self, id: Id) -> Place {
        self.tree.find(id).expect("only a character that has arrived is named")
    }

    pub fn run_of(&self, id: Id) -> &Run {
        self.tree.run(self.place_of(id))
    }

    /// False for a character that is hidden, or is not here.
    pub fn shows(&self, id: Id) -> bool {
        self.tree.find(id).is_some_and(|place| !self.tree.run(place).lanes.is_hidden())
    }

    /// The unit after which a new `id` belongs, if its maker put it just after `left`.
    pub fn integrate(&self, left: Place, id: Id) -> Place {
        self.tree.previous_unit(self.tree.first_below(self.tree.next_unit(left), id.rank()))
    }

    /// The visible runs that overlap `range`, each with the indexes of its units that do. O(log runs + result).
    pub fn visible_pieces(&self, range: Range<usize>) -> impl Iterator<Item = (&Run, Range<usize>)> {
        let mut offset = range.start;
        let mut previous: Option<Place> = None;
        std::iter::from_fn(move || {
            if offset >= range.end {
                return None;
            }
            // Step over a few hidden runs, but search rather than walk a long stretch of them.
            let following = std::iter::successors(previous, |&place| self.tree.next_run(place)).skip(1);
            let nearby = following.take(8).find(|&place| !self.tree.run(place).lanes.is_hidden());
            let place = nearby.unwrap_or_else(|| self.tree.locate(offset));
            let run = self.tree.run(place);
            let indexes = place.index..run.ids.len.min(place.index + range.end - offset);
            (offset, previous) = (offset + indexes.len(), Some(place));
            Some((run, indexes))
        })
    }

    /// A run's text, unless it has been freed. The run may be a copy from since the last sweep.
    pub fn text_of(&self, run: &Run) -> Option<&[u16]> {
        run.text.map(|start| &self.store[start..start + run.ids.len])
    }

    /// Whether the unit at `place` is known to be the first half of a surrogate pair.
    pub fn is_high_at(&self, place: Place) -> bool {
        self.unit_at(place).is_some_and(is_high)
    }

    /// Whether the unit at `place` is known to be the second half of a surrogate pair.
    pub fn is_low_at(&self, place: Place) -> bool {
        self.unit_at(place).is_some_and(is_low)
    }

    /// Adds text to the store, and returns what [`Run::text`] should hold.
    pub fn store_text(&mut self, text: &[u16]) -> usize {
        self.may_hold_pairs |= has_surrogate(text);
        self.store.extend_from_slice(text);
        self.store.len() - text.len()
    }

    /// Adds a unit that is no surrogate to the run at `place`, unless other text has been stored since the run's.
    #[inline(always)]
    pub fn try_lengthen(&mut self, place: Place, unit: u16) -> bool {
        let run = self.tree.run(place);
        let is_last_stored = run.text.map(|start| start + run.ids.len) == Some(self.store.len());
        if is_last_stored {
            self.store.push(unit);
            self.tree.lengthen(place);
        }
        is_last_stored
    }

    /// The units in the store, including hidden text.
    pub fn stored_len(&self) -> usize {
        self.store.len()
    }

    /// Takes back text that no run refers to any more.
    pub fn truncate_store(&mut self, len: usize) {
        self.store.truncate(len);
    }

    /// Whether enough has been stored since the last sweep to pay for another.
    pub fn is_sweep_due(&self) -> bool {
        self.store.len() > 2 * self.swept_len + 2 * self.tree.run_count() + SWEEP_SLACK
    }

    /// Frees the text of hidden runs, but for those whose lanes need it or that `is_revivable`. O(runs + text).
    pub fn sweep(&mut self, is_revivable: impl Fn(Ids) -> bool) {
        let is_kept = |run: &Run| run.text.is_some() && (run.lanes.needs_text() || is_revivable(run.ids));
        let mut kept = Vec::with_capacity(self.swept_len.max(self.visible_len()));
        let mut next = Some(self.tree.first());
        while let Some(place) = next {
            let run = self.tree.run_mut(place);
            run.text = run.text.filter(|_| is_kept(run)).map(|start| {
                kept.extend_from_slice(&self.store[start..start + run.ids.len]);
                kept.len() - run.ids.len
            });
            next = self.tree.next_run(place);
        }
        // The store stays where it is. Growing a new one after each sweep would leave holes all over the heap.
        self.store.clear();
        self.store.shrink_to(8 * kept.len() + 2 * SWEEP_SLACK);
        self.store.extend_from_slice(&kept);
        self.swept_len = kept.len();
    }

    /// The invariants, for tests and fuzzers.
    pub fn check(&self) -> Result<()> {
        self.tree.check()?;
        let ids: Vec<_> = self.tree.runs_from(self.tree.first()).map(|run| run.ids.first).collect();
        verify(matches!(ids[..], [Id::START, .., Id::END]), "a boundary is out of place")?;
        self.runs().try_for_each(|run| match self.text_of(run) {
            Some(text) => verify(is_well_formed(text), "a run holds half a character"),
            None => verify(!run.lanes.needs_text(), "a run has lost text that it needs"),
        })
    }

    /// None if the text has been freed.
    #[inline]
    pub fn unit_at(&self, place: Place) -> Option<u16> {
        self.tree.run(place).text.map(|start| self.store[start + place.index])
    }

    pub fn visible_text(&self, run: &Run) -> &[u16] {
        self.text_of(run).expect("a visible run has its text")
    }
}

fn boundary(first: Id) -> Run {
    Run::plain(Ids { first, len: 1 }, Lanes::single(Lane::Insertion, Generation(1)), Author::default(), None)
}

impl Source<Text> for Sequence {
    fn length(&self) -> usize {
        self.visible_len()
    }

    fn read(&self, range: Range<usize>, into: &mut Text) {
        self.visible_pieces(range).for_each(|(run, indexes)| into.push(&self.visible_text(run)[indexes]));
    }

    fn all(&self) -> Text {
        let mut text = Text::with_capacity(self.visible_len());
        // After a load or a sweep, most runs follow one another in the store, and are copied as one.
        let mut uncopied = 0..0;
        for run in self.tree.leaves().flatten().filter(|run| !run.lanes.is_hidden()) {
            let start = run.text.expect("a visible run has its text");
            if start != uncopied.end {
                text.push(&self.store[std::mem::replace(&mut uncopied, start..start)]);
            }
            uncopied.end += run.ids.len;
        }
        text.push(&self.store[uncopied]);
        text
    }
}

impl Source<Styles> for Sequence {
    fn length(&self) -> usize {
        self.visible_len()
    }

    fn read(&self, range: Range<usize>, into: &mut Styles) {
        self.visible_pieces(range).for_each(|(run, indexes)| into.push(indexes.len(), &run.style));
    }
}

impl Units for Sequence {
    fn splits_pair(&self, offset: usize) -> bool {
        self.may_hold_pairs && offset < self.visible_len() && is_low(self.unit(offset))
    }

    fn unit(&self, offset: usize) -> u16 {
        let place = self.tree.locate(offset);
        self.visible_text(self.tree.run(place))[place.index]
    }
}
