//! The core's native tests. Set `SEED` to run one random case again, and `CASES` to run more.

#![cfg(not(target_arch = "wasm32"))]

mod fuzz;
mod history;
mod hostile;
mod patch;
mod repair_data;
mod simulation;
mod support;
