import assert from "node:assert/strict";
import { test } from "node:test";
import { Document, History, Patch } from "varve";
import { assertRefused } from "../support/documents.js";
import { generateTrace, spliceString } from "../support/traces.js";

const LETTERS = "abcdefghijklmnopqrstu";

function lettered(count) {
  const history = new History("", { period: 3 });
  for (let length = 1; length <= count; length++)
    assert.equal(history.push(LETTERS.slice(0, length)), length);
  return history;
}

const serials = (history) => history.versions().map((version) => version.serial);

test("the worked example", () => {
  const history = lettered(20);
  assert.equal(history.period, 3);
  assert.deepEqual(history.stacks(), [
    { edits: [18, 19, 20], bombBay: [16, 17] },
    { edits: [9, 12, 15], bombBay: [3, 6] },
  ]);
  assertRefused(() => history.textAt(17), "VERSION_UNAVAILABLE", /15 and 18/);
  history.push(LETTERS);
  assert.deepEqual(serials(history), [9, 12, 15, 18, 19, 20, 21]);
  assert.deepEqual(
    [0, 9, 21].map((serial) => history.textAt(serial)),
    ["", "abcdefghi", LETTERS],
  );
  assert.deepEqual(history.diff(12, 9).toJSON(), [
    [0, 9],
    [-1, 3],
  ]);
});

test("an unchanged state records nothing, however it is given", () => {
  const history = new History("abc");
  const same = ["abc", Patch.diff("abc", "abc"), Patch.fromEdits(3, [{ start: 0, end: 1, text: "a" }])];
  assert.deepEqual(
    same.map((state) => history.push(state)),
    [0, 0, 0],
  );
  assert.equal(history.push(Patch.diff("abc", "abcd")), 1);
  assert.equal(history.text, "abcd");
});

test("a pinned version outlives thinning and a reload, until it is unpinned", () => {
  let history = lettered(4);
  assert.equal(history.pin("draft"), 4);
  for (let count = 0; count < 200; count++) history.push(`other ${count}`);
  history = History.rehydrate(history.dehydrate());
  assert.deepEqual([history.versions()[0].label, history.textAt(4)], ["draft", "abcd"]);
  history.unpin(4);
  assertRefused(() => history.textAt(4), "VERSION_UNAVAILABLE");
});

test("bad input is refused, and the history goes on", () => {
  const history = lettered(10);
  for (const period of [0, 1, 2.5, "3"])
    assertRefused(() => new History("", { period }), "INVALID_ARGUMENT", /period/);
  assertRefused(() => history.push(Patch.diff("x", "y")), "LENGTH_MISMATCH");
  assertRefused(() => history.push(7), "INVALID_ARGUMENT");
  assertRefused(() => history.textAt(11), "VERSION_UNAVAILABLE", /latest is 10/);
  assertRefused(() => history.pin("gone", 1), "VERSION_UNAVAILABLE");
  assertRefused(() => History.rehydrate(new Document().save()), "DAMAGED", /a saved document/);
  assert.equal(history.push("next"), 11);
  history.free();
  history.free();
  assertRefused(() => history.text, "FREED");
});

test("every version of a replayed trace is the true text, also after a reload", () => {
  const edits = generateTrace(1, 30_000).txns.map((txn) => txn.patches[0]);
  const doc = new Document();
  for (const edit of edits) doc.splice(...edit);
  const loaded = Document.load(doc.save());
  const listed = new Set(serials(doc.history));
  assert.deepEqual(loaded.history.versions(), doc.history.versions());
  assert.ok(listed.size > 200);
  let text = "";
  for (const [index, edit] of edits.entries()) {
    text = spliceString(text, edit);
    if (listed.delete(index + 1))
      for (const { history } of [doc, loaded]) assert.equal(history.textAt(index + 1), text);
  }
  assert.deepEqual([listed.size, doc.text, loaded.text], [0, text, text]);
});

test("a document reads and pins any serial in its window", () => {
  const doc = new Document("", { period: 2, window: 10, author: "A" });
  for (const letter of LETTERS) doc.insert(doc.length, letter);
  assert.ok(!serials(doc.history).includes(13));
  assert.equal(doc.history.textAt(13), LETTERS.slice(0, 13));
  doc.history.pin("late", 13);
  for (let count = 0; count < 100; count++) doc.insert(0, "x");
  assert.equal(Document.load(doc.save()).history.textAt(13), LETTERS.slice(0, 13));
  assertRefused(() => doc.history.textAt(15), "VERSION_UNAVAILABLE");
});

test("versions carry their time and their authors", (t) => {
  t.mock.timers.enable({ apis: ["Date"], now: 5000 });
  const doc = new Document("", { period: 2, author: "A" });
  for (const author of ["A", "B", "B", "B"]) {
    doc.author = author;
    doc.insert(0, "x");
    t.mock.timers.tick(1000);
  }
  assert.deepEqual(doc.history.versions()[0], { serial: 2, time: 6000, authors: ["A", "B"] });
});

test("restore is one new change that can be undone", () => {
  const doc = new Document("one two");
  const cursor = doc.getCursor(4);
  doc.update("1 two 3");
  doc.restore(0);
  assert.deepEqual([doc.text, doc.serial, cursor.index], ["one two", 2, 4]);
  doc.undo();
  assert.equal(doc.text, "1 two 3");
});
