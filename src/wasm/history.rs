//! A history on its own, and the exports that it shares with a document.

use wasm_bindgen::prelude::*;

use super::{arguments, views};
use crate::codec::{decode_history, encode_history};
use crate::error::Result;
use crate::memory::{History, Past, Period};
use crate::text::{Text, to_utf8};

/// Exports the reading of a [`Past`], since wasm-bindgen cannot export a trait's methods.
macro_rules! export_past {
    ($class:ident) => {
        #[wasm_bindgen]
        impl $class {
            pub fn serial(&self) -> f64 {
                self.0.timeline().serial().0 as f64
            }

            pub fn text(&self) -> String {
                to_utf8(&self.0.present().all())
            }

            pub fn versions(&self) -> String {
                views::versions(self.0.timeline())
            }

            pub fn period(&self) -> u32 {
                self.0.timeline().period().get() as u32
            }

            pub fn stacks(&self) -> String {
                views::stacks(self.0.timeline())
            }

            #[wasm_bindgen(js_name = textAt)]
            pub fn text_at(&self, serial: f64) -> Result<String> {
                Ok(to_utf8(&self.0.text_at(arguments::serial(serial))?))
            }

            pub fn diff(&self, from: f64, to: f64) -> Result<String> {
                Ok(views::patch(&self.0.diff(arguments::serial(from), arguments::serial(to))?))
            }

            pub fn pin(&mut self, serial: f64, label: &str) -> Result<()> {
                self.0.pin(arguments::serial(serial), label)
            }
        }
    };
}
pub(super) use export_past;

#[wasm_bindgen]
pub struct CoreHistory(History);

export_past!(CoreHistory);

#[wasm_bindgen]
impl CoreHistory {
    pub fn create(initial: &str, period: Option<usize>) -> Result<CoreHistory> {
        let period = period.map_or(Ok(Period::DEFAULT), |period| Period::new(period as u64))?;
        History::new(Text::from(initial), period).map(CoreHistory)
    }

    pub fn rehydrate(bytes: &[u8]) -> Result<CoreHistory> {
        decode_history(bytes).map(CoreHistory)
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
}
