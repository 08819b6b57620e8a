//! Comparisons and deleted passages name the right authors, against a list of who wrote and deleted each word.

use std::collections::{BTreeMap, BTreeSet};

use varve::document::{Document, Options};
use varve::history::{DifferenceKind, Period};
use varve::id::{Author, ReplicaId};
use varve::text::to_utf8;
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::{EVERYTHING, deliver, document, for_seeds, splice, string};

/// Every word is this long with its space, and no two are alike.
const WORD: usize = 5;

fn words(text: &str) -> BTreeSet<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

#[wasm_bindgen_test(unsupported = test)]
fn each_word_is_credited_to_whoever_inserted_or_deleted_it() {
    for_seeds(200, |rng| {
        let options = |name| Options {
            author: Author::new(name).unwrap(),
            period: Period::new(3).ok(),
            window: 4,
            ..Options::default()
        };
        let mut writers = [("A", 1), ("B", 2)].map(|(name, replica)| document("", replica, &options(name)));
        let (mut inserters, mut deleters, mut pins) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
        for number in 0..60 {
            let [a, b] = &mut writers;
            let (writer, reader) = if rng.bool() { (a, b) } else { (b, a) };
            let (text, name) = (string(writer), writer.author().name().to_owned());
            let start = WORD * rng.usize(..=text.len() / WORD);
            if start < text.len() && rng.u8(..3) == 0 {
                deleters.insert(text[start..start + WORD - 1].to_owned(), name);
                splice(writer, start..start + WORD, "");
            } else {
                inserters.insert(format!("w{number:03}"), name);
                splice(writer, start..start, &format!("w{number:03} "));
            }
            deliver(writer, reader);
            if number % 15 == 14 {
                let serial = writers[0].serial();
                writers[0].pin(serial, "kept").unwrap();
                pins.push((serial, words(&string(&writers[0]))));
            }
        }

        let loaded =
            Document::load(&writers[0].save(EVERYTHING).unwrap(), ReplicaId::new(3), &options("C")).unwrap();
        let (from, to) = (&pins[rng.usize(..2)], &pins[rng.usize(2..4)]);
        let pieces = loaded.past().compare(from.0, to.0).unwrap();
        for (kind, changed, authors) in [
            (DifferenceKind::Inserted, &to.1 - &from.1, &inserters),
            (DifferenceKind::Deleted, &from.1 - &to.1, &deleters),
        ] {
            let of_kind = pieces.iter().filter(|piece| piece.kind == kind);
            let credited = of_kind.flat_map(|piece| {
                words(&to_utf8(&piece.text)).into_iter().map(|word| (word, piece.author.name()))
            });
            // A lone word between two rewritten passages counts as rewritten with them.
            let credited = credited.filter(|(word, _)| !(from.1.contains(word) && to.1.contains(word)));
            let expected = changed.into_iter().map(|word| (word.clone(), authors[&word].as_str()));
            assert_eq!(credited.collect::<BTreeMap<_, _>>(), expected.collect());
        }

        let passages = loaded.past().deleted_passages();
        for gone in &from.1 - &words(&string(&loaded)) {
            let passage =
                passages.iter().find(|passage| to_utf8(&passage.text).contains(&gone)).expect(&gone);
            assert!(
                words(&to_utf8(&passage.text))
                    .iter()
                    .any(|word| deleters.get(word).is_some_and(|name| name == passage.author.name()))
            );
        }
    });
}
