//! Varints, byte strings, and tables that write a repeated value once.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::buffer::Buffer;
use crate::error::{Error, Result, ensure, verify};
use crate::id::{Author, ReplicaId};
use crate::limits::MAX_RECORD_BYTES;
use crate::style::Attribute;

const FEW: usize = 4;

/// The values written so far, by their bytes, each with its number.
#[derive(Default)]
pub struct Table {
    count: usize,
    /// Where the first few are in the output. A keystroke's change has no more, and so needs no map.
    first: [Range<usize>; FEW],
    others: Option<BTreeMap<Vec<u8>, usize>>,
}

#[derive(Default)]
pub struct Writer {
    pub bytes: Buffer,
    /// What a reader will charge to its [`Budget`].
    pub record_bytes: usize,
    pub replicas: Table,
    pub authors: Table,
    pub attributes: Table,
}

impl Table {
    /// Writes the value's number, and the value itself the first time. `bytes` must be the same at each call.
    /// Inlined, since wasm copies and compares without a call only where it knows the length, as for a replica.
    #[inline(always)]
    pub fn write(&mut self, value: &[u8], bytes: &mut Buffer) {
        for (number, place) in self.first[..self.count.min(FEW)].iter().enumerate() {
            if place.len() == value.len()
                && (value.is_empty() || bytes[place.start..][..value.len()] == *value)
            {
                return bytes.append(&[number as u8]);
            }
        }
        match self.first.get_mut(self.count) {
            Some(place) => {
                bytes.append(&[self.count as u8]);
                bytes.number(value.len() as u64);
                *place = bytes.len()..bytes.len() + value.len();
                bytes.append(value);
                self.count += 1;
            }
            None => self.write_other(value, bytes),
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(never)]
    fn write_other(&mut self, value: &[u8], bytes: &mut Buffer) {
        let others = self.others.get_or_insert_default();
        if let Some(&number) = others.get(value) {
            return bytes.number(number as u64);
        }
        others.insert(value.to_vec(), self.count);
        bytes.number(self.count as u64);
        bytes.number(value.len() as u64);
        bytes.append(value);
        self.count += 1;
    }
}

impl Writer {
    #[inline(never)]
    pub fn number(&mut self, number: u64) {
        self.bytes.number(number);
    }

    pub fn size(&mut self, size: usize) {
        self.number(size as u64);
    }

    /// How many records follow.
    pub fn count<Record>(&mut self, count: usize) {
        self.record_bytes = self.record_bytes.saturating_add(memory_for::<Record>(count));
        self.size(count);
    }

    pub fn flag(&mut self, flag: bool) {
        self.number(flag.into());
    }

    pub fn blob(&mut self, blob: &[u8]) {
        self.size(blob.len());
        self.bytes.append(blob);
    }
}

/// Twice their size, for the vectors and trees that records end up in.
fn memory_for<Record>(count: usize) -> usize {
    count.saturating_mul(2 * size_of::<Record>())
}

/// Maps small differences of either sign to small numbers.
pub fn zigzag(from: u64, to: u64) -> u64 {
    let difference = to.wrapping_sub(from) as i64;
    (difference << 1 ^ difference >> 63) as u64
}

pub fn unzigzag(from: u64, zigzag: u64) -> u64 {
    from.wrapping_add(zigzag >> 1 ^ (zigzag & 1).wrapping_neg())
}

/// The memory that the readers of one input may still ask for.
pub struct Budget(Cell<usize>);

impl Default for Budget {
    fn default() -> Budget {
        Budget(Cell::new(MAX_RECORD_BYTES))
    }
}

impl Budget {
    pub fn spend(&self, bytes: usize) -> Result<()> {
        ensure!(
            bytes <= self.0.get(),
            LimitExceeded,
            "the data would take over {MAX_RECORD_BYTES} bytes of memory"
        );
        self.0.set(self.0.get() - bytes);
        Ok(())
    }
}

pub struct Reader<'a> {
    bytes: &'a [u8],
    budget: &'a Budget,
    pub replicas: Vec<ReplicaId>,
    pub authors: Vec<Author>,
    pub attributes: Vec<Rc<Attribute>>,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], budget: &'a Budget) -> Self {
        Reader { bytes, budget, replicas: Vec::new(), authors: Vec::new(), attributes: Vec::new() }
    }

    /// A reader for a value that was written with a writer of its own.
    pub fn nested(&mut self) -> Result<Reader<'a>> {
        Ok(Reader::new(self.blob()?, self.budget))
    }

    #[inline]
    pub fn number(&mut self) -> Result<u64> {
        let [byte @ ..0x80, rest @ ..] = self.bytes else { return self.long_number() };
        self.bytes = rest;
        Ok((*byte).into())
    }

    fn long_number(&mut self) -> Result<u64> {
        let mut number = 0;
        for (index, &byte) in self.bytes.iter().take(10).enumerate() {
            number |= u64::from(byte & 0x7F) << (7 * index);
            if byte < 0x80 {
                self.bytes = &self.bytes[index + 1..];
                return Ok(number);
            }
        }
        Err(Error::damaged("a number does not end"))
    }

    #[inline]
    pub fn number_up_to(&mut self, limit: u64, excess: &str) -> Result<u64> {
        let number = self.number()?;
        verify(number <= limit, excess)?;
        Ok(number)
    }

    #[inline]
    pub fn size_up_to(&mut self, limit: usize) -> Result<usize> {
        Ok(self.number_up_to(limit as u64, "a length or index is out of range")? as usize)
    }

    #[inline]
    pub fn byte(&mut self) -> Result<u8> {
        self.bytes.split_off_first().copied().ok_or_else(|| Error::damaged("it ends early"))
    }

    pub fn flag(&mut self) -> Result<bool> {
        Ok(self.size_up_to(1)? == 1)
    }

    /// How many records follow in this reader, each of a byte or more.
    pub fn count<Record>(&mut self) -> Result<usize> {
        let count = self.size_up_to(self.bytes.len())?;
        self.budget.spend(memory_for::<Record>(count))?;
        Ok(count)
    }

    /// For a value that takes more memory than it took to write.
    pub fn spend(&self, bytes: usize) -> Result<()> {
        self.budget.spend(bytes)
    }

    pub fn blob(&mut self) -> Result<&'a [u8]> {
        let len = self.size_up_to(self.bytes.len())?;
        self.bytes.split_off(..len).ok_or_else(|| Error::damaged("it ends early"))
    }

    pub fn string(&mut self) -> Result<&'a str> {
        utf8(self.blob()?)
    }

    /// Reads what a [`Table`] wrote. `known` picks the list of its values so far; `read` reads a new one.
    pub fn shared<T: Clone>(
        &mut self,
        known: fn(&mut Self) -> &mut Vec<T>,
        read: fn(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let count = known(self).len();
        let index = self.size_up_to(count)?;
        if index == count {
            let value = read(self)?;
            known(self).push(value);
        }
        Ok(known(self)[index].clone())
    }

    pub fn remaining(&self) -> usize {
        self.bytes.len()
    }

    pub fn finish(&self) -> Result<()> {
        verify(self.bytes.is_empty(), "bytes are left over")
    }
}

pub fn utf8(bytes: &[u8]) -> Result<&str> {
    str::from_utf8(bytes).map_err(|_| Error::damaged("a text is not UTF-8"))
}
