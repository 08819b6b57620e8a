import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { crc32 } from "node:zlib";
import { Document, History, Patch, wasmMemoryBytes } from "varve";
import { assertRefused, recordEvents, snapshot } from "../support/documents.js";

/** Runs a module in a process of its own, where the wasm has not started, and returns what it prints. */
function runAlone(source) {
  return execFileSync(process.execPath, ["--input-type=module", "-e", source], { encoding: "utf8" }).trim();
}

test("a listener may read, edit and throw, and all still hear every event in order", (t) => {
  const reported = t.mock.method(console, "error", () => {});
  const doc = new Document();
  const failure = new Error("from a listener");
  const first = recordEvents(doc);
  doc.subscribe(() => {
    if (doc.text !== "a") return;
    doc.insert(1, "b");
    throw failure;
  });
  const last = recordEvents(doc);
  doc.insert(0, "a");
  doc.insert(2, "c");
  for (const events of [first, last]) {
    assert.deepEqual(
      events.map((event) => event.serial),
      [1, 2, 3],
    );
    assert.equal(
      events.reduce((text, event) => event.patch.apply(text), ""),
      "abc",
    );
  }
  assert.deepEqual(
    reported.mock.calls.map((call) => call.arguments),
    [[failure]],
  );
});

test("onError gets what a listener throws, and a listener may leave or free the document", () => {
  const errors = [];
  const doc = new Document("", { onError: (error) => errors.push(error.code) });
  doc.subscribe(() => stop());
  const stop = doc.subscribe(() => errors.push("a listener that had left was called"));
  doc.subscribe(() => doc.free());
  doc.subscribe(() => doc.text);
  doc.insert(0, "x");
  assert.deepEqual(errors, ["FREED"]);
});

test("an offset that is not a whole number in range is refused everywhere", () => {
  const doc = new Document("abc");
  const before = snapshot(doc);
  const calls = [
    (bad) => doc.insert(bad, "x"),
    (bad) => doc.delete(bad, 1),
    (bad) => doc.delete(0, bad),
    (bad) => doc.slice(0, bad),
    (bad) => doc.getCursor(bad),
    (bad) => doc.mark(0, bad, "bold", true),
    (bad) => doc.addSpan(bad, 3, {}),
    (bad) => doc.toDelta(bad),
    (bad) => doc.marks(0, bad),
    (bad) => doc.spans(0, bad),
    (bad) => doc.update("xyz", { caret: bad }),
  ];
  for (const call of calls) {
    for (const bad of [1.5, NaN, Infinity, "1", null, 1n]) assertRefused(() => call(bad), "INVALID_ARGUMENT");
    for (const bad of [-1, 4, 2 ** 31 - 1, 2 ** 32]) assertRefused(() => call(bad), "OUT_OF_RANGE");
  }
  for (const bad of [undefined, null, 5, ["x"]]) assertRefused(() => doc.insert(0, bad), "INVALID_ARGUMENT");
  assertRefused(() => doc.apply(Patch.diff("ab", "b")), "LENGTH_MISMATCH");
  assertRefused(() => new Document(null), "INVALID_ARGUMENT");
  assertRefused(() => new Document("", { period: 1 }), "INVALID_ARGUMENT", /period/);
  assertRefused(() => new Document("", "A"), "INVALID_ARGUMENT", /options/);
  assertRefused(() => Document.load("bytes"), "INVALID_ARGUMENT", /Uint8Array/);
  assert.deepEqual(snapshot(doc), before);
  doc.insert(3, "d");
  assert.equal(doc.text, "abcd");
});

test("bytes cut short or with any bit flipped are refused, and a newer format says so", () => {
  const [source, doc] = [new Document("abc"), new Document("abc")];
  let change;
  source.subscribeChanges((bytes) => (change = bytes));
  source.insert(0, "x");
  const before = snapshot(doc);
  const formats = [
    [source.save(), (bytes) => Document.load(bytes), 3],
    [source.save(), (bytes) => doc.merge(bytes), 3],
    [source.saveUndo(), (bytes) => doc.loadUndo(bytes), 2],
    [change, (bytes) => doc.receive(bytes), 3],
    [new History("abc").dehydrate(), (bytes) => History.rehydrate(bytes), 3],
  ];
  const VERSION_BYTE = 2;
  for (const [bytes, open, newest] of formats) {
    for (const index of bytes.keys()) {
      assertRefused(() => open(bytes.subarray(0, index)), "DAMAGED");
      for (let bit = 0; bit < 8; bit++) {
        const flipped = bytes.with(index, bytes[index] ^ (1 << bit));
        assertRefused(() => open(flipped), flipped[VERSION_BYTE] > newest ? "NEWER_FORMAT" : "DAMAGED");
      }
    }
    assertRefused(() => open(bytes.with(VERSION_BYTE, 4)), "NEWER_FORMAT", /version 4/);
  }
  assert.deepEqual(snapshot(doc), before);
  doc.receive(change);
  assert.equal(doc.text, "xabc");
});

