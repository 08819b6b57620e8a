//! Finding the text that a comparison deletes in one place and inserts in another.
//!
//! It goes sentence by sentence, so a paragraph that was moved and then edited still shows as moved, but for the
//! sentences that were edited.

use std::ops::Range;

use crate::history::Snapshot;
use crate::id::hash;
use crate::patch::{Hunk, sentences};
use crate::sort::sorted;
use crate::text::{OBJECT, is_line_end, trimmed, trimmed_end, trimmed_start};

/// A shorter sentence may recur by chance, so it counts only if it is a whole line, or all that came or went there.
const SHORTEST_SENTENCE: usize = 12;
const SHORTEST_ALONE: usize = 4;

/// The moved ranges of each version, in order. `hunks` lead from the first to the second.
pub fn find(versions: [&Snapshot; 2], hunks: &[Hunk]) -> [Vec<Range<usize>>; 2] {
    let sides = |hunk: &Hunk| [hunk.old.clone(), hunk.new.clone()];
    let [old, new] = [0, 1].map(|side| {
        let mut found = Vec::new();
        for (index, hunk) in hunks.iter().enumerate() {
            let (range, is_pure) = (sides(hunk)[side].clone(), sides(hunk)[1 - side].is_empty());
            found.extend(
                distinctive_sentences(versions[side], range, is_pure).map(|sentence| (sentence, index)),
            );
        }
        found
    });
    let by_content = |side: usize, found: &[(Range<usize>, usize)]| {
        sorted(found.iter().enumerate().map(|(index, (range, _))| (hash_of(versions[side], range), index)))
    };
    let mut is_moved = [vec![false; old.len()], vec![false; new.len()]];
    let mut others = by_content(1, &new).into_iter().peekable();
    for (hash, index) in by_content(0, &old) {
        while others.next_if(|other| other.0 < hash).is_some() {}
        if let Some((_, other)) =
            others.next_if(|other| other.0 == hash).filter(|other| new[other.1].1 != old[index].1)
        {
            (is_moved[0][index], is_moved[1][other]) = (true, true);
        }
    }
    [(0, old), (1, new)].map(|(side, found)| {
        let (text, mut moved) = (&versions[side].text, Vec::<Range<usize>>::new());
        for ((range, hunk), _) in found.into_iter().zip(&is_moved[side]).filter(|(_, is_moved)| **is_moved) {
            // The spaces and line ends around it went with it.
            let within = &sides(&hunks[hunk])[side];
            let start = within.start + trimmed_end(&text[within.start..range.start]).len();
            let end = within.end - trimmed_start(&text[range.end..within.end]).len();
            match moved.last_mut() {
                Some(last) if start <= last.end => last.end = end,
                _ => moved.push(start..end),
            }
        }
        moved
    })
}

fn distinctive_sentences(
    version: &Snapshot,
    range: Range<usize>,
    is_pure: bool,
) -> impl Iterator<Item = Range<usize>> {
    let (text, whole) = (&version.text, trimmed(&version.text[range.clone()]).len());
    let found =
        sentences(&text[range.clone()]).map(move |found| range.start + found.start..range.start + found.end);
    found.filter(move |sentence| {
        let mut neighbours = [text[..sentence.start].last(), text.get(sentence.end)].into_iter().flatten();
        sentence.len() >= SHORTEST_SENTENCE
            || is_pure && sentence.len() == whole && whole >= SHORTEST_ALONE
            || neighbours.all(|&unit| is_line_end(unit))
    })
}

/// Of the text, and of what each embed in it is.
fn hash_of(version: &Snapshot, range: &Range<usize>) -> u64 {
    let embeds = range.clone().filter(|&at| version.text[at] == OBJECT);
    embeds.fold(hash(&version.text[range.clone()]), |hash, at| {
        hash.rotate_left(1) ^ version.records.at(at + 1).hash()
    })
}
