// The history that people come back to: landmarks, time, comparing, deleted passages, restoring, forgetting.

import assert from "node:assert/strict";
import { beforeEach, mock, test } from "node:test";
import { inflateRawSync } from "node:zlib";
import { combineChanges, Document, History } from "varve";
import { assertRefused, bracketed, replicas } from "../support/documents.js";

const [MINUTE, HOUR] = [60_000, 3600_000];
const START = Date.UTC(2026, 0, 5, 20);
const PASSAGE = "The lighthouse keeper counted the ships, and wrote each name in a book. ".repeat(4);

mock.timers.enable({ apis: ["Date"] });
beforeEach(() => mock.timers.setTime(START));

function type(doc, text) {
  for (const key of text) {
    mock.timers.tick(150);
    doc.insert(doc.length, key);
  }
}

/** Enough to push all earlier changes out of the window and the first stack. */
const typeALot = (doc) => type(doc, " more".repeat(260));
const reasons = ({ history }) => history.landmarks().map(({ reason }) => reason);
const pieces = (history, from, to) =>
  history.compare(from, to).map(({ kind, text, author }) => (author ? [kind, text, author] : [kind, text]));

/** Whether any stream in a save, compressed or not, has the text. */
function holds(saved, text) {
  const unpacked = (offset) => {
    try {
      return inflateRawSync(saved.subarray(offset));
    } catch {
      return "";
    }
  };
  return (
    Buffer.from(saved).includes(text) || [...saved.keys()].some((offset) => unpacked(offset).includes(text))
  );
}

test("last night's text is a landmark next morning, across a save and a load", () => {
  const evening = new Document("", { author: "A" });
  type(evening, "It rained.");
  const time = Date.now();
  mock.timers.tick(12 * HOUR);
  const doc = Document.load(evening.save(), { author: "B" });
  typeALot(doc);
  assert.deepEqual(Document.load(doc.save()).history.landmarks(), [
    { serial: 10, time, reason: "pause", authors: ["A"], inserted: 10, deleted: 0 },
    { serial: 1310, time: Date.now(), reason: "latest", authors: ["B"], inserted: 1300, deleted: 0 },
  ]);
  assert.equal(doc.history.textAt(doc.history.versionAt(new Date(START + 6 * HOUR))), "It rained.");
  assert.equal(doc.history.versionAt(START - 1), 0);
  assert.ok(!doc.history.versions().some(({ serial }) => serial === 10));
});

test("a History has landmarks too, and neither has any with landmarks: false", () => {
  for (const [landmarks, expected] of [
    [undefined, ["pause", "latest"]],
    [false, ["latest"]],
    [{ pauseMs: 2 * HOUR }, ["interval", "latest"]],
  ]) {
    const [history, doc] = [new History("", { landmarks }), new Document("", { landmarks })];
    for (const text of ["a", "ab"]) {
      history.push(text);
      doc.update(text);
      mock.timers.tick(HOUR);
    }
    assert.deepEqual([reasons({ history }), reasons(doc)], [expected, expected]);
  }
  assertRefused(() => new History("", { landmarks: { pauseMs: -1 } }), "OUT_OF_RANGE", /pauseMs/);
});

test("holding Backspace is a deletion, but an input method's replacing is not", () => {
  const doc = new Document(PASSAGE);
  for (let count = 0; count < 300; count++) doc.splice(doc.length - 1, 1, "가각"[count % 2]);
  assert.deepEqual(reasons(doc), ["latest"]);
  const whole = doc.text;
  for (let count = 0; count < 250; count++) doc.delete(doc.length - 1, 1);
  typeALot(doc);
  assert.deepEqual(
    [reasons(doc), doc.history.textAt(doc.history.landmarks()[0].serial)],
    [["deletion", "latest"], whole],
  );
});

test("a passage that a peer deleted is found and put back where it was, with its marks and comments", () => {
  const [sync, a, b] = replicas(`Start. ${PASSAGE}End.`);
  a.mark(11, 21, "bold", true);
  const span = a.addSpan(22, 28, { note: "who?" });
  sync();
  b.delete(7, PASSAGE.length);
  sync();
  a.insert(0, "New ");
  typeALot(a);
  sync();

  const doc = Document.load(a.save());
  const [found, ...others] = doc.history.findDeleted("LIGHTHOUSE");
  assert.deepEqual(
    [found, others],
    [{ text: PASSAGE, serial: 2, start: 7, end: 7 + PASSAGE.length, time: START, author: "B" }, []],
  );
  doc.restore(found.serial, found);
  assert.ok(
    bracketed(doc, "bold").startsWith(`New Start. ${PASSAGE.replace("lighthouse", "[lighthouse]")}End. more`),
  );
  assert.deepEqual(
    doc.spans().map(({ id, start, end }) => [id, doc.slice(start, end)]),
    [[span.id, "keeper"]],
  );
  assert.deepEqual([doc.history.findDeleted("lighthouse"), doc.blame()[1].author], [[], ""]);
  doc.undo();
  assert.equal(doc.text, a.text);
});

test("a restored word is there once, whoever else restores it or undoes its deletion", () => {
  for (const alsoB of [(b) => b.undo(), (b) => b.restore(0)]) {
    const [sync, a, b] = replicas("one two three");
    b.delete(4, 4);
    sync();
    a.restore(0);
    alsoB(b);
    sync();
    assert.deepEqual([a.text, b.text], ["one two three", "one two three"]);
  }
});

test("a version is restored from another replica's history", () => {
  const [sync, server, doc] = replicas("");
  server.insert(0, "kept elsewhere");
  const serial = server.history.pin("first");
  server.delete(0, 5);
  sync();
  const fresh = Document.load(doc.save({ history: false }));
  fresh.restore(serial, { from: server.history });
  server.merge(fresh);
  assert.deepEqual([fresh.text, server.text], ["kept elsewhere", "kept elsewhere"]);
});

