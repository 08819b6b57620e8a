//! Finding units by offset, by id and by rank. Each search is O(log runs).

use std::collections::BTreeMap;

use super::{MAX_CHILDREN, NodeId, Place, Tree};
use crate::id::{Id, Ids, Rank};
use crate::sequence::Run;

impl Tree {
    /// The visible unit at `offset`, which must be less than the visible length.
    #[inline]
    pub fn locate(&self, offset: usize) -> Place {
        match self.last_found.get() {
            Some((place, start)) if offset.wrapping_sub(start) < self.run(place).ids.len => {
                place.at(offset - start)
            }
            _ => self.search(offset),
        }
    }

    fn search(&self, offset: usize) -> Place {
        let (leaf, start) = match self.finger.get() {
            Some((leaf, start)) if (start..start + self.node(leaf).visible_len).contains(&offset) => {
                (leaf, start)
            }
            _ => self.descend(offset),
        };
        let mut index = offset - start;
        for (run_index, run) in self.node(leaf).runs.iter().enumerate() {
            if index < run.visible_len() {
                let place = Place { leaf, run_index, index };
                self.last_found.set(Some((place, offset - index)));
                return place;
            }
            index -= run.visible_len();
        }
        unreachable!("a leaf holds as many visible units as it counts")
    }

    /// How many visible units come before `place`.
    pub fn offset_of(&self, place: Place) -> usize {
        let start = match self.finger.get() {
            Some((leaf, start)) if leaf == place.leaf => start,
            _ => self.leaf_offset(place.leaf),
        };
        let before: usize = self.node(place.leaf).runs[..place.run_index].iter().map(Run::visible_len).sum();
        start + before + place.index.min(self.run(place).visible_len())
    }

    pub fn find(&self, id: Id) -> Option<Place> {
        let (_, &leaf) = self.leaf_by_id().range(..=id).next_back()?;
        let mut runs = self.node(leaf).runs.iter().enumerate();
        runs.find_map(|(run_index, run)| Some(Place { leaf, run_index, index: run.ids.index_of(id)? }))
    }

    /// Like `find`, but false where that would have to build the index first.
    pub fn is_known_to_hold(&self, id: Id) -> bool {
        self.leaf_by_id.get().is_some() && self.find(id).is_some()
    }

    /// The first of `ids` at which a run starts.
    pub fn run_starting_in(&self, ids: Ids) -> Option<Id> {
        self.leaf_by_id().range(ids.first..ids.end()).next().map(|(first, _)| *first)
    }

    /// The first unit from `place` on whose rank is less than `rank`. The end boundary's always is.
    pub fn first_below(&self, place: Place, rank: Rank) -> Place {
        if self.id(place).rank() < rank {
            return place;
        }
        let in_leaf = self.first_below_in_leaf(place.leaf, place.run_index + 1, rank);
        let later = || {
            self.ancestry(place.leaf).find_map(|(siblings, position)| {
                siblings[position + 1..].iter().find_map(|&sibling| self.first_below_in(sibling, rank))
            })
        };
        in_leaf.or_else(later).expect("the end boundary ranks below every character")
    }

    /// A number that sorts units, hidden or not, in document order. It is good until the next edit.
    pub fn position(&self, place: Place) -> u128 {
        const INDEX_BITS: u32 = 32;
        const RUN_BITS: u32 = 6;
        let mut position = (place.run_index as u128) << INDEX_BITS | place.index as u128;
        let mut shift = INDEX_BITS + RUN_BITS;
        for (_, child) in self.ancestry(place.leaf) {
            position |= (child as u128) << shift;
            shift += MAX_CHILDREN.ilog2();
        }
        position
    }

    fn descend(&self, offset: usize) -> (NodeId, usize) {
        let (mut id, mut start) = (self.root, 0);
        while !self.node(id).children.is_empty() {
            for &child in &self.node(id).children {
                id = child;
                let end = start + self.node(child).visible_len;
                if offset < end {
                    break;
                }
                start = end;
            }
        }
        self.finger.set(Some((id, start)));
        (id, start)
    }

    fn leaf_offset(&self, leaf: NodeId) -> usize {
        let earlier = self.ancestry(leaf).flat_map(|(siblings, position)| &siblings[..position]);
        let start = earlier.map(|&node| self.node(node).visible_len).sum();
        self.finger.set(Some((leaf, start)));
        start
    }

    /// For a node and each ancestor below the root: its parent's children, and its position among them.
    pub(super) fn ancestry(&self, mut id: NodeId) -> impl Iterator<Item = (&[NodeId], usize)> {
        std::iter::from_fn(move || {
            let parent = self.node(id).parent?;
            let siblings = self.node(parent).children.as_slice();
            let position = siblings.iter().position(|&sibling| sibling == id)?;
            id = parent;
            Some((siblings, position))
        })
    }

    fn first_below_in(&self, id: NodeId, rank: Rank) -> Option<Place> {
        let node = self.node(id);
        if node.least >= rank {
            return None;
        }
        let in_children = node.children.iter().find_map(|&child| self.first_below_in(child, rank));
        in_children.or_else(|| self.first_below_in_leaf(id, 0, rank))
    }

    fn first_below_in_leaf(&self, leaf: NodeId, from_run: usize, rank: Rank) -> Option<Place> {
        let skipped = self.node(leaf).runs[from_run..].iter().position(|run| run.ids.first.rank() < rank)?;
        Some(Place { leaf, run_index: from_run + skipped, index: 0 })
    }

    fn leaf_by_id(&self) -> &BTreeMap<Id, NodeId> {
        self.leaf_by_id.get_or_init(|| {
            let mut index = BTreeMap::new();
            for leaf in self.leaves_from(Tree::FIRST_LEAF) {
                index.extend(self.node(leaf).runs.iter().map(|run| (run.ids.first, leaf)));
            }
            index
        })
    }
}
