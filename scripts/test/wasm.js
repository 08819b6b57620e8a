// Runs the core's tests as wasm, in headless Chromium.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { QUIET_CHROMIUM } from "../../tests/support/browser.js";
import { findChromium } from "../lib/programs.js";
import { cargoForWasm, wasmBindgenProgram, wasmTargetFolder } from "../lib/rust.js";
import { which } from "../lib/shell.js";

const args = [...QUIET_CHROMIUM, ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
const settings = join(wasmTargetFolder, "webdriver.json");
mkdirSync(wasmTargetFolder, { recursive: true });
writeFileSync(settings, JSON.stringify({ "goog:chromeOptions": { binary: findChromium(), args } }));

const env = {
  // The browser shows no line numbers, and they are slow to make and to process.
  CARGO_PROFILE_TEST_DEBUG: "false",
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER: wasmBindgenProgram("wasm-bindgen-test-runner"),
  CHROMEDRIVER: which("chromedriver"),
  WASM_BINDGEN_TEST_WEBDRIVER_JSON: settings,
  WASM_BINDGEN_TEST_TIMEOUT: "600",
};
cargoForWasm("test", ["--test", "core"], { env });
