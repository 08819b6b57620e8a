// What an earlier release stored must open whole. These files are never regenerated.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Document, History, Patch } from "varve";
import { toMarkdown } from "varve/markdown";

const read = (name, version = 1) => readFileSync(new URL(`../fixtures/v${version}/${name}`, import.meta.url));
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

test("a version 1 document gains landmarks, and can still be saved for the first release", () => {
  const doc = Document.load(read("document.bin"));
  doc.insert(0, "Years later: ");
  const options = { undo: true, window: true };
  const [older, newer] = [1, 2].map((format) => doc.save({ ...options, format }));
  assert.deepEqual([older[2], newer[2]], [1, 2]);
  for (const loaded of [older, newer].map((bytes) => Document.load(bytes))) {
    for (const { serial } of doc.history.versions())
      assert.deepEqual(loaded.history.deltaAt(serial), doc.history.deltaAt(serial));
    loaded.restore(doc.serial - 1);
    assert.deepEqual(loaded.toDelta(), expected.delta);
  }
  assert.deepEqual(Document.load(newer).history.landmarks(), doc.history.landmarks());
  doc.setBlock(0, 0, { type: "heading" });
  assert.throws(() => doc.save({ format: 1 }), { code: "NEWER_FORMAT" });
});

const expected2 = JSON.parse(read("expected.json", 2));

test("a version 2 document opens with its blocks, landmarks, deleted passages and stacks", () => {
  const doc = Document.load(read("document.bin", 2));
  const { history } = doc;
  const landmarks = history
    .landmarks()
    .map((landmark) => ({ ...landmark, blocks: history.blocksAt(landmark.serial) }));
  assert.deepEqual(doc.blocks(), expected2.blocks);
  assert.deepEqual(JSON.parse(JSON.stringify(doc.spans())), expected2.spans);
  assert.deepEqual(landmarks, expected2.landmarks);
  assert.deepEqual(history.findDeleted("summer"), expected2.deleted);
  assert.deepEqual(doc.recentChanges(), expected2.recentChanges);
  assert.deepEqual([doc.redo(), doc.slice(0, 2)], [true, "!L"]);
});

test("its initial blocks still have the ids that a new document gives them", () => {
  const doc = Document.load(read("document.bin", 2));
  const parents = [{ type: "bulletList" }, { type: "listItem" }];
  const initial = [
    { type: "heading", attributes: { level: 1 }, delta: [{ insert: "Layers 😀" }] },
    { parents, delta: [{ insert: "silt", attributes: { bold: true } }] },
    { parents, delta: [{ insert: "clay" }] },
  ];
  assert.equal(new Document(initial).changeFor(doc), undefined);
});

test("a version 2 change applies", () => {
  const doc = Document.load(read("document.bin", 2));
  doc.receive(read("change.bin", 2));
  assert.deepEqual(doc.blocks(), expected2.afterChange);
});

test("a version 2 history rehydrates", () => {
  const history = History.rehydrate(read("history.bin", 2));
  assert.deepEqual(
    history.landmarks().map((landmark) => ({ ...landmark, text: history.textAt(landmark.serial) })),
    expected2.history,
  );
});

const expected3 = JSON.parse(read("expected.json", 3));

test("a version 3 document opens with its merged blocks, its history and its stacks", () => {
  const doc = Document.load(read("document.bin", 3));
  assert.deepEqual(doc.blocks(), expected3.blocks);
  for (const { serial, blocks } of expected3.versions) assert.deepEqual(doc.history.blocksAt(serial), blocks);
  doc.undo();
  assert.deepEqual(doc.blocks(), expected3.afterUndo);
});

test("it keeps its moved comment, its deleted passage, its credits and its ids", () => {
  const doc = Document.load(read("document.bin", 3));
  const { history } = doc;
  assert.deepEqual(JSON.parse(JSON.stringify(doc.spans())), expected3.spans);
  assert.deepEqual(history.findDeleted("lighthouse"), expected3.deleted);
  assert.deepEqual(history.landmarks(), expected3.landmarks);
  assert.deepEqual(history.compare(expected3.versions[0].serial, doc.serial), expected3.compared);
  for (const { serial, id } of expected3.versions) assert.equal(history.idAt(serial), id);
});

