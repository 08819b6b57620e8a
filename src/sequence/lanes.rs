//! Whether a character shows: one lane for its insertion, and one for each replica that deleted it.

use std::rc::Rc;

use super::Generation;
use crate::id::ReplicaId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lane {
    Insertion,
    Deletion(ReplicaId),
}

/// What a deletion was. It is in the last bits of its lane's replica, so earlier releases see only a deletion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

impl Lane {
    /// While it is odd, a line end shows although deleted, or hides although not. Each replica works that out for
    /// itself, so this lane is in no change.
    pub const OVERRULE: Lane = Lane::Deletion(ReplicaId::SLOTS);

    pub fn of(deleter: ReplicaId, role: Role) -> Lane {
        Lane::Deletion(ReplicaId(deleter.0 + if deleter.is_current() { role as u64 } else { 0 }))
    }

    fn is(self, role: Role) -> bool {
        matches!(self, Lane::Deletion(replica) if ReplicaId(replica.0.wrapping_sub(role as u64)).is_current())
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
    /// Cached too, since every edit and every run of a load asks.
    bears_on_lines: bool,
    raised: Option<Rc<[(Lane, Generation)]>>,
}

impl Lanes {
    /// `raised` must be in order of lane, with no lane twice and no generation 0.
    pub fn new(raised: Vec<(Lane, Generation)>) -> Lanes {
        if raised.is_empty() { Lanes::default() } else { Lanes::of(raised.into()) }
    }

    fn of(raised: Rc<[(Lane, Generation)]>) -> Lanes {
        let counts = |lane: Lane| lane.is_of_marker() || lane.is(Role::LineText) || lane == Lane::OVERRULE;
        let bears_on_lines = raised.iter().any(|&(lane, generation)| generation.is_off() && counts(lane));
        let lanes = Lanes { hidden: false, bears_on_lines, raised: Some(raised) };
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

    /// The lanes that replicas share.
    pub fn shared(&self) -> Lanes {
        let shared = || self.raised().iter().filter(|(lane, _)| *lane != Lane::OVERRULE);
        if shared().count() == self.raised().len() {
            self.clone()
        } else {
            Lanes::new(shared().copied().collect())
        }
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
    pub fn needs_text(&self) -> bool {
        !self.hidden
            || self.raised().iter().any(|&(lane, generation)| !generation.is_off() || lane == Lane::OVERRULE)
    }

    /// The next generation of each shared lane that is off.
    pub fn all_on(&self) -> Lanes {
        self.changed(|generation| generation.is_off().then(|| generation.next()))
    }

    /// What lets go of a hidden run's text: each lane that is on, forgotten. Those that are off go along, so that
    /// no replica has the run hidden by dormant lanes alone.
    pub fn forgotten(&self) -> Lanes {
        self.changed(|generation| Some(if generation.is_off() { generation } else { generation.forgotten() }))
    }

    pub fn without_forgetting(&self) -> Lanes {
        self.changed(|generation| (!generation.is_of_forgetting()).then_some(generation))
    }

    /// Whether a lane has come back on, and only dormant ones still hide the run.
    #[inline]
    pub fn should_wake(&self) -> bool {
        let generations = || self.raised().iter().map(|(_, generation)| generation);
        generations().any(|generation| generation.is_dormant())
            && generations().any(|generation| !generation.is_off())
            && self.off().all(|lane| self.generation(lane).is_dormant())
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

    fn changed(&self, change: fn(Generation) -> Option<Generation>) -> Lanes {
        let shared = self.raised().iter().filter(|(lane, _)| *lane != Lane::OVERRULE);
        Lanes::new(shared.filter_map(|&(lane, generation)| Some((lane, change(generation)?))).collect())
    }

    fn off(&self) -> impl Iterator<Item = Lane> {
        let off = self.raised().iter().filter(|(_, generation)| generation.is_off());
        off.map(|&(lane, _)| lane).filter(|&lane| lane != Lane::OVERRULE)
    }
}
