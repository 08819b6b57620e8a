//! A history on its own, and the exports that it shares with a document.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::{arguments, history_views, options, transfer};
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
                self.inner.timeline().serial().0 as f64
            }

            pub fn text(&self) -> String {
                to_utf8(&self.inner.text())
            }

            pub fn versions(&self) -> Array {
                history_views::versions(self.inner.timeline())
            }

            pub fn landmarks(&self) -> Array {
                history_views::landmarks(&self.inner.past())
            }

            pub fn period(&self) -> u32 {
                self.inner.timeline().period().get() as u32
            }

            pub fn stacks(&self) -> Array {
                history_views::stacks(self.inner.timeline())
            }

            #[wasm_bindgen(js_name = versionAt)]
            pub fn version_at(&self, time: f64) -> Option<f64> {
                self.inner.timeline().version_at(arguments::time(time)).map(|serial| serial.0 as f64)
            }

            #[wasm_bindgen(js_name = firstSince)]
            pub fn first_since(&self, time: f64) -> f64 {
                self.inner.timeline().first_since(arguments::time(time)).0 as f64
            }

            #[wasm_bindgen(js_name = textAt)]
            pub fn text_at(&self, serial: f64) -> Result<String> {
                Ok(to_utf8(&self.inner.past().text_at(arguments::serial(serial))?))
            }

            pub fn diff(&self, from: f64, to: f64) -> Result<*const usize> {
                Ok(transfer::patch(&self.inner.past().diff(arguments::serial(from), arguments::serial(to))?))
            }

            pub fn compare(&self, from: f64, to: f64) -> Result<Array> {
                Ok(history_views::differences(
                    &self.inner.past().compare(arguments::serial(from), arguments::serial(to))?,
                ))
            }

            #[wasm_bindgen(js_name = findDeleted)]
            pub fn find_deleted(&self) -> Array {
                history_views::deleted_passages(&self.inner.past().deleted_passages())
            }

            pub fn pin(&mut self, serial: f64, label: &str) -> Result<()> {
                self.inner.pin(arguments::serial(serial), label)
            }
        }
    };
}
pub(super) use export_past;

/// Runs `forget` on the versions with these serials, which ascend, or without any on all before `before`.
pub(super) fn forgetting(
    serials: &[f64],
    before: f64,
    forget: impl FnOnce(Forget) -> Result<()>,
) -> Result<()> {
    let serials: Vec<_> = serials.iter().copied().map(arguments::serial).collect();
    forget(if serials.is_empty() {
        Forget::Before(arguments::serial(before))
    } else {
        Forget::Only(&serials)
    })
}

#[wasm_bindgen]
pub struct CoreHistory {
    inner: History,
}

export_past!(CoreHistory);

#[wasm_bindgen]
impl CoreHistory {
    pub fn create(initial: &str, options: JsValue) -> Result<CoreHistory> {
        let options = options::read(options)?;
        History::new(&Text::from(initial), options.period.unwrap_or(Period::DEFAULT), options.landmarks)
            .map(|inner| CoreHistory { inner })
    }

    pub fn rehydrate(bytes: &[u8], options: JsValue) -> Result<CoreHistory> {
        decode_history(bytes, options::read(options)?.landmarks).map(|inner| CoreHistory { inner })
    }

    pub fn dehydrate(&self) -> Result<Vec<u8>> {
        encode_history(&self.inner)
    }

    pub fn push(&mut self, numbers: &[usize], text: &str, now: f64) -> Result<f64> {
        Ok(self.inner.push(arguments::patch(numbers, text), arguments::time(now))?.0 as f64)
    }

    pub fn unpin(&mut self, serial: f64) {
        self.inner.unpin(arguments::serial(serial));
    }

    pub fn forget(&mut self, serials: &[f64], before: f64) -> Result<()> {
        forgetting(serials, before, |which| self.inner.forget(which))
    }

    pub fn thin(&mut self, max_units: usize) {
        self.inner.thin(max_units);
    }
}