test("the version before a restore or a merge is kept, and storage is told so", () => {
  const doc = new Document("a");
  const kept = [];
  doc.subscribeChanges((_, { landmark }) => kept.push(landmark), { remote: true });
  const branch = doc.fork();
  doc.insert(1, "b");
  doc.restore(0);
  branch.insert(0, "c");
  doc.merge(branch);
  assert.deepEqual(
    [reasons(doc), kept],
    [
      ["restore", "restore", "latest"],
      [undefined, true, true],
    ],
  );
});

test("a comparison has whole words, authors and formatting, and does not shuffle unrelated texts", () => {
  const [sync, a, b] = replicas("The cat sat on the mat.");
  a.splice(4, 1, "b");
  sync();
  b.insert(19, "old ");
  b.mark(8, 11, "bold", true);
  sync();
  assert.deepEqual(pieces(a.history, 0, 3), [
    ["same", "The "],
    ["deleted", "cat", "A"],
    ["inserted", "bat", "A"],
    ["same", " "],
    ["formatted", "sat", "B"],
    ["same", " on the "],
    ["inserted", "old ", "B"],
    ["same", "mat."],
  ]);
  const history = new History("Today was a long day");
  history.push("Dad named the miller");
  assert.deepEqual(pieces(history, 0, 1), [
    ["deleted", "Today was a long day"],
    ["inserted", "Dad named the miller"],
  ]);
});

test("a comparison keeps a changed word apart from the paragraph deleted after it", () => {
  const doc = new Document("It was soft.\nA long paragraph.\nEnd");
  doc.delete(12, 18);
  doc.splice(7, 4, "dark");
  assert.deepEqual(pieces(doc.history, 0, 2).slice(1, 4), [
    ["deleted", "soft"],
    ["inserted", "dark"],
    ["same", "."],
  ]);
});

test("every author is in some version, and a pin just before the window has its own time and author", () => {
  const doc = new Document("", { period: 10, window: 5 });
  for (let serial = 1; serial <= 35; serial++) {
    doc.author = serial === 23 || serial === 31 ? "B" : "A";
    type(doc, "x");
  }
  assert.deepEqual(doc.history.versions().find(({ serial }) => serial > 23).authors, ["A", "B"]);
  doc.history.pin("edge", 30);
  assert.deepEqual(
    doc.history.versions().find(({ label }) => label),
    { serial: 30, time: START + 30 * 150, authors: ["A"], label: "edge" },
  );
});

test("a clock that jumps back neither reorders nor drops landmarks", () => {
  const doc = new Document();
  for (const hours of [1, 2, -500, -499, 3]) {
    mock.timers.setTime(START + hours * HOUR);
    type(doc, "x");
  }
  assert.deepEqual(
    doc.history.landmarks().map(({ serial }) => serial),
    [1, 3, 4, 5],
  );
});

test("a forgotten secret is in no later save, even after an undo brought it back for a while", () => {
  const forgettings = [() => ({ before: Date.now() }), (doc) => ({ before: doc.serial })];
  for (const which of forgettings) {
    const doc = new Document("Notes. ", { undoGroupMs: 0 });
    doc.insert(7, `${PASSAGE}hunter2`);
    doc.history.pin("oops");
    doc.delete(7, doc.length - 7);
    doc.undo();
    doc.delete(7, doc.length - 7);
    mock.timers.tick(MINUTE);
    type(doc, "Fine.");
    assert.ok(holds(doc.save(), "hunter2"));
    doc.history.forget(which(doc));
    assert.deepEqual(
      [holds(doc.save({ window: true }), "hunter2"), doc.history.findDeleted("hunter")],
      [false, []],
    );
    assert.equal(Document.load(doc.save()).text, "Notes. Fine.");
    assertRefused(() => doc.history.textAt(1), "VERSION_UNAVAILABLE", /forgotten/);
  }
});

test("forgetting one version leaves its neighbours, and tells subscribers", () => {
  const history = new History("a");
  const listener = mock.fn();
  history.subscribe(listener);
  for (const text of ["a hunter2", "a b"]) history.push(text);
  history.forget({ serial: 1 });
  assert.deepEqual(
    [holds(history.dehydrate(), "hunter2"), history.textAt(0), listener.mock.callCount()],
    [false, "a", 1],
  );
  assertRefused(() => history.forget({ serial: 2 }), "INVALID_ARGUMENT", /present/);
  assertRefused(() => history.forget({}), "INVALID_ARGUMENT", /before or serial/);
});

test("thinning drops deleted text but never a pin", () => {
  const doc = new Document();
  for (const letter of "abcd") {
    doc.update(letter.repeat(1000));
    if (letter === "a") doc.history.pin("first");
  }
  doc.history.thin(0);
  assert.deepEqual(
    doc.history.landmarks().map(({ serial }) => doc.history.textAt(serial)[0]),
    ["a", "d"],
  );
});

test("a change that is passed on lacks the text that it both typed and deleted", () => {
  const [writer, relay, reader] = ["", "", ""].map((text) => new Document(text, { undoGroupMs: 0 }));
  const [made, passed] = [[], []];
  writer.subscribeChanges((change) => made.push(change));
  relay.subscribeChanges((change) => passed.push(change), { remote: true });
  writer.insert(0, "a hunter2 b");
  writer.delete(2, 8);
  relay.receive(combineChanges(made));
  reader.receive(passed[0]);
  assert.deepEqual([reader.text, holds(passed[0], "hunter2")], ["a b", false]);
  writer.undo();
  reader.receive(made[2]);
  assert.equal(reader.text, "a hunter2 b");
});
