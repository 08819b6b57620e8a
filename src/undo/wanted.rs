//! Repair data: the hidden characters whose text some reversal may need.

use super::{Reversal, Switch};
use crate::id::{Id, Ids};
use crate::sequence::{Run, Sequence};
use crate::text::is_low;

pub struct Wanted {
    /// Each stretch's first id and end. In order, and apart.
    stretches: Vec<(Id, Id)>,
}

impl Wanted {
    pub fn by<'a>(reversals: impl Iterator<Item = &'a Reversal>) -> Wanted {
        let stretch = |switch: &Switch| match switch {
            Switch::Lane { ids, .. } => Some((ids.first, ids.end())),
            Switch::Annotation { .. } => None,
        };
        let mut stretches: Vec<_> = reversals.flat_map(Reversal::switches).filter_map(stretch).collect();
        stretches.sort_unstable();
        stretches.dedup_by(|(first, end), (_, kept_end)| {
            let touches = first <= kept_end;
            if touches {
                *kept_end = *end.max(kept_end);
            }
            touches
        });
        Wanted { stretches }
    }

    pub fn overlaps(&self, ids: Ids) -> bool {
        self.leading(ids) != (ids.len, false)
    }

    /// The parts of a run, each with its text only if its lanes need it or it is wanted.
    pub fn parts<'a>(
        &self,
        sequence: &'a Sequence,
        run: &Run,
    ) -> impl Iterator<Item = (Ids, Option<&'a [u16]>)> {
        let (text, total, mut done) = (sequence.text_of(run), run.ids.len, 0);
        std::iter::from_fn(move || {
            let rest = (done < total).then(|| run.ids.slice(done..total))?;
            let (len, is_kept) =
                if text.is_none() || run.lanes.needs_text() { (rest.len, true) } else { self.leading(rest) };
            // Loaded reversals are not checked, so one could end inside a pair.
            let splits_pair = text.and_then(|text| text.get(done + len)).is_some_and(|&unit| is_low(unit));
            let part = done..done + len + usize::from(splits_pair);
            done = part.end;
            Some((run.ids.slice(part.clone()), text.filter(|_| is_kept).map(|text| &text[part])))
        })
    }

    /// How many of the first ids are alike in being wanted or not, and which it is.
    fn leading(&self, ids: Ids) -> (usize, bool) {
        let next = self.stretches.get(self.stretches.partition_point(|(_, end)| *end <= ids.first));
        let Some(&(first, end)) = next else { return (ids.len, false) };
        let is_wanted = first <= ids.first;
        (ids.index_of(if is_wanted { end } else { first }).unwrap_or(ids.len), is_wanted)
    }
}
