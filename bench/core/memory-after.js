// Replays the edits on standard input, reads the text, and prints the wasm memory's size.

import assert from "node:assert/strict";
import { json } from "node:stream/consumers";
import { Document, wasmMemoryBytes } from "./varve.js";

const doc = new Document();
let length = 0;
for (const [position, deleted, text] of await json(process.stdin)) {
  doc.splice(position, deleted, text);
  length += text.length - deleted;
}
assert.equal(doc.text.length, length);
console.log(wasmMemoryBytes());
