//! Which changes can go to a server as one.
//!
//! Text that one change both types and deletes is dropped on arrival. That suits a slip of the finger, but a
//! passage must have been in some version, for the server's history to give it back.

use super::{Change, Op};
use crate::error::Result;
use crate::history::SHORTEST_PASSAGE;
use crate::id::Ids;
use crate::id_set::IdSet;

/// How many of the first changes can be combined: all up to the first deleting that makes a passage of text that they
/// typed, or that still may, as Backspace does while it is held. A batch that starts with such deleting ends with it.
pub fn count_combinable(changes: &mut dyn Iterator<Item = Result<Change>>) -> Result<usize> {
    let (mut typed, mut deleted) = (Vec::<Ids>::new(), Vec::<Ids>::new());
    // Where the deleting began that the last changes are, and how many units it has taken.
    let (mut count, mut start, mut units) = (0, 0, 0);
    let takes_typing = |typed: &[Ids], deleted: &[Ids]| {
        let typed = IdSet::union(&mut typed.iter().copied());
        deleted.iter().any(|&ids| typed.leading(ids) != (ids.len, false))
    };
    for change in changes {
        let (typed_before, units_before) = (typed.len(), units);
        for op in change?.ops {
            match op {
                Op::Insert { piece, .. } if piece.text.is_some() => typed.push(piece.ids),
                Op::Raise(piece) if piece.text.is_none() => {
                    units += piece.ids.len;
                    deleted.push(piece.ids);
                }
                _ => {}
            }
        }
        let types = typed.len() > typed_before;
        if start > 0 && units >= SHORTEST_PASSAGE && takes_typing(&typed[..typed_before], &deleted) {
            return Ok(start);
        } else if start == 0 && types && units_before > 1 && units_before == count {
            return Ok(count);
        }
        count += 1;
        if types || units == units_before || units >= SHORTEST_PASSAGE && start > 0 {
            (start, units) = (count, 0);
            deleted.clear();
        }
    }
    let is_held = units > 0 && units == count - start && takes_typing(&typed, &deleted);
    Ok(if is_held { start } else { count })
}