test("a version 3 history rehydrates with its deleted passage", () => {
  const history = History.rehydrate(read("history.bin", 3));
  assert.deepEqual(
    [history.text, history.findDeleted()],
    [expected3.history.text, expected3.history.deleted],
  );
});

test("version 2 undo stacks bring back an address that the document has forgotten", () => {
  const doc = Document.load(read("forgotten.bin", 3));
  doc.loadUndo(read("undo.bin", 3));
  doc.undo();
  assert.deepEqual(doc.toDelta(), [
    { insert: "See " },
    { insert: "the map", attributes: { link: "https://example.com/map" } },
  ]);
});

test("a version 3 document opens with its properties, and those that it had", () => {
  const doc = Document.load(read("properties.bin", 3));
  const first = { draft: true, title: "Monday" };
  assert.deepEqual([doc.text, doc.properties], ["Rain all day.", { tags: ["walks"], title: "Tuesday" }]);
  assert.deepEqual(doc.history.propertiesAt(1), first);
  doc.undo();
  assert.deepEqual(doc.properties, first);
});

test("a version 3 document and change open with their suggestions, verdicts and threads", () => {
  const [doc, peer] = [Document.load(read("review.bin", 3)), new Document("A cold day in May")];
  peer.receive(read("review-change.bin", 3));
  for (const each of [doc, peer]) {
    const pending = each.suggestions().map(({ id, author, note, inserted }) => [id, author, note, inserted]);
    assert.deepEqual(pending.sort(), [
      ["format", "A", undefined, ""],
      ["word", "A", "Why", "warm"],
    ]);
    assert.deepEqual(
      each.threads()[0].comments.map(({ text }) => text),
      ["Is it?", "Yes"],
    );
    const [{ type, delta }] = each.preview("accepted").blocks;
    assert.deepEqual(
      [type, delta],
      ["heading", [{ insert: "A", attributes: { bold: true } }, { insert: " warm day" }]],
    );
  }
  doc.undo();
  assert.equal(doc.suggestions().at(-1).deleted, " in May");
});

// Commit f2d1042 wrote these, and what it read back from them.
const readSecond = (name) => readFileSync(new URL(`../fixtures/second-release/${name}`, import.meta.url));
const second = JSON.parse(readSecond("expected.json"));

test("the second release's document opens with its blocks, comment, authors, versions and cursor", () => {
  const doc = Document.load(readSecond("document.bin"));
  const { blocks, spans, blame, versions, cursor } = second.document;
  const markdownAt = (serial) => toMarkdown(doc.history.blocksAt(serial));
  assert.deepEqual([doc.blocks(), doc.blame()], [blocks, blame]);
  assert.deepEqual(
    doc.spans().map(({ start, end, attributes }) => ({ start, end, attributes })),
    spans,
  );
  assert.deepEqual(
    doc.history.versions().map((version) => ({ ...version, markdown: markdownAt(version.serial) })),
    versions,
  );
  assert.equal(doc.parseCursor(cursor).index, doc.text.indexOf("clay"));
});

test("its change applies, and its undo stacks work inside the document or by themselves", () => {
  const [changed, whole] = [1, 2].map(() => Document.load(readSecond("document.bin")));
  changed.receive(readSecond("change.bin"));
  assert.equal(toMarkdown(changed.blocks()), second.afterChange);
  const apart = Document.load(whole.save({ history: false }));
  apart.loadUndo(readSecond("undo.bin"));
  for (const doc of [whole, apart])
    assert.deepEqual([doc.undo(), doc.undo(), toMarkdown(doc.blocks())], [true, true, second.afterTwoUndos]);
});

test("its history rehydrates", () => {
  const history = History.rehydrate(readSecond("history.bin"));
  assert.deepEqual(
    history.versions().map((version) => ({ ...version, text: history.textAt(version.serial) })),
    second.history,
  );
});
