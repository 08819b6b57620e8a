//! Deleted text is kept while something may revive it, and no longer.

use varve::document::{Document, Options, SaveOptions};
use varve::id::ReplicaId;
use varve::undo::Direction;
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::{NOW, deliver, document, splice, string};

fn forgetful() -> Options {
    Options { window: 4, undo_depth: 4, undo_group_ms: 0, ..Options::default() }
}

fn paste_and_delete(document: &mut Document) {
    splice(document, 0..0, &"x".repeat(1000));
    splice(document, 0..1000, "");
}

fn hidden_text_len(document: &Document) -> usize {
    document
        .sequence()
        .runs()
        .filter(|run| run.lanes.is_hidden() && run.text.is_some())
        .map(|run| run.ids.len)
        .sum()
}

#[wasm_bindgen_test(unsupported = test)]
fn stored_text_levels_off_under_endless_paste_and_delete() {
    // With grouping, it is all one undo step that never ends.
    for undo_group_ms in [0, 500] {
        let options = Options { undo_group_ms, ..forgetful() };
        let (mut writer, mut reader) = (document("", 1, &options), document("", 2, &options));
        for _ in 0..2000 {
            paste_and_delete(&mut writer);
            deliver(&mut writer, &mut reader);
            assert!(writer.sequence().stored_len().max(reader.sequence().stored_len()) < 20_000);
        }
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn an_undo_restores_text_that_every_peer_has_freed() {
    let [mut deleter, mut busy, mut watcher] =
        [1, 2, 3].map(|replica| document("keep 😀 this", replica, &forgetful()));
    splice(&mut deleter, 4..12, "");
    deliver(&mut deleter.clone(), &mut busy);
    deliver(&mut deleter, &mut watcher);
    let deleted = busy.sequence().runs().last().unwrap().ids.first;
    for _ in 0..50 {
        paste_and_delete(&mut busy);
        deliver(&mut busy.clone(), &mut deleter);
        deliver(&mut busy, &mut watcher);
    }
    for peer in [&busy, &watcher] {
        let tree = &peer.sequence().tree;
        assert_eq!(tree.run(tree.find(deleted).unwrap()).text, None);
    }

    assert!(deleter.undo_or_redo(Direction::Undo, NOW).unwrap());
    deliver(&mut deleter.clone(), &mut busy);
    deliver(&mut deleter, &mut watcher);
    assert_eq!([&deleter, &busy, &watcher].map(string), ["keep 😀 this"; 3]);
}

#[wasm_bindgen_test(unsupported = test)]
fn a_save_without_history_holds_deleted_text_only_where_a_lane_came_back_on() {
    let reloaded = |document: &Document| {
        let saved = document.save(SaveOptions { history: false, ..SaveOptions::default() }).unwrap();
        Document::load(&saved, ReplicaId::new(9), &Options::default()).unwrap()
    };
    let [mut first, mut second] = [1, 2].map(|replica| document("a secret", replica, &Options::default()));
    splice(&mut first, 2..8, "");
    splice(&mut second, 2..5, "");
    deliver(&mut second, &mut first);
    assert_eq!((hidden_text_len(&first), hidden_text_len(&reloaded(&first))), (6, 0));

    second.undo_or_redo(Direction::Undo, NOW).unwrap();
    deliver(&mut second, &mut first);
    assert_eq!((string(&first).as_str(), hidden_text_len(&reloaded(&first))), ("a ", 3));
}
