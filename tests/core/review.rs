//! The laws of suggestions, each judged by a replica that never sees one.

use fastrand::Rng;
use varve::document::{Access, Delivery, Document, Earliness, Options, SaveOptions};
use varve::history::Forget;
use varve::id::{Author, ReplicaId};
use varve::text::Text;
use varve::undo::Direction;
use wasm_bindgen_test::wasm_bindgen_test;

use crate::simulation::{View, pending, scribble, scribble_flat, scribble_suggestible, suggest, view};
use crate::support::{GROUPED, NOW, for_seeds, random_range, random_text, take_changes};

/// A document that has been written in for a while.
fn start(rng: &mut Rng, has_blocks: bool) -> Document {
    let mut document =
        Document::new(random_text(rng, 20), ReplicaId::new(rng.u64(..)), &Options::default()).unwrap();
    for _ in 0..rng.usize(..12) {
        if has_blocks { scribble(&mut document, rng, NOW) } else { scribble_flat(&mut document, rng, NOW) }
    }
    document
}

fn copy_for(author: &str, document: &Document, rng: &mut Rng) -> Document {
    let saved = document.save(SaveOptions::default()).unwrap();
    let options = Options { author: Author::new(author).unwrap(), ..Options::default() };
    Document::load(&saved, ReplicaId::new(rng.u64(..)), &options).unwrap()
}

fn shown(document: &Document) -> View {
    document.check().unwrap();
    view(document.past().snapshot_at(document.serial()).unwrap())
}

fn merge(into: &mut Document, from: &Document) {
    into.merge(from, &Delivery::default()).unwrap();
}

/// A suggestion, or now and then an undo or a redo of one.
fn act_as_suggester(document: &mut Document, rng: &mut Rng, has_blocks: bool) {
    match rng.u8(..8) {
        0 => drop(document.undo_or_redo(Direction::Undo, NOW).unwrap()),
        1 => drop(document.undo_or_redo(Direction::Redo, NOW).unwrap()),
        _ => drop(suggest(document, rng.u64(..), rng.bool(), |draft| {
            scribble_suggestible(draft, rng, NOW, has_blocks)
        })),
    }
}

/// With the suggestions of three people, who sometimes see each other's.
fn with_suggestions(base: &Document, rng: &mut Rng, has_blocks: bool) -> Document {
    let mut people = ["A", "B", "C"].map(|author| copy_for(author, base, rng));
    for _ in 0..rng.usize(1..10) {
        let (index, other) = (rng.usize(..3), people[rng.usize(..3)].clone());
        merge(&mut people[index], &other);
        act_as_suggester(&mut people[index], rng, has_blocks);
    }
    let mut all = copy_for("editor", base, rng);
    people.iter().for_each(|person| merge(&mut all, person));
    all
}

/// None of these may stop a suggestion from being decided either way.
fn put_away_and_back(document: &mut Document, rng: &mut Rng) {
    if rng.bool() {
        document.forget(Forget::Before(document.serial()), NOW).unwrap();
    }
    let saved = document.save(SaveOptions { history: rng.bool(), ..SaveOptions::default() }).unwrap();
    *document = Document::load(&saved, ReplicaId::new(rng.u64(..)), &Options::default()).unwrap();
}

