//! One step of the older history.

use smallvec::SmallVec;

use super::Rewind;
use crate::id::Author;
use crate::limits::MAX_VERSION_AUTHORS;
use crate::moment::{Serial, Time};

/// A version, and the way back from it to the one before.
#[derive(Clone, Debug)]
pub struct Layer {
    pub serial: Serial,
    pub time: Time,
    pub authors: Authors,
    pub rewind: Rewind,
    /// Whether its long replacements have been diffed again, so that it holds only what differs.
    pub is_compact: bool,
}

/// The named authors of some changes, in order of appearance.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Authors(SmallVec<[Author; 2]>);

impl Authors {
    pub fn add(&mut self, author: &Author) {
        if author.is_named() && self.0.len() < MAX_VERSION_AUTHORS && !self.0.contains(author) {
            self.0.push(author.clone());
        }
    }

    pub fn add_all(&mut self, others: &Authors) {
        others.0.iter().for_each(|author| self.add(author));
    }

    pub fn list(&self) -> &[Author] {
        &self.0
    }

    /// The author, if there is just one.
    pub fn sole(&self) -> Option<&Author> {
        self.0.first().filter(|_| self.0.len() == 1)
    }
}
