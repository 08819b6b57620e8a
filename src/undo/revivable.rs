//! Which deleted text is still needed.

use crate::id::Ids;
use crate::id_set::IdSet;
use crate::sequence::{Run, Sequence};
use crate::text::is_low;

/// Hidden characters whose text an undo or revert may still need.
pub struct RevivableIds(IdSet);

impl RevivableIds {
    pub fn new(mut switched: impl Iterator<Item = Ids>) -> RevivableIds {
        RevivableIds(IdSet::union(&mut switched))
    }

    pub fn overlaps(&self, ids: Ids) -> bool {
        self.0.leading(ids) != (ids.len, false)
    }

    /// The parts of a run, each with its text only if its lanes need it or it is revivable.
    pub fn parts<'a>(
        &self,
        sequence: &'a Sequence,
        run: &Run,
    ) -> impl Iterator<Item = (Ids, Option<&'a [u16]>)> {
        let (text, total, mut done) = (sequence.text_of(run), run.ids.len, 0);
        std::iter::from_fn(move || {
            let rest = (done < total).then(|| run.ids.slice(done..total))?;
            let (len, is_kept) = if text.is_none() || run.lanes.needs_text() {
                (rest.len, true)
            } else {
                self.0.leading(rest)
            };
            // Loaded reversals are not checked, so one could end inside a pair.
            let splits_pair = text.and_then(|text| text.get(done + len)).is_some_and(|&unit| is_low(unit));
            let part = done..done + len + usize::from(splits_pair);
            done = part.end;
            Some((run.ids.slice(part.clone()), text.filter(|_| is_kept).map(|text| &text[part])))
        })
    }
}
