//! Changes, events and patches, left in wasm memory for `js/wasm/transfer.ts` to read in place.
//!
//! Each function returns the address of some rows of four numbers, which are good until the next call. The first
//! row is `[address of the inserted text as UTF-16, count of changes, count of events]`.

use std::cell::RefCell;

use super::view::View;
use crate::codec::Buffer;
use crate::document::{Event, Outbox, PostedChange};
use crate::patch::Patch;
use crate::text::Text;

/// More room than this was needed by one large patch, and is given back by the next.
const KEPT_CAPACITY: usize = 4096;

struct Transfer {
    rows: Vec<[usize; 4]>,
    units: Vec<u16>,
    bytes: Buffer,
}

thread_local! {
    static TRANSFER: RefCell<Transfer> = const { RefCell::new(Transfer { rows: Vec::new(), units: Vec::new(), bytes: Buffer::new() }) };
}

/// `[old length, count of edits]`, then `[start, end, inserted length]` for each edit.
pub fn patch(patch: &Patch) -> *const usize {
    write([0, 0], |transfer| transfer.patch(patch))
}

/// Empties the outbox. Each change is `[address, length, made a landmark, was amended]`. Each event is
/// its serial and its step or 0, each as a low and a high half, then its patch, then
/// `[cause, length of its properties' JSON or 0, count of formatted ranges]`, and a `[start, end]` for each range.
pub fn outbox(outbox: &mut Outbox) -> *const usize {
    write([outbox.changes.len(), outbox.events.len()], |transfer| {
        std::mem::swap(&mut transfer.bytes, &mut outbox.bytes);
        let address = transfer.bytes.as_ptr().addr();
        for PostedChange { bytes, keeps_version, is_amended } in &outbox.changes {
            transfer.row(address + bytes.start, bytes.len(), (*keeps_version).into(), (*is_amended).into());
        }
        outbox.changes.clear();

        for Event { patch, serial, cause, formatted, properties, step } in &outbox.events {
            let (serial, step) = (serial.0, step.unwrap_or_default().0);
            transfer.row(serial as usize, (serial >> 32) as usize, step as usize, (step >> 32) as usize);
            transfer.patch(patch);
            let start = transfer.units.len();
            if !properties.claims().is_empty() {
                transfer.units.extend_from_slice(&Text::from(&*View::with_nulls(properties).0));
            }
            transfer.row(*cause as usize, transfer.units.len() - start, formatted.len(), 0);
            formatted.iter().for_each(|range| transfer.row(range.start, range.end, 0, 0));
        }
        outbox.events.clear();
    })
}

#[inline]
fn write([changes, events]: [usize; 2], fill: impl FnOnce(&mut Transfer)) -> *const usize {
    TRANSFER.with_borrow_mut(|transfer| {
        transfer.rows.clear();
        transfer.units.clear();
        transfer.bytes.clear(KEPT_CAPACITY);
        if transfer.rows.capacity().max(transfer.units.capacity()) > KEPT_CAPACITY {
            (transfer.rows, transfer.units) = Default::default();
        }
        transfer.row(0, changes, events, 0);
        fill(transfer);
        transfer.rows[0][0] = transfer.units.as_ptr().addr();
        transfer.rows.as_ptr().cast()
    })
}

impl Transfer {
    #[inline(always)]
    fn row(&mut self, first: usize, second: usize, third: usize, fourth: usize) {
        self.rows.push([first, second, third, fourth]);
    }

    #[inline(always)]
    fn patch(&mut self, patch: &Patch) {
        self.row(patch.old_len(), patch.edits().len(), 0, 0);
        for edit in patch.edits() {
            self.row(edit.range.start, edit.range.end, edit.content.len(), 0);
            match edit.content[..] {
                // In wasm a block copy is a call out of the module, which one unit does not repay.
                [] => {}
                [unit] => self.units.push(unit),
                _ => self.units.extend_from_slice(&edit.content),
            }
        }
    }
}
