// A keystroke that carries on the last one is made in place. That must never show.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { assertRefused } from "../support/documents.js";
import { forSeeds } from "../support/random.js";

const spansOf = (doc) =>
  doc.spans().map(({ start, end, deleted, attributes }) => [start, end, deleted, attributes]);

function observe(doc) {
  const { history } = doc;
  const serials = [...history.versions(), ...doc.recentChanges()].map(({ serial }) => serial);
  const now = [
    doc.toDelta(),
    spansOf(doc),
    doc.serial,
    history.versions(),
    history.stacks(),
    doc.recentChanges(),
    serials.map((serial) => history.deltaAt(serial)),
  ];
  const fork = doc.fork();
  const undone = [];
  while (fork.undo()) undone.push([fork.toDelta(), spansOf(fork)]);
  fork.free();
  return [now, undone];
}

test("a document that takes plain splices cannot be told from one that takes each in a transaction", (t) => {
  t.mock.timers.enable({ apis: ["Date"], now: 1e12 });
  return forSeeds(60, (random) => {
    const options = {
      author: "A",
      period: random.pick([2, 5, 20]),
      window: random.pick([0, 7, 50]),
      undoGroupMs: random.pick([0, 500, 500]),
      undoDepth: 60,
    };
    const docs = [0, 1].map(() => new Document("some bold text", options));
    const [typed, watched] = docs;
    watched.subscribe(() => {});
    for (let count = random.pick([0, 0, 1, 12]); count > 0; count--) {
      const start = random.below(12);
      const end = start + 1 + random.below(3);
      const key = random.pick(["bold", "italic", "link", "span"]);
      const options = { expand: random.pick(["after", "before", "both", "none"]) };
      for (const doc of docs) {
        if (key === "span") doc.addSpan(start, end, { count }, options);
        else doc.mark(start, end, key, count % 3 || null, options);
      }
    }
    const alphabet = random.chance(0.2) ? ["a", "a", "a", "😀", "\ud83d"] : ["a", "b", " ", "語"];

    let caret = 0;
    for (let step = random.pick([300, 300, 6000]); step > 0; step--) {
      t.mock.timers.tick(random.chance(0.03) ? 600 : 20);
      if (random.chance(0.05)) caret = random.below(watched.length + 1);
      const [index, count, text] = random.pick([
        [caret, 0, random.text(1, alphabet)],
        [caret, 0, random.text(random.below(4), alphabet)],
        [Math.max(0, caret - 1), Math.min(caret, 1), ""],
        [caret, Math.min(watched.length - caret, random.below(3)), random.text(random.below(2), alphabet)],
      ]);
      try {
        watched.transact(() => watched.splice(index, count, text), { group: true });
      } catch (error) {
        assertRefused(() => typed.splice(index, count, text), error.code);
        continue;
      }
      typed.splice(index, count, text);
      caret = index + text.length;
    }
    assert.deepEqual(observe(typed), observe(watched));
  });
});

test("a bad splice in a long run is refused by its own call, and the run is kept", () => {
  const doc = new Document("", { maxLength: 300 });
  const type = () => Array.from({ length: 100 }, () => doc.insert(0, "x"));
  type();
  assertRefused(() => doc.delete(100, 1), "OUT_OF_RANGE");
  type();
  doc.insert(0, "😀");
  assertRefused(() => doc.insert(1, "x"), "SPLIT_SURROGATE");
  assertRefused(type, "LIMIT_EXCEEDED");
  assert.deepEqual([doc.length, doc.serial], [300, 299]);
});

test("cursors and listeners follow a run of keys from the key at which they start", () => {
  const doc = new Document("end");
  const cursor = doc.getCursor(0);
  const type = () => Array.from({ length: 100 }, () => doc.insert(cursor.index, "x"));
  type();
  const heard = [];
  const stop = doc.subscribe(({ serial, patch }) => heard.push([serial, patch.edits()]));
  type();
  stop();
  type();
  assert.deepEqual([cursor.index, heard.length], [300, 100]);
  assert.deepEqual(heard[0], [101, [{ start: 100, end: 100, text: "x" }]]);
});

test("a pause after a bulk load still starts a new undo step", async (t) => {
  t.mock.timers.enable({ apis: ["Date"], now: 1e12 });
  for (let length = 10_000; length < 10_040; length++) {
    const doc = new Document();
    for (let index = 0; index < length; index++) doc.insert(index, "a");
    await Promise.resolve();
    t.mock.timers.tick(600);
    doc.insert(length, "b");
    assert.equal(doc.history.versions().at(-1).time, Date.now());
    doc.undo();
    assert.equal(doc.text, "a".repeat(length));
    doc.free();
  }
});

test("a replay under a fake clock keeps each edit's own time", (t) => {
  t.mock.timers.enable({ apis: ["Date"], now: 0 });
  const doc = new Document();
  const timeOf = (serial) => Math.ceil(serial / 100);
  for (let serial = 1; serial <= 20_000; serial++) {
    t.mock.timers.setTime(timeOf(serial));
    doc.insert(0, "a");
  }
  for (const { serial, time } of [...doc.history.versions(), ...doc.recentChanges()])
    assert.equal(time, timeOf(serial));
});

test("a line that Backspace empties stays for everybody, though a peer has deleted the text that it was typed in front of", () => {
  const typist = new Document("first\nold\nlast");
  typist.setBlock(0, 0, { type: "heading" });
  const peer = typist.fork();
  peer.delete(5, 4);
  typist.insert(6, "new\nxyz");
  typist.merge(peer);
  for (const offset of [12, 11, 10]) typist.delete(offset, 1);
  peer.merge(typist);
  for (const doc of [typist, peer, Document.load(typist.save())])
    assert.equal(doc.text, "first\nnew\n\nlast");
});
