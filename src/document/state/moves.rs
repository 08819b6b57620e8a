//! Taking spans along when their text is moved.
//!
//! A move is a deletion and an insertion, in one change or as a cut and a later paste. No editor says which those
//! are, so a deletion remembers the spans in it with the text around them, and each insertion is searched for that.

use std::ops::Range;

use super::State;
use crate::content::Source;
use crate::format::{Anchor, Body, Extent};
use crate::id::{Id, hash};
use crate::patch::Side;
use crate::ranges::joined;
use crate::sequence::Slot;
use crate::sort::sorted;
use crate::style::Style;
use crate::text::{
    OBJECT, Text, Units, first_line, is_line_end, is_space, last_line, trimmed_end, trimmed_start,
};

/// This many units in a row are the same text, wherever they are. Fewer must be all that was pasted on their line.
const SAME_ANYWHERE: usize = 24;
/// The cuts hold no more text than this, and the oldest go first.
const MOST_HELD: usize = 1 << 21;
const MOST_CUTS: usize = 4096;
/// How many places one change may try, so that a large paste of other text stays quick.
const MOST_TRIES: usize = 1 << 24;

/// A span whose text, or some of it, was deleted here.
#[derive(Clone, Debug)]
pub(super) struct Cut {
    span: Id,
    /// One of its characters that was deleted.
    character: Id,
    /// Its text, at `quote`, with what was deleted next to that on its lines.
    text: Text,
    quote: Range<usize>,
    /// Where the quote was in the document.
    offset: usize,
    /// Each picture is the same unit of text, so the first is remembered with its index in the quote.
    embed: Option<(usize, Style)>,
    is_in_this_change: bool,
}

/// Text that the change in progress inserted, with the text around it.
struct Paste {
    text: Text,
    /// Where `text` starts in the document.
    offset: usize,
    inserted: Range<usize>,
}

impl State {
    /// Call it before `deleted` goes.
    pub(super) fn note_cut(&mut self, deleted: &Range<usize>) {
        let (sequence, annotations) = (&self.sequence, &self.annotations);
        if deleted.len() == 1 && sequence.unit(deleted.start) != OBJECT {
            return;
        }
        let mut held: usize = self.cuts.iter().map(|cut| cut.text.len()).sum();
        let spans =
            annotations.spans(sequence, deleted).into_iter().filter_map(|id| annotations.span(sequence, id));
        for span in spans.filter(|span| !span.is_deleted && span.range.start < deleted.end).take(MOST_CUTS) {
            let Range { start, end } = span.range;
            if end - start > MOST_HELD
                || self.cuts.iter().any(|cut| cut.span == span.id && cut.is_in_this_change)
            {
                continue;
            }
            let from = start.saturating_sub(SAME_ANYWHERE).max(deleted.start.min(start));
            let around: Text = sequence.slice(from..(end + SAME_ANYWHERE).min(deleted.end.max(end)));
            let (before, rest) = around.split_at(start - from);
            let (quote, after) = rest.split_at(end - start);
            let (before, after) = (trimmed_start(last_line(before)), trimmed_end(first_line(after)));
            let embed = quote.iter().position(|&unit| unit == OBJECT);
            held += around.len();
            self.cuts.retain(|cut| cut.span != span.id);
            self.cuts.push(Cut {
                span: span.id,
                character: sequence.tree.id(sequence.tree.locate(start.max(deleted.start))),
                text: Text::from(&[before, quote, after].concat()[..]),
                quote: before.len()..before.len() + quote.len(),
                offset: start,
                embed: embed.map(|index| (index, self.record(start + index + 1).clone())),
                is_in_this_change: true,
            });
            while held > MOST_HELD && self.cuts.len() > 1 || self.cuts.len() > MOST_CUTS {
                held -= self.cuts.remove(0).text.len();
            }
        }
    }

    /// Moves the spans whose text the finished edit has inserted again.
    #[inline]
    pub fn move_spans(&mut self) {
        if !self.cuts.is_empty() {
            self.follow_cuts();
        }
    }

    fn follow_cuts(&mut self) {
        let mut cuts = std::mem::take(&mut self.cuts);
        let pastes = self.pastes(cuts.iter().map(|cut| cut.text.len()).max().unwrap_or(0));
        let waiting =
            Vec::from_iter(cuts.iter().filter(|cut| !pastes.is_empty() && self.has_lost_its_text(cut)));
        if !waiting.is_empty() {
            self.follow_into(&waiting, &pastes);
        }
        cuts.iter_mut().for_each(|cut| cut.is_in_this_change = false);
        self.cuts = cuts;
    }

    fn follow_into(&mut self, cuts: &[&Cut], pastes: &[Paste]) {
        let (mut shift, mut tries) = (0, MOST_TRIES);
        for (cut, start) in cuts.iter().zip(likely_starts(cuts, pastes)) {
            // Spans that were cut together lie as far apart as they did, so each is looked for there first.
            let mut likely = [cut.offset.wrapping_add(shift), start].into_iter().filter_map(|at| {
                let paste =
                    pastes.get(pastes.partition_point(|paste| paste.offset + paste.inserted.end <= at))?;
                Some((paste, at.checked_sub(paste.offset)?))
            });
            let anywhere = pastes.iter().flat_map(|paste| cut.places_in(paste).map(move |at| (paste, at)));
            let is_here = |&(paste, at): &(&Paste, usize)| self.is_pasted_at(cut, paste, at);
            let found =
                likely.find(is_here).or_else(|| anywhere.take(tries).inspect(|_| tries -= 1).find(is_here));
            if let Some(start) = found.map(|(paste, at)| paste.offset + at) {
                shift = start.wrapping_sub(cut.offset);
                self.move_span(cut, start..start + cut.quote.len());
            }
        }
    }

