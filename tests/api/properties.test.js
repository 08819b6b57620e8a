import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import * as firstRelease from "../fixtures/sync/client-v1.js";
import * as secondRelease from "../fixtures/sync/client-v2.js";
import { assertRefused, recordEvents, replicas, snapshot } from "../support/documents.js";
import { forSeeds } from "../support/random.js";

const withProperties = (lines, properties) => Object.assign(lines, { properties });

test("setProperties sets the keys named, null removes one, and the text knows nothing of them", () => {
  const doc = new Document("text");
  assert.deepEqual(doc.properties, {});
  doc.setProperties({ title: "Monday", tags: ["a", { b: 1 }], draft: false, ["__proto__"]: "a key" });
  doc.setProperties({ draft: null, absent: null, title: "Tuesday" });
  assert.deepEqual(doc.properties, { title: "Tuesday", tags: ["a", { b: 1 }], ["__proto__"]: "a key" });
  assert.deepEqual([doc.text, doc.spans(), doc.marks()], ["text", [], []]);
  for (const history of [true, false])
    assert.deepEqual(Document.load(doc.save({ history })).properties, doc.properties);
});

test("they are one frozen object until they change, and setting what is there is no change", () => {
  const doc = new Document();
  doc.setProperties({ tags: ["a"], size: { x: 1, y: 2 } });
  const { properties } = doc;
  doc.insert(0, "text");
  doc.setProperties({ size: { y: 2, x: 1 }, absent: null });
  assert.equal(doc.serial, 2);
  assert.equal(doc.properties, properties);
  assert.throws(() => properties.tags.push("b"), TypeError);
});

test("reading them inside a transaction gives its values, and after its rollback the earlier ones", () => {
  const doc = new Document();
  doc.setProperties({ title: "kept" });
  let inside;
  const body = () => (doc.setProperties({ title: "lost" }), (inside = doc.properties), assert.fail());
  assert.throws(() => doc.transact(body));
  assert.deepEqual([inside, doc.properties], [{ title: "lost" }, { title: "kept" }]);
});

test("an event has the properties that changed, and a transaction takes them in or rolls them back", () => {
  const doc = new Document();
  const events = recordEvents(doc);
  doc.setProperties({ title: "😀", a: 1 }, { origin: "form" });
  doc.transact(() => {
    doc.insert(0, "text");
    doc.setProperties({ a: null, b: 2 });
  });
  assert.throws(() => doc.transact(() => (doc.setProperties({ title: "lost" }), assert.fail())));
  doc.insert(4, "!");
  assert.deepEqual(
    events.map(({ properties, patch, origin }) => [properties, patch.edits()[0]?.text, origin]),
    [
      [{ a: 1, title: "😀" }, undefined, "form"],
      [{ a: null, b: 2 }, "text", undefined],
      [undefined, "!", undefined],
    ],
  );
  assert.deepEqual(doc.properties, { b: 2, title: "😀" });
});

test("each call is an undo step, unless it asks to group with the last, or for no step", () => {
  const doc = new Document("", { undoGroupMs: 600_000 });
  const peer = doc.fork();
  peer.insert(0, "theirs");
  doc.setProperties({ title: "a" });
  doc.setProperties({ title: "b" });
  doc.insert(0, "x");
  doc.setProperties({ title: "bc" }, { group: true });
  doc.merge(peer);
  doc.setProperties({ title: "bcd" }, { group: true });
  doc.setProperties({ seen: true }, { undo: false });
  const states = [];
  while (doc.undo()) states.push([doc.properties.title, doc.length]);
  assert.deepEqual(states, [
    ["b", 7],
    ["b", 6],
    ["a", 6],
    [undefined, 6],
  ]);
  while (doc.redo());
  assert.deepEqual(doc.properties, { seen: true, title: "bcd" });
});

test("an undo leaves what a peer has set since", () => {
  const [sync, a, b] = replicas("");
  a.setProperties({ title: "mine", tags: [] });
  sync();
  b.setProperties({ title: "theirs" });
  sync();
  const events = recordEvents(a);
  a.undo();
  assert.deepEqual([a.properties, events[0].properties], [{ title: "theirs" }, { tags: null }]);
});

