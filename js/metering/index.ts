// What the server needs beyond the public API, chiefly to measure and bound the work on strangers' documents. The
// package does not export it.

import type { Document } from "../api.js";
import * as wasm from "../wasm/engine.js";

export { READ_LIMITS } from "../blocks/limits.js";
export { changedValues, propertiesOf, withProperties } from "../blocks/properties.js";
export { partConversions } from "../blocks/tree.js";
export { readHTML } from "../html/from-html.js";
export { readMarkdown } from "../markdown/from-markdown.js";
export { suggestDifferences } from "../review/differences.js";
export { writeInline } from "../review/inline.js";
export { narrowed } from "../review/words.js";

/** Whether it has suggestions, or ever had. */
export function hasSuggestions(doc: Document): boolean {
  return doc.hasSuggestions;
}

/** Gives every pending suggestion the verdict. */
export function decideAll(doc: Document, verdict: "accepted" | "rejected"): void {
  doc.decideAll(verdict);
}

/** The compiled core, which can be sent to another thread. */
export function compiledCore(): object {
  return wasm.compiledWasm();
}

/** Starts what `compiledCore` gave, in a memory of this thread's own. */
export function startCore(compiled: object): void {
  wasm.start(compiled as WebAssembly.Module);
}

/** What this thread's documents take now. Unlike `wasmMemoryBytes`, it falls when one is freed. */
export function bytesInUse(): number {
  return wasm.engine().bytesInUse();
}

/**
 * From now on, it is OUT_OF_MEMORY for `bytesInUse` to pass `bytes`, and LIMIT_EXCEEDED to read blocks that come to
 * over `values` JSON values.
 */
export function limitWork(bytes: number, values: number): void {
  wasm.engine().limitWork(bytes, values);
}

/** The bytes that a saved document's text, and all else in it, unpack to. It unpacks nothing. */
export function unpackedBytes(save: Uint8Array): { text: number; rest: number } {
  const [text = 0, rest = 0] = wasm.engine().unpackedBytes(save);
  return { text, rest };
}

/** The bytes of a document's marks and fields, each value counted as often as it is used, and of the largest value. */
export function valueBytes(doc: Document): { total: number; largest: number } {
  const core = doc["core"];
  return { total: core.valueBytes(false), largest: core.valueBytes(true) };
}

/** How many insertions, deletions and annotations a change holds. It decodes none. */
export function countOperations(change: Uint8Array): number {
  return wasm.engine().countOperations(change);
}
