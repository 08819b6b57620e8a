//! The stacked memory, against literal stacks and full copies.

use std::collections::BTreeSet;

use varve::codec::{decode_history, encode_history};
use varve::error::Code;
use varve::history::{History, LandmarkRules, Period};
use varve::moment::Serial;
use varve::patch::Patch;
use varve::text::Text;
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::{NOW, for_seeds, patched, random_patch, random_text};

type Stacks = Vec<(Vec<u64>, Vec<u64>)>;

fn history(period: u64) -> History {
    History::new(&[], Period::new(period).unwrap(), LandmarkRules::default()).unwrap()
}

fn append(history: &mut History, text: &str) {
    let length = history.text().len();
    history.push(Patch::single(length, length..length, Text::from(text)), NOW).unwrap();
}

fn stacks(history: &History) -> Stacks {
    let numbers = |serials: &[Serial]| serials.iter().map(|serial| serial.0).collect();
    history
        .timeline()
        .stacks()
        .iter()
        .map(|stack| (numbers(&stack.edits), numbers(&stack.bomb_bay)))
        .collect()
}

/// Pushes as the design says, one list operation at a time. Returns the stacks that squashed, from 1.
fn push_literally(stacks: &mut Stacks, period: usize, mut serial: u64) -> Vec<u32> {
    let mut squashed = Vec::new();
    for depth in 0.. {
        if depth == stacks.len() {
            stacks.push((vec![], vec![]));
        }
        let (edits, bomb_bay) = &mut stacks[depth];
        edits.push(serial);
        if edits.len() > period {
            bomb_bay.push(edits.remove(0));
        }
        if bomb_bay.len() < period {
            break;
        }
        serial = std::mem::take(bomb_bay)[period - 1];
        squashed.push(depth as u32 + 1);
    }
    squashed
}

#[wasm_bindgen_test(unsupported = test)]
fn the_worked_example() {
    let mut history = history(3);
    ('a'..='t').for_each(|letter| append(&mut history, &letter.to_string()));
    assert_eq!(stacks(&history), [(vec![18, 19, 20], vec![16, 17]), (vec![9, 12, 15], vec![3, 6])]);
    append(&mut history, "u");
    assert_eq!(stacks(&history), [(vec![19, 20, 21], vec![]), (vec![12, 15, 18], vec![]), (vec![9], vec![])]);
    assert_eq!(history.past().text_at(Serial(9)).unwrap(), Text::from("abcdefghi"));

    let thinned = history.past().text_at(Serial(10)).unwrap_err();
    assert_eq!(thinned.code, Code::VersionUnavailable);
    assert!(thinned.message.contains("9 and 12"), "{thinned}");
}

#[wasm_bindgen_test(unsupported = test)]
fn stacks_squash_when_the_formula_says() {
    for period in [2u64, 3, 4, 7, 10] {
        let (mut history, mut literal) = (history(period), Stacks::new());
        for serial in 1..=2500 {
            append(&mut history, "x");
            let is_due = |&depth: &u32| {
                let first = period.pow(depth) + (1..=depth).map(|power| period.pow(power)).sum::<u64>();
                serial >= first && (serial - first) % period.pow(depth) == 0
            };
            let due: Vec<_> = (1..12).filter(is_due).collect();
            assert_eq!(push_literally(&mut literal, period as usize, serial), due);
            assert_eq!(stacks(&history), literal);

            // Layers that are no longer needed are joined in batches, and all of them in a save.
            let held = literal.iter().map(|(edits, bomb_bay)| edits.len() + bomb_bay.len()).sum::<usize>();
            assert!(history.timeline().layers().len() <= 2 * held);
            if serial % 50 == 0 {
                let loaded =
                    decode_history(&encode_history(&history).unwrap(), LandmarkRules::default()).unwrap();
                let edits: BTreeSet<_> = literal.iter().flat_map(|(edits, _)| edits).collect();
                assert!(loaded.timeline().layers().iter().map(|layer| &layer.serial.0).eq(edits));
            }
        }
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn every_version_is_the_text_that_was_pushed() {
    for_seeds(150, |rng| {
        let period = rng.u64(2..6);
        let mut copies = vec![random_text(rng, 30)];
        let mut history =
            History::new(&copies[0], Period::new(period).unwrap(), LandmarkRules::default()).unwrap();
        let (mut literal, mut pins) = (Stacks::new(), BTreeSet::new());
        for _ in 0..150 {
            let text = copies.last().unwrap();
            let rewrite = Patch::single(text.len(), 0..text.len(), patched(text, &random_patch(rng, text)));
            let patch = if rng.u8(..8) == 0 { rewrite } else { random_patch(rng, text) };
            let next = patched(text, &patch);
            if next != *text {
                push_literally(&mut literal, period as usize, copies.len() as u64);
                copies.push(next);
            }
            assert_eq!(history.push(patch, NOW).unwrap().0 + 1, copies.len() as u64);

            let listed: Vec<_> = history.timeline().versions().iter().map(|version| version.serial).collect();
            let expected: BTreeSet<_> = literal.iter().flat_map(|(edits, _)| edits).chain(&pins).collect();
            assert!(listed.iter().map(|serial| &serial.0).eq(expected));
            let Some(&chosen) = rng.choice(&listed) else { continue };
            assert_eq!(history.past().text_at(chosen).unwrap(), copies[chosen.0 as usize]);
            assert_eq!(
                patched(&copies[chosen.0 as usize], &history.past().diff(chosen, Serial(0)).unwrap()),
                copies[0]
            );
            match rng.u8(..20) {
                0 => {
                    history.pin(chosen, "kept").unwrap();
                    pins.insert(chosen.0);
                }
                1 => {
                    history.unpin(chosen);
                    pins.remove(&chosen.0);
                }
                2 => {
                    history =
                        decode_history(&encode_history(&history).unwrap(), LandmarkRules::default()).unwrap()
                }
                _ => {}
            }
        }
    });
}

#[wasm_bindgen_test(unsupported = test)]
fn a_squash_keeps_only_the_difference() {
    let no_landmarks = LandmarkRules { keep: 0, ..LandmarkRules::default() };
    let mut history = History::new(&[], Period::new(4).unwrap(), no_landmarks).unwrap();
    let body = "a long paragraph that is pasted over itself\n".repeat(50);
    append(&mut history, &body);
    for round in 0..60 {
        let length = history.text().len();
        history.push(Patch::single(length, 0..length, Text::from(&*format!("{body}{round}"))), NOW).unwrap();
    }
    let loaded = decode_history(&encode_history(&history).unwrap(), LandmarkRules::default()).unwrap();
    let squashed = loaded.timeline().layers().iter().filter(|layer| layer.serial <= Serial(52));
    let kept: usize =
        squashed.flat_map(|layer| layer.rewind.text.edits()).map(|edit| edit.content.len()).sum();
    assert!(kept < 20, "{kept} units are kept");
    assert_eq!(loaded.past().text_at(Serial(16)).unwrap(), Text::from(&*format!("{body}14")));
}
