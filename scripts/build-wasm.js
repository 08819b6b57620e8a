// Builds the wasm and its glue from src/: `node scripts/build-wasm.js [folder]`, into pkg/ by default.
// With --names the wasm keeps its function names, for a profiler, and with --panics the messages of its panics.

import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { installNpmPackages } from "./lib/install.js";
import { WASM_TARGET, cargoForWasm, sourceHash, wasmBindgenProgram, wasmTargetFolder } from "./lib/rust.js";
import { root, run } from "./lib/shell.js";

/** Inlines little that is not marked `#[inline]`, and makes no copies of loops. */
const SMALLER_CODE = [
  "inline-threshold=50",
  "unroll-threshold=0",
  "unroll-runtime=false",
  "unroll-allow-peeling=false",
  "unswitch-threshold=0",
].map((option) => `-Cllvm-args=-${option}`);
const PANICS_AS_TRAPS = ["-Zunstable-options", "-Cpanic=immediate-abort", "-Zfmt-debug=none"];

const { values, positionals } = parseArgs({
  options: { names: { type: "boolean" }, panics: { type: "boolean" } },
  allowPositionals: true,
});
const folder = resolve(positionals[0] ?? join(root, "pkg"));
const staging = join(wasmTargetFolder, "bindgen");
const hash = sourceHash();

installNpmPackages();
cargoForWasm("build", ["--release", "--lib"], {
  rustFlags: [...SMALLER_CODE, ...(values.panics ? [] : PANICS_AS_TRAPS)],
});
run(wasmBindgenProgram("wasm-bindgen"), [
  join(wasmTargetFolder, WASM_TARGET, "release", "varve.wasm"),
  "--target=web",
  "--omit-default-module-path",
  `--out-dir=${staging}`,
]);
run(process.execPath, [
  join(root, "node_modules", "binaryen", "bin", "wasm-opt"),
  join(staging, "varve_bg.wasm"),
  `--output=${join(staging, "varve.wasm")}`,
  "-O2",
  // Like functions compress better side by side than inlined into their callers.
  "--one-caller-inline-max-function-size=30",
  "--reorder-functions-by-name",
  "--strip-producers",
  values.names ? "--debuginfo" : "--strip-debug",
]);

mkdirSync(folder, { recursive: true });
for (const name of ["varve.wasm", "varve.js", "varve.d.ts"])
  copyFileSync(join(staging, name), join(folder, name));
writeFileSync(join(folder, "source-hash"), `${hash}\n`);
