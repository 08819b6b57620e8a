//! The tree's invariants, for tests and fuzzers.

use super::{MAX_CHILDREN, MAX_RUNS, NodeId, Place, Tree};
use crate::error::{Result, verify};

impl Tree {
    pub fn check(&self) -> Result<()> {
        let mut leaves = Vec::new();
        self.check_node(self.root, &mut leaves)?;
        verify(
            self.leaves_from(Tree::FIRST_LEAF).eq(leaves.iter().copied()),
            "the leaves are linked out of order",
        )?;
        let depth = |leaf| self.ancestry(leaf).count();
        for pair in leaves.windows(2) {
            verify(self.node(pair[1]).previous == Some(pair[0]), "a leaf links back to the wrong one")?;
            verify(depth(pair[0]) == depth(pair[1]), "the leaves are at different depths")?;
        }

        let mut offset = 0;
        let mut all_ids = Vec::new();
        for leaf in leaves {
            verify(
                self.finger.get().is_none_or(|finger| finger.0 != leaf || finger.1 == offset),
                "the finger is stale",
            )?;
            for (run_index, run) in self.node(leaf).runs.iter().enumerate() {
                verify(run.ids.len > 0, "a run is empty")?;
                // Looking an id up would build the index, and tests must cover its absence too.
                if self.leaf_by_id.get().is_some() {
                    let last = Place { leaf, run_index, index: run.ids.len - 1 };
                    verify(self.find(run.ids.last()) == Some(last), "the index misplaces a run")?;
                }
                offset += run.visible_len();
                all_ids.push(run.ids);
            }
        }
        verify(
            self.leaf_by_id.get().is_none_or(|index| index.len() == all_ids.len()),
            "the index has stale entries",
        )?;
        all_ids.sort_unstable_by_key(|ids| ids.first);
        verify(all_ids.is_sorted_by(|a, b| a.end() <= b.first), "two characters share an id")
    }

    fn check_node(&self, id: NodeId, leaves: &mut Vec<NodeId>) -> Result<()> {
        let node = self.node(id);
        let (visible_len, least) = self.summary(id);
        verify(node.visible_len == visible_len, "a node miscounts its units")?;
        verify(node.least <= least, "a node's least rank is too great")?;
        verify(node.runs.len() <= MAX_RUNS && node.children.len() <= MAX_CHILDREN, "a node is overfull")?;
        if node.children.is_empty() {
            leaves.push(id);
        }
        node.children.iter().try_for_each(|&child| {
            verify(self.node(child).parent == Some(id), "a node has the wrong parent")?;
            self.check_node(child, leaves)
        })
    }
}
