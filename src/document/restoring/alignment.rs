//! The present beside a version, to say where the place of one of its passages is now.

use std::ops::Range;

use super::{Restorable, shown_ids, with_its_block};
use crate::content::Source;
use crate::history::{Characters, Snapshot};
use crate::id::Ids;
use crate::id_set::IdSet;
use crate::patch::{Hunk, Patch, joined_hunks, sentences, unjoined_word_hunks, words_around};
use crate::sequence::{Records, Sequence};
use crate::text::{LINE_FEED, Text};

/// Text beside a passage that was typed again gets its old characters back with it, if it is no longer than this.
const MOST_EXCHANGED: usize = 200;

/// In each hunk, `old` is of the present and `new` of the version.
pub struct Alignment<'a> {
    pub present: Snapshot,
    pub version: &'a Snapshot,
    /// Where their characters differ.
    exact: Vec<Hunk>,
    /// Where their words differ, and the same joined into the changes that a reader is shown.
    pub words: Vec<Hunk>,
    changes: Vec<Hunk>,
}

impl<'a> Alignment<'a> {
    pub fn new(
        sequence: &Sequence,
        restorable: &'a Restorable,
        characters: Option<&[Characters]>,
    ) -> Alignment<'a> {
        let present =
            Snapshot { text: sequence.all(), styles: sequence.all(), records: Records(sequence).all() };
        let (old, new) = (&present.text, &restorable.snapshot.text);
        let guide = characters.map_or_else(|| restorable.patch_from(old), |own| patch_to(own, new, sequence));
        let words = unjoined_word_hunks(old, new, &guide);
        let changes = joined_hunks(words.clone(), old, new);
        Alignment { present, version: &restorable.snapshot, exact: guide.hunks().collect(), words, changes }
    }

    /// Where the version has the present's unit at `offset`, if it does.
    pub fn in_version(&self, offset: usize) -> Option<usize> {
        let (earlier, rest) = self.words.split_at(self.words.partition_point(|hunk| hunk.old.end <= offset));
        let is_kept = rest.first().is_none_or(|next| offset < next.old.start);
        is_kept.then(|| Hunk::new_offset(earlier, offset))
    }

    /// The passage, with the line end before it if that has gone too, and what the present has for it.
    pub fn place_of(&self, passage: &Range<usize>) -> Hunk {
        let start = self.edge(passage, passage.start, false);
        let has_lost_its_line =
            start > 0 && self.present.text[start - 1] != LINE_FEED || start == 0 && passage.start > 0;
        let new =
            if has_lost_its_line { with_its_block(&self.version.text, passage) } else { passage.clone() };
        let start = if new.start < passage.start { self.edge(&new, new.start, false) } else { start };
        Hunk { old: start..self.edge(passage, passage.end, true).max(start), new }
    }

    /// Where the start or the end of a passage is in the present.
    fn edge(&self, passage: &Range<usize>, at: usize, is_end: bool) -> usize {
        let (earlier, rest) = self.words.split_at(self.words.partition_point(|hunk| hunk.new.end < at));
        let mut here = rest.iter().take_while(|hunk| hunk.new.start <= at);
        let Some(hunk @ Hunk { old, new }) = (if is_end { here.last() } else { here.next() }) else {
            return Hunk::old_offset(earlier, at);
        };
        let (inner, outer) = if is_end { (old.start, old.end) } else { (old.end, old.start) };
        if new.is_empty() {
            return if self.is_in_place_of(passage, hunk, is_end) { outer } else { inner };
        }
        // The part of the hunk that is beside the passage stays if the present has it, and otherwise stays away.
        let (before, after) = (&self.version.text[new.start..at], &self.version.text[at..new.end]);
        match is_end {
            false if after.is_empty() => old.end,
            true if before.is_empty() => old.start,
            // An empty passage in the middle of rewritten text has nothing in its place.
            _ if passage.is_empty() && !before.is_empty() && !after.is_empty() => old.start,
            false if self.present.text[old.start..].starts_with(before) => old.start + before.len(),
            true if self.present.text[..old.end].ends_with(after) => old.end - after.len(),
            _ => outer,
        }
    }

    /// Whether text that was only inserted, at one edge of a passage, belongs to what has taken the passage's place.
    fn is_in_place_of(&self, passage: &Range<usize>, inserted: &Hunk, is_end: bool) -> bool {
        let overlaps = |hunk: &Hunk| hunk.new.start < passage.end && passage.start < hunk.new.end;
        let change = &self.changes[self.changes.partition_point(|change| change.old.end < inserted.old.end)];
        let is_in_same_sentence = || {
            let edge = if is_end { inserted.old.start } else { inserted.old.end };
            let around = edge.saturating_sub(2)..self.present.text.len().min(edge + 2);
            sentences(&self.present.text[around.clone()]).any(|sentence| {
                sentence.contains(&(edge - around.start)) && sentence.start < edge - around.start
            })
        };
        let is_whole_text =
            passage.len() == self.version.text.len() && sentences(&self.version.text).nth(1).is_some();
        let has_line_end_here =
            || self.version.text[if is_end { passage.end - 1 } else { passage.start }] == LINE_FEED;
        let neighbour = if is_end { inserted.old.start.wrapping_sub(1) } else { inserted.old.end };
        // In each of these, a comparison shows the insertion as part of the passage's change.
        let is_one_change =
            passage.is_empty() || overlaps(change) || has_line_end_here() || self.is_reformatted(neighbour);
        is_one_change || is_whole_text || self.words.iter().any(overlaps) && is_in_same_sentence()
    }

    /// Whether a comparison shows the present's unit at `offset` as anything but the same.
    fn is_reformatted(&self, offset: usize) -> bool {
        let (present, version) = (&self.present, self.version);
        let Some(old) =
            self.in_version(offset.min(present.text.len())).filter(|_| offset < present.text.len())
        else {
            return offset < present.text.len();
        };
        let start = line_start(&present.text[..=offset]);
        let old_start = start.checked_sub(1).map_or(Some(0), |marker| Some(self.in_version(marker)? + 1));
        !present.styles.at(offset).looks_like(version.styles.at(old))
            || !present.records.at(offset + 1).looks_like(version.records.at(old + 1))
            || old_start
                .is_some_and(|old_start| !present.records.at(start).looks_like(version.records.at(old_start)))
    }

    /// The place with all the words that differ in their characters and touch it, unless those are many.
    pub fn widened(&self, place: &Hunk) -> Option<Hunk> {
        let words = words_around(&self.version.text, place.new.clone());
        let later = &self.exact[self.exact.partition_point(|hunk| hunk.new.end < words.start)..];
        let touching = &later[..later.partition_point(|hunk| hunk.new.start <= words.end)];
        let (first, last) = (touching.first()?, touching.last()?);
        let before = first
            .new
            .start
            .saturating_sub(place.new.start)
            .max(first.old.start.saturating_sub(place.old.start));
        let after =
            place.new.end.saturating_sub(last.new.end).max(place.old.end.saturating_sub(last.old.end));
        let wider = Hunk {
            old: first.old.start.checked_sub(before)?..last.old.end + after,
            new: first.new.start.checked_sub(before)?..last.new.end + after,
        };
        let fits = wider.old.end <= self.present.text.len() && wider.new.end <= self.version.text.len();
        (fits && wider.new.len() <= place.new.len() + MOST_EXCHANGED).then_some(wider)
    }

    /// Where the line that a place starts in starts in the version, if that is the line it is in now.
    pub fn line_of(&self, place: &Hunk) -> Option<usize> {
        let (start, present_start) = (
            line_start(&self.version.text[..place.new.start]),
            line_start(&self.present.text[..place.old.start]),
        );
        let [earliest, latest] = [false, true].map(|is_end| self.edge(&(start..start), start, is_end));
        let is_touched = place.new.start == start
            || self.version.text.get(place.new.start).is_some_and(|&unit| unit != LINE_FEED);
        (is_touched && (earliest..=latest.max(earliest)).contains(&present_start)).then_some(start)
    }
}

