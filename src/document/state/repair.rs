//! Giving hidden characters back text that was freed.

use super::State;
use crate::format::{Anchor, Annotation};
use crate::id::Ids;
use crate::sequence::Pieces;
use crate::text::{REPLACEMENT, Text, is_high, is_low, is_surrogate};

impl State {
    /// Supplies the text of those of `ids` that are here without it.
    pub fn repair(&mut self, ids: Ids, text: &[u16]) {
        let mut pieces = Pieces::of(ids);
        while let Some((place, piece)) = pieces.next(&self.sequence) {
            if self.sequence.tree.run(place).text.is_none() {
                let start = self.store_repair_data(ids.slice(piece.clone()), &text[piece.clone()]);
                self.sequence.tree.update(place, piece.len(), |run| run.text = Some(start));
            }
        }
    }

    /// Stores the text for one run. While it was freed, nobody could refuse a cut or an anchor inside one
    /// of its surrogate pairs. If a faulty peer made one, the halves become U+FFFD before they can show.
    pub(super) fn store_repair_data(&mut self, ids: Ids, text: &[u16]) -> usize {
        let mut units = text.to_vec();
        let anchored = text.iter().copied().any(is_surrogate).then(|| self.annotations.anchored_to(ids));
        for anchor in anchored.into_iter().flatten().flat_map(Annotation::anchors) {
            let is_inner_half = if matches!(anchor, Anchor::StartOf(_)) { is_low } else { is_high };
            if let Some(index) = ids.index_of(anchor.id()).filter(|&index| is_inner_half(text[index])) {
                units[index] = REPLACEMENT;
            }
        }
        self.sequence.store_text(&Text::from(&units[..]).repaired())
    }
}
