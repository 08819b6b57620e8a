//! The last changes, local and remote, one to a serial and never squashed.

use std::collections::VecDeque;

use super::Reversal;
use crate::memory::{Layer, Serial};

#[derive(Clone, Debug)]
pub struct Recent {
    pub layer: Layer,
    pub is_local: bool,
    pub reversal: Reversal,
}

#[derive(Clone, Debug)]
pub struct Window {
    /// Oldest first, with consecutive serials up to the latest.
    changes: VecDeque<Recent>,
    capacity: usize,
}

impl Window {
    pub fn new(capacity: usize) -> Window {
        Window { changes: VecDeque::new(), capacity }
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// Drops the oldest changes if need be, and returns the capacity before.
    pub fn set_capacity(&mut self, capacity: usize) -> usize {
        self.changes.drain(..self.changes.len().saturating_sub(capacity));
        std::mem::replace(&mut self.capacity, capacity)
    }

    pub fn clear(&mut self) {
        self.changes.clear();
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Recent> + ExactSizeIterator {
        self.changes.iter()
    }

    pub fn reversals(&self) -> impl Iterator<Item = &Reversal> {
        self.changes.iter().map(|recent| &recent.reversal)
    }

    pub fn push(&mut self, recent: Recent) {
        if self.changes.len() == self.capacity && self.changes.pop_front().is_none() {
            return;
        }
        self.changes.push_back(recent);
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
