//! The undo and redo stacks, and how edits group into steps.

use std::collections::VecDeque;
use std::ops::Range;

use super::{Reversal, Switch};
use crate::id::SuggestionId;
use crate::limits::MAX_NUMBER;
use crate::moment::{Serial, Time};
use crate::patch::{Hunk, Patch};
use crate::sequence::{Lane, Stage};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// Names the step through undo and redo: the serial of its first edit, unless that is taken.
    pub name: Serial,
    pub reversal: Reversal,
}

impl Step {
    /// Drops the characters that the step both inserted and deleted, once it began before the window did.
    /// Until then one of its changes can be reverted alone, which must work the same however they grouped.
    fn trim(&mut self, window_start: Serial) {
        if self.name <= window_start {
            self.reversal.forget_transient();
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Undo,
    Redo,
}

impl Direction {
    pub fn opposite(self) -> Direction {
        match self {
            Direction::Undo => Direction::Redo,
            Direction::Redo => Direction::Undo,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    /// One step with the edits that are close to it in time and place.
    WithNeighbours,
    Alone,
    /// No undo step at all. Both stacks stay as they are.
    NoStep,
    /// One step with the earlier edits of this suggestion, whatever has come between.
    WithSuggestion(SuggestionId),
}

const FAR_AWAY: Range<usize> = usize::MAX..usize::MAX;

/// What an edit covered in the text before it, and covers in the text after.
pub struct EditedRange {
    pub before: Range<usize>,
    pub after: Range<usize>,
}

impl EditedRange {
    /// The properties count as one place, far from all text.
    pub const PROPERTIES: EditedRange = EditedRange { before: FAR_AWAY, after: FAR_AWAY };

    /// Of the edit that `rewind` takes back. None if it touched no text.
    pub fn of(rewind: &Patch) -> Option<EditedRange> {
        let hull = rewind.hunks().reduce(|first, last| Hunk {
            old: first.old.start..last.old.end,
            new: first.new.start..last.new.end,
        })?;
        Some(EditedRange::back_over(hull))
    }

    /// Of the edit that this hunk of a rewind takes back.
    pub fn back_over(hunk: Hunk) -> EditedRange {
        EditedRange { before: hunk.new, after: hunk.old }
    }
}

#[derive(Clone, Debug)]
pub struct UndoStacks {
    /// By direction, oldest first.
    stacks: [VecDeque<Step>; 2],
    depth: usize,
    group_ms: u64,
    /// When and where the top undo step's last edit was, while another may join it.
    open_group: Option<(Time, Range<usize>)>,
    /// No step has had a greater name.
    last_name: Serial,
}

impl UndoStacks {
    pub fn new(depth: usize, group_ms: u64) -> UndoStacks {
        UndoStacks { stacks: Default::default(), depth, group_ms, open_group: None, last_name: Serial(0) }
    }

    pub fn has_step(&self, direction: Direction) -> bool {
        !self.stacks[direction as usize].is_empty()
    }

    /// The undo steps, then the redo steps.
    pub fn all_steps(&self) -> [Vec<&Step>; 2] {
        self.stacks.each_ref().map(|stack| stack.iter().collect())
    }

    /// Every step's reversal, cut down to what it needs.
    pub fn reversals(&mut self, window_start: Serial) -> impl Iterator<Item = &Reversal> {
        self.stacks.iter_mut().flatten().map(move |step| {
            step.trim(window_start);
            &step.reversal
        })
    }

    /// The step of this name on one stack, cut down to what it needs.
    pub fn find(&mut self, direction: Direction, name: Serial, window_start: Serial) -> Option<&Step> {
        let step = self.stacks[direction as usize].iter_mut().rfind(|step| step.name == name)?;
        step.trim(window_start);
        Some(step)
    }

    /// Records a local edit, and returns the name of the step that it is part of. Without a range, it is a
    /// step by itself.
    #[inline(always)]
    pub fn record(
        &mut self,
        serial: Serial,
        time: Time,
        switches: &[Switch],
        range: Option<EditedRange>,
    ) -> Serial {
        let joins = self.open_group.as_ref().zip(range.as_ref()).is_some_and(|((then, place), range)| {
            then.0.abs_diff(time.0) < self.group_ms
                && range.before.start <= place.end
                && place.start <= range.before.end
        });
        self.open_group = range.map(|range| (time, range.after));
        if joins && let Some(step) = self.stacks[Direction::Undo as usize].back_mut() {
            for &switch in switches {
                step.reversal.push(switch);
            }
            return step.name;
        }
        self.start_step(serial, switches)
    }

    /// Adds a local edit to the step that made this suggestion, and returns its name. None if that step has gone.
    pub fn extend_suggestion(&mut self, suggestion: SuggestionId, switches: &[Switch]) -> Option<Serial> {
        let made_it = |switch: &Switch| matches!(*switch, Switch::Stage { lane: Lane::Suggestion(id, ..), to: Stage::Withdrawn, .. } if id == suggestion);
        let mut steps = self.stacks[Direction::Undo as usize].iter_mut();
        let step = steps.rfind(|step| step.reversal.switches().iter().any(made_it))?;
        switches.iter().for_each(|&switch| step.reversal.push(switch));
        Some(step.name)
    }

    fn start_step(&mut self, serial: Serial, switches: &[Switch]) -> Serial {
        self.stacks[Direction::Redo as usize].clear();
        // Loaded steps may have any name, and a save can hold none past the limit.
        self.last_name = serial.max(self.last_name.next()).min(Serial(MAX_NUMBER));
        self.push(
            Direction::Undo,
            Step { name: self.last_name, reversal: switches.iter().copied().collect() },
        );
        self.last_name
    }

    /// Keeps the open group's place on its text across a change that is no step, given its edits in order.
    pub fn follow(&mut self, edits: &mut dyn Iterator<Item = EditedRange>) {
        let Some((_, place)) = self.open_group.as_mut().filter(|group| group.1 != FAR_AWAY) else { return };
        let mut moved = place.clone();
        for EditedRange { before, after } in edits {
            if before.start < place.start {
                moved.start = after.end + place.start.saturating_sub(before.end);
            }
            if before.start <= place.end {
                moved.end = after.end + place.end.saturating_sub(before.end);
            }
        }
        *place = moved;
    }

    pub fn end_group(&mut self) {
        self.open_group = None;
    }

    pub fn push(&mut self, direction: Direction, step: Step) {
        let stack = &mut self.stacks[direction as usize];
        stack.push_back(step);
        if stack.len() > self.depth {
            stack.pop_front();
        }
    }

    /// Replaces both stacks with these undo and redo steps, as far as the depth allows.
    pub fn replace(&mut self, steps: [Vec<Step>; 2]) {
        self.end_group();
        self.last_name = steps.iter().flatten().fold(self.last_name, |last, step| last.max(step.name));
        self.stacks = steps.map(VecDeque::from);
        for stack in &mut self.stacks {
            stack.drain(..stack.len().saturating_sub(self.depth));
        }
    }

    pub fn pop(&mut self, direction: Direction, window_start: Serial) -> Option<Step> {
        self.end_group();
        let mut step = self.stacks[direction as usize].pop_back()?;
        step.trim(window_start);
        Some(step)
    }
}
