//! Receiving changes, forking and merging.

use super::commit::Origin;
use super::state::{Access, Refusal, Settling};
use super::{Document, Outbox};
use crate::change::{Change, Early, Op};
use crate::codec::decode_change;
use crate::error::{Code, Error, Result};
use crate::format::{Extent, KeyLimit, Note};
use crate::id::{Author, ReplicaId};
use crate::moment::{Serial, Time};
use crate::patch::{Composer, Patch};

/// How a change or a merge reached this replica.
#[derive(Clone, Debug, Default)]
pub struct Delivery {
    pub time: Time,
    /// Who to credit with all of it, whatever it claims.
    pub author: Option<Author>,
    pub key_limit: KeyLimit,
    /// What its author may do. A change that does more is refused.
    pub access: Access,
    /// Whether the version before it is a landmark, as that before a merge always is.
    pub keeps_version: bool,
    /// When the first and the last of its edits were made, if that was offline and long before it came.
    pub offline: Option<[Time; 2]>,
}

/// What to do with a change that builds on one that has not arrived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Earliness {
    Wait,
    Refuse,
}

impl Document {
    /// Applies a change, and any that waited for it. Each that brings news takes a serial.
    pub fn receive(&mut self, bytes: &[u8], delivery: &Delivery, earliness: Earliness) -> Result<()> {
        self.check_no_transaction("receive a change")?;
        match self.take_in(decode_change(bytes)?, delivery, &mut |_| {}) {
            Ok(()) => Ok(()),
            Err(Refusal::Early(id)) if earliness == Earliness::Wait && delivery.access == Access::Write => {
                self.waiting.hold(id, Early { bytes: bytes.to_vec(), author: delivery.author.clone() })
            }
            Err(refusal) => Err(refusal.into()),
        }
    }

    /// Whether receiving the change would bring nothing new, or without `forgetting` nothing else.
    pub fn contains(&self, bytes: &[u8], forgetting: bool) -> Result<bool> {
        let change = decode_change(bytes)?;
        Ok(self.state.contains(&if forgetting { change } else { change.without_forgetting() }))
    }

    /// How many received changes wait for earlier ones.
    pub fn waiting_changes(&self) -> usize {
        self.waiting.count()
    }

    /// An independent replica with the same text, history, window and undo stacks.
    pub fn fork(&self, replica: ReplicaId) -> Result<Document> {
        self.check_no_transaction("fork")?;
        let mut fork = self.clone();
        fork.state.become_replica(replica);
        fork.undo.end_group();
        fork.outbox = Outbox::default();
        Ok(fork)
    }

    /// Takes in all that `other` has, as one remote change, and returns what happened to the text.
    /// O(runs of both + differences × log runs).
    pub fn merge(&mut self, other: &Document, delivery: &Delivery) -> Result<Patch> {
        self.check_no_transaction("merge")?;
        let (delivery, mut rewinds) = (Delivery { keeps_version: true, ..delivery.clone() }, Vec::new());
        self.take_in(self.missing_from(other)?, &delivery, &mut |merged| {
            rewinds.push(merged.timeline.rewind_between(merged.serial().previous(), merged.serial()).text);
        })?;
        let mut back = Composer::new(self.length());
        rewinds.iter().rev().for_each(|rewind| back.add(rewind));
        Ok(back.finish().invert(&self.state.sequence))
    }

    /// Merges `other`. If this document is blank, `other`'s history and serial also become its own.
    pub fn adopt(&mut self, other: &Document, delivery: &Delivery) -> Result<Patch> {
        let can_adopt = self.state.is_blank() && self.waiting.count() == 0;
        let patch = self.merge(other, delivery)?;
        if can_adopt && other.serial() > Serial(0) {
            self.timeline.adopt(&other.timeline);
            if let Some(event) = self.outbox.events.last_mut() {
                event.serial = other.serial();
            }
        }
        Ok(patch)
    }

    /// What this document lacks of `other`.
    pub fn missing_from(&self, other: &Document) -> Result<Change> {
        other.check_no_transaction("merge a document that is")?;
        let (ours, theirs) = (&self.state, &other.state);
        let mut change = Change::default();
        for (left, run) in ours.sequence.missing_from(&theirs.sequence) {
            change.push(Op::insert(&theirs.sequence, left, &run));
        }
        let annotations =
            theirs.annotations.iter().filter(|annotation| !ours.annotations.includes(annotation));
        change.ops.extend(annotations.cloned().map(Op::Annotate));
        Ok(change)
    }

    /// Applies a change and those that waited for it, and shows `observe` the document after each.
    fn take_in(
        &mut self,
        change: Change,
        delivery: &Delivery,
        observe: &mut dyn FnMut(&Document),
    ) -> Outcome<()> {
        self.take_in_ready(delivery, observe)?;
        self.integrate(change, delivery, observe)?;
        self.take_in_ready(delivery, observe)
    }

    fn take_in_ready(&mut self, delivery: &Delivery, observe: &mut dyn FnMut(&Document)) -> Outcome<()> {
        while let Some(early) = self.waiting.next_ready() {
            let delivery = Delivery {
                author: early.author.clone(),
                keeps_version: false,
                offline: None,
                access: Access::Write,
                ..*delivery
            };
            match self.integrate(decode_change(&early.bytes)?, &delivery, observe) {
                // It has just left the buffer, so there is room.
                Err(Refusal::Early(id)) => self.waiting.hold(id, early)?,
                // Its sender is long gone, and the present caller is not at fault.
                Ok(()) | Err(Refusal::Invalid(_)) => {}
            }
        }
        Ok(())
    }

    /// Applies and commits one change.
    fn integrate(
        &mut self,
        mut change: Change,
        delivery: &Delivery,
        observe: &mut dyn FnMut(&Document),
    ) -> Outcome<()> {
        if let Some(author) = &delivery.author {
            change.credit_to(author);
        }
        if delivery.access != Access::Write {
            change = change.without_forgetting();
        }
        if change.ops.len() > 1 {
            change = change.without_hidden_text();
        }
        self.attempt(Settling::Merge, |state| -> Outcome<()> {
            let properties =
                (delivery.key_limit == KeyLimit::Enforced).then(|| state.annotations.properties());
            state.apply(&change, delivery.key_limit, delivery.access)?;
            if let Some([from, to]) = delivery.offline.filter(|_| state.has_uncommitted()) {
                state.add_note(Extent::WHOLE_TEXT, Note::Offline { from, to }, &change.author)?;
            }
            Ok(properties.map_or(Ok(()), |before| state.check_growth(&before))?)
        })?;
        if self.state.has_uncommitted() {
            self.keeps_version = delivery.keeps_version;
            self.commit(delivery.time, Origin::Remote(&change.author));
            observe(self);
        }
        Ok(())
    }
}

type Outcome<T> = std::result::Result<T, Refusal>;

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Error {
        match refusal {
            Refusal::Early(id) => Error::new(
                Code::MissingDependency,
                format_args!("the change builds on the character {id}, which has not arrived"),
            ),
            Refusal::Invalid(error) => error,
        }
    }
}
