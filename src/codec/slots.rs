//! Slots in a save. A slot's id follows from its neighbour's, so it is enough to say which run that is.
//!
//! That is the run just before the slot, or else the one that follows the text in the slot. That text is newer
//! than the neighbour, so only runs that are older than all before them, from the slot on, are counted.

use super::bytes::Table;
use super::columns::{Input, Output};
use crate::error::{Error, Result, verify};
use crate::id::{Id, Ids, distinct};
use crate::sequence::{Run, Slot};

/// Walks back through the runs. From the one reached on, it holds those that are older than all before them.
struct Candidates<'a> {
    runs: &'a [Ids],
    reached: usize,
    /// The nearest is last.
    firsts: Vec<Id>,
}

impl<'a> Candidates<'a> {
    fn new(runs: &'a [Ids]) -> Self {
        Candidates { runs, reached: runs.len(), firsts: Vec::new() }
    }

    /// Whether this run was inserted after the one before it, rather than typed on. Nearly every slot precedes such a
    /// run, so the distance to a slot is counted in those.
    fn is_insertion(&self, index: usize) -> bool {
        let pair = index.checked_sub(1).and_then(|before| self.runs.get(before..=index));
        pair.is_some_and(|pair| pair[1].first.counter > pair[0].end().counter)
    }

    /// The id of a slot that precedes the run at `index`, if its neighbour has this number.
    #[inline(always)]
    fn id_of(&mut self, index: usize, slot: Slot, number: u8) -> Option<Id> {
        for ids in self.runs[index..self.reached].iter().rev() {
            while self.firsts.pop_if(|later| later.rank() > ids.first.rank()).is_some() {}
            self.firsts.push(ids.first);
        }
        self.reached = index;
        let on_left = || self.runs[..index].last().map(|ids| ids.last());
        let on_right = || self.firsts.iter().nth_back(number.into()).copied();
        slot.beside(if slot.is_after() { on_left() } else { on_right() }?)
    }
}

/// In place of a neighbour's number, for a slot whose id is written out.
const NO_NEIGHBOUR: u8 = 16;

/// `slots` are in document order, each with the index of the one among `runs` that it precedes.
pub fn write_slots(output: &mut Output, runs: &[Ids], slots: &[(usize, Slot, Id)]) {
    let (mut candidates, mut kinds) = (Candidates::new(runs), Table::default());
    output.edit_gaps.count::<Run>(slots.len());
    for &(index, slot, id) in slots.iter().rev() {
        let passed = index..candidates.reached;
        output.edit_gaps.size(match candidates.is_insertion(index) {
            true => 2 * passed.filter(|&index| candidates.is_insertion(index)).count(),
            false => 2 * passed.len() + 1,
        });
        let number = (0..NO_NEIGHBOUR).find(|&number| candidates.id_of(index, slot, number) == Some(id));
        kinds.write(&[slot.0, number.unwrap_or(NO_NEIGHBOUR)], &mut output.edit_lengths.bytes);
        if number.is_none() {
            output.records.id(id);
        }
    }
}

/// The slots, last first, as they were written. `listed` are the same runs by id.
#[inline(never)]
pub fn read_slots(input: &mut Input, runs: &[Ids], listed: &[Ids]) -> Result<Vec<(usize, Slot, Id)>> {
    let count = input.edit_gaps.count::<Run>()?;
    let (mut slots, mut candidates, mut kinds) =
        (Vec::with_capacity(count), Candidates::new(runs), Vec::new());
    let damaged = || Error::damaged("a slot has no neighbour");
    for _ in 0..count {
        let distance = input.edit_gaps.size_up_to(2 * candidates.reached + 1)?;
        let (mut index, mut remaining) = (candidates.reached, distance / 2);
        while remaining > 0 {
            index = index.checked_sub(1).ok_or_else(damaged)?;
            remaining -= usize::from(distance % 2 == 1 || candidates.is_insertion(index));
        }
        let kind = input.edit_lengths.size_up_to(kinds.len())?;
        if kind == kinds.len() {
            let &[slot @ 1..=u8::MAX, number] = input.edit_lengths.blob()? else { return Err(damaged()) };
            kinds.push((Slot(slot), number));
        }
        let (slot, number) = kinds[kind];
        let named = candidates.id_of(index, slot, number);
        let id = if number == NO_NEIGHBOUR { input.records.id()? } else { named.ok_or_else(damaged)? };
        slots.push((index, slot, id));
    }
    let (ids, mut listed) = (distinct(&mut slots.iter().map(|&(.., id)| id)), listed.iter().peekable());
    let is_listed = |&id: &Id| {
        while listed.next_if(|ids| ids.end() <= id).is_some() {}
        listed.peek().is_some_and(|ids| ids.first <= id)
    };
    verify(ids.len() == slots.len() && !ids.iter().any(is_listed), "two characters share an id")
        .map(|()| slots)
}
