//! Changing the tree. Each edit is O(log runs), and may leave every [`Place`] stale.

use super::{LEAF_CAPACITY, MAX_CHILDREN, MAX_RUNS, Node, NodeId, Place, Tree};
use crate::id::Rank;
use crate::patch::Side;
use crate::sequence::Run;

impl Tree {
    /// Puts `run` just after the unit at `place`, and returns where the unit after `place` now is.
    pub fn insert_after(&mut self, place: Place, run: Run) -> Place {
        let (visible_len, found) = (run.visible_len(), self.last_found.get());
        self.count(place.leaf, visible_len as isize);
        self.note_rank(place.leaf, run.ids.first.rank());
        let run_index = self.split_run(place.at(place.index + 1));
        if !self.node_mut(place.leaf).runs[place.run_index].try_append(&run) {
            self.insert_run(place.leaf, run_index, run);
        }
        self.split_if_full(place.leaf);
        let Node { runs, next, .. } = self.node(place.leaf);
        let moved = place.run_index.checked_sub(runs.len()).zip(*next);
        let added =
            self.next_unit(moved.map_or(place, |(run_index, leaf)| Place { leaf, run_index, ..place }));
        // The next key will ask for what has just been typed.
        if let Some((_, start)) = found.filter(|(found, _)| visible_len > 0 && found.at(0) == place.at(0)) {
            self.last_found.set(Some((added, start + place.index + 1 - added.index)));
        }
        added
    }

    /// Edits the `len` units from `place` on, which lie in one run. Their ids must stay as they are.
    pub fn update(&mut self, place: Place, len: usize, edit: impl FnOnce(&mut Run)) {
        let found = self.last_found.get().filter(|(found, _)| place.index > 0 && found.at(0) == place.at(0));
        let run_index = self.isolate(place, len);
        let run = &mut self.node_mut(place.leaf).runs[run_index];
        let old_len = run.visible_len();
        edit(run);
        let new_len = run.visible_len();
        self.count(place.leaf, new_len as isize - old_len as isize);
        self.join_with_previous(place.leaf, run_index + 1);
        self.join_with_previous(place.leaf, run_index);
        self.split_if_full(place.leaf);
        // The start of the run is where it was, and what replaces a deletion goes there.
        self.last_found.set(found.filter(|_| place.run_index < self.node(place.leaf).runs.len()));
    }

    /// Adds one unit to the end of the visible run at `place`, which was the last to be located.
    #[inline(always)]
    pub fn lengthen(&mut self, place: Place) {
        self.run_mut(place).ids.len += 1;
        self.count(place.leaf, 1);
    }

    /// The hidden run beside the visible one at `place`, if they share a leaf and could be one but for that.
    pub fn hidden_half(&self, place: Place, side: Side) -> Option<&Run> {
        let runs = &self.node(place.leaf).runs;
        let run = &runs[place.run_index];
        match side {
            Side::Before => runs[..place.run_index].last().filter(|half| half.leads_into(run)),
            Side::After => runs.get(place.run_index + 1).filter(|half| run.leads_into(half)),
        }
        .filter(|half| half.lanes.is_hidden())
    }

    /// Hides the first or last of several units in the run at `place`, which was the last to be located, by
    /// handing it to its [`Tree::hidden_half`] on that side.
    pub fn hand_over(&mut self, place: Place, side: Side) {
        let runs = &mut self.nodes[place.leaf.0 as usize].runs;
        runs[place.run_index].ids.len -= 1;
        // The later of the two runs starts one unit sooner or later.
        let (hidden, later, step) = match side {
            Side::Before => (place.run_index - 1, place.run_index, 1),
            Side::After => (place.run_index + 1, place.run_index + 1, -1),
        };
        runs[hidden].ids.len += 1;
        let later = &mut runs[later];
        let old_first = later.ids.first;
        later.ids.first.counter = old_first.counter.wrapping_add_signed(step as i64);
        later.text = later.text.map(|start| start.wrapping_add_signed(step));
        if let Some(index) = self.leaf_by_id.get_mut() {
            index.remove(&old_first);
            index.insert(later.ids.first, place.leaf);
        }
        self.count(place.leaf, -1);
    }

