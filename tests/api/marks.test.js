import assert from "node:assert/strict";
import { test } from "node:test";
import Delta from "quill-delta";
import { Document } from "varve";
import { assertRefused, bracketed, recordEvents, replicas, snapshot } from "../support/documents.js";
import { forSeeds } from "../support/random.js";

test("each expand rule grows the edges that it names, also under concurrent typing", () => {
  const expected = { after: "a<[b|c>]d", before: "a[<b|c]>d", both: "a[<b|c>]d", none: "a<[b|c]>d" };
  for (const [expand, text] of Object.entries(expected)) {
    for (const isConcurrent of [false, true]) {
      const [sync, a, b] = replicas("abcd");
      a.mark(1, 3, "key", 1, { expand });
      if (!isConcurrent) sync();
      for (const [index, typed] of [
        [3, ">"],
        [2, "|"],
        [1, "<"],
      ])
        b.insert(index, typed);
      sync();
      assert.deepEqual([bracketed(a, "key"), bracketed(b, "key")], [text, text]);
    }
  }
});

test("bold grows and a link does not, where both end at one character, deleted or not", () => {
  for (const deleted of [0, 1, 2]) {
    const doc = new Document("word rest");
    doc.mark(0, 4, "bold", true);
    doc.mark(0, 4, "link", "https://example.com");
    const end = deleted === 0 ? 4 : 3;
    doc.delete(3, deleted);
    doc.insert(end, "X");
    doc.insert(end + 1, "Y");
    const [word, rest] = [doc.slice(0, end), doc.slice(end + 2)];
    assert.deepEqual(
      [bracketed(doc, "bold"), bracketed(doc, "link")],
      [`[${word}XY]${rest}`, `[${word}]XY${rest}`],
    );
  }
});

test("an unmarked gap grows as the mark would have, and a link's pieces still do not", () => {
  const expected = { after: "[a<]b>[c]", before: "[a]<b[>c]", both: "[a]<b>[c]", none: "[a]<b>[c]" };
  for (const [expand, text] of Object.entries(expected)) {
    const doc = new Document("abc");
    doc.mark(0, 3, "key", 1, { expand });
    doc.unmark(1, 2, "key", { expand });
    doc.insert(2, ">");
    doc.insert(1, "<");
    assert.equal(bracketed(doc, "key"), text, expand);
  }
});

test("text typed where a whole marked word and its neighbours were deleted is plain", () => {
  for (const expand of ["after", "before", "both", "none"]) {
    for (const [start, count] of [
      [3, 5],
      [4, 3],
    ]) {
      const doc = new Document("one two three");
      doc.mark(4, 7, "bold", true, { expand });
      doc.mark(4, 7, "link", "here");
      doc.delete(start, count);
      for (const [index, typed] of [
        [start, "x"],
        [start + 1, "y"],
        [start, "w"],
      ])
        doc.insert(index, typed);
      assert.deepEqual(doc.marks(), []);
    }
  }
});

test("every key that is typed where a mark's text was deleted looks like the first", () => {
  for (const expand of ["before", "both"]) {
    const doc = new Document("xpqrs");
    doc.mark(1, 5, "colour", "red", { expand });
    doc.mark(1, 3, "colour", "blue", { expand });
    doc.delete(1, 2);
    doc.insert(1, "a");
    doc.insert(2, "b");
    assert.deepEqual(doc.toDelta(), [{ insert: "x" }, { insert: "abrs", attributes: { colour: "red" } }]);
  }
});

test("undoing an unmark leaves exactly the first range", () => {
  const [sync, a, b] = replicas("0123456789");
  a.mark(2, 8, "bold", true);
  a.unmark(4, 9, "bold");
  sync();
  assert.equal(bracketed(b, "bold"), "01[23]456789");
  a.undo();
  sync();
  for (const doc of [a, b]) assert.deepEqual(doc.marks(), [{ start: 2, end: 8, key: "bold", value: true }]);
});

test("overlapping marks made at once give their union, and an undo leaves the other's", () => {
  const [sync, a, b] = replicas("0123456789");
  a.mark(1, 5, "bold", true);
  b.mark(3, 8, "bold", true);
  sync();
  for (const doc of [a, b]) assert.equal(bracketed(doc, "bold"), "0[1234567]89");
  a.undo();
  sync();
  for (const doc of [a, b]) assert.equal(bracketed(doc, "bold"), "012[34567]89");
});

test("conflicting values resolve the same way everywhere, and equal values join", () => {
  const [sync, a, b] = replicas("abcd");
  a.mark(0, 3, "color", "red");
  b.mark(1, 4, "color", "blue");
  a.mark(0, 2, "font", { size: 1, name: "x" });
  b.mark(2, 4, "font", { name: "x", size: 1 });
  sync();
  assert.deepEqual(a.toDelta(), b.toDelta());
  assert.match(
    a
      .toDelta()
      .map(({ insert, attributes }) => insert + attributes.color)
      .join(),
    /^(abcred,dblue|ared,bcdblue)$/,
  );
  assert.deepEqual(a.marks(1, 3).at(0).start, 1);
  assert.equal(bracketed(a, "font"), "[abcd]");
});

