//! CRC-32, as in zip and PNG.
//!
//! The libraries take the bytes that are left over from their blocks one at a time, each waiting for the last. A
//! keystroke's change is mostly such bytes, so here they are one step too.

use std::sync::LazyLock;

const POLYNOMIAL: u32 = 0xEDB8_8320;
const BLOCK: usize = 8;

/// Table `n` has the effect of each byte when `n` more follow it. They would not compress in the wasm.
static TABLES: LazyLock<Box<[[u32; 256]; BLOCK]>> = LazyLock::new(|| {
    let mut tables = Box::new([[0; 256]; BLOCK]);
    for byte in 0..256 {
        let mut crc = byte as u32;
        for table in tables.iter_mut() {
            crc = (0..8).fold(crc, |crc, _| (crc >> 1) ^ ((crc & 1) * POLYNOMIAL));
            table[byte] = crc;
        }
    }
    tables
});

pub fn checksum(bytes: &[u8]) -> u32 {
    let (tables, (blocks, rest)) = (&**TABLES, bytes.as_chunks::<BLOCK>());
    let step = |word: u64| {
        let part = |index: usize| tables[BLOCK - 1 - index][usize::from((word >> (8 * index)) as u8)];
        part(0) ^ part(1) ^ part(2) ^ part(3) ^ part(4) ^ part(5) ^ part(6) ^ part(7)
    };
    let crc = blocks.iter().fold(!0, |crc, &block| step(u64::from_le_bytes(block) ^ u64::from(crc)));
    if rest.is_empty() {
        return !crc;
    }
    // The rest is read at once, as the last whole block's worth without the bytes that are already summed.
    let missing_bits = 8 * (BLOCK - rest.len());
    let by_bytes = || rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
    let word = bytes.last_chunk().map_or_else(by_bytes, |&last| u64::from_le_bytes(last) >> missing_bits)
        ^ u64::from(crc);
    // Zeros in front of a block have no effect, so a short one is moved to its end.
    !(step(word << missing_bits) ^ (word >> (8 * rest.len())) as u32)
}

#[cfg(test)]
mod tests {
    use crc::{CRC_32_ISO_HDLC, Crc};

    #[test]
    fn equals_a_library_at_every_length() {
        let bytes: Vec<u8> = (0..300u32).map(|index| (index * index * 37 + 11) as u8).collect();
        for len in 0..bytes.len() {
            assert_eq!(
                super::checksum(&bytes[..len]),
                Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&bytes[..len])
            );
        }
    }
}
