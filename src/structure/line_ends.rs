//! Which line ends show, when whole lines were deleted while others edited them.
//!
//! A line is deleted with its marker. If a peer has typed in it meanwhile, that text would join the line above,
//! which nobody touched. So the marker shows after all, for as long as its line has text.
//!
//! The first line has no line end before it, and is deleted with the next line's marker instead. That marker is only
//! borrowed. If something is left of the first line it shows again, and if the next line has gone too, the marker
//! after that is hidden in its place. So if one person deletes the line a of "a¶b¶c" and another the line b,
//! "c" is left.
//!
//! A line that is inserted above another with its line end last, as "x¶" is, takes that one's marker and leaves it a new
//! one. A peer who deletes the lower line knows nothing of the new marker, so that is hidden with the line's text.
//!
//! A line end that shows or hides against its lanes in these ways is *overruled*. A *literal* deletion, such as any by
//! an earlier release, is never overruled.

use std::cell::Cell;

use crate::format::line_around;
use crate::id::{Id, distinct};
use crate::sequence::{Lanes, Place, Role, Run, Sequence, Slot};
use crate::text::{LINE_FEED, is_line_end};

/// The few line ends that need a second look. Each list may also hold ids that no longer belong in it.
#[derive(Clone, Debug, Default)]
pub struct LineEnds {
    /// Whether any line was ever deleted as a whole. Until then there is nothing to work out.
    pub has_deleted_lines: bool,
    /// The markers that a first line took along.
    borrowed: Vec<Id>,
    /// Those of them that may return, since their own line has not been deleted. They are few.
    on_loan: Vec<Id>,
    /// The line ends that show or hide against their lanes.
    overruled: Vec<Id>,
    /// If this is false, so is `is_top_literal`, which then need not search.
    may_be_literal: Cell<bool>,
}

impl LineEnds {
    /// To be told of every run's lanes, and its last id.
    #[inline]
    pub fn note(&mut self, id: Id, lanes: &Lanes) {
        if lanes.bears_on_lines() {
            self.note_deleted_line(id, lanes);
        }
    }

    fn note_deleted_line(&mut self, id: Id, lanes: &Lanes) {
        self.has_deleted_lines = true;
        if lanes.has(Role::FirstLine) {
            self.borrowed.extend((self.borrowed.last() != Some(&id)).then_some(id));
            self.on_loan.extend((!lanes.has(Role::Line)).then_some(id));
            self.may_be_literal.set(true);
        }
        if lanes.is_overruled() {
            self.overruled.push(id);
        }
    }

    pub fn overruled(&self, sequence: &Sequence) -> Vec<Id> {
        let is_still = |id: &Id| {
            sequence.tree.find(*id).is_some_and(|place| sequence.tree.run(place).lanes.is_overruled())
        };
        distinct(&mut self.overruled.iter().copied().filter(is_still))
    }

    #[inline]
    pub fn may_overrule(&self) -> bool {
        !self.overruled.is_empty() || self.may_be_literal.get()
    }

    pub fn tidy(&mut self, sequence: &Sequence) {
        self.overruled = self.overruled(sequence);
        let on_loan = distinct(&mut self.on_loan(sequence).map(|place| sequence.tree.id(place)));
        self.on_loan = on_loan;
        while self.borrowed.pop_if(|id| find_borrowed(sequence, *id).is_none()).is_some() {}
    }

    /// The borrowed markers that no ordinary deletion has hidden as well.
    pub fn borrowed(&self, sequence: &Sequence) -> impl Iterator<Item = Place> {
        self.borrowed.iter().rev().filter_map(|&id| find_borrowed(sequence, id))
    }

    fn on_loan(&self, sequence: &Sequence) -> impl Iterator<Item = Place> {
        let borrowed = self.on_loan.iter().filter_map(|&id| find_borrowed(sequence, id));
        borrowed.filter(|&place| !sequence.tree.run(place).lanes.has(Role::Line))
    }

    /// The hidden marker of the line that has become the first, if one has.
    pub fn first_marker(&self, sequence: &Sequence) -> Option<Place> {
        let tree = (!self.borrowed.is_empty() || !self.overruled.is_empty()).then_some(&sequence.tree)?;
        let before = |&place: &Place| (place != tree.first()).then(|| tree.previous_unit(place.at(0)));
        let end = sequence.unit_after(line_around(sequence, 0).end);
        std::iter::successors(before(&end), before).find(|&place| {
            let lanes = &tree.run(place).lanes;
            lanes.is_hidden() && (lanes.is_borrowed() || lanes.is_overruled() && tree.offset_of(place) == 0)
        })
    }

