//! The exports that `js/` builds the public API on. They convert, and hold no editing logic.
//!
//! `js/` has checked that every number is a whole one in range. Events and patches, which every keystroke
//! makes, cross through `transfer`. Lines are JSON. Options and all other values cross through serde.

#[cfg(target_arch = "wasm32")]
mod allocator;
mod arguments;
mod document;
mod history;
mod lines;
mod options;
mod patch;
mod transfer;
mod views;

use std::cell::OnceCell;

use wasm_bindgen::prelude::*;

use crate::error::Error;

pub use document::CoreDocument;
pub use history::CoreHistory;

#[wasm_bindgen]
extern "C" {
    /// Makes the package's own error class, so that no call needs a `try` around it.
    #[wasm_bindgen(typescript_type = "{ createError(code: string, message: string): Error }")]
    pub type Host;

    #[wasm_bindgen(method, js_name = createError)]
    fn create_error(this: &Host, code: &str, message: &str) -> JsValue;
}

thread_local! {
    static HOST: OnceCell<Host> = const { OnceCell::new() };
}

#[wasm_bindgen(js_name = attachHost)]
pub fn attach_host(host: Host) {
    console_error_panic_hook::set_once();
    HOST.with(|cell| drop(cell.set(host)));
}

impl From<Error> for JsValue {
    fn from(error: Error) -> JsValue {
        HOST.with(|host| match host.get() {
            Some(host) => host.create_error(error.code.name(), &error.message),
            None => error.message.into(),
        })
    }
}