test("the history compares them with their authors, and restores them with a version but not a passage", () => {
  const [sync, a, b] = replicas("some words");
  a.setProperties({ title: "Draft", old: 1 });
  a.history.pin("first");
  sync();
  b.setProperties({ title: "Final", old: null });
  sync();
  a.setProperties({ tags: ["x"] });
  const changed = (author, from, to) => ({
    kind: "formatted",
    text: "",
    author,
    from: { properties: from },
    to: { properties: to },
  });
  assert.deepEqual(a.history.compare(1, 3), [
    changed("B", { old: 1 }, {}),
    changed("A", {}, { tags: ["x"] }),
    changed("B", { title: "Draft" }, { title: "Final" }),
    { kind: "same", text: "some words" },
  ]);
  assert.deepEqual(a.history.compare(3, 2)[0], changed("A", { tags: ["x"] }, {}));
  assert.equal(a.history.landmarks().at(-1).only, "properties");

  a.delete(0, 5);
  a.restore(1, { start: 0, end: 5 });
  assert.deepEqual([a.text, a.properties.title], ["some words", "Final"]);
  a.restore(1);
  sync();
  assert.deepEqual(b.properties, { old: 1, title: "Draft" });
  a.undo();
  assert.deepEqual(a.properties, { tags: ["x"], title: "Final" });
  assert.deepEqual(a.fork({ at: 1 }).properties, { old: 1, title: "Draft" });
});

test("forgetting erases old values but for those of kept versions, and an undo still brings one back", () => {
  const [sync, a, b] = replicas("");
  const holds = (doc, text) => valuesIn(doc).includes(text);
  a.setProperties({ title: "kept title" });
  a.history.pin("kept");
  a.setProperties({ title: "secret title" });
  a.setProperties({ title: "last title" });
  assert.ok(holds(a, "secret title"));
  a.history.forget({ serial: 2 });
  sync();
  assert.deepEqual([holds(a, "secret title"), holds(b, "secret title")], [false, false]);
  assert.deepEqual(Document.load(a.save()).history.propertiesAt(1), { title: "kept title" });

  const reopened = Document.load(a.save({ undo: true }));
  const peer = Document.load(b.save());
  reopened.subscribeChanges((change) => peer.receive(change));
  reopened.undo();
  assert.deepEqual([reopened.properties.title, peer.properties.title], ["secret title", "secret title"]);
});

/** A change is not compressed, so one with all that a save holds shows its values. */
function valuesIn(doc) {
  return Buffer.from(Document.load(doc.save()).changeFor(new Document())).toString();
}

test("what is not JSON or passes a limit is refused whole, and too much can still be cut down", () => {
  const doc = new Document();
  const many = (count, prefix, value = 1) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [prefix + index, value]));
  doc.setProperties({ large: "é".repeat(20_000) });
  const before = snapshot(doc);
  for (const bad of [
    undefined,
    null,
    [],
    "title",
    new Map(),
    { a: undefined },
    { a: new Date() },
    { "\0a": 1 },
  ])
    assertRefused(() => doc.setProperties(bad), "INVALID_ARGUMENT", /propert/);
  assertRefused(() => doc.setProperties(many(256, "key")), "LIMIT_EXCEEDED", /256 keys/);
  assertRefused(() => doc.setProperties({ a: 1, b: "é".repeat(20_000) }), "LIMIT_EXCEEDED", /65536 bytes/);
  assertRefused(() => doc.setProperties({ ["k".repeat(1025)]: 1 }), "LIMIT_EXCEEDED", /1024/);
  assert.deepEqual(snapshot(doc), before);

  const changeOf = (properties) => {
    const writer = new Document();
    writer.setProperties(properties);
    return writer.changeFor(new Document());
  };
  for (const prefix of "abcd") doc.receive(changeOf(many(250, prefix)), { strict: true });
  assertRefused(() => doc.receive(changeOf(many(250, "e")), { strict: true }), "LIMIT_EXCEEDED", /1024 keys/);
  doc.setProperties({ a0: null, a1: 2 });
  assert.equal(Object.keys(doc.properties).length, 1000);
});

