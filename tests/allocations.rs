//! The hot path's promise. It has a test binary to itself, since counting replaces the allocator.

use varve::document::{Document, Options};
use varve::id::{Author, ReplicaId};
use varve::moment::Time;
use varve::text::Text;
use varve::undo::Grouping;

#[test]
fn a_keystroke_that_continues_a_run_allocates_nothing_of_its_own() {
    let options = Options { author: Author::new("A").unwrap(), ..Options::default() };
    let mut document = Document::new(Text::from("[]"), ReplicaId::new(1), &options).unwrap();
    let mut press = |count: usize, typed: &[u16]| {
        for _ in 0..count {
            let caret = document.length() - 1;
            document
                .splice(caret + typed.len() - 1..caret, typed, Time(0), Grouping::WithNeighbours)
                .unwrap();
        }
    };
    // Buffers reach their size. What follows lies between two squashes, which do allocate.
    press(2100, &[0x78]);
    press(1, &[]);
    // The deleted text is kept, in a buffer that doubles.
    assert!(allocation_counter::measure(|| press(40, &[])).count_total <= 3);
    press(1, &[0x79]);
    assert_eq!(allocation_counter::measure(|| press(40, &[0x79])).count_total, 0);
}
