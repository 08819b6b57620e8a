import assert from "node:assert/strict";
import { test } from "node:test";
import { Document, Patch, combineChanges } from "varve";
import { assertRefused, recordEvents, replicas, snapshot } from "../support/documents.js";
import { generateConcurrentTrace, replayConcurrent } from "../support/traces.js";

function recordChanges(doc, options) {
  const changes = [];
  doc.subscribeChanges((change) => changes.push(change), options);
  return changes;
}

const type = (doc, index, text) =>
  [...text].forEach((character, offset) => doc.insert(index + offset, character));

test("a concurrent trace ends on its text on both replicas", () => {
  const trace = generateConcurrentTrace(1, 6000);
  const docs = replayConcurrent(trace, (send) => {
    const doc = new Document();
    doc.subscribeChanges(send);
    return doc;
  });
  assert.deepEqual(
    docs.map((doc) => doc.text),
    [trace.endContent, trace.endContent],
  );
});

test("changes may come twice and out of order", () => {
  const [a, b] = [new Document(), new Document()];
  const changes = recordChanges(a);
  type(a, 0, "hello");
  a.delete(0, 1);
  const [first, ...later] = changes;
  for (const change of [...later, ...later].reverse()) b.receive(change);
  assert.deepEqual([b.text, b.waitingChanges, b.contains(first)], ["", 5, false]);
  assertRefused(() => b.receive(later[0], { wait: false }), "MISSING_DEPENDENCY");
  for (const change of changes) b.receive(change);
  assert.deepEqual([b.text, b.waitingChanges, b.serial, b.contains(first)], ["ello", 0, 6, true]);
});

test("a remote change is a patch against the text that the editor shows", () => {
  const [sync, a, b] = replicas("world");
  a.insert(5, "!");
  b.insert(0, "hello ");
  const events = recordEvents(b);
  sync();
  assert.deepEqual(events, [
    {
      patch: Patch.diff("hello world", "hello world!"),
      serial: 2,
      local: false,
      cause: "remote",
      formatted: [],
    },
  ]);
});

test("words typed at one spot do not interleave", () => {
  const [sync, a, b] = replicas("<>");
  type(a, 1, "left");
  type(b, 1, "RIGHT");
  sync();
  assert.match(a.text, /^<(leftRIGHT|RIGHTleft)>$/);
  assert.equal(b.text, a.text);
});

test("forks and saves merge, and the same initial text merges to one copy", () => {
  const doc = new Document("one two", { author: "A" });
  const [fork, tab, twin] = [
    doc.fork({ author: "B" }),
    Document.load(doc.save(), { author: "C" }),
    new Document("one two"),
  ];
  fork.insert(7, " three");
  tab.splice(0, 3, "1");
  assert.deepEqual(doc.merge(fork).edits(), [{ start: 7, end: 7, text: " three" }]);
  doc.merge(tab.save());
  for (const known of [twin, fork, doc]) assert.ok(doc.merge(known).isEmpty);
  assert.deepEqual([doc.text, doc.serial, fork.text], ["1 two three", 2, "one two three"]);
  assert.deepEqual(doc.blame(), [
    { start: 0, end: 1, author: "C" },
    { start: 1, end: 5, author: "" },
    { start: 5, end: 11, author: "B" },
  ]);
});

test("changeFor and combineChanges carry just what is missing", () => {
  // Typing at the start of a line takes a slot too.
  for (const [offset, most] of [
    [10_000, 60],
    [0, 80],
  ]) {
    const a = new Document("x".repeat(10_000));
    const [b, c] = [a.fork(), a.fork()];
    const changes = recordChanges(a);
    type(a, offset, "a run of typing");
    for (const [doc, change] of [
      [b, a.changeFor(b.save())],
      [c, combineChanges(changes)],
    ]) {
      assert.ok(change.length < most, `${change.length} bytes`);
      doc.receive(change);
      assert.deepEqual([doc.text, a.changeFor(doc)], [a.text, undefined]);
    }
  }
});

test("a relay credits its own author, and passes on only what was news", () => {
  const [client, server, peer] = [new Document("", { author: "claimed" }), new Document(), new Document()];
  const [sent, relayed, local] = [
    recordChanges(client),
    recordChanges(server, { remote: true }),
    recordChanges(server),
  ];
  client.insert(0, "hi");
  for (const change of [...sent, ...sent]) server.receive(change, { author: "proven", time: 7 });
  assert.deepEqual([relayed.length, local.length], [1, 0]);
  assert.deepEqual(server.recentChanges(), [{ serial: 1, author: "proven", time: 7, local: false }]);
  peer.receive(relayed[0]);
  assert.deepEqual(peer.blame(), [{ start: 0, end: 2, author: "proven" }]);
});

