import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { assertRefused, replicas } from "../support/documents.js";

test("a cursor sticks to the neighbour on its side", () => {
  const doc = new Document("ab");
  const cursors = [0, 1, 2].flatMap((index) => [doc.getCursor(index, "before"), doc.getCursor(index)]);
  for (const index of [2, 1, 0]) doc.insert(index, "--");
  assert.deepEqual(
    cursors.map((cursor) => cursor.index),
    [0, 2, 3, 5, 6, 8],
  );
  assert.equal(cursors[1].elemId, cursors[2].elemId);
  assert.deepEqual(
    [cursors[0].elemId, cursors[5].elemId, cursors[2].side, doc.serial],
    ["start", "end", "before", 3],
  );
});

test("a cursor on hidden text is where that would be, and returns with it on every replica", () => {
  const [sync, a, b] = replicas("one two three");
  const cursors = [a.getCursor(5), b.parseCursor(a.getCursor(5).toString())];
  const read = () => cursors.map(({ index, deleted }) => [index, deleted]);
  a.delete(4, 4);
  sync();
  assert.deepEqual(read(), [
    [4, true],
    [4, true],
  ]);
  a.undo();
  sync();
  assert.deepEqual(read(), [
    [5, false],
    [5, false],
  ]);
});

test("a cursor's string survives a reload, even without history", () => {
  const doc = new Document();
  doc.insert(0, "hello world");
  const texts = [doc.getCursor(0, "before"), doc.getCursor(2), doc.getCursor(8), doc.getCursor(11)].map(
    String,
  );
  doc.splice(0, 5, "hi");
  const loaded = Document.load(doc.save({ history: false }));
  assert.deepEqual(
    texts.map((text) => loaded.parseCursor(text).index),
    [0, 2, 5, 8],
  );
});

test("a cursor from an unrelated document is an error, at the ends too", () => {
  const [doc, other] = [new Document("this one"), new Document("that one")];
  for (const cursor of [other.getCursor(3), other.getCursor(0, "before"), other.getCursor(8)]) {
    assertRefused(() => doc.parseCursor(cursor.toString()), "UNKNOWN_CURSOR");
  }
  for (const text of ["", "3", "v1.after", "v1.after.1@zz", "v1.middle"])
    assertRefused(() => doc.parseCursor(text), "INVALID_ARGUMENT");
  assertRefused(() => doc.parseCursor("v2.anything"), "NEWER_FORMAT");
  assertRefused(() => doc.getCursor(9), "OUT_OF_RANGE");
});

test("cursorFor gives the cursor of a character's id", () => {
  const doc = new Document("abc");
  const { elemId } = doc.getCursor(1);
  doc.insert(0, "xy");
  assert.deepEqual([doc.cursorFor(elemId).index, doc.cursorFor(elemId, "before").index], [3, 4]);
  assertRefused(() => new Document("other").cursorFor(elemId), "UNKNOWN_CURSOR");
});
