//! Aligning two lists of tokens in O(n log n).
//!
//! Tokens that occur once on each side pin the lists together, as in patience diff. Between the pins runs
//! Myers' algorithm, from `similar`, with a budget of comparisons in proportion to the stretch.

use std::cell::Cell;
use std::convert::Infallible;
use std::ops::Range;

use similar::algorithms::{DiffHook, myers};

use super::Hunk;
use crate::id::hash;

/// Lists this short in total go straight to Myers, whose answer is the shortest.
const SHORT: usize = 128;
const BASE_BUDGET: usize = SHORT * SHORT;
const BUDGET_PER_TOKEN: usize = 32;
const STEPS_PER_COMPARISON: usize = 32;
/// A token that repeats overall may be unique between two pins, so pinning is tried again there.
const PINNING_ROUNDS: u32 = 3;

pub struct Token<'a> {
    pub offset: usize,
    hash: u32,
    units: &'a [u16],
}

impl<'a> Token<'a> {
    pub fn new(offset: usize, units: &'a [u16]) -> Self {
        let hash = hash(units);
        Token { offset, hash: (hash ^ hash >> 32) as u32, units }
    }

    fn matches(&self, other: &Token) -> bool {
        self.hash == other.hash && self.units == other.units
    }
}

/// Where the lists differ, as ascending ranges of token indexes.
pub fn align(old: &[Token], new: &[Token]) -> Vec<Hunk> {
    let mut aligner = Aligner { old, new, hunks: Vec::new(), old_end: 0, new_end: 0 };
    aligner.solve(0..old.len(), 0..new.len(), PINNING_ROUNDS);
    aligner.keep(old.len(), new.len(), 0);
    aligner.hunks
}

struct Aligner<'a> {
    old: &'a [Token<'a>],
    new: &'a [Token<'a>],
    hunks: Vec<Hunk>,
    /// Where the last match ended.
    old_end: usize,
    new_end: usize,
}

impl Aligner<'_> {
    fn solve(&mut self, mut old: Range<usize>, mut new: Range<usize>, rounds: u32) {
        if old.is_empty() || new.is_empty() {
            return;
        }
        let (old_tokens, new_tokens) = (&self.old[old.clone()], &self.new[new.clone()]);
        let (old_start, new_start) = (old.start, new.start);
        let pins =
            if rounds > 0 && old.len() + new.len() > SHORT { pins(old_tokens, new_tokens) } else { vec![] };
        if pins.is_empty() {
            for (old_index, new_index, len) in budgeted_myers(old_tokens, new_tokens) {
                self.keep(old_start + old_index, new_start + new_index, len);
            }
            return;
        }
        for (old_index, new_index) in pins {
            let (old_pin, new_pin) = (old_start + old_index, new_start + new_index);
            self.solve(old.start..old_pin, new.start..new_pin, rounds - 1);
            self.keep(old_pin, new_pin, 1);
            (old.start, new.start) = (old_pin + 1, new_pin + 1);
        }
        self.solve(old, new, rounds - 1);
    }

    /// Records a match, and so the hunk before it.
    fn keep(&mut self, old_index: usize, new_index: usize, len: usize) {
        if (old_index, new_index) != (self.old_end, self.new_end) {
            self.hunks.push(Hunk { old: self.old_end..old_index, new: self.new_end..new_index });
        }
        (self.old_end, self.new_end) = (old_index + len, new_index + len);
    }
}

/// The longest chain of index pairs, ascending on both sides, whose token occurs once in each list.
fn pins(old: &[Token], new: &[Token]) -> Vec<(usize, usize)> {
    let pack = |(index, token): (usize, &Token)| u64::from(token.hash) << 32 | index as u64;
    let index_of = |packed: u64| packed as u32 as usize;
    let mut by_hash: Vec<u64> = old.iter().chain(new).enumerate().map(pack).collect();
    by_hash.sort_unstable();

    let mut partners = vec![None; old.len()];
    for group in by_hash.chunk_by(|a, b| a >> 32 == b >> 32) {
        if let [first, second] = *group
            && let Some(old_token) = old.get(index_of(first))
            && let Some(new_index) = index_of(second).checked_sub(old.len())
            && old_token.matches(&new[new_index])
        {
            partners[index_of(first)] = Some(new_index);
        }
    }
    let pairs: Vec<_> =
        partners.iter().enumerate().filter_map(|(index, partner)| Some((index, (*partner)?))).collect();
    longest_ascending(&pairs)
}

/// The longest subsequence whose second members ascend, by patience sorting.
fn longest_ascending(pairs: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let mut pile_tops: Vec<usize> = Vec::new();
    let mut predecessors = Vec::with_capacity(pairs.len());
    for (index, pair) in pairs.iter().enumerate() {
        let pile = pile_tops.partition_point(|&top| pairs[top].1 < pair.1);
        predecessors.push(pile_tops[..pile].last().copied());
        match pile_tops.get_mut(pile) {
            Some(top) => *top = index,
            None => pile_tops.push(index),
        }
    }
    let backwards = std::iter::successors(pile_tops.last().copied(), |&index| predecessors[index]);
    let mut chain: Vec<_> = backwards.map(|index| pairs[index]).collect();
    chain.reverse();
    chain
}

/// Matching stretches as (old index, new index, length): those found before the budget ran out.
fn budgeted_myers(old: &[Token], new: &[Token]) -> Vec<(usize, usize, usize)> {
    let budget = BASE_BUDGET + BUDGET_PER_TOKEN * (old.len() + new.len());
    // Myers takes steps in the square of the difference in length, and makes no comparison in most of them.
    if old.len().abs_diff(new.len()) / STEPS_PER_COMPARISON > budget / old.len().abs_diff(new.len()).max(1) {
        return common_ends(old, new);
    }
    let budget = Cell::new(budget);
    let budgeted: Vec<_> = old.iter().chain(new).map(|token| Budgeted { token, budget: &budget }).collect();
    let (old, new) = budgeted.split_at(old.len());
    let mut matches = Matches { found: Vec::new(), budget: &budget };
    let Ok(()) = myers::diff_deadline_raw(&mut matches, old, 0..old.len(), new, 0..new.len(), None);
    matches.found
}

fn common_ends(old: &[Token], new: &[Token]) -> Vec<(usize, usize, usize)> {
    let is_match = |(ours, theirs): &(&Token, &Token)| ours.matches(theirs);
    let prefix = old.iter().zip(new).take_while(is_match).count();
    let suffix = old[prefix..].iter().rev().zip(new[prefix..].iter().rev()).take_while(is_match).count();
    let ends = [(0, 0, prefix), (old.len() - suffix, new.len() - suffix, suffix)];
    ends.into_iter().filter(|&(_, _, len)| len > 0).collect()
}

/// A token whose comparisons are counted. `similar` can only be stopped by a clock, so once the budget
/// is spent all tokens claim to be equal, which ends the search at once.
struct Budgeted<'a> {
    token: &'a Token<'a>,
    budget: &'a Cell<usize>,
}

impl PartialEq for Budgeted<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.budget.set(self.budget.get().saturating_sub(1));
        self.budget.get() == 0 || self.token.matches(other.token)
    }
}

struct Matches<'a> {
    found: Vec<(usize, usize, usize)>,
    budget: &'a Cell<usize>,
}

impl DiffHook for Matches<'_> {
    type Error = Infallible;

    fn equal(&mut self, old_index: usize, new_index: usize, len: usize) -> Result<(), Infallible> {
        if self.budget.get() > 0 {
            self.found.push((old_index, new_index, len));
        }
        Ok(())
    }
}
