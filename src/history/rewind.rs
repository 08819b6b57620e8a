//! The way from a state back to an earlier one.

use std::ops::Range;

use crate::content::Source;
use crate::id::{Id, Ids};
use crate::id_set::IdSet;
use crate::patch::{Composer, Patch, Patched};
use crate::style::{Style, Styles};
use crate::text::Text;

#[derive(Clone, Debug)]
pub struct Rewind {
    pub text: Patch,
    /// None when the earlier state has no marks, so that unformatted documents pay nothing.
    pub styles: Option<Patch<Styles>>,
    /// A patch of [`Records`](crate::sequence::Records). None when the earlier state has no blocks or embeds.
    pub records: Option<Patch<Styles>>,
    /// None where only the text is known: in a history on its own, and in versions from a format 1 save.
    pub ids: Option<IdChange>,
}

/// Which characters show, and which annotations are on, in only one of two states. It is apart from the text's
/// patch, which keeps only what differs when a text is pasted over itself.
#[derive(Clone, Debug, Default)]
pub struct IdChange {
    /// Those that did not exist in the earlier state.
    pub added: IdSet,
    /// Those of the others that were hidden or revived, or switched off or on.
    pub switched: IdSet,
}

impl Rewind {
    pub fn plain(text: Patch) -> Rewind {
        Rewind { text, styles: None, records: None, ids: None }
    }

    /// For the oldest layer once the start is forgotten. It leads to an empty text, and so holds none of the old one.
    pub fn erased(length: usize) -> Rewind {
        Rewind::plain(Patch::single(length, 0..length, Text::default()))
    }

    /// The earlier text. It is repaired because loading does not replay history to check every cut.
    pub fn earlier_text(&self, later: &dyn Source<Text>) -> Text {
        Patched::new(later, &self.text).all().repaired()
    }
}

/// Builds one rewind from consecutive steps back, newest first.
pub struct Chain {
    text: Composer<Text>,
    styles: Option<Composer<Styles>>,
    records: Option<Composer<Styles>>,
    /// The bounds of the stretches that were added, and of those that were switched.
    ids: Option<[Vec<Id>; 2]>,
}

impl Chain {
    /// Starts from a text of `length` units.
    pub fn new(length: usize) -> Chain {
        Chain {
            text: Composer::new(length),
            styles: Some(Composer::new(length)),
            records: Some(Composer::new(length + 1)),
            ids: Some(Default::default()),
        }
    }

    /// The same, where only the text is of interest.
    pub fn of_text(length: usize) -> Chain {
        Chain { text: Composer::new(length), styles: None, records: None, ids: None }
    }

    pub fn add(&mut self, rewind: &Rewind) {
        self.keep_formatting(rewind.styles.is_some(), rewind.records.is_some());
        self.text.add(&rewind.text);
        rewind.styles.iter().for_each(|patch| self.restyle(patch));
        self.records.iter_mut().zip(&rewind.records).for_each(|(records, patch)| records.add(patch));
        match self.ids.as_mut().zip(rewind.ids.as_ref()) {
            Some(([added, switched], ids)) => {
                added.extend(ids.added.bounds());
                switched.extend(ids.switched.bounds());
            }
            None => self.ids = None,
        }
    }

    /// Says whether the states from here back can have marks, and blocks or embeds.
    pub fn keep_formatting(&mut self, has_marks: bool, has_records: bool) {
        self.styles.take_if(|_| !has_marks);
        self.records.take_if(|_| !has_records);
    }

    /// Steps back to when `range` was `text`, with this style and record throughout.
    pub fn replace(&mut self, range: Range<usize>, text: &Text, style: &Style, record: &Style) {
        if let Some(styles) = &mut self.styles {
            styles.add_edit(range.clone(), &Styles::uniform(text.len(), style));
        }
        if let Some(records) = &mut self.records {
            records.add_edit(range.start + 1..range.end + 1, &Styles::uniform(text.len(), record));
        }
        self.text.add_edit(range, text);
    }

    /// Steps back to when `range` did not show.
    pub fn remove(&mut self, range: Range<usize>) {
        self.replace(range, &Text::default(), &Style::default(), &Style::default());
    }

    pub fn restyle(&mut self, patch: &Patch<Styles>) {
        self.styles.iter_mut().for_each(|styles| styles.add(patch));
    }

    pub fn reset_record(&mut self, index: usize, record: &Style) {
        self.records
            .iter_mut()
            .for_each(|records| records.add_edit(index..index + 1, &Styles::uniform(1, record)));
    }

    pub fn note_added(&mut self, ids: Ids) {
        self.note(0, ids);
    }

    pub fn note_switched(&mut self, ids: Ids) {
        self.note(1, ids);
    }

    pub fn finish(self) -> Rewind {
        // A character that was switched twice is as it was, and none is added twice.
        let ids = self.ids.map(|[added, switched]| {
            let added = IdSet::odd(added);
            IdChange { switched: IdSet::odd(switched).without(&added), added }
        });
        Rewind {
            text: self.text.finish(),
            styles: self.styles.map(Composer::finish),
            records: self.records.map(Composer::finish),
            ids,
        }
    }

    fn note(&mut self, list: usize, ids: Ids) {
        let Some(bounds) = self.ids.as_mut().map(|lists| &mut lists[list]) else { return };
        // Going back through typing, each stretch ends where the last began.
        match bounds.last_mut() {
            Some(last) if *last == ids.end() => *last = ids.first,
            _ => {
                // In wasm, `extend` would be a call.
                bounds.push(ids.end());
                bounds.push(ids.first);
            }
        }
    }
}
