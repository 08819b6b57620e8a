//! The bytes that an encoder has written.

use std::ops::Deref;

/// Like a `Vec<u8>`, but it keeps zeroed room ahead. A varint or a short array then takes one check of the room and
/// no call, which is what a keystroke's change is made of.
#[derive(Clone, Debug, Default)]
pub struct Buffer {
    store: Vec<u8>,
    len: usize,
}

/// A varint of 64 bits has at most 10 bytes.
const LONGEST_NUMBER: usize = 10;

impl Buffer {
    pub const fn new() -> Buffer {
        Buffer { store: Vec::new(), len: 0 }
    }

    #[inline(always)]
    pub fn number(&mut self, mut number: u64) {
        let (room, mut last) = (self.room(LONGEST_NUMBER), 0);
        while number >= 0x80 {
            room[last] = number as u8 | 0x80;
            (number, last) = (number >> 7, last + 1);
        }
        room[last] = number as u8;
        self.len += last + 1;
    }

    /// Inlined, since wasm copies without a call only where it knows the length.
    #[inline(always)]
    pub fn append(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.room(bytes.len()).copy_from_slice(bytes);
            self.len += bytes.len();
        }
    }

    /// Keeps the room, unless that is more than `most`.
    #[inline]
    pub fn clear(&mut self, most: usize) {
        self.len = 0;
        if self.store.len() > most {
            self.store = Vec::new();
        }
    }

    pub fn into_vec(mut self) -> Vec<u8> {
        self.store.truncate(self.len);
        self.store
    }

    #[inline(always)]
    fn room(&mut self, count: usize) -> &mut [u8] {
        if self.store.len() - self.len < count {
            self.grow(count);
        }
        &mut self.store[self.len..][..count]
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        self.store.resize(self.len + count + 64, 0);
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.store[..self.len]
    }
}