    /// Whether an earlier release has typed at the very top, above a borrowed marker. It saw no line end there and
    /// meant to add to the first line, so the marker stays hidden.
    pub fn is_top_literal(&self, sequence: &Sequence) -> bool {
        let tree = &sequence.tree;
        let is_literal = self.may_be_literal.get() && {
            let first = self.first_undeleted(sequence);
            !tree.id(first).replica.is_current()
                && self.on_loan(sequence).any(|place| tree.position(first) < tree.position(place))
        };
        self.may_be_literal.set(is_literal);
        is_literal
    }

    /// For after a rollback, when what was known may no longer hold.
    pub fn reset_cache(&self) {
        self.may_be_literal.set(self.has_deleted_lines);
    }

    /// The line ends that should be overruled, if only the text at these offsets has changed since the last time.
    pub fn to_overrule(&self, sequence: &Sequence, offsets: &[usize]) -> Vec<Id> {
        let tree = &sequence.tree;
        let overruled: Vec<_> = self.overruled(sequence).into_iter().filter_map(|id| tree.find(id)).collect();
        let returning = self.returning(sequence, offsets, &overruled);
        let of_markers = overruled.iter().chain(&returning).map(|&place| tree.offset_of(place));
        let beside = |offset| [sequence.unit_before(offset), sequence.unit_after(offset)];
        let candidates = offsets.iter().copied().chain(of_markers).flat_map(beside).chain(overruled.clone());
        let left_behind = candidates.filter(|&place| is_left_behind(sequence, place, &returning));
        distinct(&mut returning.iter().copied().chain(left_behind).map(|place| tree.id(place)))
    }

    /// The deleted markers that show, and the line end that hides because it would come first.
    fn returning(&self, sequence: &Sequence, offsets: &[usize], overruled: &[Place]) -> Vec<Place> {
        let mut markers = Vec::new();
        let mut look_at = |offset| markers.extend(marker_that_stays(sequence, sequence.unit_after(offset)));
        offsets.iter().copied().for_each(&mut look_at);
        for offset in overruled.iter().map(|&place| sequence.tree.offset_of(place)) {
            look_at(offset);
            look_at(sequence.visible_len().min(offset + 1));
        }
        if offsets.contains(&0) || !overruled.is_empty() {
            self.settle_first_line(sequence, &mut markers);
        }
        markers
    }

    /// Adds the borrowed markers to those that show, and then hides whichever line end would come first.
    fn settle_first_line(&self, sequence: &Sequence, markers: &mut Vec<Place>) {
        let tree = &sequence.tree;
        if self.borrowed(sequence).next().is_none() {
            return;
        }
        self.may_be_literal.set(true);
        if self.is_top_literal(sequence) {
            return;
        }
        let first = self.first_undeleted(sequence);
        // A forged change can put a whole run on loan. Only its last unit is sure to have been noted.
        markers.extend(self.on_loan(sequence).filter(|&place| ends_run(sequence, place)));
        match markers.iter().copied().min_by_key(|&place| tree.position(place)) {
            Some(marker) if tree.position(marker) < tree.position(first) => {
                markers.retain(|&other| other != marker)
            }
            _ if sequence.unit_at(first) == Some(LINE_FEED) => markers.push(first),
            _ => {}
        }
    }

    /// What would come first if nothing were overruled.
    fn first_undeleted(&self, sequence: &Sequence) -> Place {
        let tree = &sequence.tree;
        let is_undeleted = |place: &Place| !tree.run(*place).lanes.is_deleted();
        let visible = (0..sequence.visible_len()).map(|offset| tree.locate(offset)).find(is_undeleted);
        let overruled = self.overruled.iter().filter_map(|&id| tree.find(id)).filter(is_undeleted);
        overruled.chain(visible).min_by_key(|&place| tree.position(place)).unwrap_or(tree.last())
    }
}

fn find_borrowed(sequence: &Sequence, id: Id) -> Option<Place> {
    sequence.tree.find(id).filter(|&place| sequence.tree.run(place).lanes.is_borrowed())
}

