//! Changes that arrived before a character that they name.

use std::collections::BTreeMap;

use crate::error::{Result, ensure};
use crate::id::{Author, Id, Ids};
use crate::limits::{MAX_WAITING_BYTES, MAX_WAITING_CHANGES};

/// A change that is still encoded, so that its bytes measure the memory it takes.
#[derive(Clone, Debug)]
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
    /// Those whose wait is over, and that have yet to be applied.
    ready: Vec<Early>,
}

impl Waiting {
    pub fn count(&self) -> usize {
        self.changes.len() + self.ready.len()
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

    /// Makes ready the changes that waited for one of `arrived`.
    pub fn release(&mut self, arrived: Ids) {
        for ((_, bytes), author) in
            self.changes.extract_if((arrived.first, vec![])..(arrived.end(), vec![]), |_, _| true)
        {
            self.bytes -= bytes.len();
            self.ready.push(Early { bytes, author });
        }
    }

    pub fn next_ready(&mut self) -> Option<Early> {
        self.ready.pop()
    }
}
