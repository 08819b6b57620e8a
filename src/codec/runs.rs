//! The sequence as columns.
//!
//! Runs are listed in id order, where each nearly always starts at the counter that the last one ended
//! on, so ids cost nothing. A second column then gives the document order as positions in that list.

use super::bytes::{Reader, Table, Writer, unzigzag, zigzag};
use super::columns::{Input, Output};
use super::slots::{read_slots, write_slots};
use crate::error::{Error, Result, verify};
use crate::id::{Author, Id, Ids, ReplicaId};
use crate::limits::{MAX_LENGTH, check_length};
use crate::sequence::{Lanes, Run, Sequence, Slot};
use crate::sort::sorted;
use crate::undo::RevivableIds;

/// A longer run of slots is written as any other is, so that a peer cannot make a save large with a few bytes.
const MOST_SLOTS_IN_A_RUN: usize = 16;

/// What many runs have in common.
#[derive(Clone, PartialEq)]
struct RunKind {
    replica: ReplicaId,
    author: Author,
    lanes: Lanes,
    hidden_by: Author,
    has_text: bool,
    /// Whether the run starts elsewhere than at the end of the one before, so that the distance follows.
    skips: bool,
}

/// Hidden text is written only where its lanes need it or it is `revivable`.
pub fn write_sequence(output: &mut Output, sequence: &Sequence, revivable: &RevivableIds, format: u8) {
    let mut runs: Vec<(Ids, RunKind)> = Vec::new();
    let mut slots = Vec::new();
    for run in sequence.runs() {
        if let Some(slot) = Slot::of(run).filter(|_| format > 2 && run.ids.len <= MOST_SLOTS_IN_A_RUN) {
            slots.extend((0..run.ids.len).map(|index| (runs.len(), slot, run.ids.first.plus(index))));
            continue;
        }
        for (ids, text) in revivable.parts(sequence, run) {
            output.text.push(text.unwrap_or_default());
            let lanes = if format > 2 { run.lanes.clone() } else { run.lanes.shared() };
            let (replica, author) = (ids.first.replica, run.author.clone());
            let kind = RunKind {
                replica,
                author,
                lanes,
                hidden_by: run.hidden_by.clone(),
                has_text: text.is_some(),
                skips: false,
            };
            let count = runs.len();
            if let Some((last_ids, last_kind)) = runs.last_mut()
                && slots.last().is_none_or(|slot| slot.0 < count)
                && let Some(joined) = last_ids.followed_by(ids).filter(|_| *last_kind == kind)
            {
                *last_ids = joined;
            } else {
                runs.push((ids, kind));
            }
        }
    }

    let by_id = sorted(runs.iter().enumerate().map(|(index, (ids, _))| (ids.first, index)));
    output.run_lengths.count::<Run>(runs.len());
    let mut kinds = Table::default();
    let mut positions = vec![0; runs.len()];
    let mut end = Id::START;
    for (position, &(first, index)) in by_id.iter().enumerate() {
        let (ids, kind) = &runs[index];
        let skipped = first.counter - next_counter(end, first.replica);
        let kind = RunKind { skips: skipped > 0, ..kind.clone() }.encode();
        // Each replica has kinds of its own, so numbering them afresh keeps the numbers small and alike.
        if format > 2 && first.replica != end.replica && position > 0 {
            output.run_kinds.size(kinds.count() + 1);
            kinds = Table::default();
        }
        kinds.write(&kind, &mut output.run_kinds.bytes);
        if skipped > 0 {
            output.run_lengths.number(skipped);
        }
        output.run_lengths.size(ids.len);
        (positions[index], end) = (position, ids.end());
    }

    let mut order = Order::default();
    for code in positions.into_iter().map(|position| order.encode(position)) {
        // Later bytes are spread otherwise than first ones, so they compress better in another column.
        output.run_order.bytes.append(&[code as u8 & 0x7F | u8::from(code > 0x7F) << 7]);
        if code > 0x7F {
            if format > 2 { &mut output.records } else { &mut output.run_order }.number(code >> 7);
        }
    }
    if format > 2 {
        write_slots(output, &runs.iter().map(|(ids, _)| *ids).collect::<Vec<_>>(), &slots);
    }
}

/// Its three passes are not inlined, since each is quicker with the registers to itself.
#[inline(never)]
pub fn read_sequence(input: &mut Input, format: u8) -> Result<Sequence> {
    let (kinds, by_id, kinds_by_id) = read_by_id(input, format)?;
    let (in_order, kinds_in_order) = read_order(input, format, &kinds, &by_id, kinds_by_id)?;
    let mut slots = if format > 2 { read_slots(input, &in_order, &by_id)? } else { Vec::new() };
    // Slots of one number share their lanes, which saves each an allocation.
    let (mut tree, mut lanes_of_slots) = (Sequence::start(), [const { None }; 256]);
    let mut stored_len = 0;
    for index in 0..=in_order.len() {
        while let Some((_, slot, first)) = slots.pop_if(|(before, ..)| *before == index) {
            let lanes = lanes_of_slots[usize::from(slot.0)].get_or_insert_with(|| slot.run(first).lanes);
            tree.push(Run::plain(Ids { first, len: 1 }, Lanes::clone(lanes), Author::default(), None));
        }
        let Some((&ids, kind)) = in_order.get(index).zip(kinds_in_order.get(index)) else { break };
        // The sequence is the first to take text, so its offsets in the column are those in its store.
        let text = kind.has_text.then_some(stored_len);
        if kind.has_text {
            stored_len = input.text.take(ids.len)?.end;
        }
        let mut run = Run::plain(ids, kind.lanes.clone(), kind.author.clone(), text);
        run.hidden_by = kind.hidden_by.clone();
        tree.push(run);
    }
    let sequence = Sequence::new(tree, input.text.units[..stored_len].to_vec());
    check_length(sequence.visible_len(), MAX_LENGTH).map(|()| sequence)
}

