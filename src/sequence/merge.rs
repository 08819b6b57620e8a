//! Whole sequences, each in one pass.

use super::{Run, Sequence, Slot};
use crate::id::Id;
use crate::id_set::IdSet;

impl Sequence {
    /// This sequence as it would be had these characters never been inserted.
    pub fn without(&self, added: &IdSet) -> Sequence {
        let mut runs: Vec<Run> = Vec::new();
        for run in self.runs() {
            for ids in added.outside(run.ids) {
                // A slot goes with the last text that was in it.
                while runs
                    .pop_if(|last| Slot::of(last).is_some() && last.ids.first.rank() > ids.first.rank())
                    .is_some()
                {}
                let start = (ids.first.counter - run.ids.first.counter) as usize;
                let text = run.text.map(|text| text + start);
                runs.push(Run::plain(ids, run.lanes.clone(), run.author.clone(), text));
            }
        }
        while runs.pop_if(|last| Slot::of(last).is_some()).is_some() {}
        let mut tree = Sequence::start();
        runs.into_iter().for_each(|run| tree.push(run));
        Sequence::new(tree, self.store.clone())
    }

    /// The pieces of `other` that this sequence lacks, or has with lesser lanes, in `other`'s order.
    /// Each comes with the unit on its left there. O(runs of both).
    ///
    /// Both sequences are parts of one order, in which the greater of two different heads comes first.
    pub fn missing_from(&self, other: &Sequence) -> Vec<(Id, Run)> {
        let mut missing = Vec::new();
        let mut our_runs = self.runs().peekable();
        let mut our_index = 0;
        let mut left = Id::START;
        for theirs in other.runs() {
            let mut index = 0;
            while index < theirs.ids.len {
                let head = theirs.ids.first.plus(index);
                while our_runs.next_if(|ours| ours.ids.first.plus(our_index).rank() > head.rank()).is_some() {
                    our_index = 0;
                }
                let mut end = theirs.ids.len;
                let mut is_news = true;
                if let Some(ours) = our_runs.peek().filter(|ours| ours.ids.first.plus(our_index) == head) {
                    end = end.min(index + ours.ids.len - our_index);
                    is_news = !ours.lanes.includes(&theirs.lanes.shared());
                    our_index += end - index;
                    if our_index == ours.ids.len {
                        our_runs.next();
                        our_index = 0;
                    }
                }
                if is_news {
                    missing.push((left, theirs.slice(index..end)));
                }
                (left, index) = (theirs.ids.first.plus(end - 1), end);
            }
        }
        missing
    }
}