test("memory levels off over 10,000 documents, and use after free is an error", () => {
  const churn = (count) => {
    for (let index = 0; index < count; index++) {
      const doc = new Document("x".repeat(2000), { author: "A" });
      doc.subscribe(() => {});
      doc.splice(5, 10, "edit");
      doc.mark(0, 50, "bold", true);
      assert.throws(() => doc.insert(5000, "x"));
      doc.merge(doc.save({ history: false }));
      doc.free();
    }
    return wasmMemoryBytes();
  };
  const settled = churn(500);
  assert.equal(churn(10_000), settled);

  const doc = new Document("abc");
  const [cursor, span, stop] = [doc.getCursor(1), doc.addSpan(0, 1, {}), doc.subscribe(() => {})];
  doc.free();
  doc.free();
  stop();
  const uses = [
    () => doc.text,
    () => doc.insert(0, "x"),
    () => doc.history.versions(),
    () => cursor.index,
    () => span.end,
    () => new Document().merge(doc),
  ];
  for (const use of uses) assertRefused(use, "FREED");
});

test("memory levels off under endless paste and delete", () => {
  const measure = (landmarks) =>
    runAlone(`
    import { Document, wasmMemoryBytes } from "varve";
    const doc = new Document("", { window: 20, undoDepth: 10, period: 4, landmarks: ${landmarks} });
    const churn = (count) => {
      for (let round = 0; round < count; round++) {
        doc.insert(0, String(round % 10).repeat(50_000));
        doc.delete(0, doc.length);
      }
      return wasmMemoryBytes();
    };
    const settled = churn(200);
    console.log(settled, churn(2000));`)
      .split(" ")
      .map(Number);
  // The 2,000 pastes come to 200 MB, of which landmarks keep 8. The heap grows by a quarter at a time.
  const [[settled, last], [settledWith, lastWith]] = [false, true].map(measure);
  assert.ok(last - settled < 2e6, `memory grew from ${settled} to ${last} bytes`);
  assert.ok(
    lastWith < 1.3 * settledWith && lastWith < 32e6,
    `memory grew from ${settledWith} to ${lastWith} bytes`,
  );
});

test("varve/slim says to call init, makes one instance for two calls, and can retry", () => {
  const printed = runAlone(`
    import { Document, init } from "varve/slim";
    const codes = [];
    try { new Document(); } catch (error) { codes.push(error.code); }
    await init(new Uint8Array(8)).catch((error) => codes.push(error.code));
    const { Instance } = WebAssembly;
    let instances = 0;
    WebAssembly.Instance = class extends Instance { constructor(...args) { super(...args); instances++; } };
    await Promise.all([init(), init()]);
    const doc = new Document("kept");
    await init();
    console.log(codes.join(), instances, doc.text);`);
  assert.equal(printed, "NOT_INITIALIZED,WASM_UNAVAILABLE 1 kept");
});

test("keys named __proto__ or constructor are ordinary data", () => {
  const doc = new Document("abc");
  const attributes = JSON.parse('{"__proto__": {"__proto__": 1}, "constructor": 2}');
  for (const [key, value] of Object.entries(attributes)) doc.mark(0, 3, key, value);
  doc.addSpan(0, 1, attributes);
  doc.applyDelta([{ insert: "x", attributes }]);
  const loaded = Document.load(doc.save());
  assert.deepEqual(loaded.toDelta(), [{ insert: "xabc", attributes }]);
  assert.deepEqual(loaded.spans()[0].attributes, attributes);
});

test("the window gives up its oldest changes rather than hold huge deletions", () => {
  const doc = new Document("", { period: 2 });
  const pasted = "x".repeat(10_000_000);
  for (let round = 0; round < 5; round++) {
    doc.insert(0, pasted);
    doc.delete(0, pasted.length);
  }
  assert.deepEqual(
    doc.recentChanges().map(({ serial }) => serial),
    [5, 6, 7, 8, 9, 10],
  );
  doc.revert(6);
  assert.equal(doc.length, pasted.length);
  doc.free();
});

test("input past a limit is refused before it is unpacked or copied", () => {
  const sealed = (...body) => {
    const bytes = Buffer.from([...new Document().save().subarray(0, 3), ...body, 0, 0, 0, 0]);
    bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
    return bytes;
  };
  const memory = wasmMemoryBytes();
  // A column of one byte that claims to unpack to 2^35, and then to 2^28.
  assertRefused(() => Document.load(sealed(0x80, 0x80, 0x80, 0x80, 0x80, 1, 1, 0)), "LIMIT_EXCEEDED");
  assertRefused(() => Document.load(sealed(0x80, 0x80, 0x80, 0x80, 1, 1, 0)), "DAMAGED", /impossible length/);
  assertRefused(() => new Document().insert(0, "x".repeat(100_000_001)), "LIMIT_EXCEEDED");
  assertRefused(() => new Document("", { author: "x".repeat(1025) }), "LIMIT_EXCEEDED");
  assert.equal(wasmMemoryBytes(), memory);
});

test("a save that would be too large to load is refused, and one without history is not", () => {
  const printed = runAlone(`
    import { Document } from "varve";
    const doc = new Document("", { window: 0, undoDepth: 0 });
    for (let round = 0; round < 20; round++) doc.splice(0, doc.length, String.fromCharCode(0x8a9e + round).repeat(10_000_000));
    doc.splice(0, doc.length, "kept");
    try { doc.save(); } catch (error) { console.log(error.code, Document.load(doc.save({ history: false })).text); }`);
  assert.equal(printed, "LIMIT_EXCEEDED kept");
});
