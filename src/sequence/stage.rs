//! How far a suggestion has got, for one of its characters.
//!
//! A suggestion has a lane on each character that it inserts or deletes, and the lane's generation is the stage. The
//! generations come in rounds. Within one, the suggester goes back and forth between pending and withdrawn, and the
//! two verdicts come last. Generations merge by maximum, so a verdict beats whatever the suggester did meanwhile, and
//! rejecting beats accepting, on the new text and the old alike. Undoing a verdict starts the next round.

use super::Generation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Also that of a character which the suggestion has never touched.
    Withdrawn,
    Pending,
    Accepted,
    Rejected,
}

/// What a suggestion does to a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Half {
    Inserted,
    Deleted,
}

const ROUND: u64 = 1 << 16;

impl Stage {
    /// Saves know them by this order.
    pub const ALL: [Stage; 4] = [Stage::Withdrawn, Stage::Pending, Stage::Accepted, Stage::Rejected];

    pub fn of(generation: Generation) -> Stage {
        let step = generation.0 % ROUND;
        Stage::ALL[(step % 2 + if step >= ROUND - 2 { 2 } else { 0 }) as usize]
    }

    /// The first generation after this one that has this stage.
    pub fn after(self, generation: Generation) -> Generation {
        let next = generation.0 + 1;
        let (round, step) = (next - next % ROUND, next % ROUND);
        let wanted = self as u64 % 2;
        Generation(match self.is_verdict() {
            true if step <= ROUND - 2 + wanted => round + ROUND - 2 + wanted,
            true => round + 2 * ROUND - 2 + wanted,
            false if step + (step + wanted) % 2 < ROUND - 2 => next + (step + wanted) % 2,
            false => round + ROUND + wanted,
        })
    }

    pub fn is_verdict(self) -> bool {
        matches!(self, Stage::Accepted | Stage::Rejected)
    }

    pub fn hides(self, half: Half) -> bool {
        match half {
            Half::Inserted => matches!(self, Stage::Withdrawn | Stage::Rejected),
            Half::Deleted => self == Stage::Accepted,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn after_gives_the_first_later_generation_of_a_stage() {
        for generation in (0..4).chain(ROUND - 6..ROUND + 4) {
            for stage in Stage::ALL {
                let first = (generation + 1..).map(Generation).find(|&later| Stage::of(later) == stage);
                assert_eq!(Some(stage.after(Generation(generation))), first);
            }
        }
    }
}
