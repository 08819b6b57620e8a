//! Mutated input for every decoder, with checksums repaired and columns unpacked so that it gets deep.
//! Nothing may panic, and whatever is accepted must keep its invariants through further use.

use crc::{CRC_32_ISO_HDLC, Crc};
use fastrand::Rng;
use varve::codec::{decode_history, encode_history};
use varve::document::{Access, Delivery, Document, Earliness, Options, Restoring, SaveOptions};
use varve::error::Result;
use varve::format::Cursor;
use varve::history::{Forget, History, LandmarkRules, Past, Period};
use varve::id::ReplicaId;
use varve::limits::MAX_NUMBER;
use varve::moment::Time;
use varve::patch::Side;
use varve::text::{is_well_formed, to_utf8};
use varve::undo::Direction;
use wasm_bindgen_test::wasm_bindgen_test;

use crate::simulation::{scribble, scribble_flat, scribble_suggestible, suggest};
use crate::support::{
    EVERYTHING, GROUPED, NOW, deliver, document, for_seeds, random_patch, random_range, random_text,
    take_changes,
};

const HEADER_LEN: usize = 3;
const MUTANTS: usize = 60;
const RULES: LandmarkRules = LandmarkRules { pause_ms: 1000, deleted_units: 3, keep: 5 };

fn options() -> Options {
    Options {
        period: Period::new(2).ok(),
        window: 4,
        undo_depth: 4,
        undo_group_ms: 0,
        landmarks: RULES,
        ..Options::default()
    }
}

/// Two replicas with a shared past. The second has published changes that the first has not seen.
fn collaborators(rng: &mut Rng) -> [Document; 2] {
    let initial = to_utf8(&random_text(rng, 8));
    let [mut first, mut second] = [1, 2].map(|replica| document(&initial, replica, &options()));
    let scribble = [scribble, scribble_flat, review][rng.usize(..3)];
    for _ in 0..rng.usize(1..6) {
        deliver(&mut second, &mut first);
        (0..3).for_each(|_| scribble(&mut first, rng, NOW));
        first.undo_or_redo(Direction::Undo, NOW).unwrap();
        scribble(&mut second, rng, NOW);
        deliver(&mut first, &mut second);
        second.undo_or_redo(Direction::Undo, NOW).unwrap();
        scribble(&mut second, rng, NOW);
    }
    first.pin(first.serial(), "label").unwrap();
    [first, second]
}

/// A suggestion, a verdict or a direct edit.
fn review(document: &mut Document, rng: &mut Rng, time: Time) {
    match rng.u8(..4) {
        0 => scribble(document, rng, time),
        1 => decide_some(document, rng).unwrap(),
        _ => drop(suggest(document, rng.u64(..), rng.bool(), |draft| {
            scribble_suggestible(draft, rng, time, true)
        })),
    }
}

fn decide_some(document: &mut Document, rng: &mut Rng) -> Result<()> {
    let all = document.suggestions(0..document.length())?;
    let names: Vec<_> =
        all.iter().filter(|_| rng.bool()).map(|each| document.suggestion_name(each.id)).collect();
    document.decide(&names, rng.bool(), NOW).map(drop)
}

fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let at = rng.usize(..=bytes.len());
    match (bytes.get(at).copied(), rng.u8(..10)) {
        (Some(byte), 0..2) => bytes[at] = byte.wrapping_add(1),
        (Some(byte), 2..4) => bytes[at] = byte.wrapping_sub(1),
        (Some(byte), 4) => bytes[at] = byte ^ 1 << rng.u8(..8),
        (Some(_), 5..7) => bytes[at] = rng.u8(..12),
        (Some(_), 7) => drop(bytes.remove(at)),
        (Some(_), 8) => drop(bytes.splice(at..=at, varint((u64::MAX >> rng.u8(..60)) - rng.u64(..4)))),
        _ => bytes.insert(at, rng.u8(..)),
    }
}

fn varint(mut number: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
    bytes
}

fn take_varint(bytes: &mut &[u8]) -> usize {
    let digits = bytes.split_off(..=bytes.iter().position(|&byte| byte < 0x80).unwrap()).unwrap();
    digits.iter().rev().fold(0, |number, digit| number << 7 | usize::from(digit & 0x7F))
}

/// Changes the body, and gives it a true checksum.
fn resealed(bytes: &[u8], change: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut body = bytes[HEADER_LEN..bytes.len() - 4].to_vec();
    change(&mut body);
    let mut sealed = [&bytes[..HEADER_LEN], &body].concat();
    sealed.extend(Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&sealed).to_le_bytes());
    sealed
}

