//! The present text of a history that has no document behind it.

use std::ops::Range;

use crate::content::Source;
use crate::id::{Author, Id, Ids};
use crate::sequence::{Generation, Lane, Lanes, Run, Sequence};
use crate::text::Text;

/// How much deleted text may pile up, beyond the length of the text, before the sequence is made afresh.
const SLACK: usize = 1 << 14;

/// A sequence that nobody merges with, so it can be rid of its deleted characters at any time. Each edit and
/// read is O(log runs + its own size), amortised.
#[derive(Clone, Debug)]
pub struct Present {
    pub sequence: Sequence,
    next_id: Id,
}

impl Present {
    pub fn new(text: &[u16]) -> Present {
        let mut present =
            Present { sequence: Sequence::initial(Text::default()), next_id: Id::START.plus(1) };
        present.insert(0, text);
        present
    }

    /// `range` must cut no character in half.
    pub fn replace(&mut self, range: Range<usize>, text: &[u16]) {
        let (tree, mut remaining) = (&mut self.sequence.tree, range.len());
        while remaining > 0 {
            let place = tree.locate(range.start);
            let len = remaining.min(tree.run(place).ids.len - place.index);
            tree.update(place, len, |run| run.lanes = Lanes::single(Lane::Insertion, Generation(1)));
            remaining -= len;
        }
        self.insert(range.start, text);
        if self.sequence.stored_len() > 2 * self.sequence.visible_len() + SLACK {
            *self = Present::new(&Source::<Text>::all(&self.sequence));
        }
    }

    fn insert(&mut self, offset: usize, text: &[u16]) {
        if !text.is_empty() {
            let (ids, stored) =
                (Ids { first: self.next_id, len: text.len() }, self.sequence.store_text(text));
            let run = Run::plain(ids, Lanes::default(), Author::default(), Some(stored));
            self.sequence.tree.insert_after(self.sequence.unit_before(offset), run);
            self.next_id = ids.end();
        }
    }
}
