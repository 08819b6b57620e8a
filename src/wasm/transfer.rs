//! Changes, events and patches, left in wasm memory for `js/wasm/transfer.ts` to read in place.
//!
//! Each function returns the address of a list of numbers, which is good until the next call. The first
//! number is the address of the inserted text, as UTF-16.

use std::cell::RefCell;

use super::views;
use crate::document::Outbox;
use crate::patch::Patch;
use crate::style::Style;
use crate::text::Text;

/// More room than this was needed by one large patch, and is given back by the next.
const KEPT_CAPACITY: usize = 4096;

struct Transfer {
    numbers: Vec<f64>,
    units: Vec<u16>,
    /// Kept alive while their addresses are among the numbers.
    changes: Vec<Vec<u8>>,
}

thread_local! {
    static TRANSFER: RefCell<Transfer> = const { RefCell::new(Transfer { numbers: Vec::new(), units: Vec::new(), changes: Vec::new() }) };
}

/// The old length and a count of edits, then each edit's start, end and inserted length.
pub fn patch(patch: &Patch) -> *const f64 {
    write(|transfer| transfer.patch(patch))
}

/// Empties the outbox. First a count of changes, 1 if the first made a landmark, and for each 1 if it was amended,
/// its address and its length. Then a count of events, and for each its serial, its cause, its step or 0, a count of
/// formatted ranges with the start and end of each, its patch, and the length of its properties' JSON or 0.
pub fn outbox(outbox: &mut Outbox) -> *const f64 {
    write(|transfer| {
        transfer.size(outbox.changes.len());
        transfer.size(std::mem::take(&mut outbox.has_kept_version).into());
        for (index, change) in outbox.changes.iter().enumerate() {
            transfer.size(outbox.amended.contains(&index).into());
            transfer.size(change.as_ptr().addr());
            transfer.size(change.len());
        }
        outbox.amended.clear();
        std::mem::swap(&mut transfer.changes, &mut outbox.changes);

        transfer.size(outbox.events.len());
        for event in &outbox.events {
            transfer.numbers.push(event.serial.0 as f64);
            transfer.size(event.cause as usize);
            transfer.numbers.push(event.step.unwrap_or_default().0 as f64);
            transfer.size(event.formatted.len());
            for range in &event.formatted {
                transfer.size(range.start);
                transfer.size(range.end);
            }
            transfer.patch(&event.patch);
            transfer.properties(&event.properties);
        }
        outbox.events.clear();
    })
}

fn write(fill: impl FnOnce(&mut Transfer)) -> *const f64 {
    TRANSFER.with_borrow_mut(|transfer| {
        transfer.numbers.clear();
        transfer.units.clear();
        transfer.changes.clear();
        if transfer.numbers.capacity().max(transfer.units.capacity()) > KEPT_CAPACITY {
            (transfer.numbers, transfer.units) = Default::default();
        }
        transfer.size(0);
        fill(transfer);
        transfer.numbers[0] = transfer.units.as_ptr().addr() as f64;
        transfer.numbers.as_ptr()
    })
}

impl Transfer {
    #[inline]
    fn size(&mut self, size: usize) {
        self.numbers.push(size as f64);
    }

    #[inline]
    fn properties(&mut self, properties: &Style) {
        let start = self.units.len();
        if !properties.claims().is_empty() {
            self.units.extend_from_slice(&Text::from(&*views::with_nulls(properties)));
        }
        self.size(self.units.len() - start);
    }

    fn patch(&mut self, patch: &Patch) {
        self.size(patch.old_len());
        self.size(patch.edits().len());
        for edit in patch.edits() {
            self.size(edit.range.start);
            self.size(edit.range.end);
            self.size(edit.content.len());
            match edit.content[..] {
                // In wasm a block copy is a call out of the module, which one unit does not repay.
                [] => {}
                [unit] => self.units.push(unit),
                _ => self.units.extend_from_slice(&edit.content),
            }
        }
    }
}
