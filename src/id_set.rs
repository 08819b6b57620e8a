//! Sets of ids, as stretches.

use crate::id::{Id, Ids};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct IdSet {
    /// Each stretch's first id, then the id just past its last. Strictly ascending.
    bounds: Vec<Id>,
}

impl IdSet {
    /// The ids that are in any of `members`.
    pub fn union(members: &mut dyn Iterator<Item = Ids>) -> IdSet {
        let (mut starts, mut ends): (Vec<_>, Vec<_>) = members.map(|ids| (ids.first, ids.end())).unzip();
        starts.sort_unstable();
        ends.sort_unstable();
        // There is a gap wherever as many stretches have ended as have started.
        let mut bounds: Vec<Id> = Vec::new();
        for (start, end) in starts.into_iter().zip(ends) {
            match bounds.last_mut() {
                Some(last) if start <= *last => *last = end,
                _ => bounds.extend([start, end]),
            }
        }
        IdSet { bounds }
    }

    /// The ids that lie in an odd number of stretches, given the bounds of those in any order.
    pub fn odd(mut bounds: Vec<Id>) -> IdSet {
        bounds.sort_unstable();
        let mut kept = 0;
        for index in 0..bounds.len() {
            if kept > 0 && bounds[kept - 1] == bounds[index] {
                kept -= 1;
            } else {
                bounds[kept] = bounds[index];
                kept += 1;
            }
        }
        bounds.truncate(kept);
        // Most sets are tiny, and moving those would cost more than it frees.
        bounds.shrink_to(4);
        IdSet { bounds }
    }

    pub fn bounds(&self) -> &[Id] {
        &self.bounds
    }

    /// One that is too long to count, as only a faulty peer's can be, is cut short.
    pub fn stretches(&self) -> impl Iterator<Item = Ids> {
        self.bounds.as_chunks().0.iter().map(|&[first, end]| Ids {
            first,
            len: usize::try_from(end.counter - first.counter).unwrap_or(usize::MAX),
        })
    }

    pub fn contains(&self, id: Id) -> bool {
        self.bounds_up_to(id) % 2 == 1
    }

    /// This set without the members of `other`.
    pub fn without(self, other: &IdSet) -> IdSet {
        if self.bounds.last() <= other.bounds.first() || other.bounds.is_empty() {
            return self;
        }
        let mut bounds = Vec::new();
        for &[start, end] in self.bounds.as_chunks().0 {
            let mut index = other.bounds_up_to(start);
            if index.is_multiple_of(2) {
                bounds.push(start);
            }
            while let Some(&bound) = other.bounds.get(index).filter(|&&bound| bound < end) {
                bounds.push(bound);
                index += 1;
            }
            if index.is_multiple_of(2) {
                bounds.push(end);
            }
        }
        IdSet { bounds }
    }

    /// How many of the first ids are alike in being members or not, and which it is.
    pub fn leading(&self, ids: Ids) -> (usize, bool) {
        let index = self.bounds_up_to(ids.first);
        let len = self.bounds.get(index).and_then(|&bound| ids.index_of(bound));
        (len.unwrap_or(ids.len), index % 2 == 1)
    }

    /// Cuts `ids` where membership changes. Each part comes with whether it is in the set.
    pub fn divide(&self, mut ids: Ids) -> impl Iterator<Item = (Ids, bool)> {
        std::iter::from_fn(move || {
            let (len, is_member) = (ids.len > 0).then(|| self.leading(ids))?;
            let part = ids.slice(0..len);
            ids = ids.slice(len..ids.len);
            Some((part, is_member))
        })
    }

    /// The stretches of `ids` that are not members.
    pub fn outside(&self, ids: Ids) -> impl Iterator<Item = Ids> {
        self.divide(ids).filter_map(|(part, is_member)| (!is_member).then_some(part))
    }

    fn bounds_up_to(&self, id: Id) -> usize {
        self.bounds.partition_point(|&bound| bound <= id)
    }
}
