//! Changes that arrived before a character that they name.

use std::collections::BTreeMap;

use crate::error::{Result, ensure};
use crate::id::{Author, Id, Ids};
use crate::limits::{MAX_WAITING_BYTES, MAX_WAITING_CHANGES};

/// A change that is still encoded, so that its bytes measure the memory it takes.
pub struct Early {
    pub bytes: Vec<u8>,
    /// Who the receiver said it was from, if anyone.
    pub author: Option<Author>,
}

#[derive(Clone, Debug, Default)]
pub struct Waiting {
    /// By the id that each waits for, so that an arrival wakes only those it can help.
    changes: BTreeMap<(Id, Vec<u8>), Option<Author>>,
    bytes: usize,
}

impl Waiting {
    pub fn count(&self) -> usize {
        self.changes.len()
    }

    pub fn hold(&mut self, missing: Id, early: Early) -> Result<()> {
        let key = (missing, early.bytes);
        if self.changes.contains_key(&key) {
            return Ok(());
        }
        ensure!(
            self.count() < MAX_WAITING_CHANGES && self.bytes + key.1.len() <= MAX_WAITING_BYTES,
            LimitExceeded,
            "too many changes are waiting for earlier ones (the limits are {MAX_WAITING_CHANGES} changes and \
             {MAX_WAITING_BYTES} bytes); merge the sender's whole document to catch up"
        );
        self.bytes += key.1.len();
        self.changes.insert(key, early.author);
        Ok(())
    }

    /// Takes out the changes that waited for one of `arrived`.
    pub fn release(&mut self, arrived: Ids) -> impl Iterator<Item = Early> {
        let woken = self.changes.extract_if((arrived.first, vec![])..(arrived.end(), vec![]), |_, _| true);
        woken
            .map(|((_, bytes), author)| Early { bytes, author })
            .inspect(|early| self.bytes -= early.bytes.len())
    }
}
