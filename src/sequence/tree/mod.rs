//! A B-tree of runs in document order, which counts visible units and finds runs by id.
//!
//! Nodes live in one vector and point to their parents. They are never removed, as runs are for good.

mod build;
mod check;
mod edit;
mod search;

use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;

use super::Run;
use crate::id::{Id, Rank};

pub use build::TreeBuilder;

// Small in debug builds, so that small tests build deep trees.
const MAX_RUNS: usize = if cfg!(debug_assertions) { 4 } else { 32 };
const MAX_CHILDREN: usize = if cfg!(debug_assertions) { 4 } else { 16 };
/// An edit can add two runs before its leaf is split.
const LEAF_CAPACITY: usize = MAX_RUNS + 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct NodeId(u32);

/// One unit's address in the tree, good until the next edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    leaf: NodeId,
    run_index: usize,
    /// The unit's index in its run.
    pub index: usize,
}

impl Place {
    /// Another unit of the same run.
    pub fn at(self, index: usize) -> Place {
        Place { index, ..self }
    }
}

/// A branch has children, and a leaf has runs and links to the leaves beside it.
#[derive(Clone, Debug)]
struct Node {
    parent: Option<NodeId>,
    visible_len: usize,
    /// No run below has a lesser rank, so an insertion can skip whole subtrees of greater ones.
    least: Rank,
    children: Vec<NodeId>,
    runs: Vec<Run>,
    previous: Option<NodeId>,
    next: Option<NodeId>,
}

#[derive(Clone, Debug)]
pub struct Tree {
    nodes: Vec<Node>,
    root: NodeId,
    run_count: usize,
    /// The leaf of each run, by its first id. Built on first use: opening and typing do not need it.
    leaf_by_id: OnceCell<BTreeMap<Id, NodeId>>,
    /// The leaf last searched and its offset, so that typing in one place needs no descent.
    finger: Cell<Option<(NodeId, usize)>>,
    /// The run last found by offset, and that offset less its index, so that the next key needs no search.
    last_found: Cell<Option<(Place, usize)>>,
}

impl Tree {
    /// Splits put new nodes to the right, so the first leaf stays first.
    const FIRST_LEAF: NodeId = NodeId(0);

    pub fn visible_len(&self) -> usize {
        self.node(self.root).visible_len
    }

    pub fn first(&self) -> Place {
        Place { leaf: Tree::FIRST_LEAF, run_index: 0, index: 0 }
    }

    pub fn last(&self) -> Place {
        let mut leaf = self.root;
        while let Some(&child) = self.node(leaf).children.last() {
            leaf = child;
        }
        Place { leaf, run_index: self.node(leaf).runs.len() - 1, index: 0 }
    }

    pub fn run(&self, place: Place) -> &Run {
        &self.node(place.leaf).runs[place.run_index]
    }

    #[inline]
    pub fn id(&self, place: Place) -> Id {
        self.run(place).ids.first.plus(place.index)
    }

    /// The runs of each leaf, in order.
    pub fn leaves(&self) -> impl Iterator<Item = &[Run]> {
        self.leaves_from(Tree::FIRST_LEAF).map(|leaf| &self.node(leaf).runs[..])
    }

    /// The run at `place` and all after it.
    pub fn runs_from(&self, place: Place) -> impl Iterator<Item = &Run> {
        let later = self.leaves_from(place.leaf).skip(1).flat_map(|leaf| &self.node(leaf).runs);
        self.node(place.leaf).runs[place.run_index..].iter().chain(later)
    }

    /// The first unit of the next run.
    pub fn next_run(&self, place: Place) -> Option<Place> {
        if place.run_index + 1 < self.node(place.leaf).runs.len() {
            return Some(Place { leaf: place.leaf, run_index: place.run_index + 1, index: 0 });
        }
        let leaf = self.leaves_from(place.leaf).skip(1).find(|&leaf| !self.node(leaf).runs.is_empty())?;
        Some(Place { leaf, run_index: 0, index: 0 })
    }

    /// The next unit, hidden or not. There must be one.
    #[inline]
    pub fn next_unit(&self, place: Place) -> Place {
        if place.index + 1 < self.run(place).ids.len {
            return place.at(place.index + 1);
        }
        self.next_run(place).expect("the end boundary is last")
    }

    /// The previous unit, hidden or not. There must be one.
    pub fn previous_unit(&self, place: Place) -> Place {
        if place.index > 0 {
            return place.at(place.index - 1);
        }
        let (mut leaf, mut runs_before) = (place.leaf, place.run_index);
        while runs_before == 0 {
            leaf = self.node(leaf).previous.expect("the start boundary is first");
            runs_before = self.node(leaf).runs.len();
        }
        Place { leaf, run_index: runs_before - 1, index: self.node(leaf).runs[runs_before - 1].ids.len - 1 }
    }

    pub fn run_count(&self) -> usize {
        self.run_count
    }

    fn leaves_from(&self, leaf: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(leaf), |&leaf| self.node(leaf).next)
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    fn node_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0 as usize]
    }

    /// Adds a leaf and links it in after `previous`. The caller gives it a parent.
    fn add_leaf(&mut self, runs: Vec<Run>, previous: Option<NodeId>) -> NodeId {
        let leaf = self.add_node(Vec::new(), runs);
        let next = previous.and_then(|previous| self.node_mut(previous).next.replace(leaf));
        if let Some(next) = next {
            self.node_mut(next).previous = Some(leaf);
        }
        let node = self.node_mut(leaf);
        (node.previous, node.next) = (previous, next);
        leaf
    }

    fn add_branch(&mut self, children: Vec<NodeId>) -> NodeId {
        let branch = NodeId(self.nodes.len() as u32);
        children.iter().for_each(|&child| self.node_mut(child).parent = Some(branch));
        self.add_node(children, Vec::new())
    }

    fn add_node(&mut self, children: Vec<NodeId>, runs: Vec<Run>) -> NodeId {
        let id = NodeId(self.nodes.len() as u32);
        self.nodes.push(Node {
            parent: None,
            visible_len: 0,
            least: Rank::MAX,
            children,
            runs,
            previous: None,
            next: None,
        });
        self.summarise(id);
        id
    }

    fn summarise(&mut self, id: NodeId) {
        let summary = self.summary(id);
        let node = self.node_mut(id);
        (node.visible_len, node.least) = summary;
    }

    /// A node's visible length and least rank, worked out from what is directly in it.
    fn summary(&self, id: NodeId) -> (usize, Rank) {
        let node = self.node(id);
        let runs = node.runs.iter().map(|run| (run.visible_len(), run.ids.first.rank()));
        let children =
            node.children.iter().map(|&child| (self.node(child).visible_len, self.node(child).least));
        runs.chain(children).fold((0, Rank::MAX), |sum, part| (sum.0 + part.0, sum.1.min(part.1)))
    }
}