test("blocks that carry properties give them to a new document, and updateBlocks makes them just those", () => {
  const lines = () => [{ delta: [{ insert: "text" }] }];
  const doc = new Document(withProperties(lines(), { title: "One", tags: ["a"] }));
  assert.ok(!doc.changeFor(new Document(withProperties(lines(), { tags: ["a"], title: "One" }))));
  const other = new Document(withProperties(lines(), { title: "Two", tags: ["b"] }));
  const [merged, reversed] = [doc.fork(), other.fork()];
  merged.merge(other);
  reversed.merge(doc);
  assert.deepEqual([merged.text, merged.properties], ["text", reversed.properties]);

  doc.updateBlocks([{ delta: [{ insert: "texts" }] }]);
  assert.deepEqual(doc.properties, { tags: ["a"], title: "One" });
  doc.updateBlocks(withProperties(lines(), { title: "Three" }));
  assert.deepEqual([doc.text, doc.properties, doc.serial], ["text", { title: "Three" }, 2]);
});

for (const [format, release] of [firstRelease, secondRelease].entries()) {
  test(`release ${format + 1} edits a document with properties, and keeps them`, () => {
    const doc = new Document("text");
    doc.setProperties({ title: "One", gone: 1 });
    const old = release.Document.load(doc.save({ format: format + 1 }));
    doc.subscribeChanges((change) => old.receive(change));
    doc.setProperties({ title: "Two", gone: null });
    doc.setProperties({ title: "Three" });
    doc.undo();
    old.insert(4, "!");
    old.restore(old.serial - 1);
    old.insert(0, "old ");
    const back = Document.load(old.save());
    assert.deepEqual([old.spans(), old.marks()], [[], []]);
    assert.deepEqual([back.text, back.properties], ["old text", { title: "Two" }]);
  });
}

test("of the values that no later one had seen, one wins everywhere, and events and versions tell the same", () =>
  forSeeds(60, (random) => {
    const options = { period: 3, window: 4, undoGroupMs: 0 };
    const docs = Array.from({ length: 3 }, () => new Document("", options));
    /** For each replica: the writes that it has seen, each with those that its writer had seen. */
    const seen = docs.map(() => new Set());
    const versions = docs.map((doc) => {
      const states = [{}];
      doc.subscribe(({ serial, properties }) => {
        const entries = Object.entries({ ...states.at(-1), ...properties });
        states[serial] = Object.fromEntries(entries.filter(([, value]) => value !== null));
      });
      return states;
    });
    function check(index) {
      const { properties, history } = docs[index];
      for (const key of "abc") {
        const writes = [...seen[index]].filter((write) => write.key === key);
        const latest = writes.filter((write) => !writes.some(({ after }) => after.has(write)));
        const allowed = latest.length > 0 ? latest.map(({ value }) => value) : [null];
        assert.ok(allowed.includes(properties[key] ?? null), `${key} is ${properties[key]}, not ${allowed}`);
      }
      assert.deepEqual(versions[index].at(-1), properties);
      const reopened = Document.load(docs[index].save());
      for (const { serial } of history.versions())
        assert.deepEqual(reopened.history.propertiesAt(serial), versions[index][serial]);
      reopened.free();
    }
    function noteWrites(index, act) {
      const before = docs[index].properties;
      act(docs[index]);
      const after = new Set(seen[index]);
      for (const key of "abc") {
        const value = docs[index].properties[key] ?? null;
        if (value !== (before[key] ?? null)) seen[index].add({ key, value, after });
      }
    }
    const merge = (to, from) => {
      docs[to].merge(docs[from]);
      for (const write of seen[from]) seen[to].add(write);
    };
    for (let step = 0; step < 40; step++) {
      const index = random.below(3);
      const value = random.chance(0.2) ? null : `value ${step}`;
      const key = random.pick([..."abc"]);
      random.pick([
        () => {
          noteWrites(index, (doc) => doc.setProperties({ [key]: value }));
          assert.equal(docs[index].properties[key] ?? null, value);
        },
        () => {
          const serial = random.pick(docs[index].history.versions())?.serial ?? 0;
          noteWrites(index, (doc) => doc.restore(serial));
          assert.deepEqual(docs[index].properties, versions[index][serial]);
        },
        () => docs[index].insert(0, random.text(1 + random.below(5))),
        () => merge(index, random.below(3)),
      ])();
      check(index);
    }
    for (const to of [0, 1, 2, 0, 1]) for (const from of [0, 1, 2]) merge(to, from);
    for (const index of docs.keys()) check(index);
    assert.deepEqual([docs[1].properties, docs[2].properties], [docs[0].properties, docs[0].properties]);
  }));
