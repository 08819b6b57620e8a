//! Sets of ids, as stretches.

use crate::id::{Id, Ids};

pub struct IdSet {
    /// Each stretch's first id and end. In order, and apart.
    stretches: Vec<(Id, Id)>,
}

impl IdSet {
    pub fn new(members: &mut dyn Iterator<Item = Ids>) -> IdSet {
        let mut stretches: Vec<_> = members.map(|ids| (ids.first, ids.end())).collect();
        stretches.sort_unstable();
        stretches.dedup_by(|(first, end), (_, kept_end)| {
            let touches = first <= kept_end;
            if touches {
                *kept_end = *end.max(kept_end);
            }
            touches
        });
        IdSet { stretches }
    }

    /// How many of the first ids are alike in being members or not, and which it is.
    pub fn leading(&self, ids: Ids) -> (usize, bool) {
        let next = self.stretches.get(self.stretches.partition_point(|(_, end)| *end <= ids.first));
        let Some(&(first, end)) = next else { return (ids.len, false) };
        let is_member = first <= ids.first;
        (ids.index_of(if is_member { end } else { first }).unwrap_or(ids.len), is_member)
    }

    /// The stretches of `ids` that are not members.
    pub fn outside(&self, mut ids: Ids) -> impl Iterator<Item = Ids> {
        let parts = std::iter::from_fn(move || {
            let (len, is_member) = (ids.len > 0).then(|| self.leading(ids))?;
            let part = ids.slice(0..len);
            ids = ids.slice(len..ids.len);
            Some((!is_member).then_some(part))
        });
        parts.flatten()
    }
}
