//! Undo in the oracle: what a change has switched, and switching that back.

use std::collections::BTreeMap;

use varve::change::Change;
use varve::id::Id;
use varve::sequence::{Generation, Half, Lane, Stage};

use super::line_ends::is_slot;
use super::model::{Character, Model};
use super::suggestions::hides;

/// Something that a change switched, and whether it was off before.
#[derive(Clone, Copy, Debug)]
pub enum Flip {
    Lane { id: Id, lane: Lane, was_off: bool, was_hidden: bool },
    Annotation { id: Id, was_off: bool },
    Stage { id: Id, lane: Lane, was: Stage, is: Stage },
}

impl Model {
    /// Puts lanes and annotations back as they were, last first, and returns what that switched.
    pub fn take_back(&mut self, flips: &[Flip]) -> Vec<Flip> {
        let take_back = |model: &mut Model, flip| {
            let before = model.clone();
            model.flip_back(flip);
            model.settle();
            model.flips_since(&before)
        };
        let is_accepted_since = |flip: &Flip| match *flip {
            Flip::Stage { id, lane, was: Stage::Withdrawn, is: Stage::Pending } => {
                stage_of(&self.characters[self.index(id).unwrap()].lanes, lane) == Stage::Accepted
            }
            _ => false,
        };
        let keeps_formatting = flips.iter().any(is_accepted_since);
        let flips =
            flips.iter().rev().filter(|flip| !keeps_formatting || !matches!(flip, Flip::Annotation { .. }));
        flips.flat_map(|&flip| take_back(self, flip)).collect()
    }

    /// What a change switches, operation by operation.
    pub fn flips_of(&self, change: &Change) -> Vec<Flip> {
        let (mut model, mut flips) = (self.clone(), Vec::new());
        for op in &change.ops {
            let next = model.with(&Change { ops: vec![op.clone()], ..Change::default() }).unwrap();
            flips.extend(next.flips_since(&model));
            model = next;
        }
        // A hidden line end may show between two operations, which nobody sees.
        for flip in &mut flips {
            if let Flip::Lane { id, was_hidden, .. } = flip {
                *was_hidden |= self.index(*id).is_some_and(|index| !self.characters[index].shows);
            }
        }
        flips
    }

    /// Puts a lane or an annotation back as it was, unless it already is.
    fn flip_back(&mut self, flip: Flip) {
        let (generation, was_off) = match flip {
            Flip::Lane { id, lane, was_off, .. } => {
                let index = self.index(id).unwrap();
                (self.characters[index].lanes.entry(lane).or_default(), was_off)
            }
            Flip::Stage { id, lane, was, is } => {
                let index = self.index(id).unwrap();
                let generation = self.characters[index].lanes.entry(lane).or_default();
                if Stage::of(Generation(*generation)) == is {
                    *generation = was.after(Generation(*generation)).0;
                }
                return;
            }
            Flip::Annotation { id, was_off } => {
                (&mut self.annotations.get_mut(&id).unwrap().generation.0, was_off)
            }
        };
        *generation = Generation(*generation).switched(was_off).map_or(*generation, |next| next.0);
    }

    /// What differs from `before`. Something new counts as having been off.
    fn flips_since(&self, before: &Model) -> Vec<Flip> {
        let mut flips = Vec::new();
        for Character { id, lanes, .. } in &self.characters {
            let is_off = |lanes: &BTreeMap<Lane, u64>, lane: Lane| {
                lane.suggestion().is_none()
                    && lanes.get(&lane).is_some_and(|&generation| Generation(generation).is_switched_off())
            };
            let old = before.index(*id).map(|index| &before.characters[index]);
            let counts = |lane: &&Lane| {
                lane.suggestion().is_some_and(|(_, half)| old.is_some() || half == Half::Inserted)
            };
            for &lane in lanes.keys().filter(counts) {
                let (was, is) =
                    (old.map_or(Stage::Withdrawn, |old| stage_of(&old.lanes, lane)), stage_of(lanes, lane));
                flips.extend((was != is).then_some(Flip::Stage { id: *id, lane, was, is }));
            }
            let Some(old) = old else {
                let is_suggested =
                    lanes.keys().any(|lane| matches!(lane, Lane::Suggestion(_, Half::Inserted, _)));
                if !is_off(lanes, Lane::Insertion) && !is_slot(lanes) && !is_suggested {
                    let was_hidden = lanes.iter().any(|(&lane, &generation)| hides(lane, generation));
                    flips.push(Flip::Lane { id: *id, lane: Lane::Insertion, was_off: true, was_hidden });
                }
                continue;
            };
            for &lane in lanes.keys().filter(|&&lane| is_off(lanes, lane) != is_off(&old.lanes, lane)) {
                flips.push(Flip::Lane {
                    id: *id,
                    lane,
                    was_off: is_off(&old.lanes, lane),
                    was_hidden: !old.shows,
                });
            }
        }
        for (&id, annotation) in &self.annotations {
            let was_on = before.annotations.get(&id).is_some_and(|old| !old.generation.is_switched_off());
            if was_on == annotation.generation.is_switched_off() && annotation.describes().is_none() {
                flips.push(Flip::Annotation { id, was_off: !was_on });
            }
        }
        flips
    }
}

fn stage_of(lanes: &BTreeMap<Lane, u64>, lane: Lane) -> Stage {
    Stage::of(Generation(lanes.get(&lane).copied().unwrap_or(0)))
}
