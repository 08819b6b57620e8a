//! Which container is which, for an editor or a converter whose containers have no ids.
//!
//! A container is the one of its kind that held its first surviving line. It then keeps that one's id, so that its
//! lines need not change, and a peer's edit of it still applies.

use std::collections::BTreeMap;

use super::path::{Container, Path};
use super::vocabulary::ContainerKind;

/// `lines` have their path before an edit, which is empty for a new line, and their path after it. There, `count`
/// containers have no id yet, and are numbered instead. Returns the id that each takes, unless it is a new container.
pub fn identify<'a>(lines: &[[Path<'a>; 2]], count: usize) -> Vec<Option<&'a str>> {
    const IN_USE: usize = usize::MAX;
    let number = |container: &Container| container.id.parse::<usize>().ok().filter(|&number| number < count);
    let mut found = vec![None; count];
    // The ids that are taken. One of a top-level container has the number of the last top-level block with that id.
    let mut taken: BTreeMap<Vec<u8>, usize> = BTreeMap::new();
    for given in lines.iter().flat_map(|[_, new]| &new.0).filter(|container| number(container).is_none()) {
        taken.insert(given.id.into(), IN_USE);
    }
    let (mut block, mut outermost) = (0, None);
    for [old, new] in lines {
        let above = std::mem::replace(&mut outermost, new.0.first().map(|container| container.id));
        block += usize::from(above != outermost);
        // From the inside out, since an item keeps its line when it moves to another list.
        let mut candidates = &old.0[..];
        for (depth, container) in new.0.iter().enumerate().rev() {
            let known = number(container).map_or(Some(container.id), |number| found[number]);
            // The two parts of a list that was split may share its id, which spares rewriting the second. Some
            // other block must lie between them, or they would be one list again.
            let may_share = |old: &Container| {
                depth == 0 && old.name == container.name && container.kind() != ContainerKind::Item
            };
            let is_free = |old: &Container| match taken.get(old.id.as_bytes()) {
                Some(&owner) => may_share(old) && owner < block - 1,
                None => old.kind() == container.kind(),
            };
            let place =
                candidates.iter().rposition(|old| known.map_or_else(|| is_free(old), |id| id == old.id));
            let id = place.map(|place| candidates[place].id).or(known);
            candidates = &candidates[..place.unwrap_or(candidates.len())];
            if let Some(number) = number(container) {
                found[number] = id;
            }
            if let Some(id) = id.filter(|_| place.is_some() || depth == 0) {
                taken.insert(id.into(), if depth == 0 { block } else { IN_USE });
            }
        }
    }
    found
}
