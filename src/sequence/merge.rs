//! Comparing two whole sequences in one pass.

use super::{Run, Sequence};
use crate::id::Id;

impl Sequence {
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
                    is_news = !ours.lanes.includes(&theirs.lanes);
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
