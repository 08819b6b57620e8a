//! The wasm exports, called as `js/` calls them. They make JavaScript values, so they run only as wasm.

use js_sys::{JSON, JsString};
use varve::error::Code;
use varve::wasm::{CoreDocument, CoreHistory};
use wasm_bindgen::JsValue;
use wasm_bindgen_test::wasm_bindgen_test;

fn options() -> JsValue {
    JSON::parse(r#"{ "author": "A", "period": 2, "window": 3 }"#).unwrap()
}

#[wasm_bindgen_test]
fn edits_cross_as_numbers_and_lists_come_back_as_objects() {
    let mut document = CoreDocument::create("a😀", 1, options()).unwrap();
    assert!(document.splice_unit(0, 1, 0xD83D, 0, 5.0) && !document.splice_unit(2, 2, 0x78, 0, 5.0));
    assert_eq!(document.splice(2, 2, "x", 0, 5.0).unwrap_err().code, Code::SplitSurrogate);

    let mut peer = CoreDocument::create("a😀", 2, options()).unwrap();
    let change = document.change_for(&peer).unwrap().unwrap();
    peer.receive(&change, None, true, false, false, 2, None, 9.0).unwrap();
    let loaded = CoreDocument::load(&peer.save(true, false, false, 3).unwrap(), 3, options()).unwrap();
    assert_eq!((loaded.text(), loaded.text_at(0.0).unwrap()), ("�😀".into(), "a😀".into()));
    let versions = JsString::from(r#"[{"serial":1,"time":9,"authors":["A"]}]"#);
    assert_eq!(JSON::stringify(&loaded.versions()).unwrap(), versions);
}

#[wasm_bindgen_test]
fn a_history_takes_patches_by_shape() {
    let mut history = CoreHistory::create("abc", options()).unwrap();
    assert_eq!(history.push(&[3, 0, 1, 2, 3, 3, 1], "😀!", 0.0).unwrap(), 1.0);
    assert_eq!(CoreHistory::rehydrate(&history.dehydrate().unwrap(), options()).unwrap().text(), "😀bc!");
}
