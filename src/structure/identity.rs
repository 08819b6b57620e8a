//! Which container is which, for an editor or a converter whose containers have no ids.
//!
//! A container is the one of its kind that held its first surviving line. It then keeps that one's id, so that its
//! lines need not change, and a peer's edit of it still applies.

use std::collections::BTreeMap;

use super::path::{Container, Kind, Path};

/// `lines` have their path before an edit, which is empty for a new line, and their path after it. A container whose
/// id is a number there has none yet. Returns the id that each such number takes, if it is not a new container.
pub fn identify<'a>(lines: &[[Path<'a>; 2]]) -> BTreeMap<&'a str, &'a str> {
    let given = lines
        .iter()
        .flat_map(|[_, new]| &new.0)
        .map(|container| container.id)
        .filter(|id| id.starts_with('"'));
    // For each container, its id; and for each id in use, the last top-level block that had it outermost.
    let (mut found, mut taken) = (BTreeMap::new(), BTreeMap::new());
    for id in given {
        found.insert(id, id);
        taken.insert(id, usize::MAX);
    }
    let (mut block, mut outermost) = (0, None);
    for [old, new] in lines {
        let above = std::mem::replace(&mut outermost, new.0.first().map(|container| container.id));
        block += usize::from(above != outermost);
        // From the inside out, since an item keeps its line when it moves to another list.
        let mut candidates = &old.0[..];
        for (depth, container) in new.0.iter().enumerate().rev() {
            // The two parts of a list that was split may share its id, which spares rewriting the second.
            let may_share =
                |old: &Container| depth == 0 && old.name == container.name && container.kind() != Kind::Item;
            let matches = |old: &Container| match (found.get(container.id), taken.get(old.id)) {
                (Some(id), _) => *id == old.id,
                (None, Some(&owner)) => may_share(old) && owner < block - 1,
                (None, None) => old.kind() == container.kind(),
            };
            if let Some(place) = candidates.iter().rposition(matches) {
                found.insert(container.id, candidates[place].id);
                taken.insert(candidates[place].id, usize::MAX);
                candidates = &candidates[..place];
            }
        }
        if let Some(&id) = outermost.and_then(|container| found.get(container)) {
            taken.insert(id, block);
        }
    }
    found.retain(|number, _| !number.starts_with('"'));
    found
}
