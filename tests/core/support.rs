//! Seeds, random text, and shorthand for documents.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use varve::document::{Delivery, Document, Earliness, Options, PostedChange, SaveOptions};
use varve::id::ReplicaId;
use varve::moment::Time;
use varve::patch::Patch;
use varve::text::{Text, is_low, to_utf8};
use varve::undo::Grouping;

pub const NOW: Time = Time(0);
/// How an editor's edits enter the undo stack.
pub const GROUPED: Grouping = Grouping::WithNeighbours;
pub const EVERYTHING: SaveOptions = SaveOptions { history: true, undo: true, window: true, format: 3 };

/// Runs `check` once for each seed, and names the seed of a failure. With `CASES`, `SEED` is the first.
pub fn for_seeds(cases: u64, check: impl Fn(&mut Rng)) {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().expect("a number"));
    let first = setting("SEED");
    let is_wasm = cfg!(target_arch = "wasm32");
    let usual = if is_wasm { cases.div_ceil(5) } else { cases };
    let cases = setting("CASES").unwrap_or(if first.is_some() { 1 } else { usual });
    for seed in (first.unwrap_or(0)..).take(cases as usize) {
        if is_wasm {
            // A panic cannot be caught there, but the log of a failed test is shown.
            wasm_bindgen_test::console_log!("SEED={seed}");
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| check(&mut Rng::with_seed(seed))));
        assert!(outcome.is_ok(), "failed with SEED={seed}");
    }
}

/// Up to `most` characters. The emoji share halves, which is what trips a careless cut.
pub fn random_text(rng: &mut Rng, most: usize) -> Text {
    const ALPHABET: [char; 10] = ['a', 'b', 'c', ' ', '\n', 'é', '語', '😀', '😁', '🐀'];
    let string: String = (0..rng.usize(..=most)).map(|_| ALPHABET[rng.usize(..ALPHABET.len())]).collect();
    Text::from(string.as_str())
}

/// A range of about `most` units or fewer that cuts no character.
pub fn random_range(rng: &mut Rng, text: &[u16], most: usize) -> Range<usize> {
    let snap = |offset: usize| offset + usize::from(text.get(offset).is_some_and(|&unit| is_low(unit)));
    let start = snap(rng.usize(..=text.len()));
    start..snap(text.len().min(start + rng.usize(..=most)))
}

pub fn random_patch(rng: &mut Rng, text: &[u16]) -> Patch {
    let mut patch = Patch::identity(text.len());
    let mut offset = 0;
    for _ in 0..rng.usize(..4) {
        let range = random_range(rng, &text[offset..], 5);
        patch.push(offset + range.start..offset + range.end, random_text(rng, 3));
        offset += range.end;
    }
    patch
}

/// Applies a patch the plain way.
pub fn patched(text: &[u16], patch: &Patch) -> Text {
    assert_eq!(patch.old_len(), text.len());
    let mut units = text.to_vec();
    for edit in patch.edits().iter().rev() {
        units.splice(edit.range.clone(), edit.content.iter().copied());
    }
    Text::from(&units[..])
}

/// A document that publishes its changes.
pub fn document(initial: &str, replica: u64, options: &Options) -> Document {
    let mut document = Document::new(Text::from(initial), ReplicaId::new(replica), options).unwrap();
    document.outbox.wants_local_changes = true;
    document
}

pub fn splice(document: &mut Document, range: Range<usize>, text: &str) {
    document.splice(range, &Text::from(text), NOW, GROUPED).unwrap();
}

pub fn string(document: &Document) -> String {
    to_utf8(&document.text())
}

/// What it has published since the last time, and those of them that it amended.
pub fn take_changes(document: &mut Document) -> (Vec<Vec<u8>>, Vec<Vec<u8>>) {
    let (bytes, posted) =
        (std::mem::take(&mut document.outbox.bytes), std::mem::take(&mut document.outbox.changes));
    let copy = |change: &PostedChange| bytes[change.bytes.clone()].to_vec();
    (posted.iter().map(copy).collect(), posted.iter().filter(|change| change.is_amended).map(copy).collect())
}

/// Sends what `from` has published.
pub fn deliver(from: &mut Document, to: &mut Document) {
    for change in take_changes(from).0 {
        to.receive(&change, &Delivery::default(), Earliness::Refuse).unwrap();
    }
}
