//! Slots in a save. A slot's id follows from its neighbour's, so it is enough to say which run that is.
//!
//! That is the run just before the slot, or else the one that follows the text in the slot. That text is newer
//! than the neighbour, so only runs that are older than all before them, from the slot on, are counted.

use super::columns::{Input, Output};
use crate::error::{Error, Result, verify};
use crate::id::{Id, Ids};
use crate::sequence::{Run, Slot};
use crate::sort::sorted;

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

    /// The id of a slot that precedes the run at `index`, if its neighbour has this number.
    fn id_of(&mut self, index: usize, slot: Slot, number: usize) -> Option<Id> {
        for ids in self.runs[index..self.reached].iter().rev() {
            while self.firsts.pop_if(|later| later.rank() > ids.first.rank()).is_some() {}
            self.firsts.push(ids.first);
        }
        self.reached = index;
        let on_left = || self.runs[..index].last().map(|ids| ids.last());
        slot.beside(if slot.is_after() { on_left() } else { self.firsts.iter().nth_back(number).copied() }?)
    }
}

/// In place of a neighbour's number, for a slot whose id is written out.
const NO_NEIGHBOUR: usize = 16;

/// `slots` are in document order, each with the index of the one among `runs` that it precedes.
pub fn write_slots(output: &mut Output, runs: &[Ids], slots: &[(usize, Slot, Id)]) {
    let mut candidates = Candidates::new(runs);
    output.edit_gaps.count::<Run>(slots.len());
    for &(index, slot, id) in slots.iter().rev() {
        output.edit_gaps.size(candidates.reached - index);
        output.edit_lengths.size(slot.0.into());
        let is_it = |number: &usize| candidates.id_of(index, slot, *number) == Some(id);
        let number = (0..NO_NEIGHBOUR).find(is_it);
        output.records.size(number.unwrap_or(NO_NEIGHBOUR));
        if number.is_none() {
            output.records.id(id);
        }
    }
}

/// The slots, last first, each with the index of the run that it precedes. `listed` are the same runs by id.
pub fn read_slots(input: &mut Input, runs: &[Ids], listed: &[Ids]) -> Result<Vec<(usize, Run)>> {
    let (mut slots, mut candidates) = (Vec::new(), Candidates::new(runs));
    for _ in 0..input.edit_gaps.count::<Run>()? {
        let index = candidates.reached - input.edit_gaps.size_up_to(candidates.reached)?;
        let slot = Slot(input.edit_lengths.size_up_to(u8::MAX.into())? as u8);
        let number = input.records.size_up_to(NO_NEIGHBOUR)?;
        let named = candidates.id_of(index, slot, number);
        let id = if number == NO_NEIGHBOUR { Some(input.records.id()?) } else { named };
        let id = id.filter(|_| slot.0 > 0).ok_or_else(|| Error::damaged("a slot has no neighbour"))?;
        slots.push((index, slot.run(id)));
    }
    let ids = sorted(slots.iter().map(|(_, run)| run.ids.first));
    let is_listed =
        |id| listed.get(listed.partition_point(|ids| ids.end() <= id)).is_some_and(|ids| ids.first <= id);
    let are_distinct = ids.is_sorted_by(|a, b| a < b) && !ids.into_iter().any(is_listed);
    verify(are_distinct, "two characters share an id").map(|()| slots)
}
