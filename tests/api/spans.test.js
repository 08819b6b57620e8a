import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { assertRefused, recordEvents, replicas } from "../support/documents.js";

const state = ({ start, end, deleted }) => [start, end, deleted];

test("a span follows its text, and by default does not grow at its edges", () => {
  const doc = new Document("Gandalf the Grey");
  const [span, growing] = [doc.addSpan(0, 7, { note: "name" }), doc.addSpan(0, 7, {}, { expand: "both" })];
  doc.insert(3, "xyz");
  assert.deepEqual(state(span), [0, 10, false]);
  doc.delete(9, 1);
  doc.insert(9, "!");
  doc.insert(0, "!");
  assert.deepEqual(
    [state(span), state(growing)],
    [
      [1, 10, false],
      [0, 11, false],
    ],
  );
});

test("a span whose text is deleted says so, and an undo brings it back everywhere", () => {
  const [sync, a, b] = replicas("one two three");
  const { id } = a.addSpan(4, 7, { comment: "why?" });
  const everywhere = () =>
    [a, b, Document.load(b.save())].map((doc) =>
      doc.spans().map((span) => [span.id, ...state(span), span.attributes]),
    );
  a.delete(4, 3);
  sync();
  assert.deepEqual(everywhere(), Array(3).fill([[id, 4, 4, true, { comment: "why?" }]]));
  a.undo();
  sync();
  assert.deepEqual(everywhere(), Array(3).fill([[id, 4, 7, false, { comment: "why?" }]]));
});

test("an empty span is a stored cursor", () => {
  const doc = new Document("ab");
  const span = doc.addSpan(1, 1, {});
  doc.insert(1, "xyz");
  assert.deepEqual(state(span), [4, 4, false]);
  doc.delete(0, 5);
  assert.deepEqual(state(span), [0, 0, false]);
});

test("spans overlap freely, and are found by range", () => {
  const doc = new Document("0123456789");
  for (const [start, end] of [
    [4, 8],
    [0, 4],
    [0, 4],
    [2, 6],
    [8, 8],
  ])
    doc.addSpan(start, end, {});
  const found = (...range) =>
    doc
      .spans(...range)
      .map(({ start, end }) => `${start}-${end}`)
      .join();
  assert.deepEqual(
    [found(), found(4, 8), found(8, 10), found(4, 4)],
    ["0-4,0-4,2-6,4-8,8-8", "2-6,4-8,8-8", "8-8", "0-4,0-4,2-6,4-8"],
  );
});

test("updates of different keys both hold, and updating and removing can be undone", () => {
  const [sync, a, b] = replicas("text");
  const ours = a.addSpan(0, 4, { comment: "first", resolved: false });
  sync();
  const [theirs] = b.spans();
  ours.update({ comment: "second" });
  theirs.update({ resolved: true });
  sync();
  for (const span of [ours, theirs]) assert.deepEqual(span.attributes, { comment: "second", resolved: true });

  ours.remove();
  sync();
  assert.deepEqual([b.spans(), theirs.removed], [[], true]);
  assertRefused(() => theirs.update({}), "INVALID_ARGUMENT", /removed/);
  a.undo();
  a.undo();
  sync();
  assert.deepEqual(
    b.spans().map((span) => span.attributes),
    [{ comment: "first", resolved: true }],
  );
});

test("an event names a span that goes or returns with its text", () => {
  const doc = new Document("one two three", { undoGroupMs: 0 });
  doc.addSpan(4, 7, {});
  const events = recordEvents(doc);
  doc.delete(0, 1);
  doc.delete(2, 5);
  doc.undo();
  assert.deepEqual(
    events.map((event) => event.formatted),
    [[], [{ start: 2, end: 2 }], [{ start: 3, end: 6 }]],
  );
});

test("a span tells its author on every replica, and an attribute can be removed and comes back by undo", () => {
  const [sync, a, b] = replicas("some text");
  const span = a.addSpan(0, 4, { note: "why?", draft: true });
  span.removeAttribute("draft");
  sync();
  const [theirs] = Document.load(b.save()).spans();
  assert.deepEqual([theirs.author, theirs.attributes], ["A", { note: "why?" }]);
  a.undo();
  assert.deepEqual(span.attributes, { draft: true, note: "why?" });
});
