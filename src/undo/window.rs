//! The last changes, local and remote, one to a serial and never squashed.

use std::collections::VecDeque;

use super::Reversal;
use crate::limits::MAX_WINDOW_DELETED;
use crate::memory::{Layer, Serial};

#[derive(Clone, Debug)]
pub struct Recent {
    pub layer: Layer,
    pub is_local: bool,
    pub reversal: Reversal,
}

impl Recent {
    fn deleted_len(&self) -> usize {
        self.layer.rewind.text.edits().iter().map(|edit| edit.content.len()).sum()
    }
}

#[derive(Clone, Debug)]
pub struct Window {
    /// Oldest first, with consecutive serials up to the latest.
    changes: VecDeque<Recent>,
    capacity: usize,
    /// The units of deleted text that the changes hold.
    deleted_len: usize,
}

impl Window {
    pub fn new(capacity: usize) -> Window {
        Window { changes: VecDeque::new(), capacity, deleted_len: 0 }
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    pub fn clear(&mut self) {
        self.changes.clear();
        self.deleted_len = 0;
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Recent> + ExactSizeIterator {
        self.changes.iter()
    }

    pub fn reversals(&self) -> impl Iterator<Item = &Reversal> {
        self.changes.iter().map(|recent| &recent.reversal)
    }

    pub fn push(&mut self, recent: Recent) {
        self.deleted_len += recent.deleted_len();
        self.changes.push_back(recent);
        while self.changes.len() > self.capacity
            || (self.deleted_len > MAX_WINDOW_DELETED && self.changes.len() > 1)
        {
            self.deleted_len -= self.changes.pop_front().map_or(0, |oldest| oldest.deleted_len());
        }
    }

    pub fn get(&self, serial: Serial) -> Option<&Recent> {
        let index = serial.0.checked_sub(self.changes.front()?.layer.serial.0)?;
        self.changes.get(index.try_into().ok()?)
    }

    /// The changes after `serial`, newest first, if the window holds them all.
    pub fn since(&self, serial: Serial, latest: Serial) -> Option<impl Iterator<Item = &Recent>> {
        let count = latest.0.checked_sub(serial.0).filter(|&count| count <= self.changes.len() as u64)?;
        Some(self.changes.iter().rev().take(count as usize))
    }
}