/// Mostly mutates inside the columns, and sometimes the compressed form itself.
fn mutate_columns(bytes: &[u8], rng: &mut Rng) -> Vec<u8> {
    resealed(bytes, |body| {
        if rng.u8(..10) == 0 {
            return mutate(body, rng);
        }
        let (mut rest, mut columns) = (&body[..], Vec::new());
        while !rest.is_empty() {
            let (len, stored_len) = (take_varint(&mut rest), take_varint(&mut rest));
            let stored = rest.split_off(..stored_len).unwrap();
            columns.push(if len == stored_len {
                stored.to_vec()
            } else {
                miniz_oxide::inflate::decompress_to_vec(stored).unwrap()
            });
        }
        for _ in 0..rng.usize(1..3) {
            let index = if rng.u8(..4) == 0 { 0 } else { rng.usize(..columns.len()) };
            mutate(&mut columns[index], rng);
        }
        *body = columns
            .into_iter()
            .flat_map(|column| [varint(column.len() as u64).repeat(2), column])
            .flatten()
            .collect();
    })
}

fn read_past(past: &Past) {
    let serials = past.timeline.readable();
    for (&serial, &other) in serials.iter().zip(serials.iter().rev()) {
        assert!(is_well_formed(&past.snapshot_at(serial).unwrap().text));
        past.diff(serial, other).unwrap();
        past.compare(serial, other).unwrap();
    }
    past.timeline.versions();
    past.timeline.landmarks();
    past.deleted_passages();
    past.version_ids();
}

/// Uses a document in every way. Calls may be refused, but it must stay sound, and save what loads.
fn exercise(mut document: Document, rng: &mut Rng) {
    document.check().unwrap();
    read_past(&document.past());
    let serials = document.timeline().readable();
    for _ in 0..10 {
        let serial = serials[rng.usize(..serials.len())];
        let _ = match rng.u8(..11) {
            9 | 10 => decide_some(&mut document, rng),
            0 | 6 => document.restorable(serial).and_then(|version| {
                let cuts = [0; 4].map(|_| rng.usize(..=version.length()));
                let passages = &[cuts[0] / 2..cuts[1] / 2, cuts[2]..cuts[2].max(cuts[3])][rng.usize(..2)..];
                let what =
                    [Restoring::Everything, Restoring::Missing(passages), Restoring::Replacing(passages)];
                document.restore(&version, what[rng.usize(..3)], NOW)
            }),
            7 => document.forget(
                if rng.bool() { Forget::Only(std::slice::from_ref(&serial)) } else { Forget::Before(serial) },
                NOW,
            ),
            1 => document.revert(serial, NOW),
            2 => document.pin(serial, "label"),
            3 => document.undo_or_redo(Direction::Undo, NOW).map(drop),
            4 => document.undo_or_redo(Direction::Redo, NOW).map(drop),
            _ => document.splice(random_range(rng, &document.text(), 4), &random_text(rng, 20), NOW, GROUPED),
        };
    }
    document.spans(0..document.length()).unwrap();
    document.lines(0..document.length()).unwrap();
    document.check().unwrap();
    read_past(&document.past());
    match document.save(EVERYTHING) {
        Ok(saved) => {
            assert_eq!(Document::load(&saved, ReplicaId::new(4), &options()).unwrap().text(), document.text())
        }
        Err(_) => assert!(document.serial().0 > MAX_NUMBER),
    }
}

