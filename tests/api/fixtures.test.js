// What an earlier release stored must open whole. These files are never regenerated.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Document, History, Patch } from "varve";

const read = (name) => readFileSync(new URL(`../fixtures/v1/${name}`, import.meta.url));
const expected = JSON.parse(read("expected.json"));

test("a version 1 document opens with its formatting, history, window and cursors", () => {
  const doc = Document.load(read("document.bin"));
  const versions = doc.history
    .versions()
    .map((version) => ({ ...version, delta: doc.history.deltaAt(version.serial) }));
  assert.deepEqual(doc.toDelta(), expected.delta);
  assert.deepEqual(doc.blame(), expected.blame);
  assert.deepEqual(JSON.parse(JSON.stringify(doc.spans())), expected.spans);
  assert.deepEqual(versions, expected.versions);
  assert.deepEqual(doc.recentChanges(), expected.recentChanges);
  for (const [cursor, index] of Object.entries(expected.cursors))
    assert.equal(doc.parseCursor(cursor).index, index);
});

test("its initial text still has the ids that a new document gives it", () => {
  const doc = Document.load(read("document.bin"));
  assert.ok(doc.merge(new Document(doc.history.textAt(0))).isEmpty);
});

test("version 1 undo stacks work, inside the document or by themselves", () => {
  const whole = Document.load(read("document.bin"));
  const apart = Document.load(whole.save({ history: false }));
  apart.loadUndo(read("undo.bin"));
  for (const doc of [whole, apart]) {
    assert.deepEqual([doc.redo(), doc.slice(0, 6)], [true, "!\ufeffyers"]);
    assert.deepEqual([doc.undo(), doc.undo(), doc.slice(0, 7)], [true, true, "\ufeffLayers"]);
  }
});

test("a version 1 change applies", () => {
  const doc = Document.load(read("document.bin"));
  doc.receive(read("change.bin"));
  assert.deepEqual([doc.toDelta(), doc.recentChanges().at(-1).author], [expected.afterChange, "C"]);
});

test("a version 1 history rehydrates", () => {
  const history = History.rehydrate(read("history.bin"));
  assert.deepEqual(
    history.versions().map((version) => ({ ...version, text: history.textAt(version.serial) })),
    expected.history,
  );
  assert.equal(history.textAt(0), "start");
});

test("stored patch JSON applies", () => {
  assert.equal(Patch.fromJSON(JSON.parse(read("patch.json"))).apply("hello world"), "help, world!");
});
