// What a bundler puts in a page, and what a runtime that cannot compile the wasm is told.

import assert from "node:assert/strict";
import { test } from "node:test";
import { build } from "esbuild";
import { root } from "../../scripts/lib/shell.js";

/** The source files that are in the script which the page loads first. */
async function bundled(contents, splitting) {
  const settings = { bundle: true, format: "esm", write: false, metafile: true, outdir: "out", splitting };
  const { outputs } = (await build({ ...settings, stdin: { contents, resolveDir: root } })).metafile;
  const filesOf = ({ inputs, imports }) => [
    ...Object.keys(inputs),
    ...imports
      .filter(({ kind }) => kind === "import-statement")
      .flatMap(({ path }) => filesOf(outputs[path])),
  ];
  return filesOf(outputs["out/stdin.js"]).join(" ");
}

const everything = (...entries) => entries.map((entry) => `export * from "${entry}";`).join("");

test("varve/slim with storage and bindings loads no inlined wasm", async () => {
  const others = [
    "varve/slim",
    "varve/client",
    "varve/contenteditable",
    "varve/history-panel",
    "varve/review-panel",
  ];
  assert.doesNotMatch(await bundled(everything(...others, "varve/indexeddb"), true), /inlined/);
  assert.doesNotMatch(await bundled(everything(...others, "varve/slim/indexeddb"), false), /inlined/);
});

test("varve has its wasm, and no parser", async () => {
  const files = await bundled(everything("varve"), false);
  assert.match(files, /inlined/);
  assert.doesNotMatch(files, /node_modules|markdown|html/);
});

test("a runtime that compiles no wasm from bytes is pointed to varve/slim", async (t) => {
  const { Document } = await import("varve");
  t.mock.method(WebAssembly, "Module", function () {
    throw new WebAssembly.CompileError("WebAssembly.Module(): Wasm code generation disallowed by embedder");
  });
  assert.throws(() => new Document(), { code: "WASM_UNAVAILABLE", message: /varve\/slim/ });
});