    /// Forgets the `len` units from `place` on, which lie in one run. Only a rollback does.
    pub fn remove(&mut self, place: Place, len: usize) {
        let run_index = self.isolate(place, len);
        let run = self.remove_run(place.leaf, run_index);
        self.count(place.leaf, -(run.visible_len() as isize));
        self.join_with_previous(place.leaf, run_index);
        self.split_if_full(place.leaf);
    }

    /// Makes a run start at `place`.
    pub fn cut(&mut self, place: Place) {
        self.split_run(place);
        self.split_if_full(place.leaf);
    }

    /// For changes to a run's styles or text, which the tree does not count. Places stay good.
    #[inline]
    pub fn run_mut(&mut self, place: Place) -> &mut Run {
        &mut self.node_mut(place.leaf).runs[place.run_index]
    }

    /// Makes the units one whole run, and returns its index in the leaf.
    fn isolate(&mut self, place: Place, len: usize) -> usize {
        self.split_run(place.at(place.index + len));
        self.split_run(place)
    }

    /// Returns the index in its leaf of the run that then starts at `place`, whose index may be its run's length.
    fn split_run(&mut self, place: Place) -> usize {
        self.last_found.set(None);
        if place.index == 0 {
            return place.run_index;
        }
        if place.index < self.run(place).ids.len {
            let rest = self.run_mut(place).split_off(place.index);
            self.insert_run(place.leaf, place.run_index + 1, rest);
        }
        place.run_index + 1
    }

    fn join_with_previous(&mut self, leaf: NodeId, run_index: usize) {
        if let ([.., previous], [run, ..]) = self.node_mut(leaf).runs.split_at_mut(run_index)
            && previous.try_append(run)
        {
            self.remove_run(leaf, run_index);
        }
    }

    fn insert_run(&mut self, leaf: NodeId, run_index: usize, run: Run) {
        if let Some(index) = self.leaf_by_id.get_mut() {
            index.insert(run.ids.first, leaf);
        }
        self.node_mut(leaf).runs.insert(run_index, run);
        self.run_count += 1;
    }

    fn remove_run(&mut self, leaf: NodeId, run_index: usize) -> Run {
        let run = self.node_mut(leaf).runs.remove(run_index);
        self.run_count -= 1;
        if let Some(index) = self.leaf_by_id.get_mut() {
            index.remove(&run.ids.first);
        }
        run
    }

    /// Tells a leaf and its ancestors that it has gained or lost visible units.
    fn count(&mut self, leaf: NodeId, gained: isize) {
        if self.finger.get().is_some_and(|(fingered, _)| fingered != leaf) {
            self.finger.set(None);
        }
        let mut next = Some(leaf);
        while let Some(id) = next {
            let node = self.node_mut(id);
            node.visible_len = node.visible_len.wrapping_add_signed(gained);
            next = node.parent;
        }
    }

    fn note_rank(&mut self, leaf: NodeId, rank: Rank) {
        let mut next = Some(leaf);
        while let Some(id) = next.filter(|&id| rank < self.node(id).least) {
            self.node_mut(id).least = rank;
            next = self.node(id).parent;
        }
    }

    fn split_if_full(&mut self, leaf: NodeId) {
        if self.node(leaf).runs.len() <= MAX_RUNS {
            return;
        }
        let mut moved = Vec::with_capacity(LEAF_CAPACITY);
        moved.extend(self.node_mut(leaf).runs.drain(MAX_RUNS / 2 + 1..));
        let sibling = self.add_leaf(moved, Some(leaf));
        if let Some(index) = self.leaf_by_id.get_mut() {
            index.extend(self.nodes[sibling.0 as usize].runs.iter().map(|run| (run.ids.first, sibling)));
        }
        self.attach_sibling(leaf, sibling);
    }

    /// Hangs `sibling`, just split off `id`, beside it, and splits ancestors as they fill.
    fn attach_sibling(&mut self, id: NodeId, sibling: NodeId) {
        self.summarise(id);
        let (Some(parent), Some((_, position))) = (self.node(id).parent, self.ancestry(id).next()) else {
            self.root = self.add_branch(vec![id, sibling]);
            return;
        };
        self.node_mut(sibling).parent = Some(parent);
        let children = &mut self.node_mut(parent).children;
        children.insert(position + 1, sibling);
        if children.len() > MAX_CHILDREN {
            let moved = children.split_off(children.len() / 2);
            let uncle = self.add_branch(moved);
            self.attach_sibling(parent, uncle);
        }
    }
}
