//! Building a tree from its runs in order, in O(runs).

use std::cell::{Cell, OnceCell};

use super::{LEAF_CAPACITY, MAX_CHILDREN, MAX_RUNS, NodeId, Tree};
use crate::sequence::Run;

pub struct TreeBuilder {
    /// It has only leaves so far.
    tree: Tree,
    /// The runs of the next one.
    runs: Vec<Run>,
}

impl TreeBuilder {
    pub fn new(first: Run) -> TreeBuilder {
        let tree = Tree {
            nodes: Vec::new(),
            root: Tree::FIRST_LEAF,
            run_count: 0,
            leaf_by_id: OnceCell::new(),
            finger: Cell::new(None),
            last_found: Cell::new(None),
        };
        TreeBuilder { tree, runs: vec![first] }
    }

    /// Inlined, so that a load makes each run in its place.
    #[inline(always)]
    pub fn push(&mut self, run: Run) {
        self.runs.push(run);
        if self.runs.len() == MAX_RUNS {
            self.end_leaf();
        }
    }

    pub fn finish(mut self, last: Run) -> Tree {
        self.runs.push(last);
        self.end_leaf();
        let mut tree = self.tree;
        let mut level: Vec<_> = (0..tree.nodes.len() as u32).map(NodeId).collect();
        while level.len() > 1 {
            level = level.chunks(MAX_CHILDREN).map(|children| tree.add_branch(children.to_vec())).collect();
        }
        tree.root = level[0];
        tree
    }

    #[inline(never)]
    fn end_leaf(&mut self) {
        let runs = std::mem::replace(&mut self.runs, Vec::with_capacity(LEAF_CAPACITY));
        self.tree.run_count += runs.len();
        self.tree.add_leaf(runs, (self.tree.nodes.len() as u32).checked_sub(1).map(NodeId));
    }
}
