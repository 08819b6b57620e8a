//! Applying a change from elsewhere, by id. Nothing in it is trusted; the caller rolls back on a refusal.

use super::{Access, State};
use crate::change::{Change, Op, Piece};
use crate::error::{Error, verify};
use crate::format::{Annotation, KeyLimit};
use crate::id::{Author, Id};
use crate::limits::MAX_COUNTER_LEAP;
use crate::sequence::{Generation, Half, Lane, Lanes, Pieces, Place, Run, Stage};
use crate::text::is_low;

pub enum Refusal {
    /// The change names this character, which has not arrived.
    Early(Id),
    Invalid(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        Refusal::Invalid(error)
    }
}

const SPLIT_PAIR: &str = "a change splits a surrogate pair";
const LEAP: &str = "a change has a counter far beyond any so far";

impl State {
    pub fn apply(&mut self, change: &Change, limit: KeyLimit, access: Access) -> Result<(), Refusal> {
        let (greatest_counter, sender) = (self.clock + MAX_COUNTER_LEAP, (&change.author, access));
        for op in &change.ops {
            match op {
                Op::Insert { left, author, piece } => {
                    verify(piece.ids.last().counter <= greatest_counter, LEAP)?;
                    self.apply_insert(*left, author, piece, sender)?;
                }
                Op::Raise(piece) => {
                    let known = self.raise_known(piece, sender)?;
                    if known < piece.ids.len {
                        return Err(Refusal::Early(piece.ids.first.plus(known)));
                    }
                }
                Op::Annotate(annotation) => {
                    verify(annotation.id.counter <= greatest_counter, LEAP)?;
                    self.apply_annotation(annotation, &change.author)?;
                }
            }
        }
        self.paint(limit)?;
        if access != Access::Write {
            self.check_access(access, &change.author)?;
        }
        self.wake_annotations()?;
        Ok(self.settle_verdicts()?)
    }

    /// Whether applying the change would do nothing.
    pub fn contains(&self, change: &Change) -> bool {
        change.ops.iter().all(|op| match op {
            Op::Insert { piece, .. } | Op::Raise(piece) => {
                let mut pieces = Pieces::of(piece.ids);
                let mut found = std::iter::from_fn(|| pieces.next(&self.sequence));
                found.all(|(place, _)| self.sequence.tree.run(place).lanes.includes(&piece.lanes))
                    && pieces.passed() == piece.ids.len
            }
            Op::Annotate(annotation) => self.annotations.includes(annotation),
        })
    }

    /// Raises lanes on `len` units in one run, unless that would divide a character.
    pub(super) fn raise_whole(
        &mut self,
        place: Place,
        len: usize,
        lanes: &Lanes,
        text: Option<&[u16]>,
        by: Author,
    ) -> Result<(), Error> {
        let sequence = &self.sequence;
        verify(
            !sequence.is_low_at(place) && !sequence.is_high_at(place.at(place.index + len - 1)),
            SPLIT_PAIR,
        )?;
        let present = &sequence.tree.run(place).lanes;
        check_leaps(present, lanes)?;
        let claims_text = |&(lane, _): &(Lane, Generation)| {
            matches!(lane, Lane::Suggestion(_, Half::Inserted, _)) && present.generation(lane).0 == 0
        };
        verify(!lanes.raised().iter().any(claims_text), "a suggestion inserts text that was there already")?;
        self.raise((place, sequence.tree.offset_of(place)), len, lanes.clone(), text, by);
        Ok(())
    }

    /// Some of the characters may be here already. If so they are the first, as each follows the last.
    fn apply_insert(
        &mut self,
        left: Id,
        author: &Author,
        piece: &Piece,
        sender: (&Author, Access),
    ) -> Result<(), Refusal> {
        verify(piece.ids.index_of(left).is_none(), "a change inserts text after itself")?;
        let mut left = self.sequence.tree.find(left).ok_or(Refusal::Early(left))?;
        let known = self.raise_known(piece, sender)?;
        let ids = piece.ids.slice(known..piece.ids.len);
        if ids.len == 0 {
            return Ok(());
        }
        if known > 0 {
            left = self.sequence.tree.find(piece.ids.first.plus(known - 1)).expect("it was just raised");
        }
        let text = piece.text.as_ref().map(|text| &text[known..]);
        verify(text.is_some() || !piece.lanes.needs_text(), "a change forgets text that it inserts")?;
        verify(self.sequence.tree.run_starting_in(ids).is_none(), "a change reuses ids")?;
        verify(!self.sequence.is_high_at(left) && !text.is_some_and(|text| is_low(text[0])), SPLIT_PAIR)?;
        check_leaps(&Lanes::default(), &piece.lanes)?;
        piece.lanes.check()?;

        let left = self.sequence.integrate(left, ids.first);
        verify(!self.sequence.is_high_at(left), SPLIT_PAIR)?;
        let offset = self.sequence.tree.offset_of(left) + self.sequence.tree.run(left).visible_len().min(1);
        let stored = text.map(|text| self.sequence.store_text(text));
        let mut run = Run::plain(ids, piece.lanes.clone(), author.clone(), stored);
        if run.lanes.is_hidden() {
            run.hidden_by = piece.hidden_by.as_ref().unwrap_or(sender.0).clone();
        }
        self.add_run(left, offset, run);
        Ok(())
    }

    /// Raises the piece's lanes on as many of its first characters as are here, and returns how many.
    fn raise_known(
        &mut self,
        Piece { ids, lanes, text, hidden_by }: &Piece,
        (sender, access): (&Author, Access),
    ) -> Result<usize, Error> {
        let mut pieces = Pieces::of(*ids);
        while let Some((place, indexes)) = pieces.next(&self.sequence) {
            // Only a writer is believed about text that has been freed, unless that was never more than a suggestion.
            let run = self.sequence.tree.run(place);
            let is_settled = || run.lanes.inserted_by().is_none_or(|(_, stage)| stage == Stage::Accepted);
            if access != Access::Write && run.text.is_none() && text.is_some() && is_settled() {
                continue;
            }
            let by = hidden_by.as_ref().unwrap_or(sender).clone();
            self.raise_whole(place, indexes.len(), lanes, text.as_ref().map(|text| &text[indexes]), by)?;
        }
        Ok(pieces.passed())
    }

    fn apply_annotation(&mut self, annotation: &Annotation, sender: &Author) -> Result<(), Refusal> {
        let known = self.annotations.get(annotation.id);
        check_leap(known.map_or(Generation(0), |known| known.generation), annotation.generation)?;
        if known.is_none() {
            if let Some(id) = annotation.missing_id(&self.sequence) {
                return Err(Refusal::Early(id));
            }
            annotation.check(&self.sequence)?;
        }
        self.annotate(annotation, sender.clone());
        Ok(())
    }
}

fn check_leaps(present: &Lanes, raised: &Lanes) -> Result<(), Error> {
    raised
        .raised()
        .iter()
        .try_for_each(|&(lane, generation)| check_leap(present.generation(lane), generation))
}

fn check_leap(present: Generation, raised: Generation) -> Result<(), Error> {
    verify(raised.0 <= present.0 + MAX_COUNTER_LEAP, LEAP)
}
