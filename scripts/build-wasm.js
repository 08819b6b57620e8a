// Builds the wasm and its glue from src/: `node scripts/build-wasm.js [folder]`, into pkg/ by default.
// With --names the wasm keeps its function names, for a profiler.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { installNpmPackages } from "./lib/install.js";
import { WASM_TARGET, cargoForWasm, sourceHash, wasmBindgenProgram, wasmTargetFolder } from "./lib/rust.js";
import { root, run } from "./lib/shell.js";

const FACTORY_TYPES = `
export type Core = Omit<typeof import("./varve.js"), "createGlue">;
export function createGlue(): Core & { __wbg_set_wasm(exports: object): void; forgetViews(): void };
`;

const { values, positionals } = parseArgs({
  options: { names: { type: "boolean" } },
  allowPositionals: true,
});
const folder = resolve(positionals[0] ?? join(root, "pkg"));
const staging = join(wasmTargetFolder, "bindgen");
const hash = sourceHash();

installNpmPackages();
// With the default thresholds the download is over its limit. See docs/development.md.
cargoForWasm("build", ["--release", "--lib"], {
  rustFlags: [
    "-Cllvm-args=-inline-threshold=50 -unroll-threshold=0 -unroll-runtime=false",
    "-Zlocation-detail=file,line",
    "-Zfmt-debug=none",
  ],
});
run(wasmBindgenProgram("wasm-bindgen"), [
  join(wasmTargetFolder, WASM_TARGET, "release", "varve.wasm"),
  // This target leaves starting the wasm to js/wasm/instance.ts.
  "--target=bundler",
  `--out-dir=${staging}`,
]);
run(process.execPath, [
  join(root, "node_modules", "binaryen", "bin", "wasm-opt"),
  join(staging, "varve_bg.wasm"),
  `--output=${join(staging, "varve.wasm")}`,
  "-O3",
  // Lets it fold additions into the offsets of loads and stores. The lowest addresses are the far end of the stack.
  "--low-memory-unused",
  // Like functions compress better side by side than inlined into their callers.
  "--one-caller-inline-max-function-size=30",
  "--reorder-functions-by-name",
  "--strip-producers",
  values.names ? "--debuginfo" : "--strip-debug",
]);

mkdirSync(folder, { recursive: true });
copyFileSync(join(staging, "varve.wasm"), join(folder, "varve.wasm"));
writeFileSync(join(folder, "varve.js"), await asFactory(readFileSync(join(staging, "varve_bg.js"), "utf8")));
writeFileSync(join(folder, "varve.d.ts"), readFileSync(join(staging, "varve.d.ts"), "utf8") + FACTORY_TYPES);
writeFileSync(join(folder, "source-hash"), `${hash}\n`);

/**
 * The glue keeps its instance's exports, finalizers and views of memory in variables of its module. Inside a
 * function, it can be made afresh after a trap, and no object of the old instance can reach the new one.
 */
async function asFactory(glue) {
  const { transform } = await import("esbuild");
  const views = glue.match(/(?<=^let )cached\w+Memory0/gm);
  const forgetViews = `export function forgetViews() { ${views.join(" = ")} = null; }`;
  const { code } = await transform(glue + forgetViews, { format: "iife", globalName: "glue" });
  return `export function createGlue() {\n${code}return glue;\n}\n`;
}
