import assert from "node:assert/strict";
import { test } from "node:test";
import { Document, History, Patch } from "varve";
import { assertRefused, recordEvents, replicas, snapshot } from "../support/documents.js";
import { forSeeds } from "../support/random.js";

test("every way of editing agrees with a plain string", () =>
  forSeeds(100, (random) => {
    let text = random.text(random.below(20));
    const doc = new Document(text, { window: random.pick([0, 3, 1000]) });
    for (let step = 0; step < 100; step++) {
      const start = random.offset(text);
      const end = start + random.offset(text.slice(start, start + 6).replace(/[\ud800-\udbff]$/, ""));
      const inserted = random.text(random.below(4));
      const next = text.slice(0, start) + inserted + text.slice(end);
      random.pick([
        () => doc.splice(start, end - start, inserted),
        () => assert.equal(doc.update(next).apply(text), next),
        () => doc.apply(Patch.fromEdits(text.length, [{ start, end, text: inserted }])),
        () => doc.transact(() => [doc.delete(start, end - start), doc.text, doc.insert(start, inserted)]),
      ])();
      text = next;
      if (random.chance(0.3))
        assert.deepEqual([doc.text, doc.length, doc.slice(start)], [text, text.length, text.slice(start)]);
    }
    assert.equal(doc.slice(0), text);
  }));

test("an edit inside a surrogate pair is refused, and a cursor there snaps to its start", () => {
  const doc = new Document("a😀b");
  const before = snapshot(doc);
  const edits = [
    () => doc.insert(2, "x"),
    () => doc.delete(1, 1),
    () => doc.delete(2, 2),
    () =>
      doc.apply(
        Patch.fromEdits(4, [
          { start: 0, end: 0, text: "x" },
          { start: 2, end: 3, text: "" },
        ]),
      ),
    () => doc.mark(0, 2, "bold", true),
    () => doc.addSpan(2, 4, {}),
    () => doc.slice(2),
  ];
  for (const edit of edits) assertRefused(edit, "SPLIT_SURROGATE", /offset 2/);
  assert.deepEqual(snapshot(doc), before);
  assert.deepEqual([doc.getCursor(2).index, doc.getCursor(2, "before").index], [1, 1]);
});

test("half an emoji and then the whole leaves the whole", () => {
  const [doc, history] = [new Document("x"), new History("x")];
  for (const [state, expected] of [
    ["x\ud83d", "x\ufffd"],
    ["x😀", "x😀"],
    ["x\ude00", "x\ufffd"],
  ]) {
    doc.update(state);
    history.push(state);
    assert.deepEqual([doc.text, doc.slice(0), history.text], [expected, expected, expected]);
  }
  doc.insert(0, "\ud83d");
  assert.equal(doc.text, "\ufffdx\ufffd");
});

test("unusual text is unchanged through save, history and sync", () => {
  for (const text of [
    "\ufeffbom",
    "nul\0nul",
    "form\ffeed",
    "line\u2028para\u2029",
    "a\rb\nc\r\nd",
    "e\u0301 é",
    '"\\',
  ]) {
    const [sync, a, b] = replicas("");
    const events = recordEvents(b);
    a.insert(0, text);
    a.insert(a.length, "!");
    sync();
    const loaded = Document.load(new Document(text).save());
    const history = History.rehydrate(new History(text).dehydrate());
    const copies = [
      Document.load(a.save()).history.textAt(1),
      b.slice(0, text.length),
      events[0].patch.apply(""),
      loaded.text,
      loaded.toDelta()[0].insert,
      history.text,
    ];
    for (const copy of copies) assert.equal(copy, text);
  }
});

test("update puts an ambiguous edit at the caret", () => {
  const doc = new Document("aab");
  const first = doc.getCursor(0);
  assert.deepEqual(doc.update("aaab", { caret: 1 }).edits(), [{ start: 0, end: 0, text: "a" }]);
  assert.equal(first.index, 1);
});

test("an edit that changes nothing records nothing", () => {
  const doc = new Document("abc");
  const events = recordEvents(doc);
  doc.insert(1, "");
  doc.delete(1, 0);
  doc.update("abc");
  doc.restore(0);
  doc.transact(() => {});
  assert.deepEqual([doc.serial, events.length, doc.canUndo], [0, 0, false]);
});

test("maxLength refuses growth from any side, but lets a longer text shrink", () => {
  const [doc, other] = [new Document("abc", { maxLength: 4 }), new Document("abc")];
  other.insert(0, "12");
  assertRefused(() => doc.insert(0, "12"), "LIMIT_EXCEEDED", /limit of 4/);
  assertRefused(() => doc.merge(other), "LIMIT_EXCEEDED");
  doc.maxLength = 1;
  doc.delete(0, 1);
  assertRefused(() => doc.undo(), "LIMIT_EXCEEDED");
  doc.maxLength = 3;
  assert.deepEqual([doc.undo(), doc.text], [true, "abc"]);
});
