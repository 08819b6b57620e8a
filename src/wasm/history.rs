//! A history on its own, and the exports that it shares with a document.

use js_sys::{Array, RegExp};
use wasm_bindgen::prelude::*;

use super::{arguments, options, transfer, views};
use crate::codec::{decode_history, encode_history};
use crate::error::Result;
use crate::history::{Forget, History, Period};
use crate::text::{Text, to_utf8};

/// Exports the reading of a past, which wasm-bindgen cannot share between two classes.
macro_rules! export_past {
    ($class:ident) => {
        #[wasm_bindgen]
        impl $class {
            pub fn serial(&self) -> f64 {
                self.0.timeline().serial().0 as f64
            }

            pub fn text(&self) -> String {
                to_utf8(&self.0.text())
            }

            pub fn versions(&self) -> Array {
                views::versions(self.0.timeline())
            }

            pub fn landmarks(&self) -> Array {
                views::landmarks(self.0.timeline())
            }

            pub fn period(&self) -> u32 {
                self.0.timeline().period().get() as u32
            }

            pub fn stacks(&self) -> Array {
                views::stacks(self.0.timeline())
            }

            #[wasm_bindgen(js_name = versionAt)]
            pub fn version_at(&self, time: f64) -> Option<f64> {
                self.0.timeline().version_at(arguments::time(time)).map(|serial| serial.0 as f64)
            }

            #[wasm_bindgen(js_name = firstSince)]
            pub fn first_since(&self, time: f64) -> f64 {
                self.0.timeline().first_since(arguments::time(time)).0 as f64
            }

            #[wasm_bindgen(js_name = textAt)]
            pub fn text_at(&self, serial: f64) -> Result<String> {
                Ok(to_utf8(&self.0.past().text_at(arguments::serial(serial))?))
            }

            pub fn diff(&self, from: f64, to: f64) -> Result<*const f64> {
                Ok(transfer::patch(&self.0.past().diff(arguments::serial(from), arguments::serial(to))?))
            }

            pub fn compare(&self, from: f64, to: f64) -> Result<Array> {
                Ok(views::differences(
                    &self.0.past().compare(arguments::serial(from), arguments::serial(to))?,
                ))
            }

            #[wasm_bindgen(js_name = findDeleted)]
            pub fn find_deleted(&self, pattern: &RegExp) -> Result<Array> {
                Ok(views::deleted_passages(&self.0.past().deleted_passages(&|text| pattern.test(text))?))
            }

            pub fn pin(&mut self, serial: f64, label: &str) -> Result<()> {
                self.0.pin(arguments::serial(serial), label)
            }
        }
    };
}
pub(super) use export_past;

pub(super) fn to_forget(serial: f64, is_only: bool) -> Forget {
    if is_only { Forget::Only(arguments::serial(serial)) } else { Forget::Before(arguments::serial(serial)) }
}

#[wasm_bindgen]
pub struct CoreHistory(History);

export_past!(CoreHistory);

#[wasm_bindgen]
impl CoreHistory {
    pub fn create(initial: &str, options: JsValue) -> Result<CoreHistory> {
        let options = options::read(options)?;
        History::new(&Text::from(initial), options.period.unwrap_or(Period::DEFAULT), options.landmarks)
            .map(CoreHistory)
    }

    pub fn rehydrate(bytes: &[u8], options: JsValue) -> Result<CoreHistory> {
        decode_history(bytes, options::read(options)?.landmarks).map(CoreHistory)
    }

    pub fn dehydrate(&self) -> Result<Vec<u8>> {
        encode_history(&self.0)
    }

    pub fn push(&mut self, shape: &[usize], text: &str, now: f64) -> Result<f64> {
        Ok(self.0.push(arguments::patch(shape, text), arguments::time(now))?.0 as f64)
    }

    pub fn unpin(&mut self, serial: f64) {
        self.0.unpin(arguments::serial(serial));
    }

    pub fn forget(&mut self, serial: f64, is_only: bool) -> Result<()> {
        self.0.forget(to_forget(serial, is_only))
    }

    pub fn thin(&mut self, most: usize) {
        self.0.thin(most);
    }
}
