//! A keystroke that extends the last one in place must leave just what the general road does.

use std::ops::Range;

use fastrand::Rng;
use varve::document::{Document, Options};
use varve::history::{LandmarkRules, Period};
use varve::moment::Time;
use varve::text::{Text, is_surrogate};
use varve::undo::Direction;
use wasm_bindgen_test::wasm_bindgen_test;

use crate::simulation::{scribble, scribble_flat};
use crate::support::{EVERYTHING, GROUPED, document, for_seeds, random_range, take_changes};

/// Types, or deletes on either side of the caret.
fn keystroke(key: u8, text: &[u16], caret: usize) -> (Range<usize>, Text) {
    let is_whole = |offset: usize| text.get(offset).is_some_and(|&unit| !is_surrogate(unit));
    match key {
        0 if caret > 0 && is_whole(caret - 1) => (caret - 1..caret, Text::default()),
        1 if is_whole(caret) => (caret..caret + 1, Text::default()),
        _ => (caret..caret, Text::from(["a", "b", " ", "\n"][text.len() % 4])),
    }
}

fn published(document: &mut Document) -> String {
    format!("{:?}", (std::mem::take(&mut document.outbox.events), take_changes(document)))
}

#[wasm_bindgen_test(unsupported = test)]
fn keys_in_place_equal_keys_in_transactions() {
    for_seeds(300, |rng| {
        let options = Options {
            period: Period::new(rng.u64(2..9)).ok(),
            window: [0, 5, 1000][rng.usize(..3)],
            landmarks: LandmarkRules { pause_ms: 590, deleted_units: 5, keep: 8 },
            ..Options::default()
        };
        let mut quick = document("some text 😀 to start with", 1, &options);
        (quick.outbox.wants_events, quick.outbox.wants_local_changes) = (rng.bool(), rng.bool());
        let (mut general, mut time) = (quick.clone(), Time(0));
        let (mut caret, mut key) = (0, 2);
        let scribble = if rng.bool() { scribble } else { scribble_flat };
        for _ in 0..150 {
            time.0 += rng.u64(..600);
            if rng.u8(..12) == 0 {
                let (seed, direction) =
                    (rng.u64(..), rng.choice([None, Some(Direction::Undo), Some(Direction::Redo)]).unwrap());
                for document in [&mut quick, &mut general] {
                    match direction {
                        Some(direction) => drop(document.undo_or_redo(direction, time).unwrap()),
                        None => scribble(document, &mut Rng::with_seed(seed), time),
                    }
                }
                caret = random_range(rng, &quick.text(), 0).start;
            }
            if rng.u8(..6) == 0 {
                key = rng.u8(..4);
            }
            let (range, typed) = keystroke(key, &quick.text(), caret);
            caret = range.start + typed.len();
            quick.splice(range.clone(), &typed, time, GROUPED).unwrap();
            general.begin_transaction();
            general.splice(range, &typed, time, GROUPED).unwrap();
            general.end_transaction(time, GROUPED);
            assert_eq!(published(&mut quick), published(&mut general));
        }
        quick.check().unwrap();
        // Thinning frees the hidden text that nothing needs, which the two may have left for later.
        quick.thin(usize::MAX).and(general.thin(usize::MAX)).unwrap();
        assert!(quick.save(EVERYTHING).unwrap() == general.save(EVERYTHING).unwrap());
    });
}