/// Whether the unit would end a run however the runs were cut, which differs between replicas.
fn ends_run(sequence: &Sequence, place: Place) -> bool {
    let (tree, next) = (&sequence.tree, sequence.tree.next_unit(place));
    tree.id(next) != tree.id(place).plus(1) || tree.run(next).lanes.shared() != tree.run(place).lanes.shared()
}

/// The marker of the deleted line that the unit at `place` is in, with only hidden text between them.
pub fn deleted_marker_before(sequence: &Sequence, mut place: Place) -> Option<Place> {
    let tree = &sequence.tree;
    if place.index > 0 {
        return None;
    }
    loop {
        place = tree.previous_unit(place.at(0));
        let lanes = &tree.run(place).lanes;
        if lanes.is_deleted_marker() {
            return lanes.has(Role::Line).then_some(place);
        }
        if !lanes.is_deleted() || place == tree.first() {
            return None;
        }
    }
}

/// The marker that must show for the unit at `text` to stay on a line of its own.
fn marker_that_stays(sequence: &Sequence, text: Place) -> Option<Place> {
    let tree = &sequence.tree;
    // An overruled unit counts as a line end whatever it is, since a forged change can make a letter a marker.
    sequence.unit_at(text).filter(|&unit| !is_line_end(unit) && !tree.run(text).lanes.is_overruled())?;
    let marker = deleted_marker_before(sequence, text)?;
    // In "a¶b¶c", somebody may delete the line b and later join c to a. The text c then follows b's marker, but is
    // not on b's line. The join is a literal deletion, after which none of the deleted line's text comes.
    let between = tree.runs_from(marker).skip(1).take_while(|run| run.ids.first != tree.id(text));
    let is_joined =
        between.fold(false, |is_joined, run| is_literal(run) || is_joined && !run.lanes.has(Role::LineText));
    // A line that was suggested and rejected stays only for what was typed on it, and never splits older text.
    let is_older =
        tree.run(marker).lanes.is_rejected_insertion() && tree.id(text).rank() < tree.id(marker).rank();
    (!is_joined && !is_older).then_some(marker)
}

/// Whether the unit at `marker` ends what somebody typed in front of a line that has been deleted, and so starts a line
/// that nobody wants. `returning` are the deleted markers that show.
fn is_left_behind(sequence: &Sequence, marker: Place, returning: &[Place]) -> bool {
    let lanes = &sequence.tree.run(marker).lanes;
    sequence.unit_at(marker) == Some(LINE_FEED)
        && sequence.tree.id(marker).replica.is_current()
        && !lanes.is_deleted()
        && !lanes.is_pinned()
        && has_only_lost_text(sequence, marker, returning)
        && follows_own_text(sequence, marker)
}

/// Whether the line after `marker` is empty, and starts with text that was deleted as a whole line's.
fn has_only_lost_text(sequence: &Sequence, marker: Place, returning: &[Place]) -> bool {
    let tree = &sequence.tree;
    let (mut after, mut has_lost_text) = (tree.next_unit(marker), false);
    while after != tree.last() && tree.run(after).lanes.is_deleted() && !returning.contains(&after) {
        let run = tree.run(after);
        if is_literal(run) || !has_lost_text && run.lanes.is_of_line_end() {
            return false;
        }
        has_lost_text |= run.lanes.has(Role::LineText);
        // A marker that is about to return may still be one run with those before it.
        let in_run = returning.iter().copied().find(|place| place.at(0) == after);
        after = in_run.or(tree.next_run(after)).unwrap_or(after);
    }
    has_lost_text && sequence.unit_at(after).is_none_or(is_line_end)
}

/// Whether the line above `marker` ends in text by the marker's writer. If not, they only pressed Enter.
fn follows_own_text(sequence: &Sequence, marker: Place) -> bool {
    let tree = &sequence.tree;
    let (lanes_at, mut before) = (|place| &tree.run(place).lanes, tree.previous_unit(marker));
    while before != tree.first() && lanes_at(before).is_deleted() && !lanes_at(before).is_of_line_end() {
        before = tree.previous_unit(before.at(0));
    }
    !lanes_at(before).is_deleted()
        && tree.id(before).replica == tree.id(marker).replica
        && sequence.unit_at(before).is_some_and(|unit| !is_line_end(unit))
}

fn is_literal(run: &Run) -> bool {
    run.lanes.is_deleted_literally(run.ids.first.replica) && Slot::of(run).is_none()
}