fn mutate_saves(rng: &mut Rng) {
    let [first, second] = collaborators(rng);
    let format =
        rng.u8(if first.has_suggestions() { 3 } else { 1 + u8::from(first.annotations().has_records()) }..=3);
    let saved = first.save(SaveOptions { format, ..EVERYTHING }).unwrap();
    for _ in 0..MUTANTS {
        let Ok(mutant) = Document::load(&mutate_columns(&saved, rng), ReplicaId::new(3), &options()) else {
            continue;
        };
        let mut merged = second.clone();
        if merged.merge(&mutant, &Delivery::default()).is_err() {
            assert_eq!(merged.text(), second.text());
        }
        exercise(merged, rng);
        exercise(mutant, rng);
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn saves() {
    for_seeds(150, mutate_saves);
}

#[wasm_bindgen_test(unsupported = test)]
fn letters_that_claim_to_be_markers_settle() {
    for seed in [10436, 500001] {
        mutate_saves(&mut Rng::with_seed(seed));
    }
    for seed in [11143, 11559, 13009, 17404, 17641, 509803] {
        mutate_changes(&mut Rng::with_seed(seed));
    }
}

#[test]
fn a_proposal_that_ends_inside_a_freed_pair_leaves_a_save_that_loads() {
    mutate_saves(&mut Rng::with_seed(501991));
}

fn mutate_changes(rng: &mut Rng) {
    let [first, mut second] = collaborators(rng);
    let (saved, (changes, _)) = (first.save(EVERYTHING).unwrap(), take_changes(&mut second));
    for change in changes.iter().cycle().take(MUTANTS) {
        let mut document = first.clone();
        let mutant = resealed(change, |body| (0..rng.usize(1..3)).for_each(|_| mutate(body, rng)));
        let access = if rng.u8(..4) == 0 { Access::Suggest } else { Access::Write };
        if document.receive(&mutant, &Delivery { access, ..Delivery::default() }, Earliness::Wait).is_err() {
            assert!(document.save(EVERYTHING).unwrap() == saved);
            continue;
        }
        for honest in &changes {
            let _ = document.receive(honest, &Delivery::default(), Earliness::Wait);
        }
        exercise(document, rng);
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn changes() {
    for_seeds(150, mutate_changes);
}

#[test]
fn a_change_that_deletes_half_of_a_character_that_it_inserts_leaves_no_half() {
    mutate_changes(&mut Rng::with_seed(201314));
}

#[test]
fn a_forged_point_that_is_cut_and_pasted_leaves_a_save_that_loads() {
    mutate_changes(&mut Rng::with_seed(711163));
}

fn mutate_undo_stacks(rng: &mut Rng) {
    let [first, _] = collaborators(rng);
    let (saved, stacks) = (first.save(SaveOptions::default()).unwrap(), first.save_undo().unwrap());
    for _ in 0..MUTANTS {
        let mut document = Document::load(&saved, ReplicaId::new(3), &options()).unwrap();
        if document.load_undo(&mutate_columns(&stacks, rng)).is_ok() {
            exercise(document, rng);
        }
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn undo_stacks() {
    for_seeds(50, mutate_undo_stacks);
}

#[test]
fn a_step_after_one_with_the_last_name_can_be_saved() {
    mutate_undo_stacks(&mut Rng::with_seed(1688));
}

fn mutate_a_history(rng: &mut Rng) {
    let push = |history: &mut History, rng: &mut Rng| {
        for _ in 0..12 {
            history.push(random_patch(rng, &history.text()), NOW).unwrap();
        }
    };
    let mut history = History::new(&random_text(rng, 30), Period::new(2).unwrap(), RULES).unwrap();
    push(&mut history, rng);
    let dehydrated = encode_history(&history).unwrap();
    for _ in 0..MUTANTS {
        let Ok(mut mutant) = decode_history(&mutate_columns(&dehydrated, rng), RULES) else { continue };
        read_past(&mutant.past());
        push(&mut mutant, rng);
        match encode_history(&mutant) {
            Ok(bytes) => read_past(&decode_history(&bytes, RULES).unwrap().past()),
            Err(_) => assert!(mutant.timeline().serial().0 > MAX_NUMBER),
        }
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn histories() {
    for_seeds(100, mutate_a_history);
}

#[test]
fn a_history_past_the_last_serial_writes_nothing_that_cannot_be_read() {
    mutate_a_history(&mut Rng::with_seed(262));
}

#[wasm_bindgen_test(unsupported = test)]
fn cursors() {
    for_seeds(100, |rng| {
        let [document, _] = collaborators(rng);
        let text = document.text();
        for _ in 0..MUTANTS {
            let side = if rng.bool() { Side::Before } else { Side::After };
            let mut bytes = document.cursor(rng.usize(..=text.len()), side).unwrap().to_string().into_bytes();
            mutate(&mut bytes, rng);
            if let Ok((offset, _)) =
                Cursor::parse(&String::from_utf8_lossy(&bytes)).and_then(|cursor| document.resolve(cursor))
            {
                assert!(is_well_formed(&text[..offset]));
            }
        }
    });
}

/// The other saves here are mostly too small to be compressed.
#[wasm_bindgen_test(unsupported = test)]
fn compressed_columns() {
    for_seeds(30, |rng| {
        let words: Vec<_> = (0..rng.usize(1..40)).map(|_| to_utf8(&random_text(rng, 6)) + " ").collect();
        let text: String = (0..rng.usize(64..2000)).map(|_| &*words[rng.usize(..words.len())]).collect();
        let saved = document(&text, 1, &options()).save(EVERYTHING).unwrap();
        assert!(saved.len() < text.len() + 96);
        for _ in 0..MUTANTS {
            let mutant = resealed(&saved, |body| {
                let at = rng.usize(..body.len());
                // Zeros keep each column's length, and are what a decoder sees past the end of its input.
                if rng.u8(..4) == 0 { body[at..].fill(0) } else { body[at] ^= rng.u8(1..) }
            });
            if let Ok(loaded) = Document::load(&mutant, ReplicaId::new(2), &options()) {
                loaded.check().unwrap();
            }
        }
    });
}
