//! Forgetting erases what no longer shows, and changes nothing else: undo and redo give what they give in a twin
//! world in which nobody forgets.

use std::collections::BTreeSet;

use fastrand::Rng;
use varve::document::{Delivery, Document, Earliness, Format, Options, RichEdit, SaveOptions};
use varve::history::Forget;
use varve::id::ReplicaId;
use varve::json::Json;
use varve::patch::Patch;
use varve::style::{Attribute, Styles};
use varve::text::{OBJECT, Text};
use varve::undo::{Direction, Grouping};
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::{NOW, document, for_seeds, random_range, splice, take_changes};

fn secret(key: &str, number: usize) -> std::rc::Rc<Attribute> {
    Attribute::new(key, Json::string(&format!("secret {number}")), None).unwrap()
}

/// Text goes in at the start. Between the ends of a forgotten mark, it would have that mark once that returns.
fn act(document: &mut Document, rng: &mut Rng, number: usize) {
    let range = random_range(rng, &document.text(), 6);
    match rng.u8(..10) {
        0 => splice(document, 0..0, "word "),
        1 | 2 => document.mark(range, secret("link", number), NOW).unwrap(),
        3 => {
            let patch = Patch::single(document.length(), 0..0, Text::from(&[OBJECT][..]));
            let picture = Format { range: 1..2, attributes: vec![secret(".src", number)], is_complete: true };
            document
                .apply(&RichEdit { records: &[picture], ..RichEdit::of_text(&patch) }, NOW, Grouping::Alone)
                .unwrap();
        }
        4 | 5 => splice(document, range, ""),
        6..9 => drop(document.undo_or_redo(Direction::Undo, NOW).unwrap()),
        _ => drop(document.undo_or_redo(Direction::Redo, NOW).unwrap()),
    }
}

/// Each passes on what it makes and what is news to it, until neither has any.
fn sync(pair: &mut [Document; 2]) {
    while let Some(from) = (0..2).find(|&index| !pair[index].outbox.changes.is_empty()) {
        for change in take_changes(&mut pair[from]).0 {
            pair[1 - from].receive(&change, &Delivery::default(), Earliness::Refuse).unwrap();
        }
    }
}

fn values(styles: &Styles) -> Vec<Vec<String>> {
    let shown = |at| styles.at(at).attributes().map(|attribute| attribute.value.text().to_owned()).collect();
    styles.iter().flat_map(|(range, _)| range).map(shown).collect()
}

fn look(document: &Document) -> (Text, Vec<Vec<String>>) {
    let snapshot = document.past().snapshot_at(document.serial()).unwrap();
    (snapshot.text, [values(&snapshot.styles), values(&snapshot.records)].concat())
}

#[wasm_bindgen_test(unsupported = test)]
fn what_is_forgotten_is_in_no_save_and_still_returns_with_an_undo() {
    for_seeds(300, |rng| {
        let options = Options { undo_group_ms: 0, ..Options::default() };
        let mut worlds = [0; 2].map(|_| [1, 2].map(|replica| document("one two three", replica, &options)));
        worlds.iter_mut().flatten().for_each(|document| document.outbox.wants_remote_changes = true);
        for number in 0..40 {
            let (actor, seed) = (rng.usize(..2), rng.u64(..));
            for pair in &mut worlds {
                act(&mut pair[actor], &mut Rng::with_seed(seed), number);
                sync(pair);
            }
            if rng.u8(..4) == 0 {
                let forgetter = &mut worlds[0][rng.usize(..2)];
                forgetter.forget(Forget::Before(forgetter.serial()), NOW).unwrap();
                let saved = forgetter.save(SaveOptions { history: false, ..SaveOptions::default() }).unwrap();
                let loaded = Document::load(&saved, ReplicaId::new(3), &options).unwrap();
                let held = loaded.annotations().iter().filter_map(|annotation| annotation.attribute());
                let held = held.filter(|held| !held.value.is_null()).map(|held| held.value.text().to_owned());
                assert_eq!(held.collect::<BTreeSet<_>>(), look(&loaded).1.into_iter().flatten().collect());
                sync(&mut worlds[0]);
            }
            for document in &worlds[0] {
                document.check().unwrap();
                assert_eq!(look(document), look(&worlds[1][0]));
            }
        }
    });
}
