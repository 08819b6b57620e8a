//! Where new text goes among what others insert at the same spot without having seen it.
//!
//! By RGA alone the greater id goes first, and nothing that a writer meant decides that. But a replica may choose
//! its ids. A slot is a character that never shows, whose id ranks just above a neighbour's. Text inserted after
//! a slot therefore stays beside that neighbour, and comes after all ordinary text that arrives there.
//!
//! Say that one writer types " 2l" after "milk" while another presses Enter there and types "bread". The line end
//! goes in a slot, so the result is "milk 2l¶bread" whoever has the greater id.
//!
//! A slot's id follows from its neighbour's, so two writers who ask for one slot get the same character. To a
//! release that knows no slots, it is text that has been deleted.

use super::{Generation, Lane, Lanes, Place, Run, Sequence};
use crate::id::{Author, Id, Ids, ReplicaId};

/// Text inside a run gets no slot of its own unless the writer typed that run within this many units.
const RECENT: u64 = 100;

/// Of the slots at one spot, the greatest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub u8);

impl Slot {
    /// For text in front of the writer's own, so that nobody else's comes between the two.
    pub const OWN: Slot = Slot(101);
    /// For text that belongs to what follows it: a replacement, or typing at the start of a line.
    pub const ATTACHED: Slot = Slot(100);
    /// Added to a slot that ranks just above the character on its left, which has nothing after it yet.
    pub const AFTER: u8 = 128;

    /// For a line that takes after the one above. The closer it is to that, the earlier it comes, so a new cell
    /// precedes a new row.
    pub fn line_after(closeness: usize) -> Slot {
        Slot(30 + closeness.min(60) as u8)
    }

    /// For a line that takes after the one below, such as a new first cell. The closer it is, the later it comes.
    pub fn line_before(closeness: usize) -> Slot {
        Slot(25 - closeness.min(24) as u8)
    }

    /// The same at the very top, where it must also precede what is typed at the start of the line below.
    pub fn first_line(closeness: usize) -> Slot {
        Slot(Slot::OWN.0 + Slot::line_before(closeness).0)
    }

    /// The slot that each unit of a run is, with `AFTER` if it has that.
    #[inline]
    pub fn of(run: &Run) -> Option<Slot> {
        let &[(Lane::Deletion(replica), Generation(1))] = run.lanes.raised() else { return None };
        let number = u8::try_from(replica.0.wrapping_sub(ReplicaId::SLOTS.0)).ok()?;
        (number > 0).then_some(Slot(number))
    }

    /// This slot's id beside `neighbour`.
    pub fn beside(self, neighbour: Id) -> Option<Id> {
        let replica = ReplicaId(neighbour.replica.0.checked_add(self.0.into())?);
        Some(Id { replica, counter: neighbour.counter.max(1) })
    }

    pub fn run(self, first: Id) -> Run {
        let lane = Lane::Deletion(ReplicaId(ReplicaId::SLOTS.0 + u64::from(self.0)));
        Run::plain(Ids { first, len: 1 }, Lanes::single(lane, Generation(1)), Author::default(), None)
    }

    pub fn is_after(self) -> bool {
        self.0 >= Slot::AFTER
    }

    /// Without `AFTER`.
    fn kind(self) -> Slot {
        Slot(self.0 % Slot::AFTER)
    }

    /// Whether it is for a line that is added at the end of another.
    fn holds_line(self) -> bool {
        self.kind() < Slot::ATTACHED
    }
}

impl Sequence {
    /// For text whose first id is `new`, inserted at `offset` after the unit at `left`: the unit to insert after,
    /// and the slot to add there first, if one is needed. `wanted` is the slot that the kind of text asks for.
    pub fn find_slot(
        &self,
        (left, offset): (Place, usize),
        wanted: Option<Slot>,
        new: Id,
    ) -> (Place, Option<Run>) {
        let tree = &self.tree;
        // New text passes the slots that are there, since what was typed in them is what it goes in front of.
        let (mut inner, mut next, mut entered) = (left, tree.next_unit(left), None);
        while let Some(slot) = Slot::of(tree.run(next)) {
            // But a new line that ranks above a slot must precede what peers have put in that, too.
            if let Some(wanted) = wanted.filter(|&wanted| wanted != Slot::ATTACHED && wanted > slot.kind()) {
                let step = Slot(wanted.0 - slot.kind().0);
                let id = step.beside(tree.id(next)).filter(|&id| !tree.is_known_to_hold(id));
                return (inner, id.map(|id| Slot(slot.0 + step.0).run(id)));
            }
            (inner, next, entered) = (next, tree.next_unit(next), Some(slot));
        }
        // Text that was inserted after `left` outranks it, and whatever follows that text does not.
        let (left_id, next_id) = (tree.id(left), tree.id(next));
        let is_own = |id: Id| id.replica == new.replica && id.rank() > left_id.rank();
        let is_inside_old_run = next_id == left_id.plus(1) && next_id.counter + RECENT < new.counter;
        let is_shown_own = || !tree.run(next).lanes.is_hidden() || is_own(tree.id(self.unit_after(offset)));
        let stays_with_own = is_own(next_id) && (wanted.is_some() || !is_inside_old_run && is_shown_own());
        let slot = match (wanted, entered) {
            (Some(slot), _) if slot != Slot::ATTACHED => slot,
            // Typing at the end of a line must stay ahead of every new line, the writer's own included.
            (None, Some(slot)) if slot.holds_line() => return (left, None),
            (_, Some(Slot::OWN)) if stays_with_own => return (inner, None),
            _ if stays_with_own => Slot::OWN,
            (Some(slot), _) => slot,
            (None, _) => return (left, None),
        };
        let (slot, neighbour) = match next_id {
            next if next.rank() > tree.id(inner).rank() && next != Id::END => (slot, next),
            _ => (Slot(slot.0 + Slot::AFTER), tree.id(inner)),
        };
        // Only a faulty peer could have used its id for something else.
        (inner, slot.beside(neighbour).filter(|&id| !tree.is_known_to_hold(id)).map(|id| slot.run(id)))
    }
}