fn decide_all(document: &mut Document, is_accepted: bool, rng: &mut Rng) {
    // A verdict can show text that another suggestion is pending on.
    while let mut names = pending(document)
        && !names.is_empty()
    {
        rng.shuffle(&mut names);
        names.truncate(if rng.bool() { 1 } else { names.len() });
        document.decide(&names, is_accepted, NOW).unwrap();
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn rejecting_everything_gives_the_document_without_the_suggestions() {
    for_seeds(1000, |rng| {
        let has_blocks = rng.bool();
        let mut base = start(rng, has_blocks);
        let mut document = with_suggestions(&base, rng, has_blocks);
        for _ in 0..rng.usize(..3) * usize::from(!has_blocks) {
            scribble_flat(&mut base, rng, NOW);
        }
        merge(&mut document, &base);
        put_away_and_back(&mut document, rng);
        decide_all(&mut document, false, rng);
        assert_eq!(shown(&document), shown(&base));
    });
}

#[wasm_bindgen_test(unsupported = test)]
fn accepting_gives_what_the_same_edits_make_directly() {
    for_seeds(1000, |rng| {
        let has_blocks = rng.bool();
        let mut direct = start(rng, has_blocks);
        let (mut document, mut same) = (direct.clone(), rng.clone());
        scribble_suggestible(&mut direct, &mut same, NOW, has_blocks);
        suggest(&mut document, 1, false, |draft| scribble_suggestible(draft, rng, NOW, has_blocks));
        put_away_and_back(&mut document, rng);
        decide_all(&mut document, true, rng);
        assert_eq!(shown(&document), shown(&direct));
    });
}

#[wasm_bindgen_test(unsupported = test)]
fn accepting_suggestions_that_build_on_each_other_gives_the_text_of_the_same_edits() {
    for_seeds(1000, |rng| {
        let mut direct = start(rng, false);
        let mut document = direct.clone();
        for _ in 0..rng.usize(1..12) {
            let (range, text) = (random_range(rng, &direct.text(), 4), random_text(rng, 3));
            direct.splice(range.clone(), &text, NOW, GROUPED).unwrap();
            let kept = offsets_not_struck(&document);
            let start = kept.get(range.start).copied().unwrap_or(document.length());
            let end = if range.is_empty() { start } else { kept[range.end - 1] + 1 };
            document.set_author(Author::new(["A", "B"][rng.usize(..2)]).unwrap());
            suggest(&mut document, rng.u64(..), rng.bool(), |draft| {
                draft.splice(start..end, &text, NOW, GROUPED).unwrap()
            });
        }
        // Now and then two of them come to replace the same text, and then only one can be accepted.
        if document.suggestions(0..document.length()).unwrap().iter().all(|each| each.rivals.is_empty()) {
            decide_all(&mut document, true, rng);
            assert_eq!(document.text(), direct.text());
        }
    });
}

fn offsets_not_struck(document: &Document) -> Vec<usize> {
    let all = document.suggestions(0..document.length()).unwrap();
    let is_struck =
        |offset: &usize| all.iter().flat_map(|each| &each.deleted).any(|range| range.contains(offset));
    (0..document.length()).filter(|offset| !is_struck(offset)).collect()
}

#[wasm_bindgen_test(unsupported = test)]
fn a_rejection_beats_an_acceptance_that_is_made_at_once() {
    for_seeds(1000, |rng| {
        let has_blocks = rng.bool();
        let base = start(rng, has_blocks);
        let document = with_suggestions(&base, rng, has_blocks);
        let [mut accepter, mut rejecter] = ["A", "R"].map(|author| copy_for(author, &document, rng));
        accepter.decide(&pending(&document), true, NOW).unwrap();
        rejecter.decide(&pending(&document), false, NOW).unwrap();
        let accepted = accepter.clone();
        merge(&mut accepter, &rejecter);
        merge(&mut rejecter, &accepted);
        assert_eq!(shown(&accepter), shown(&rejecter));
        assert_eq!(shown(&accepter), shown(&base));
    });
}

#[wasm_bindgen_test(unsupported = test)]
fn a_server_takes_all_that_an_honest_suggester_does_whatever_a_writer_does_meanwhile() {
    for_seeds(1000, |rng| {
        let has_blocks = rng.bool();
        let mut server = start(rng, has_blocks);
        let mut suggester = copy_for("S", &server, rng);
        suggester.outbox.wants_local_changes = true;
        let delivery =
            Delivery { author: Author::new("S").ok(), access: Access::Suggest, ..Delivery::default() };
        for _ in 0..rng.usize(..30) {
            match rng.u8(..10) {
                0 if rng.bool() => drop(suggester.decide(&pending(&suggester), false, NOW).unwrap()),
                0..4 => act_as_suggester(&mut suggester, rng, has_blocks),
                4 => scribble_suggestible(&mut server, rng, NOW, has_blocks),
                5 => drop(server.decide(&pending(&server), rng.bool(), NOW).unwrap()),
                6 if rng.bool() => drop(server.undo_or_redo(Direction::Undo, NOW).unwrap()),
                6 => suggester.forget(Forget::Before(suggester.serial()), NOW).unwrap(),
                7 => merge(&mut suggester, &server),
                _ => {
                    let before = settled_letters(&server);
                    for change in take_changes(&mut suggester).0 {
                        server.receive(&change, &delivery, Earliness::Refuse).unwrap();
                    }
                    assert_eq!(settled_letters(&server), before);
                }
            }
        }
    });
}

/// The text that no suggestion inserts, without its line ends, and how each unit looks.
fn settled_letters(document: &Document) -> (Text, Vec<u64>) {
    let (sequence, mut text, mut looks) = (document.sequence(), Text::default(), Vec::new());
    for run in sequence.runs().filter(|run| !run.lanes.is_hidden() && run.lanes.pending_insertion().is_none())
    {
        for &unit in sequence.visible_text(run).iter().filter(|&&unit| unit != 10) {
            text.push(&[unit]);
            looks.push(run.style.hash());
        }
    }
    (text, looks)
}
