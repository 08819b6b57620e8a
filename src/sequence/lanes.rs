//! Whether a character shows: one lane for its insertion, one for each replica that deleted it, and one for each
//! suggestion that inserts or deletes it.

use std::rc::Rc;

use super::{Generation, Half, Stage};
use crate::error::{Result, verify};
use crate::id::{ReplicaId, SuggestionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lane {
    Insertion,
    Deletion(ReplicaId),
    /// Its generation is a [`Stage`]. The role is what hiding the character amounts to.
    Suggestion(SuggestionId, Half, Role),
}

/// What a deletion was. It is in the last bits of its lane's replica, so earlier releases see only a deletion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Text,
    /// A line's marker went with that line.
    Line,
    /// A line's marker went with the first line, above it.
    FirstLine,
    /// Text went, and what follows it is to stay joined to what precedes it. Earlier releases' deletions are such.
    Literal,
    /// Text went with its line.
    LineText,
}

impl Role {
    /// Saves know them by this order.
    pub const ALL: [Role; 5] = [Role::Text, Role::Line, Role::FirstLine, Role::Literal, Role::LineText];
}

impl Lane {
    /// While it is odd, a line end shows although deleted, or hides although not. Each replica works that out for
    /// itself, so this lane is in no change.
    pub const OVERRULE: Lane = Lane::Deletion(ReplicaId::SLOTS);

    pub fn of(deleter: ReplicaId, role: Role) -> Lane {
        Lane::Deletion(ReplicaId(deleter.0 + if deleter.is_current() { role as u64 } else { 0 }))
    }

    fn is(self, role: Role) -> bool {
        match self {
            Lane::Insertion => false,
            Lane::Deletion(replica) => ReplicaId(replica.0.wrapping_sub(role as u64)).is_current(),
            Lane::Suggestion(.., own) => own == role,
        }
    }

    pub fn suggestion(self) -> Option<(SuggestionId, Half)> {
        if let Lane::Suggestion(id, half, _) = self { Some((id, half)) } else { None }
    }

    /// Whether it hides its character at this generation.
    #[inline]
    fn hides(self, generation: Generation) -> bool {
        self.suggestion().map_or(generation.is_off(), |(_, half)| Stage::of(generation).hides(half))
    }

    pub fn is_of_marker(self) -> bool {
        self.is(Role::Line) || self.is(Role::FirstLine)
    }
}

/// The lanes whose generation is above 0, in order. Cheap to copy.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lanes {
    /// Whether any lane is off, unless that is overruled. Cached, since every scan of a leaf asks.
    hidden: bool,
    /// These two are cached as well, since every edit and every run of a load asks.
    bears_on_lines: bool,
    has_suggestions: bool,
    raised: Option<Rc<[(Lane, Generation)]>>,
}

impl Lanes {
    /// `raised` must be in order of lane, with no lane twice and no generation 0.
    pub fn new(raised: Vec<(Lane, Generation)>) -> Lanes {
        if raised.is_empty() { Lanes::default() } else { Lanes::of(raised.into()) }
    }

    fn of(raised: Rc<[(Lane, Generation)]>) -> Lanes {
        let counts = |lane: Lane| lane.is_of_marker() || lane.is(Role::LineText) || lane == Lane::OVERRULE;
        let bears_on_lines = raised.iter().filter_map(hiding).any(counts);
        let has_suggestions = raised.iter().any(|(lane, _)| lane.suggestion().is_some());
        let lanes = Lanes { hidden: false, bears_on_lines, has_suggestions, raised: Some(raised) };
        let hidden = lanes.off().next().is_some() != lanes.is_overruled();
        Lanes { hidden, ..lanes }
    }

    pub fn single(lane: Lane, generation: Generation) -> Lanes {
        Lanes::of(Rc::new([(lane, generation)]))
    }

    pub fn raised(&self) -> &[(Lane, Generation)] {
        self.raised.as_deref().unwrap_or_default()
    }

    pub fn generation(&self, lane: Lane) -> Generation {
        let found = self.raised().binary_search_by_key(&lane, |raised| raised.0);
        found.map_or(Generation(0), |index| self.raised()[index].1)
    }

    pub fn is_hidden(&self) -> bool {
        self.hidden
    }

    /// Whether the lanes that replicas share would hide it.
    pub fn is_deleted(&self) -> bool {
        self.hidden != self.is_overruled()
    }

    pub fn is_overruled(&self) -> bool {
        self.bears_on_lines && self.generation(Lane::OVERRULE).is_off()
    }

    pub fn has(&self, role: Role) -> bool {
        self.off().any(|lane| lane.is(role))
    }

