//! The undo and redo stacks, and how edits group into steps.

use std::collections::VecDeque;
use std::ops::Range;

use super::Reversal;
use crate::memory::{Serial, Time};
use crate::patch::{Hunk, Patch};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The serial of the step's first edit. It names the step through undo and redo.
    pub serial: Serial,
    pub reversal: Reversal,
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
}

/// A moment and a range of the text at that moment.
#[derive(Clone, Debug)]
pub struct Touch {
    pub time: Time,
    pub range: Range<usize>,
}

/// Where an edit began, in the text before it, and where it ended, in the text after.
pub struct Footprint {
    pub first: Touch,
    pub last: Touch,
}

impl Footprint {
    /// Of the edit that `rewind` takes back. None if it touched no text.
    pub fn of(rewind: &Patch, time: Time) -> Option<Footprint> {
        let hull = rewind.hunks().reduce(|first, last| Hunk {
            old: first.old.start..last.old.end,
            new: first.new.start..last.new.end,
        })?;
        Some(Footprint { first: Touch { time, range: hull.new }, last: Touch { time, range: hull.old } })
    }
}

#[derive(Clone, Debug)]
pub struct UndoStacks {
    /// By direction, oldest first.
    stacks: [VecDeque<Step>; 2],
    depth: usize,
    group_ms: u64,
    /// When and where the top undo step's last edit was, while another may join it.
    open_group: Option<Touch>,
}

impl UndoStacks {
    pub fn new(depth: usize, group_ms: u64) -> UndoStacks {
        UndoStacks { stacks: Default::default(), depth, group_ms, open_group: None }
    }

    pub fn has_step(&self, direction: Direction) -> bool {
        !self.stacks[direction as usize].is_empty()
    }

    /// The undo steps, then the redo steps.
    pub fn all_steps(&self) -> [Vec<&Step>; 2] {
        self.stacks.each_ref().map(|stack| stack.iter().collect())
    }

    /// Every step's reversal, cut down to what it needs.
    pub fn reversals(&mut self) -> impl Iterator<Item = &Reversal> {
        self.stacks.iter_mut().flatten().map(|step| {
            step.reversal.forget_transient();
            &step.reversal
        })
    }

    /// Whether edits at these times are close enough to be one step.
    pub fn are_close(&self, first: Time, second: Time) -> bool {
        first.0.abs_diff(second.0) < self.group_ms
    }

    /// Records a local edit, and returns the name of the step that it is part of. Without a footprint, it
    /// is a step by itself.
    pub fn record(&mut self, serial: Serial, reversal: &Reversal, footprint: Option<Footprint>) -> Serial {
        self.stacks[Direction::Redo as usize].clear();
        let joins = self.open_group.as_ref().zip(footprint.as_ref()).is_some_and(
            |(open, Footprint { first, .. })| {
                self.are_close(open.time, first.time)
                    && first.range.start <= open.range.end
                    && open.range.start <= first.range.end
            },
        );
        self.open_group = footprint.map(|footprint| footprint.last);
        if joins && let Some(step) = self.stacks[Direction::Undo as usize].back_mut() {
            reversal.switches().iter().for_each(|&switch| step.reversal.push(switch));
            return step.serial;
        }
        self.push(Direction::Undo, Step { serial, reversal: reversal.clone() });
        serial
    }

    /// Keeps the open group's place on its text across a remote change, given the patch back from that.
    pub fn follow(&mut self, rewind: &Patch) {
        let Some(Touch { range: place, .. }) = &mut self.open_group else { return };
        let mut moved = place.clone();
        for Hunk { old: after, new: before } in rewind.hunks() {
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
        self.stacks = steps.map(VecDeque::from);
        for stack in &mut self.stacks {
            stack.drain(..stack.len().saturating_sub(self.depth));
        }
    }

    pub fn pop(&mut self, direction: Direction) -> Option<Step> {
        self.end_group();
        let mut step = self.stacks[direction as usize].pop_back()?;
        step.reversal.forget_transient();
        Some(step)
    }
}
