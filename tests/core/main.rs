//! The core's tests. They run natively, and again as wasm in a browser, where `usize` has 32 bits.
//! Natively, set `SEED` to run one random case again, and `CASES` to run more.

mod comparing;
#[cfg(target_arch = "wasm32")]
mod exports;
mod forgetting;
mod fuzz;
mod history;
mod hostile;
mod keystrokes;
mod landmarks;
mod patch;
mod repair_data;
mod review;
mod simulation;
mod support;

// In a worker, since the driver gives up on a page that is busy for 30 seconds.
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_dedicated_worker);