    /// Whether it is the text or the marker of a line that was deleted whole.
    pub fn is_in_deleted_line(&self) -> bool {
        self.hidden && self.off().any(|lane| lane.is(Role::LineText) || lane.is(Role::Line))
    }

    /// Whether it is a line end that has gone with a line, or is overruled.
    pub fn is_of_line_end(&self) -> bool {
        self.bears_on_lines && (self.is_overruled() || self.off().any(Lane::is_of_marker))
    }

    /// Whether it is overruled, or has gone with a line, as its marker or its text.
    pub fn bears_on_lines(&self) -> bool {
        self.bears_on_lines
    }

    /// Whether it is a line end that has only ever gone with a whole line.
    pub fn is_deleted_marker(&self) -> bool {
        self.bears_on_lines && self.is_deleted() && self.off().all(Lane::is_of_marker)
    }

    /// Whether it is such a line end, and the first line has taken it along.
    pub fn is_borrowed(&self) -> bool {
        self.is_deleted_marker() && self.has(Role::FirstLine)
    }

    /// Whether somebody deleted it literally on purpose, or nobody who deleted it allowed for lines that return.
    /// An insertion that is undone counts as deleted by its `writer`.
    pub fn is_deleted_literally(&self, writer: ReplicaId) -> bool {
        let allows = |lane: Lane| match lane {
            Lane::Insertion => writer.is_current(),
            _ => lane.is(Role::Text) || lane.is(Role::LineText) || lane.is_of_marker(),
        };
        self.has(Role::Literal) || self.is_deleted() && !self.off().any(allows)
    }

    pub fn has_suggestions(&self) -> bool {
        self.has_suggestions
    }

    /// Each suggestion that has touched it, with what that does and how far it has got.
    pub fn suggestions(&self) -> impl Iterator<Item = (SuggestionId, Half, Stage)> {
        self.raised().iter().filter_map(|&(lane, generation)| {
            lane.suggestion().map(|(id, half)| (id, half, Stage::of(generation)))
        })
    }

    /// The suggestion that inserted it, if any did. There is never more than one.
    pub fn inserted_by(&self) -> Option<(SuggestionId, Stage)> {
        self.suggestions().find_map(|(id, half, stage)| (half == Half::Inserted).then_some((id, stage)))
    }

    pub fn check(&self) -> Result<()> {
        let insertions = self.suggestions().filter(|&(_, half, _)| half == Half::Inserted);
        verify(insertions.count() < 2, "two suggestions insert one character")
    }

    /// Just that suggestion's lane.
    pub fn of_suggested_insertion(&self) -> Lanes {
        self.changed(|lane, generation| {
            matches!(lane, Lane::Suggestion(_, Half::Inserted, _)).then_some(generation)
        })
    }

    /// The suggestion that inserts it, while that is undecided.
    pub fn pending_insertion(&self) -> Option<SuggestionId> {
        self.inserted_by().filter(|&(_, stage)| stage == Stage::Pending).map(|(id, _)| id)
    }

    pub fn is_rejected_insertion(&self) -> bool {
        self.inserted_by().is_some_and(|(_, stage)| stage == Stage::Rejected)
    }

    /// Whether a pending suggestion deletes it.
    pub fn is_struck(&self) -> bool {
        self.suggestions().any(|(_, half, stage)| (half, stage) == (Half::Deleted, Stage::Pending))
    }

    /// The next generation of a suggestion's lane that has this stage.
    pub fn at_stage(&self, lane: Lane, stage: Stage) -> Lanes {
        Lanes::single(lane, stage.after(self.generation(lane)))
    }

    /// The lanes that replicas share.
    #[inline]
    pub fn shared(&self) -> Lanes {
        let is_shared = self.raised().iter().all(|(lane, _)| *lane != Lane::OVERRULE);
        if is_shared { self.clone() } else { self.changed(|_, generation| Some(generation)) }
    }

    /// What pins a line end, so that it is never hidden as left behind: a deletion that is undone at once, in
    /// a lane that line ends have no other use for. No undo takes a pin back.
    pub fn pin(by: ReplicaId) -> Lanes {
        Lanes::single(Lane::of(by, Role::LineText), Generation(2))
    }

    pub fn is_pinned(&self) -> bool {
        self.raised().iter().any(|(lane, _)| lane.is(Role::LineText))
    }

    /// The next generation of one lane.
    pub fn switched(&self, lane: Lane) -> Lanes {
        Lanes::single(lane, self.generation(lane).next())
    }

    /// Whether a run with these lanes must have its text: it shows, or a lane has been switched back on.
    /// In the second case another replica may clear the remaining lanes without holding the text itself.
    #[inline]
    pub fn needs_text(&self) -> bool {
        !self.hidden || self.may_show_in_merge()
    }

