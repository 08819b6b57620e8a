//! The wasm exports, called as `js/` calls them.

use varve::error::Code;
use varve::wasm::{CoreDocument, CoreHistory, CoreOptions};
use wasm_bindgen_test::wasm_bindgen_test;

fn options() -> CoreOptions {
    CoreOptions::create("A", Some(2), Some(3), None, None, None).unwrap()
}

#[wasm_bindgen_test(unsupported = test)]
fn edits_cross_as_numbers_and_come_back_as_json() {
    let mut document = CoreDocument::create("a😀", 1, options()).unwrap();
    document.observe(true, true, false);
    document.splice_unit(0, 1, Some(0xD83D), 5.0).unwrap();
    assert_eq!(document.splice(2, 2, "x", 5.0).unwrap_err().code, Code::SplitSurrogate);
    let patch = r#"[3,[[0,1,"�"]]]"#;
    let event = format!("[[{patch},1,0,[],1]]");
    assert_eq!(document.take_events(), Some(event));

    let mut peer = CoreDocument::create("a😀", 2, options()).unwrap();
    peer.receive(&document.take_change().unwrap(), None, true, 9.0).unwrap();
    let loaded = CoreDocument::load(&peer.save(true, false, false).unwrap(), 3, options()).unwrap();
    assert_eq!((loaded.text(), loaded.text_at(0.0).unwrap()), ("�😀".into(), "a😀".into()));
    assert_eq!(loaded.versions(), r#"[{"serial":1,"time":9,"authors":["A"]}]"#);
}

#[wasm_bindgen_test(unsupported = test)]
fn a_backlog_leaves_what_single_splices_do() {
    let [mut queued, mut single] =
        [1, 1].map(|replica| CoreDocument::create("", replica, options()).unwrap());
    let splices: Vec<_> = (0..40).map(|count| [count % 7, count % 7, 1, count * 100]).collect();
    let text: Vec<_> = (0..40).map(|count| 0x30 + count).collect();
    for (&[start, end, _, time], &unit) in splices.iter().zip(&text) {
        single.splice_unit(start as usize, end as usize, Some(unit), time.into()).unwrap();
    }
    let depth = queued.backlog_terms()[3];
    queued.splice_all(splices.as_flattened(), &text, text.len() - depth, 0.0).unwrap();
    assert_eq!(queued.save(true, true, true).unwrap(), single.save(true, true, true).unwrap());
}

#[wasm_bindgen_test(unsupported = test)]
fn a_history_takes_patches_by_shape() {
    let mut history = CoreHistory::create("abc", None).unwrap();
    assert_eq!(history.push(&[3, 0, 1, 2, 3, 3, 1], "😀!", 0.0).unwrap(), 1.0);
    assert_eq!(CoreHistory::rehydrate(&history.dehydrate().unwrap()).unwrap().text(), "😀bc!");
}
