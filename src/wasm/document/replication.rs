//! A document among others: its outbox, receiving, forking and merging.

use wasm_bindgen::prelude::*;

use super::CoreDocument;
use crate::change::Change;
use crate::codec::{decode_change, encode_change};
use crate::document::{Delivery, Earliness};
use crate::error::Result;
use crate::id::{Author, ReplicaId};
use crate::wasm::{arguments, views};

#[wasm_bindgen]
impl CoreDocument {
    pub fn observe(&mut self, events: bool, local_changes: bool, remote_changes: bool) {
        let outbox = &mut self.0.outbox;
        (outbox.wants_events, outbox.wants_local_changes, outbox.wants_remote_changes) =
            (events, local_changes, remote_changes);
    }

    #[wasm_bindgen(js_name = takeEvents)]
    pub fn take_events(&mut self) -> Option<String> {
        let events = std::mem::take(&mut self.0.outbox.events);
        (!events.is_empty()).then(|| views::events(&events))
    }

    #[wasm_bindgen(js_name = takeChange)]
    pub fn take_change(&mut self) -> Option<Vec<u8>> {
        self.0.outbox.changes.pop_front()
    }

    pub fn receive(&mut self, bytes: &[u8], author: Option<String>, wait: bool, time: f64) -> Result<()> {
        self.0.receive(
            bytes,
            &delivery(author, time)?,
            if wait { Earliness::Wait } else { Earliness::Refuse },
        )
    }

    pub fn contains(&self, bytes: &[u8]) -> Result<bool> {
        self.0.contains(bytes)
    }

    #[wasm_bindgen(js_name = waitingChanges)]
    pub fn waiting_changes(&self) -> usize {
        self.0.waiting_changes()
    }

    pub fn fork(&self, replica: u64, author: &str) -> Result<CoreDocument> {
        let author = Author::new(author)?;
        let mut fork = self.0.fork(ReplicaId(replica))?;
        fork.set_author(author);
        Ok(CoreDocument(fork))
    }

    pub fn merge(
        &mut self,
        other: &CoreDocument,
        author: Option<String>,
        adopt: bool,
        time: f64,
    ) -> Result<String> {
        let delivery = delivery(author, time)?;
        let patch = if adopt { self.0.adopt(&other.0, &delivery) } else { self.0.merge(&other.0, &delivery) };
        Ok(views::patch(&patch?))
    }

    #[wasm_bindgen(js_name = changeFor)]
    pub fn change_for(&self, other: &CoreDocument) -> Result<Option<Vec<u8>>> {
        let change = Change { author: self.0.author().clone(), ..other.0.missing_from(&self.0)? };
        Ok((!change.ops.is_empty()).then(|| encode_change(&change)))
    }
}

/// `bytes` holds the changes end to end.
#[wasm_bindgen(js_name = combineChanges)]
pub fn combine_changes(mut bytes: &[u8], lengths: &[usize]) -> Result<Vec<u8>> {
    let changes = lengths.iter().map(|&len| decode_change(bytes.split_off(..len).unwrap_or_default()));
    Ok(encode_change(&Change::combine(changes.collect::<Result<Vec<_>>>()?)))
}

fn delivery(author: Option<String>, time: f64) -> Result<Delivery> {
    Ok(Delivery { time: arguments::time(time), author: author.as_deref().map(Author::new).transpose()? })
}
