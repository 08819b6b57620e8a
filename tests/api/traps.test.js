// Panics, a full memory and other traps.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { beforeEach, test } from "node:test";
import { Document, History, Patch, VarveError, wasmMemoryBytes } from "varve";
import { engine } from "../../dist/esm/js/wasm/engine.js";
import { assertRefused, recordEvents } from "../support/documents.js";
import { overfill, panic, thrownBy } from "../support/traps.js";

const PANIC = /panicked at src\/wasm\/arguments\.rs:\d+:\d+:\sindex out of bounds: the len is 0/;

let logged;
beforeEach((t) => void (logged = t.mock.method(console, "error", () => {}).mock));

function runAlone(flag, source) {
  return execFileSync(process.execPath, [flag, "--input-type=module", "-e", source], { encoding: "utf8" });
}

test("a panic says where and why, to the caller and on the console", () => {
  const error = panic();
  assert.ok(error instanceof VarveError);
  assert.deepEqual([error.code, error.isFatal], ["CRASHED", true]);
  assert.match(error.message, PANIC);
  assert.equal(logged.callCount(), 1);
  assert.match(logged.calls[0].arguments[0], PANIC);
  assert.match(logged.calls[0].arguments[0], /Stack:/);
});

test("a full memory says how much it had, and how much it lacked", () => {
  const printed = runAlone(
    "--wasm-max-mem-pages=160",
    `import { Document, VarveError } from "varve";
    try { new Document("x".repeat(20_000_000)); }
    catch (error) { console.log(error instanceof VarveError, error.code, error.isFatal, error.message); }
    console.log(new Document("room again").text);`,
  );
  assert.match(printed, /^true OUT_OF_MEMORY true .*full: it has \d+ bytes, and could not get 20000000 more/);
  assert.match(printed, /\nroom again\n$/);
});

test("a trap that Rust knows nothing of keeps the engine's error as its cause", () => {
  const stray = engine().CoreDocument.__wrap(2 ** 31 - 8);
  const error = thrownBy(() => stray.slice(0, 0));
  assert.equal(error.code, "CRASHED");
  assert.match(error.message, /out of bounds/);
  assert.ok(error.cause instanceof WebAssembly.RuntimeError);
});

test("wherever the stack overflows in an edit, the document is whole or ended, and a new one works", () => {
  const printed = runAlone(
    "--stack-size=200",
    `import { Document } from "varve";
    const outcomes = new Set();
    for (let spareFrames = 0; spareFrames < 700; spareFrames += 3) {
      const doc = new Document("hello");
      doc.insert(0, "a");
      let left = spareFrames;
      (function descend() {
        try { descend(); } catch {}
        if (left-- === 0) doc.insert(1, "b");
      })();
      outcomes.add(doc.failure?.code ?? Document.load(doc.save()).text.replace("b", ""));
    }
    console.log(...[...outcomes].sort());`,
  );
  assert.equal(printed, "CRASHED ahello\n");
});

for (const [name, code, trap] of [
  ["a panic", "CRASHED", panic],
  ["a full memory", "OUT_OF_MEMORY", () => overfill(new Document())],
]) {
  test(`after ${name} no document can be read or saved, and earlier saves open whole`, () => {
    const [doc, history] = [new Document("one"), new History("one")];
    doc.insert(3, " two");
    const [cursor, span, stop] = [doc.getCursor(1), doc.addSpan(0, 1, {}), doc.subscribe(() => {})];
    const [save, patch] = [doc.save({ undo: true }), Patch.diff("one two", "one two three")];
    assert.equal(doc.failure, undefined);

    const error = trap();
    assert.equal(error.code, code);
    assert.equal(doc.failure, error);
    assert.equal(wasmMemoryBytes(), 0);

    // The new copy of the core uses the same addresses, which the old objects must never reach.
    const reopened = Document.load(save);
    const uses = [
      () => doc.text,
      () => doc.save(),
      () => doc.saveUndo(),
      () => doc.insert(0, "x"),
      () => doc.history.versions(),
      () => cursor.index,
      () => span.end,
      () => history.dehydrate(),
      () => reopened.merge(doc),
    ];
    for (const use of uses) assertRefused(use, code);
    stop();
    doc.free();
    history.free();

    assert.equal(reopened.failure, undefined);
    reopened.apply(patch);
    assert.deepEqual([reopened.text, reopened.history.textAt(1)], ["one two three", "one two"]);
  });
}

test("nobody hears of the change that a trap cut short", () => {
  const doc = new Document("one");
  const [events, changes] = [recordEvents(doc), []];
  doc.subscribeChanges((change) => changes.push(change));
  assert.equal(overfill(doc).code, "OUT_OF_MEMORY");
  assert.deepEqual([events, changes], [[], []]);
});

test("a trap in one listener does not keep a finished change from the others", () => {
  const [doc, copy, changes] = [new Document("one"), new Document("one").save(), []];
  doc.subscribe(() => void panic());
  doc.subscribeChanges((change) => changes.push(change));
  thrownBy(() => doc.insert(3, "!"));
  const reopened = Document.load(copy);
  for (const change of changes) reopened.receive(change);
  assert.equal(reopened.text, "one!");
});

test("the memory of a core that stopped is given back, though its documents are still held", () => {
  const printed = runAlone(
    "--expose-gc",
    `import { setImmediate } from "node:timers/promises";
    import { Document } from "varve";
    import { runningInstance } from "./dist/esm/js/wasm/engine.js";
    import { panic } from "./tests/support/traps.js";
    console.error = () => {};
    const doc = new Document("held");
    const memory = new WeakRef(runningInstance().memory);
    panic();
    new Document().insert(0, "the next");
    for (let round = 0; round < 10; round++) await setImmediate(gc());
    console.log(memory.deref(), doc.failure.code);`,
  );
  assert.equal(printed, "undefined CRASHED\n");
});