/// The patch from the present to the version whose characters and text these are. It keeps what both show.
fn patch_to(characters: &[Characters], text: &[u16], sequence: &Sequence) -> Patch {
    let length = sequence.visible_len();
    let (own, shown) = (
        IdSet::union(&mut characters.iter().map(|part| part.ids)),
        IdSet::union(&mut shown_ids(sequence, 0..length)),
    );
    // Each stretch that only one of them shows, by how many shared units precede it.
    let lacking = |parts: &mut dyn Iterator<Item = (Ids, bool)>| {
        let (mut offset, mut shared, mut stretches) = (0, 0, Vec::new());
        for (ids, is_shared) in parts {
            stretches.extend((!is_shared).then_some((shared, offset..offset + ids.len)));
            (offset, shared) = (offset + ids.len, shared + if is_shared { ids.len } else { 0 });
        }
        stretches.into_iter().peekable()
    };
    let mut extra = lacking(&mut shown_ids(sequence, 0..length).flat_map(|ids| own.divide(ids)));
    let missing = lacking(&mut characters.iter().flat_map(|part| shown.divide(part.ids)));
    let (mut patch, mut removed) = (Patch::identity(length), 0);
    for (shared, range) in missing.chain([(usize::MAX, 0..0)]) {
        while let Some((_, extra)) = extra.next_if(|(before, _)| *before <= shared) {
            removed += extra.len();
            patch.push(extra, Text::default());
        }
        let offset = length.min(shared.saturating_add(removed));
        patch.push(offset..offset, Text::from(&text[range]));
    }
    patch
}

/// Where the last line of a text starts.
pub fn line_start(text: &[u16]) -> usize {
    text.iter().rposition(|&unit| unit == LINE_FEED).map_or(0, |index| index + 1)
}
