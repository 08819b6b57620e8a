// Undo steps by name, from branches, and edits that are none.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document, Patch } from "varve";
import { assertRefused, recordEvents, replicas } from "../support/documents.js";

const type = (doc, index, text) => [...text].forEach((key, count) => doc.insert(index + count, key));

function undoAll(doc) {
  const texts = [];
  while (doc.undo()) texts.push(doc.text);
  return texts;
}

test("revertStep takes back a whole earlier step, leaves later ones, and can be undone", () => {
  const doc = new Document("", { undoGroupMs: 1e6 });
  const events = recordEvents(doc);
  type(doc, 0, "one ");
  doc.endUndoGroup();
  type(doc, 4, "two");
  doc.revertStep(events[0].step);
  assert.equal(doc.text, "two");
  assert.deepEqual(undoAll(doc), ["one two", "one ", ""]);
  assertRefused(() => doc.revertStep(999), "OUTSIDE_WINDOW", /step 999/);
});

test("revert gives the same text however the edits were grouped", () => {
  const texts = [0, 1e6].map((undoGroupMs) => {
    const doc = new Document("", { undoGroupMs });
    doc.insert(0, "ab");
    doc.delete(1, 1);
    undoAll(doc);
    doc.revert(2);
    return doc.text;
  });
  assert.deepEqual(texts, ["", ""]);
});

test("a merged branch's own steps are undone one by one, and only once", () => {
  const doc = new Document("draft", { undoGroupMs: 0 });
  doc.insert(5, "!");
  const branch = doc.fork();
  branch.insert(0, "a ");
  branch.delete(2, 5);
  doc.merge(branch, { undo: true });
  branch.mark(0, 1, "bold", true);
  doc.merge(branch, { undo: true });
  doc.merge(branch.save({ undo: true }), { undo: true });
  assert.deepEqual(undoAll(doc), ["a !", "a draft!", "draft!", "draft"]);
  assert.deepEqual(doc.marks(), []);
});

test("an edit with undo: false is no step, keeps the redo stack, and reaches peers", () => {
  const [sync, doc, peer] = replicas("");
  doc.insert(0, "mine");
  doc.undo();
  const events = recordEvents(doc);
  doc.transact(() => doc.insert(0, "> "), { undo: false });
  assert.deepEqual([doc.canUndo, doc.canRedo, events[0].step], [false, true, undefined]);
  doc.redo();
  sync();
  assert.deepEqual([peer.text, undoAll(doc)], ["> mine", ["> "]]);
});

test("one call gives an edit its origin and its grouping", () => {
  const doc = new Document("", { undoGroupMs: 1e6 });
  const events = recordEvents(doc);
  const append = (text, group) =>
    doc.apply(Patch.diff(doc.text, doc.text + text), { origin: "editor", group });
  append("a", true);
  append("b", true);
  append("c", false);
  assert.deepEqual(
    events.map(({ origin, step }) => [origin, step]),
    [
      ["editor", 1],
      ["editor", 1],
      ["editor", 3],
    ],
  );
});