    /// A single key is no paste.
    fn pastes(&self, margin: usize) -> Vec<Paste> {
        let sequence = &self.sequence;
        let added = self.added_runs().filter(|run| Slot::of(run).is_none());
        let ranges =
            joined(added.map(|run| Extent::around(run.ids).range(sequence)).collect(), 0).into_iter();
        let is_paste = |range: &Range<usize>| {
            range.len() > 1 || range.len() == 1 && sequence.unit(range.start) == OBJECT
        };
        let paste = |Range { start, end }: Range<usize>| {
            let offset = start.saturating_sub(margin);
            let text = sequence.slice(offset..sequence.visible_len().min(end + margin));
            Paste { text, offset, inserted: start - offset..end - offset }
        };
        ranges.filter(is_paste).map(paste).collect()
    }

    fn has_lost_its_text(&self, cut: &Cut) -> bool {
        let span = self.annotations.span(&self.sequence, cut.span).filter(|span| !span.is_removed);
        span.is_some_and(|span| {
            !self.sequence.shows(cut.character)
                && (cut.is_in_this_change || 2 * span.range.len() <= cut.quote.len())
        })
    }

    fn is_pasted_at(&self, cut: &Cut, paste: &Paste, at: usize) -> bool {
        let record_at = |index| self.record(paste.offset + at + index + 1);
        cut.places_in(paste).contains(&at)
            && cut.is_at(paste, at)
            && cut.embed.as_ref().is_none_or(|(index, record)| record_at(*index).looks_like(record))
    }

    /// Each edge takes in typing just if the old one did.
    fn move_span(&mut self, cut: &Cut, range: Range<usize>) {
        let Some(span) = self.annotations.span(&self.sequence, cut.span) else { return };
        let like = |old: Anchor, offset| {
            Anchor::at(
                &self.sequence,
                offset,
                if let Anchor::EndOf(_) = old { Side::Before } else { Side::After },
            )
        };
        let (start, end) = (like(span.extent.start, range.start), like(span.extent.end, range.end));
        // A forged point may have the edges of a span that covers text. Around no text, those would cross.
        let is_reversed = end.position(&self.sequence) < start.position(&self.sequence);
        let extent = Extent { start, end: if is_reversed { start } else { end } };
        // A document that has used up its ids takes no more edits anyway.
        let _ = self.add_annotation(Body::Move { extent, span: cut.span, cut: cut.character });
    }
}

/// For each cut, where its quote is in the first paste of all its text. One pass finds those for all cuts, where a
/// search for each would not get through a shuffled document.
fn likely_starts(cuts: &[&Cut], pastes: &[Paste]) -> Vec<usize> {
    let key = |text: &[u16]| hash(first_line(&text[..text.len().min(SAME_ANYWHERE)]));
    let keys = sorted(cuts.iter().enumerate().map(|(index, cut)| (key(&cut.text), index)));
    let (mut starts, mut tries) = (vec![usize::MAX; cuts.len()], MOST_TRIES);
    for paste in pastes {
        for at in paste.inserted.clone() {
            let (rest, here) = (&paste.text[at..], key(&paste.text[at..]));
            let later = &keys[keys.partition_point(|key| key.0 < here)..];
            for &(_, index) in later.iter().take_while(|key| key.0 == here).take(tries) {
                tries -= 1;
                if starts[index] == usize::MAX && rest.starts_with(&cuts[index].text) {
                    starts[index] = paste.offset + at + cuts[index].quote.start;
                }
            }
        }
    }
    starts
}

impl Cut {
    /// Where in the paste's text the quote could start, and have some of what was inserted.
    fn places_in(&self, Paste { text, inserted, .. }: &Paste) -> Range<usize> {
        let len = self.quote.len();
        (inserted.start + usize::from(len > 0)).saturating_sub(len)
            ..inserted.end.min((text.len() + 1).saturating_sub(len))
    }

    fn is_at(&self, Paste { text, inserted, .. }: &Paste, at: usize) -> bool {
        let (quote, end) = (&self.text[self.quote.clone()], at + self.quote.len());
        if quote.first().is_some_and(|&first| text[at] != first) || text[at..end] != *quote {
            return false;
        }
        let alike = |(a, b): &(&u16, &u16)| a == b;
        let before =
            self.text[..self.quote.start].iter().rev().zip(text[..at].iter().rev()).take_while(alike).count();
        let after = self.text[self.quote.end..].iter().zip(&text[end..]).take_while(alike).count();
        let (start, end) = (at - before, end + after);
        let is_blank = |units: &mut dyn Iterator<Item = &u16>| {
            units.take_while(|&&unit| !is_line_end(unit)).all(|&unit| is_space(unit))
        };
        end - start >= SAME_ANYWHERE
            || end - start == self.text.len()
                && start < end
                && is_blank(&mut text[inserted.start.min(start)..start].iter().rev())
                && is_blank(&mut text[end..inserted.end.max(end)].iter())
    }
}
