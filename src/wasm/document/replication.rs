//! A document among others: its outbox, receiving, forking and merging.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::CoreDocument;
use crate::change::Change;
use crate::codec::{decode_change, encode_change};
use crate::document::{Access, Delivery, Earliness};
use crate::error::Result;
use crate::format::KeyLimit;
use crate::id::{Author, ReplicaId};
use crate::wasm::{arguments, transfer};

#[wasm_bindgen]
impl CoreDocument {
    pub fn observe(&mut self, events: bool, local_changes: bool, remote_changes: bool) {
        let outbox = &mut self.inner.outbox;
        (outbox.wants_events, outbox.wants_local_changes, outbox.wants_remote_changes) =
            (events, local_changes, remote_changes);
    }

    #[wasm_bindgen(js_name = emptyOutbox)]
    pub fn empty_outbox(&mut self) -> *const usize {
        transfer::outbox(&mut self.inner.outbox)
    }

    /// `offline` is when the first and the last of its edits were made.
    #[expect(clippy::too_many_arguments, reason = "only numbers, strings and lists of them cross cheaply")]
    pub fn receive(
        &mut self,
        bytes: &[u8],
        author: Option<String>,
        wait: bool,
        strict: bool,
        landmark: bool,
        access: usize,
        offline: Option<Box<[f64]>>,
        time: f64,
    ) -> Result<()> {
        let key_limit = if strict { KeyLimit::Enforced } else { KeyLimit::Waived };
        let offline = offline.and_then(|times| Some(times.first_chunk()?.map(arguments::time)));
        let access = [Access::Comment, Access::Suggest, Access::Write][access];
        let delivery =
            Delivery { key_limit, access, keeps_version: landmark, offline, ..delivery(author, time)? };
        self.inner.receive(bytes, &delivery, if wait { Earliness::Wait } else { Earliness::Refuse })
    }

    pub fn contains(&self, bytes: &[u8], forgetting: bool) -> Result<bool> {
        self.inner.contains(bytes, forgetting)
    }

    #[wasm_bindgen(js_name = valueBytes)]
    pub fn value_bytes(&self, largest: bool) -> f64 {
        self.inner.annotations().value_bytes()[usize::from(largest)] as f64
    }

    #[wasm_bindgen(js_name = waitingChanges)]
    pub fn waiting_changes(&self) -> usize {
        self.inner.waiting_changes()
    }

    pub fn fork(&self, replica: u64, author: &str, at: Option<f64>) -> Result<CoreDocument> {
        let (author, replica) = (Author::new(author)?, ReplicaId::new(replica));
        let mut fork = match at {
            Some(serial) => self.inner.fork_at(arguments::serial(serial), replica)?,
            None => self.inner.fork(replica)?,
        };
        fork.set_author(author);
        Ok(fork.into())
    }

    pub fn merge(
        &mut self,
        other: &CoreDocument,
        author: Option<String>,
        adopt: bool,
        undo: bool,
        time: f64,
    ) -> Result<*const usize> {
        let (delivery, steps) = (
            delivery(author, time)?,
            if undo { self.inner.unmerged_steps(&other.inner) } else { Vec::new() },
        );
        let patch = if adopt {
            self.inner.adopt(&other.inner, &delivery)
        } else {
            self.inner.merge(&other.inner, &delivery)
        }?;
        self.inner.take_steps(&steps, &other.inner);
        Ok(transfer::patch(&patch))
    }

    #[wasm_bindgen(js_name = changeFor)]
    pub fn change_for(&self, other: &CoreDocument) -> Result<Option<Vec<u8>>> {
        let change = Change { author: self.inner.author().clone(), ..other.inner.missing_from(&self.inner)? };
        Ok((!change.ops.is_empty()).then(|| encode_change(&change)))
    }
}

#[wasm_bindgen(js_name = combineChanges)]
pub fn combine_changes(changes: Vec<Uint8Array>) -> Result<Vec<u8>> {
    let changes = changes.iter().map(|bytes| decode_change(&bytes.to_vec()));
    Ok(encode_change(&Change::combine(changes.collect::<Result<Vec<_>>>()?)))
}

/// How many of the first changes can be combined without losing a passage.
#[wasm_bindgen(js_name = countCombinable)]
pub fn count_combinable(changes: Vec<Uint8Array>) -> Result<usize> {
    crate::change::count_combinable(&mut changes.iter().map(|bytes| decode_change(&bytes.to_vec())))
}

fn delivery(author: Option<String>, time: f64) -> Result<Delivery> {
    let author = author.as_deref().map(Author::new).transpose()?;
    Ok(Delivery { time: arguments::time(time), author, ..Delivery::default() })
}