test("update keeps marks and spans on the text that did not change", () => {
  const doc = new Document("The quick fox jumps");
  doc.mark(4, 9, "bold", true);
  const span = doc.addSpan(10, 13, {});
  doc.update("A very quick, red fox sleeps");
  assert.equal(doc.slice(span.start, span.end), "fox");
  assert.match(bracketed(doc, "bold"), /^A very \[quick/);
});

test("formatting is part of each version, and restore brings it back", () => {
  const doc = new Document("one two", { period: 2, window: 0 });
  doc.mark(0, 7, "link", "there");
  doc.mark(4, 7, "bold", true);
  const version = doc.toDelta();
  assert.equal(doc.history.pin("formatted"), 2);
  doc.splice(2, 3, "-");
  for (let round = 0; round < 20; round++) doc.mark(0, 5, "bold", round);
  const loaded = Document.load(doc.save());
  assert.deepEqual(
    [loaded.history.deltaAt(0), loaded.history.deltaAt(2)],
    [[{ insert: "one two" }], version],
  );
  loaded.restore(2);
  assert.deepEqual(loaded.toDelta(), version);
  loaded.undo();
  assert.deepEqual(loaded.toDelta(), doc.toDelta());
});

test("events name just the ranges whose formatting changed", () => {
  const doc = new Document("0123456789", { undoGroupMs: 0 });
  const events = recordEvents(doc);
  doc.mark(2, 4, "bold", true);
  doc.mark(0, 6, "bold", true);
  doc.insert(3, "bold");
  doc.insert(12, "plain");
  doc.addSpan(7, 9, {}).remove();
  const ranges = events.map(({ formatted }) => formatted.map(({ start, end }) => `${start}-${end}`).join());
  assert.deepEqual(ranges, ["2-4", "0-2,4-6", "3-7", "", "7-9", "7-9"]);
});

test("applyDelta agrees with quill-delta", () =>
  forSeeds(200, (random) => {
    const doc = new Document();
    const attributes = () =>
      Object.fromEntries(
        ["bold", "link", "size"]
          .filter(() => random.chance(0.4))
          .map((key) => [key, random.pick([true, "x", { a: [1] }, null])]),
      );
    let expected = new Delta();
    for (let round = 0; round < 15; round++) {
      const change = new Delta();
      for (let rest = doc.text, steps = random.below(5); steps > 0; steps--) {
        const kind = random.pick(["insert", "retain", "retain", "delete"]);
        const length = kind === "insert" ? 0 : random.offset(rest);
        const given = Object.entries(attributes()).filter(([, value]) => kind === "retain" || value !== null);
        change[kind](kind === "insert" ? random.text(4) : length, Object.fromEntries(given));
        rest = rest.slice(length);
      }
      doc.applyDelta(random.chance(0.5) ? change : change.ops);
      expected = expected.compose(change);
      assert.deepEqual(doc.toDelta(), expected.ops);
    }
  }));

test("bad formatting is refused, and nothing changes", () => {
  const doc = new Document("abc");
  const span = doc.addSpan(0, 1, {});
  const before = snapshot(doc);
  const circular = [];
  circular.push(circular);
  const nested = (depth) => JSON.parse("[".repeat(depth) + "]".repeat(depth));
  const uses = [
    (value) => doc.mark(0, 1, "key", value),
    (key) => doc.addSpan(0, 1, { key }),
    (key) => span.update({ key }),
    (key) => doc.applyDelta([{ insert: "x", attributes: { key } }]),
  ];
  for (const use of uses) {
    for (const value of [undefined, NaN, 1n, () => {}, new Date(), new Map(), [undefined], { a: Infinity }])
      assertRefused(() => use(value), "INVALID_ARGUMENT");
    for (const value of [circular, nested(33), "x".repeat(70_000), "語".repeat(30_000)])
      assertRefused(() => use(value), "LIMIT_EXCEEDED");
  }
  assertRefused(() => doc.mark(2, 1, "bold", true), "OUT_OF_RANGE", /reversed/);
  assertRefused(() => doc.addSpan(2, 1, {}), "OUT_OF_RANGE", /reversed/);
  assertRefused(() => doc.mark(0, 1, "bold", true, { expand: "left" }), "INVALID_ARGUMENT", /expand/);
  assertRefused(() => doc.mark(0, 1, "k".repeat(2000), true), "LIMIT_EXCEEDED");
  assertRefused(
    () => doc.applyDelta([{ insert: "x" }, { insert: { image: "a.png" } }]),
    "INVALID_ARGUMENT",
    /step 1 .* embed/,
  );
  assertRefused(() => doc.applyDelta([{ retain: 2 }, { delete: 2 }]), "LENGTH_MISMATCH");
  assertRefused(() => doc.applyDelta([{ insert: "x", delete: 1 }]), "INVALID_ARGUMENT");
  assert.deepEqual(snapshot(doc), before);
});

test("marks with ever more keys are refused at the one that passes the limit, and the save loads", () =>
  forSeeds(1, (random) => {
    const doc = new Document("x".repeat(100_000));
    assertRefused(
      () => {
        for (let key = 0; key < 10_000; key++) {
          const start = random.below(99_000);
          doc.mark(start, start + 1000, `key${key}`, true);
        }
      },
      "LIMIT_EXCEEDED",
      /64 keys/,
    );
    assert.deepEqual(Document.load(doc.save()).marks(), doc.marks());
  }));
