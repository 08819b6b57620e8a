//! Working out a line's block from all that was written about it.
//!
//! 1. The last writer wins each field, as in every release.
//! 2. The changes that the winner had not seen are made on top: those to the line itself, and those to the path of
//!    the line that it came from. So both halves of a line are in the quote that a peer put it in.
//! 3. The result is fitted to the line above, which knows best what has become of the containers that both are in.

use super::fields::{Field, had_seen};
use super::{CONTINUES, PARENTS, Path, Reason, ScopedLine, Structure, deleted_marker_before};
use crate::id::Id;
use crate::json::Json;
use crate::sequence::Place;
use crate::style::{Attribute, Claim, Style};

impl Structure<'_> {
    /// The record of the line above must be up to date.
    pub fn record(&self, line: &ScopedLine) -> Style {
        let (marker, above) = (self.marker(line.range.start), self.record_above(line.range.start));
        let (own, marker_id) = (self.own_fields(line), self.sequence.tree.id(marker));
        let winner = |key: &str| own.iter().rfind(|field| field.key() == key);
        let is_unseen_change = |field: &&Field| {
            let was_seen = |winner: &Field| winner.had_seen(field.id);
            field.is(Reason::Change)
                && !winner(field.key()).map_or_else(|| had_seen(marker_id, 0, field.id), was_seen)
        };
        let beats_copy = |field: &&Field| {
            field.key() != PARENTS && winner(field.key()).is_some_and(|winner| !winner.is(Reason::Change))
        };
        let mut record = Style::default();
        for field in own.iter().chain(own.iter().filter(is_unseen_change).filter(beats_copy)) {
            record = record.replacing(Claim::new(field.id, field.attribute.clone()));
        }

        let inherited = self.inherited_fields(line, &own, above);
        let moves = own.iter().map(|field| (field, true)).chain(inherited.iter().map(|field| (field, false)));
        for (field, is_own) in moves.filter(|(field, _)| field.key() == PARENTS && is_unseen_change(field)) {
            let from = field.scope.and_then(|(_, scope)| Path::parse(scope.moved_from.as_ref()?.text()));
            let to = Path::parse(field.attribute.value.text());
            if let (Some(path), Some(from), Some(to)) = (Path::stored_in(&record), from, to) {
                let path = if is_own { path.rebased(&from, &to) } else { path.following(&from, &to) };
                record = with_path(&record, &path, field.id);
            }
        }

        let is_fixed =
            own.iter().rev().find_map(|field| field.scope).is_some_and(|(_, scope)| scope.is_fixed);
        let writer = last_writer(&record, marker_id, above);
        // What an earlier release wrote last is meant as it stands.
        if is_fixed || !writer.replica.is_current() {
            record
        } else {
            self.fitted(record, marker, above, writer)
        }
    }

    /// Whether the line at `start` could have this record without being fitted to the line above.
    pub fn fits(&self, record: &Style, start: usize) -> bool {
        self.fitted(record.clone(), self.marker(start), self.record_above(start), Id::START)
            .looks_like(record)
    }

    /// What differs is credited to `writer`.
    fn fitted(&self, mut record: Style, marker: Place, above: Option<&Style>, writer: Id) -> Style {
        if let Some((above, continues)) = above.zip(record.claim(CONTINUES).filter(|_| is_continued(&record)))
        {
            if !self.has_lost_its_block(marker) {
                // After a hard break, a line is more of the block above, whatever that has become.
                let same = above.replacing(Claim::new(continues.mark, continues.attribute.clone()));
                return if same.looks_like(&record) { record } else { same };
            }
            record = record.replacing(Claim::new(writer, Attribute::field(CONTINUES, Json::null())));
        }
        let Some(path) = Path::stored_in(&record).filter(|path| !path.0.is_empty()) else { return record };
        let fitted = path.clone().below(&above.map(Path::of).unwrap_or_default());
        if fitted == path { record } else { with_path(&record, &fitted, writer) }
    }

    /// Whether the first line of the block that this marker continues has been deleted.
    fn has_lost_its_block(&self, marker: Place) -> bool {
        let before = |&marker: &Place| deleted_marker_before(self.sequence, marker);
        let mut deleted = std::iter::successors(before(&marker), before);
        deleted.any(|marker| !self.fields_on(marker).iter().any(Field::is_hard_break))
    }
}

pub fn is_continued(record: &Style) -> bool {
    record.claim(CONTINUES).is_some_and(|claim| !claim.attribute.value.is_null())
}

/// The latest to have written, on a line or the one above, what fitting the two would compare.
fn last_writer(record: &Style, marker: Id, above: Option<&Style>) -> Id {
    let claims = [record].into_iter().chain(above).flat_map(Style::claims);
    let compared = claims.filter(|claim| &*claim.attribute.key == PARENTS || is_continued(record));
    compared.map(|claim| claim.mark).max_by_key(|id| id.rank()).unwrap_or(marker)
}

/// A path that is over the limit for a value leaves the record as it is.
fn with_path(record: &Style, path: &Path, writer: Id) -> Style {
    let claim = |value| Claim::new(writer, Attribute::field(PARENTS, value));
    path.to_json().map_or_else(|| record.clone(), |value| record.replacing(claim(value)))
}
