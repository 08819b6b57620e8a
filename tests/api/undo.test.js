import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { assertRefused, recordEvents, replicas } from "../support/documents.js";

/** The texts that undoing passes through. */
function undoAll(doc) {
  const texts = [];
  while (doc.undo()) texts.push(doc.text);
  return texts;
}

test("undo takes back only one's own text", () => {
  const [sync, a, b] = replicas("");
  a.insert(0, "red fox");
  sync();
  b.insert(4, "old ");
  sync();
  a.undo();
  sync();
  assert.deepEqual([a.text, b.text], ["old ", "old "]);
  a.redo();
  sync();
  assert.deepEqual([a.text, b.text], ["red old fox", "red old fox"]);
});

test("deletes by two people count separately", () => {
  const [sync, a, b] = replicas("abcdefgh");
  a.delete(2, 2);
  b.delete(1, 5);
  sync();
  assert.equal(a.undo(), true);
  sync();
  assert.deepEqual([a.text, b.text, a.canUndo], ["agh", "agh", false]);
  b.undo();
  sync();
  assert.deepEqual([a.text, b.text], ["abcdefgh", "abcdefgh"]);
});

test("two replicas that revert one change at once revert it once", () => {
  const [sync, a, b, c] = replicas("", 3);
  b.insert(0, "text");
  sync();
  for (const doc of [a, c]) doc.revert(doc.recentChanges().find((change) => change.author === "B").serial);
  sync();
  assert.deepEqual([a.text, b.text, c.text], ["", "", ""]);
  a.undo();
  sync();
  assert.deepEqual([a.text, b.text, c.text], ["text", "text", "text"]);
});

test("revert leaves later edits, and refuses a change outside the window", () => {
  const [sync, a, b] = replicas("one two three", 2, { window: 3 });
  b.delete(3, 4);
  sync();
  a.insert(0, "> ");
  a.revert(1);
  assert.equal(a.text, "> one two three");
  a.insert(0, ">");
  for (const serial of [0, 1, 5]) assertRefused(() => a.revert(serial), "OUTSIDE_WINDOW");
});

test("edits group by time and place", (t) => {
  t.mock.timers.enable({ apis: ["Date"] });
  const doc = new Document("--");
  const after = (ms, edit) => [t.mock.timers.tick(ms), edit()];
  after(0, () => doc.insert(0, "a"));
  after(499, () => doc.insert(1, "x"));
  after(499, () => doc.delete(1, 1));
  after(500, () => doc.insert(1, "b"));
  after(1, () => doc.insert(4, "c"));
  doc.endUndoGroup();
  after(1, () => doc.insert(5, "d"));
  after(1, () => doc.transact(() => doc.insert(6, "e"), { group: true }));
  assert.deepEqual(undoAll(doc), ["ab--c", "ab--", "a--", "--"]);
});

test("a remote edit neither splits a group nor clears the redo stack, but a local one clears it", () => {
  const [sync, a, b] = replicas("-", 2, { undoGroupMs: 1e9 });
  const events = recordEvents(a);
  a.insert(1, "a");
  b.insert(0, "remote");
  sync();
  a.insert(8, "b");
  assert.deepEqual(undoAll(a), ["remote-"]);
  b.insert(0, ">");
  sync();
  assert.deepEqual([a.redo(), a.text], [true, ">remote-ab"]);
  assert.deepEqual(
    events.map(({ cause, step }) => `${cause} ${step}`),
    ["edit 1", "remote undefined", "edit 1", "undo 1", "remote undefined", "redo 1"],
  );
  a.undo();
  a.insert(0, "x");
  assert.deepEqual([a.canRedo, a.redo()], [false, false]);
});

test("the depth is bounded", () => {
  const doc = new Document("", { undoDepth: 2, undoGroupMs: 0 });
  for (const letter of "abcd") doc.insert(doc.length, letter);
  assert.deepEqual(undoAll(doc), ["abc", "ab"]);
});

test("both stacks cross a reload when asked to", () => {
  const doc = new Document("one two", { undoGroupMs: 0 });
  doc.delete(0, 4);
  doc.insert(3, "!");
  doc.undo();
  const separately = Document.load(doc.save({ history: false }));
  assert.equal(separately.canUndo, false);
  separately.loadUndo(doc.saveUndo());
  for (const loaded of [Document.load(doc.save({ undo: true, history: false })), separately]) {
    assert.deepEqual([loaded.redo(), loaded.text, undoAll(loaded)], [true, "two!", ["two", "one two"]]);
  }
});

test("a fork inherits the stacks, and they stay valid when the parent is merged in", () => {
  const parent = new Document("one two", { undoGroupMs: 0 });
  parent.delete(0, 4);
  const fork = parent.fork();
  parent.insert(3, " three");
  fork.merge(parent);
  assert.deepEqual(undoAll(fork), ["one two three"]);
  parent.merge(fork);
  assert.equal(parent.text, "one two three");
});

test("a save without history holds no deleted text", () => {
  const doc = new Document();
  doc.insert(0, "a secret");
  doc.delete(2, 6);
  // A column this short is not compressed.
  const holdsIt = (options) => Buffer.from(doc.save(options)).includes("secret");
  assert.deepEqual([holdsIt(), holdsIt({ history: false })], [true, false]);
});
