//! Working out a line's block from all that was written about it.
//!
//! 1. The last writer wins each field, as in every release.
//! 2. The changes that the winner had not seen are made on top: those to the line itself, and those to the path of
//!    the line that it came from. So both halves of a line are in the quote that a peer put it in.
//! 3. The result is fitted to the line above, which knows best what has become of the containers that both are in.

use super::fields::{Field, had_seen};
use super::vocabulary::{BLOCK_ID, MULTILINE_TYPES};
use super::{CONTINUES, Intent, PARENTS, Path, ScopedLine, Structure, TYPE};
use crate::format::start_of_line;
use crate::id::Id;
use crate::json::Json;
use crate::sequence::{Role, Run};
use crate::style::{Attribute, Claim, Style};

/// A line's record before step 3, and after it.
pub struct Merged {
    pub unfitted: Style,
    pub fitted: Style,
}

impl Structure<'_> {
    /// The record of the line above must be up to date.
    pub fn record(&self, line: &ScopedLine) -> Style {
        self.merge(line).fitted
    }

    pub fn merge(&self, line: &ScopedLine) -> Merged {
        let marker = self.sequence.tree.id(self.marker(line.range.start));
        let own = self.own_fields(line);
        let winner = |key: &str| own.iter().find(|field| field.key() == key);
        let is_winner = |field: &&Field| winner(field.key()).is_some_and(|winner| winner.id == field.id);
        let mut record = Style::default();
        for field in own.iter().filter(is_winner) {
            // A copy gives way to a change that its writer had not seen.
            let change = own.iter().find(|other| other.key() == field.key() && other.is(Intent::Change));
            let field = change.filter(|_| field.key() != PARENTS).unwrap_or(field);
            record = record.replacing(Claim::new(field.id, field.attribute.clone()));
        }

        let was_seen =
            |id| winner(PARENTS).map_or_else(|| had_seen(marker, 0, id), |winner| winner.had_seen(id));
        let inherited = self.inherited_moves(line, &|id| !was_seen(id));
        let own_moves = own.iter().rev().filter(|field| field.key() == PARENTS && !is_winner(field));
        for (field, is_own) in
            own_moves.map(|field| (field, true)).chain(inherited.iter().rev().map(|field| (field, false)))
        {
            let from = field.scope.and_then(|(_, scope)| Path::parse(scope.moved_from.as_ref()?.text()));
            let to = Path::parse(field.attribute.value.text());
            if let (Some(path), Some(from), Some(to)) = (Path::stored_in(&record), from, to) {
                let path = if is_own { path.rebased(&from, &to) } else { path.following(&from, &to) };
                record = with_path(&record, &path, field.id);
            }
        }

        let scoped = own.iter().filter(is_winner).filter_map(|field| Some((field.id.rank(), field.scope?.1)));
        let is_fixed = scoped.max_by_key(|&(rank, _)| rank).is_some_and(|(_, scope)| scope.is_fixed);
        let writer = last_writer(&record, marker, self.record_above(line.range.start));
        // What an earlier release wrote last is meant as it stands.
        let is_as_meant = is_fixed || !writer.replica.is_current();
        let fitted =
            if is_as_meant { record.clone() } else { self.fitted(record.clone(), line.range.start, writer) };
        Merged { fitted, unfitted: record }
    }

    /// Whether the line at `start` could have this record without being fitted to the line above.
    pub fn fits(&self, record: &Style, start: usize) -> bool {
        self.fitted(record.clone(), start, Id::START).looks_like(record)
    }

    /// What differs is credited to `writer`.
    fn fitted(&self, mut record: Style, start: usize, writer: Id) -> Style {
        let above = self.record_above(start);
        if let Some((above, continues)) = above.zip(record.claim(CONTINUES).filter(|_| is_continued(&record)))
        {
            if !self.has_lost_its_block(start) {
                // After a hard break, a line is more of the block above, whatever that has become.
                let same = above.replacing(Claim::new(continues.id, continues.attribute.clone()));
                return if same.looks_like(&record) { record } else { same };
            }
            record = record.replacing(Claim::new(writer, Attribute::field(CONTINUES, Json::null())));
        }
        let Some(path) = Path::stored_in(&record).filter(|path| !path.0.is_empty()) else { return record };
        let fitted = path.clone().below(&above.map(Path::of).unwrap_or_default());
        if fitted == path { record } else { with_path(&record, &fitted, writer) }
    }

    /// Whether a line that began a block has been deleted between the line above and the one at `start`. It is
    /// then that block that the line was continuing.
    fn has_lost_its_block(&self, start: usize) -> bool {
        let (sequence, tree) = (self.sequence, &self.sequence.tree);
        let (above, marker) = (start_of_line(sequence, start - 1), tree.id(sequence.unit_before(start)));
        let from = self.hidden_marker(above).unwrap_or_else(|| sequence.unit_before(above));
        let began_block = |run: &Run| {
            run.lanes.is_in_deleted_line()
                && run.lanes.has(Role::Line)
                && !run.lanes.is_rejected_insertion()
                && (0..run.ids.len).any(|index| !self.is_hard_break(run.ids.first.plus(index)))
        };
        let between = tree.runs_from(from).take_while(|run| run.ids.index_of(marker).is_none());
        self.line_ends.has_deleted_lines && between.skip(1).any(began_block)
    }
}

pub fn is_continued(record: &Style) -> bool {
    record.claim(CONTINUES).is_some_and(|claim| !claim.attribute.value.is_null())
}

/// The second half of a line is a block like the first, but that of a line of code is the same block.
pub fn after_split(record: &Style) -> Style {
    match record.claim(TYPE).filter(|claim| MULTILINE_TYPES.contains(&claim.attribute.value.text())) {
        Some(claim) => record.replacing(Claim::new(claim.id, Attribute::field(CONTINUES, Json::yes()))),
        None => record.clone(),
    }
}

/// For a line that is a copy of another.
pub fn without_id(record: &Style) -> Style {
    match record.claim(BLOCK_ID).filter(|_| !is_continued(record)) {
        Some(claim) => record.replacing(Claim::new(claim.id, claim.attribute.cleared())),
        None => record.clone(),
    }
}

/// The latest to have written, on a line or the one above, what fitting the two would compare.
fn last_writer(record: &Style, marker: Id, above: Option<&Style>) -> Id {
    let claims = [record].into_iter().chain(above).flat_map(Style::claims);
    let compared = claims.filter(|claim| &*claim.attribute.key == PARENTS || is_continued(record));
    compared.map(|claim| claim.id).max_by_key(|id| id.rank()).unwrap_or(marker)
}

/// A path that is over the limit for a value leaves the record as it is.
fn with_path(record: &Style, path: &Path, writer: Id) -> Style {
    let claim = |value| Claim::new(writer, Attribute::field(PARENTS, value));
    path.to_json().map_or_else(|| record.clone(), |value| record.replacing(claim(value)))
}
