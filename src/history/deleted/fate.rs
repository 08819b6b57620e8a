//! Whether deleted text is really gone, or has come back or been moved.

use std::ops::Range;

use super::Embed;
use super::walk::Walk;
use crate::content::Source;
use crate::id::hash;
use crate::moment::Serial;
use crate::patch::{Patch, cuts_word, words_around};
use crate::sort::sorted;
use crate::style::Style;
use crate::text::{LINE_FEED, Text, trimmed};

/// Text of this length is the same text wherever it turns up. A shorter one may be there by chance.
const SAME_ANYWHERE: usize = 20;
/// A shorter text was moved only if it was inserted on a line of its own within this many changes.
const SOON: u64 = 50;
/// How much is searched for one passage: at each end of its place, and of what was inserted since.
const MOST_SEARCHED: usize = 8000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// It is in the present, as it was.
    Kept,
    /// It was inserted again and has been edited a little since, or the present has a copy.
    Edited,
    Lost,
}

/// What one transition inserted in one place.
struct Insertion {
    serial: Serial,
    text: Text,
    pairs: u64,
    /// The parts that the present lacks, and how many units it has there instead.
    edits: Vec<(Range<usize>, usize)>,
}

pub struct Fates {
    /// Newest first.
    insertions: Vec<Insertion>,
    /// A hash of each embed in the present. Ascending.
    embeds: Vec<u64>,
    /// The same for its lines, trimmed.
    lines: Vec<u64>,
}

impl Fates {
    pub fn new(present: &[u16], embeds: &mut dyn Iterator<Item = &Style>) -> Fates {
        let lines = sorted(lines_of(present).map(hash));
        Fates { insertions: Vec::new(), embeds: sorted(embeds.map(Style::hash)), lines }
    }

    /// Call it with `walk` at the version `serial`, before it steps back by `rewind`.
    pub fn note_insertions(&mut self, walk: &Walk, serial: Serial, rewind: &Patch) {
        for range in rewind.edits().iter().map(|edit| edit.range.clone()).filter(|range| range.len() > 1) {
            let range = words_around(walk, range);
            let (mut edits, mut start, mut present_end) = (Vec::new(), 0, None);
            for stretch in walk.stretches(range.clone()) {
                if !walk.is_present(&stretch) {
                    edits.push((start..start + stretch.len(), 0));
                } else if let Some(end) = present_end.replace(stretch.end).filter(|&end| end < stretch.start)
                {
                    edits.push((start..start, stretch.start - end));
                }
                start += stretch.len();
            }
            let text = walk.slice(range);
            self.insertions.push(Insertion { serial, pairs: pairs_in(&text), text, edits });
        }
    }

    /// Of `range` in the version that `walk` is at, which the version `serial` lacks.
    pub fn of(&self, walk: &Walk, serial: Serial, range: &Range<usize>, embeds: &[Embed]) -> Fate {
        let whole = walk.slice(range.clone());
        let (text, place) = (
            Some(trimmed(&whole)).filter(|text| !text.is_empty()).unwrap_or(&whole),
            walk.present_place(range),
        );
        if embeds.iter().any(|embed| self.embeds.binary_search(&embed.record.hash()).is_err()) {
            return Fate::Lost;
        }
        let searched = place.len().min(text.len() + MOST_SEARCHED);
        let ends = [
            &place[..searched],
            &place[if searched < place.len() { place.len() - searched } else { searched }..],
        ];
        if ends.iter().any(|end| find(end, text).is_some()) || text.len() == embeds.len() {
            return Fate::Kept;
        }
        let fate = self.of_inserted(serial, text);
        if fate != Fate::Lost {
            return fate;
        }
        // Lines that went together may have been moved apart. One that the present has anywhere may be a copy.
        let mut worst = None;
        for line in lines_of(text) {
            let inserted = if line.len() < text.len() { self.of_inserted(serial, line) } else { Fate::Lost };
            let is_present = line.len() >= SAME_ANYWHERE && self.lines.binary_search(&hash(line)).is_ok();
            if inserted == Fate::Lost && !is_present {
                return Fate::Lost;
            }
            worst = worst.max(Some(inserted.min(Fate::Edited)));
        }
        worst.unwrap_or(Fate::Lost)
    }

    /// By what was inserted from the version `serial` on.
    fn of_inserted(&self, serial: Serial, text: &[u16]) -> Fate {
        let (mut room, mut fate, pairs) = (MOST_SEARCHED, Fate::Lost, pairs_in(text));
        for insertion in self.insertions.iter().rev() {
            if room == 0 || text.len() < SAME_ANYWHERE && insertion.serial.0 > serial.0 + SOON {
                break;
            }
            room = room.saturating_sub(1 + insertion.text.len().saturating_sub(text.len()));
            if pairs & !insertion.pairs == 0 {
                fate = fate.min(insertion.fate_of(text));
            }
        }
        fate
    }
}

impl Insertion {
    fn fate_of(&self, text: &[u16]) -> Fate {
        let has_it_as_line = || lines_of(&self.text).any(|line| line == text);
        let start = find(&self.text, text)
            .filter(|_| text.len() >= SAME_ANYWHERE || text.contains(&LINE_FEED) || has_it_as_line());
        let Some(Range { start, end }) = start.map(|start| start..start + text.len()) else {
            return Fate::Lost;
        };
        let inside = self.edits.iter().filter(|(gone, _)| gone.start < end && start < gone.end);
        match inside.map(|(gone, added)| gone.end.min(end) - gone.start.max(start) + added).sum() {
            0 => Fate::Kept,
            edited if 5 * edited <= text.len() => Fate::Edited,
            _ => Fate::Lost,
        }
    }
}

/// Trimmed, and without the blank ones.
fn lines_of(text: &[u16]) -> impl Iterator<Item = &[u16]> {
    text.split(|&unit| unit == LINE_FEED).map(trimmed).filter(|line| !line.is_empty())
}

/// A bit for each pair of neighbouring units. A text cannot hold another that has a bit which it lacks.
fn pairs_in(text: &[u16]) -> u64 {
    text.windows(2).fold(0, |bits, pair| bits | 1 << ((pair[0].wrapping_mul(27) ^ pair[1]) % 64))
}

/// Where `text` first is as whole words.
fn find(within: &[u16], text: &[u16]) -> Option<usize> {
    let (first, last) = (text.first()?, text.last()?);
    let is_here = |(at, here): &(usize, &[u16])| {
        here[0] == *first
            && here[text.len() - 1] == *last
            && *here == text
            && !cuts_word(within, *at)
            && !cuts_word(within, at + text.len())
    };
    within.windows(text.len()).enumerate().find(is_here).map(|(at, _)| at)
}