test("only a blank document adopts another's history", () => {
  const server = new Document();
  type(server, 0, "abc");
  const [blank, used] = [new Document(), new Document("z")];
  const events = recordEvents(blank);
  assert.equal(blank.text, "");
  for (const doc of [blank, used]) doc.merge(server.save(), { adopt: true });
  assert.deepEqual(
    [blank.text, blank.history.versions(), events[0].serial],
    ["abc", server.history.versions(), 3],
  );
  assert.deepEqual([used.serial, used.history.textAt(0)], [1, "z"]);
});

test("a transaction is one change, one event, one version and one undo step", () => {
  const doc = new Document("abc");
  doc.insert(3, "d");
  const [events, changes] = [recordEvents(doc), recordChanges(doc)];
  const seen = doc.transact(
    () => {
      doc.insert(4, "e");
      doc.transact(() => doc.delete(0, 1));
      assert.throws(() => doc.transact(() => [doc.insert(0, "lost"), assert.fail()]));
      return [doc.text, doc.history.textAt(1), events.length];
    },
    { origin: "mine" },
  );
  assert.deepEqual(seen, ["bcde", "abcd", 0]);
  assert.deepEqual([events.length, changes.length, doc.serial, events[0].origin], [1, 1, 2, "mine"]);
  doc.undo();
  assert.equal(doc.text, "abcd");
});

test("a throw in a transaction restores everything, and peers hear nothing", () => {
  const doc = new Document("one two", { undoGroupMs: 0 });
  doc.insert(0, "1");
  doc.insert(0, "2");
  doc.undo();
  const [cursor, span] = [doc.getCursor(5), doc.fork().addSpan(0, 1, {})];
  const [before, events, changes] = [snapshot(doc), recordEvents(doc), recordChanges(doc)];
  const failure = new Error("changed my mind");
  assert.throws(
    () =>
      doc.transact(() => {
        doc.update("something else");
        doc.mark(0, 4, "bold", true);
        doc.addSpan(0, 4, span.attributes);
        doc.revert(1);
        throw failure;
      }),
    failure,
  );
  for (const action of [
    () => doc.undo(),
    () => doc.save(),
    () => doc.fork(),
    () => doc.merge(before),
    () => doc.history.pin("x"),
  ]) {
    assertRefused(() => doc.transact(() => [doc.insert(0, "x"), action()]), "IN_TRANSACTION");
  }
  assertRefused(() => doc.transact(async () => doc.insert(0, "x")), "INVALID_ARGUMENT", /async/);
  assert.deepEqual(snapshot(doc), before);
  assert.deepEqual(
    [doc.text, cursor.index, cursor.deleted, doc.canRedo, events, changes],
    ["1one two", 5, false, true, [], []],
  );
});

test("a late patch is rebased over everything since its base", () => {
  const [sync, a, b] = replicas("teh cat sat", 2, { window: 4 });
  const corrected = Patch.diff(a.text, "the cat sat.");
  a.insert(4, "black ");
  b.insert(0, "Oh, ");
  sync();
  const shown = a.text;
  assert.equal(a.apply(corrected, { base: 0 }).apply(shown), "Oh, the black cat sat.");
  assert.equal(a.text, "Oh, the black cat sat.");

  assertRefused(() => a.apply(corrected, { base: 2 }), "LENGTH_MISMATCH");
  assertRefused(() => a.apply(corrected, { base: 9 }), "OUTSIDE_WINDOW");
  type(a, 0, "..");
  assertRefused(() => a.apply(corrected, { base: 0 }), "OUTSIDE_WINDOW", /serials 1 to 5/);
});

test("late insertions at one offset land in order of arrival, unless they ask to go first", () => {
  const doc = new Document("\n");
  const insertion = (text) => Patch.fromEdits(1, [{ start: 1, end: 1, text }]);
  for (const text of "abc") doc.apply(insertion(text), { base: 0 });
  const reloaded = Document.load(doc.save({ window: true }));
  reloaded.apply(insertion("  "), { base: 0, first: true });
  assert.equal(reloaded.text, "\n  abc");
});

test("a late patch still finds text that was deleted and brought back", () => {
  const doc = new Document("a teh b");
  doc.delete(0, 7);
  doc.undo();
  doc.apply(Patch.diff("a teh b", "a the b"), { base: 0 });
  assert.equal(doc.text, "a the b");
});
