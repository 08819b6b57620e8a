//! Changes: what replicas send each other.
//!
//! A change is a fragment of a document's state, and applying it takes the union. So changes can come in
//! any order and any number of times, and need no sequence numbers.

mod batching;
mod waiting;

use crate::format::{Annotation, Body};
use crate::id::{Author, Id, Ids};
use crate::sequence::{Lanes, Run, Sequence};
use crate::sort::sorted;
use crate::text::{Text, is_low};

pub use batching::count_combinable;
pub use waiting::{Early, Waiting};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Change {
    pub author: Author,
    pub ops: Vec<Op>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    /// These characters exist, after `left` and whatever outranks them there.
    Insert { left: Id, author: Author, piece: Piece },
    /// These characters have at least these lanes.
    Raise(Piece),
    /// This annotation exists, at this generation or a later one.
    Annotate(Annotation),
}

/// Characters with equal lanes. The text comes along exactly when the lanes need it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub ids: Ids,
    pub lanes: Lanes,
    pub text: Option<Text>,
    /// Known only in a merge, and not sent. Without it, the change's author hid what these lanes hide.
    pub hidden_by: Option<Author>,
}

impl Piece {
    /// `lanes` on the characters of `run`, which belongs to `sequence`.
    pub fn of(sequence: &Sequence, run: &Run, lanes: &Lanes) -> Piece {
        let lanes = lanes.shared();
        let text = sequence.text_of(run).filter(|_| lanes.needs_text()).map(Text::from);
        Piece { ids: run.ids, lanes, text, hidden_by: None }
    }

    fn try_append(&mut self, next: &Piece) -> bool {
        let is_alike = self.lanes == next.lanes && self.hidden_by == next.hidden_by;
        let Some(ids) = self.ids.followed_by(next.ids).filter(|_| is_alike) else { return false };
        self.ids = ids;
        if let Some((text, more)) = self.text.as_mut().zip(next.text.as_ref()) {
            text.push(more);
        }
        true
    }
}

impl Op {
    pub fn insert(sequence: &Sequence, left: Id, run: &Run) -> Op {
        let piece = Piece { hidden_by: Some(run.hidden_by.clone()), ..Piece::of(sequence, run, &run.lanes) };
        Op::Insert { left, author: run.author.clone(), piece }
    }
}

impl Change {
    /// Adds an operation, as part of the last one where it carries that on.
    pub fn push(&mut self, op: Op) {
        let is_absorbed = match (self.ops.last_mut(), &op) {
            (
                Some(Op::Insert { author, piece, .. }),
                Op::Insert { left, author: next_author, piece: next },
            ) => *left == piece.ids.last() && author == next_author && piece.try_append(next),
            (Some(Op::Raise(piece)), Op::Raise(next)) => piece.try_append(next),
            _ => false,
        };
        if !is_absorbed {
            self.ops.push(op);
        }
    }

    /// One change with the effect of all these, under the first one's author.
    pub fn combine(changes: impl IntoIterator<Item = Change>) -> Change {
        let mut changes = changes.into_iter();
        let mut combined = changes.next().unwrap_or_default();
        changes.flat_map(|change| change.ops).for_each(|op| combined.push(op));
        combined
    }

    /// The same change without the text that it both inserts and deletes, which nobody else has seen.
    pub fn without_hidden_text(self) -> Change {
        let hiding = |op: &Op| match op {
            Op::Raise(piece) if piece.text.is_none() => Some(piece.clone()),
            _ => None,
        };
        let deletions: Vec<_> = self.ops.iter().filter_map(hiding).collect();
        if deletions.is_empty() {
            return self;
        }
        let by_end = sorted(deletions.iter().enumerate().map(|(index, piece)| (piece.ids.end(), index)));
        let mut ops = Vec::new();
        for op in self.ops {
            let Op::Insert { mut left, author, piece: Piece { ids, lanes, text: Some(text), .. } } = op
            else {
                ops.push(op);
                continue;
            };
            let mut start = 0;
            while start < ids.len {
                let rest = ids.slice(start..ids.len);
                let next = by_end.get(by_end.partition_point(|&(end, _)| end <= rest.first));
                let (len, lanes) = match next.map(|&(_, index)| &deletions[index]) {
                    Some(deletion) if deletion.ids.index_of(rest.first).is_some() => {
                        (rest.index_of(deletion.ids.end()), lanes.join(&deletion.lanes))
                    }
                    deletion => (deletion.and_then(|later| rest.index_of(later.ids.first)), lanes.clone()),
                };
                let mut part = start..start + len.unwrap_or(rest.len);
                // A deletion that cuts a character in half is refused later, which needs the character whole.
                part.end += usize::from(text.get(part.end).is_some_and(|&unit| is_low(unit)));
                let text = lanes.needs_text().then(|| Text::from(&text[part.clone()]));
                let piece = Piece { ids: ids.slice(part.clone()), lanes, text, hidden_by: None };
                let left = std::mem::replace(&mut left, piece.ids.last());
                ops.push(Op::Insert { left, author: author.clone(), piece });
                start = part.end;
            }
        }
        Change { ops, ..self }
    }

    /// Credits everything in this change to `author`, whatever it claimed.
    pub fn credit_to(&mut self, author: &Author) {
        self.author = author.clone();
        for op in &mut self.ops {
            match op {
                Op::Insert { author: claimed, piece, .. } => {
                    (*claimed, piece.hidden_by) = (author.clone(), None)
                }
                Op::Annotate(annotation) => {
                    (annotation.author, annotation.switched_by) = Default::default();
                    if let Body::SpanAuthor { author: claimed, .. } = &mut annotation.body {
                        *claimed = author.clone();
                    }
                }
                Op::Raise(_) => {}
            }
        }
    }
}