    fn may_show_in_merge(&self) -> bool {
        let is_back_on = |&(lane, generation): &(Lane, Generation)| {
            lane.suggestion().is_none() && (!generation.is_off() || lane == Lane::OVERRULE)
        };
        self.raised().iter().any(is_back_on) || self.is_held_by_suggestion()
    }

    /// The same for a rejected deletion, where only other suggestions hide the run. If somebody has deleted it
    /// directly, whoever undoes that has the text.
    fn is_held_by_suggestion(&self) -> bool {
        let has_beaten_acceptance = |&(lane, generation): &(Lane, Generation)| {
            matches!(lane, Lane::Suggestion(_, Half::Deleted, _))
                && !lane.hides(generation)
                && generation > Stage::Accepted.after(Generation(0))
        };
        self.has_suggestions
            && self.raised().iter().any(has_beaten_acceptance)
            && self.off().all(|lane| lane.suggestion().is_some())
    }

    /// The next generation that shows it, of each shared lane that hides it. That overturns a verdict.
    pub fn all_on(&self) -> Lanes {
        self.changed(|lane, generation| {
            let stage = match (lane.suggestion(), Stage::of(generation)) {
                _ if !lane.hides(generation) => return None,
                (None, _) => return Some(generation.next()),
                (_, Stage::Accepted) => Stage::Rejected,
                (_, Stage::Rejected) => Stage::Accepted,
                _ => Stage::Pending,
            };
            Some(stage.after(generation))
        })
    }

    /// What lets go of a hidden run's text: each lane that is on, forgotten. Those that are off go along, so that
    /// no replica has the run hidden by dormant lanes alone. A suggestion's lane keeps its stage, and one of `by`
    /// is forgotten in its place.
    pub fn forgotten(&self, by: ReplicaId) -> Lanes {
        let lanes = self.changed(|lane, generation| match lane.hides(generation) {
            true => Some(generation),
            false => lane.suggestion().is_none().then(|| generation.forgotten()),
        });
        let stand_in = Lane::of(by, Role::Text);
        match self.is_held_by_suggestion() {
            true => lanes.join(&Lanes::single(stand_in, self.generation(stand_in).forgotten())),
            false => lanes,
        }
    }

    pub fn without_forgetting(&self) -> Lanes {
        self.changed(|lane, generation| {
            (lane.suggestion().is_some() || !generation.is_of_forgetting()).then_some(generation)
        })
    }

    /// Whether a lane has come back on, and only dormant ones still hide the run.
    #[inline]
    pub fn should_wake(&self) -> bool {
        let is_dormant = |lane: Lane| lane.suggestion().is_none() && self.generation(lane).is_dormant();
        self.raised().iter().any(|&(_, generation)| generation.is_dormant())
            && self.raised().iter().any(|&(lane, generation)| !lane.hides(generation))
            && self.off().next().is_some()
            && self.off().all(is_dormant)
    }

    /// Whether joining `other` would change nothing.
    pub fn includes(&self, other: &Lanes) -> bool {
        other.raised().iter().all(|&(lane, generation)| self.generation(lane) >= generation)
    }

    /// The greater generation of each lane.
    pub fn join(&self, other: &Lanes) -> Lanes {
        if other.includes(self) {
            return other.clone();
        }
        let mut raised = self.raised().to_vec();
        for &(lane, generation) in other.raised() {
            match raised.binary_search_by_key(&lane, |raised| raised.0) {
                Ok(index) => raised[index].1 = raised[index].1.max(generation),
                Err(index) => raised.insert(index, (lane, generation)),
            }
        }
        Lanes::new(raised)
    }

    fn changed(&self, change: fn(Lane, Generation) -> Option<Generation>) -> Lanes {
        let shared = self.raised().iter().filter(|(lane, _)| *lane != Lane::OVERRULE);
        Lanes::new(shared.filter_map(|&(lane, generation)| Some((lane, change(lane, generation)?))).collect())
    }

    fn off(&self) -> impl Iterator<Item = Lane> {
        self.raised().iter().filter_map(hiding).filter(|&lane| lane != Lane::OVERRULE)
    }
}

/// The lane, if it hides its character. A suggester who takes back a line end of their own joins the two lines.
#[inline]
fn hiding(&(lane, generation): &(Lane, Generation)) -> Option<Lane> {
    lane.hides(generation).then(|| match lane {
        Lane::Suggestion(id, half, _) if Stage::of(generation) == Stage::Withdrawn => {
            Lane::Suggestion(id, half, Role::Text)
        }
        _ => lane,
    })
}