/// The kinds, the runs in order of id, and the index of each one's kind.
#[inline(never)]
fn read_by_id(input: &mut Input, format: u8) -> Result<(Vec<RunKind>, Vec<Ids>, Vec<usize>)> {
    let count = input.run_lengths.count::<Run>()?;
    let (mut kinds, mut first_kind) = (Vec::new(), 0);
    let (mut by_id, mut kinds_by_id) = (Vec::with_capacity(count), Vec::with_capacity(count));
    let mut end = Id::START;
    for _ in 0..count {
        let mut index =
            first_kind + input.run_kinds.size_up_to(kinds.len() - first_kind + usize::from(format > 2))?;
        if index > kinds.len() {
            (first_kind, index) = (kinds.len(), kinds.len() + input.run_kinds.size_up_to(0)?);
        }
        if index == kinds.len() {
            kinds.push(RunKind::read(&mut input.run_kinds.nested()?)?);
        }
        let RunKind { replica, skips, .. } = kinds[index];
        verify(replica >= end.replica, "runs are out of order")?;
        let skipped = if skips { input.run_lengths.counter()? } else { 0 };
        let ids =
            input.run_lengths.ids_from(Id { replica, counter: next_counter(end, replica) + skipped })?;
        by_id.push(ids);
        kinds_by_id.push(index);
        end = ids.end();
    }
    Ok((kinds, by_id, kinds_by_id))
}

/// The same runs in document order, and the kind of each. `unplaced` starts as the index of each one's kind.
#[inline(never)]
fn read_order<'a>(
    input: &mut Input,
    format: u8,
    kinds: &'a [RunKind],
    by_id: &[Ids],
    mut unplaced: Vec<usize>,
) -> Result<(Vec<Ids>, Vec<&'a RunKind>)> {
    let (mut in_order, mut kinds_in_order) =
        (Vec::with_capacity(by_id.len()), Vec::with_capacity(by_id.len()));
    let mut order = Order::default();
    for _ in 0..by_id.len() {
        let mut code = u64::from(input.run_order.byte()?);
        if code > 0x7F {
            let rest = if format > 2 { &mut input.records } else { &mut input.run_order }.number()?;
            code = code & 0x7F | rest << 7;
        }
        let position = order.decode(code).unwrap_or(usize::MAX);
        let Some(kind) =
            unplaced.get_mut(position).and_then(|index| kinds.get(std::mem::replace(index, usize::MAX)))
        else {
            return Err(Error::damaged("a run is placed twice, or does not exist"));
        };
        in_order.push(by_id[position]);
        kinds_in_order.push(kind);
    }
    Ok((in_order, kinds_in_order))
}

/// The least counter that a run of `replica` can have, after a run that ended at `end`.
fn next_counter(end: Id, replica: ReplicaId) -> u64 {
    if end.replica == replica { end.counter.max(1) } else { 1 }
}

impl RunKind {
    fn encode(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        writer.replica(self.replica);
        writer.author(&self.author);
        writer.lanes(&self.lanes);
        writer.flag(self.has_text);
        writer.flag(self.skips);
        // Last and optional, since format 1 has no such field and its readers stop before it.
        if self.hidden_by.is_named() {
            writer.author(&self.hidden_by);
        }
        writer.bytes.into_vec()
    }

    fn read(reader: &mut Reader) -> Result<RunKind> {
        let (replica, author, lanes) = (reader.replica()?, reader.author()?, reader.lanes()?);
        let (has_text, skips) = (reader.flag()?, reader.flag()?);
        let hidden_by = if reader.remaining() > 0 { reader.author()? } else { Author::default() };
        let kind = RunKind { replica, author, lanes, hidden_by, has_text, skips };
        verify(kind.has_text || !kind.lanes.needs_text(), "a run lacks its text")?;
        Ok(kind)
    }
}

/// Predicts the next run in the document. It most often resumes one that an insertion cut short, and
/// insertions nest, so the candidates form a stack. Failing that, it was typed near the last in time.
#[derive(Default)]
struct Order {
    /// The position after each run that is not yet nested past. Ascending.
    resumptions: Vec<usize>,
}

impl Order {
    fn encode(&mut self, position: usize) -> u64 {
        let code = match self.resumptions.binary_search(&position) {
            Ok(index) => ((self.resumptions.len() - 1 - index) as u64) << 1,
            Err(_) => zigzag(self.latest(), position as u64) << 1 | 1,
        };
        self.visit(position);
        code
    }

    fn decode(&mut self, code: u64) -> Option<usize> {
        if code & 1 == 1 {
            let position = u32::try_from(unzigzag(self.latest(), code >> 1)).ok()? as usize;
            self.visit(position);
            return Some(position);
        }
        // An even code counts down from the top of the stack. Cut the stack there and advance that entry, as `visit` would.
        let nested = usize::try_from(code >> 1).ok()?;
        self.resumptions.truncate(self.resumptions.len().checked_sub(nested)?);
        let resumed = self.resumptions.last_mut()?;
        Some(std::mem::replace(resumed, resumed.saturating_add(1)))
    }

    fn latest(&self) -> u64 {
        self.resumptions.last().map_or(0, |&position| position as u64)
    }

    #[inline]
    fn visit(&mut self, position: usize) {
        while self.resumptions.pop_if(|top| *top >= position).is_some() {}
        self.resumptions.push(position.saturating_add(1));
    }
}
