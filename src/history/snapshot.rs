//! One version in full.

use std::ops::Range;

use super::{IdChange, Rewind};
use crate::content::Source;
use crate::id::{Author, Ids};
use crate::patch::{Patch, Patched};
use crate::sequence::{Records, Sequence};
use crate::style::{Style, Styles};
use crate::text::Text;

pub struct Snapshot {
    pub text: Text,
    pub styles: Styles,
    /// Laid out as [`Records`] are.
    pub records: Styles,
}

/// Neighbouring characters of a version, from one run.
#[derive(Clone)]
pub struct Characters {
    pub range: Range<usize>,
    pub ids: Ids,
    pub author: Author,
    pub hidden_by: Author,
}

impl Snapshot {
    /// The version that `rewind` leads to from the present.
    pub fn new(text: &dyn Source<Text>, sequence: Option<&Sequence>, rewind: &Rewind) -> Snapshot {
        let records = sequence.map(Records);
        Snapshot::rewound(
            text,
            sequence.map(|styles| styles as _),
            records.as_ref().map(|records| records as _),
            rewind,
        )
    }

    /// The version that `rewind` leads to from this one.
    pub fn earlier(&self, rewind: &Rewind) -> Snapshot {
        Snapshot::rewound(&self.text, Some(&self.styles), Some(&self.records), rewind)
    }

    fn rewound(
        text: &dyn Source<Text>,
        styles: Option<&dyn Source<Styles>>,
        records: Option<&dyn Source<Styles>>,
        rewind: &Rewind,
    ) -> Snapshot {
        let text = rewind.earlier_text(text);
        let earlier = |later: Option<&dyn Source<Styles>>, patch: &Option<Patch<Styles>>, length| match later
            .zip(patch.as_ref())
        {
            Some((later, patch)) => Patched::new(later, patch).all(),
            None => Styles::uniform(length, &Style::default()),
        };
        let (styles, records) =
            (earlier(styles, &rewind.styles, text.len()), earlier(records, &rewind.records, text.len() + 1));
        Snapshot { text, styles, records }
    }
}

impl IdChange {
    /// The characters of the earlier state, in order, where `sequence` is the later. None unless they make a
    /// text of `length` units, as they do in any save that was not tampered with. O(runs × log stretches).
    pub fn earlier_characters(&self, sequence: &Sequence, length: usize) -> Option<Vec<Characters>> {
        let (mut characters, mut end) = (Vec::new(), 0);
        for run in sequence.runs() {
            for (ids, is_switched) in self.added.outside(run.ids).flat_map(|ids| self.switched.divide(ids)) {
                if run.lanes.is_hidden() == is_switched {
                    let range = end..Some(end + ids.len).filter(|&end| end <= length)?;
                    end = range.end;
                    characters.push(Characters {
                        range,
                        ids,
                        author: run.author.clone(),
                        hidden_by: run.hidden_by.clone(),
                    });
                }
            }
        }
        (end == length).then_some(characters)
    }
}
