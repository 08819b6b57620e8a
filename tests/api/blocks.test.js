// Blocks and embeds: alone, among collaborators, and in the history.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { assertRefused, recordEvents, replicas, snapshot } from "../support/documents.js";
import { forSeeds } from "../support/random.js";

const LIST = [{ type: "bulletList" }, { type: "listItem" }];
const HEADING = { type: "heading", attributes: { level: 1 } };
const line = (text, fields) => ({ ...fields, delta: text ? [{ insert: text }] : [] });

/** Each line as "parents>type:text". */
const outline = (doc) =>
  doc
    .blocks()
    .map(
      ({ parents, type, start, end }) =>
        `${[...parents, { type }].map((part) => part.type).join(">")}:${doc.slice(start, end)}`,
    );

const withoutIds = (blocks) =>
  blocks.map(({ type = "paragraph", attributes = {}, parents = [], continues, delta }) => {
    return { type, attributes, parents: parents.map((parent) => parent.type), continues, delta };
  });

test("a plain text is paragraphs, and blocks show in no mark or delta", () => {
  const doc = new Document("One\r\nTwo");
  const events = recordEvents(doc);
  doc.setBlock(6, 6, HEADING);
  assert.deepEqual(doc.blocks(), [
    { start: 0, end: 3, type: "paragraph", attributes: {}, parents: [], delta: [{ insert: "One" }] },
    { start: 5, end: 8, ...HEADING, parents: [], delta: [{ insert: "Two" }] },
  ]);
  assert.deepEqual(
    [doc.marks(), doc.toDelta(), events[0].formatted],
    [[], [{ insert: "One\r\nTwo" }], [{ start: 5, end: 8 }]],
  );
  doc.setBlock(6, 6, { attributes: { level: null } });
  assert.deepEqual(doc.blocks(6, 6)[0].attributes, {});
});

test("a plain editor splits, joins and deletes lines as a rich one would", () => {
  const start = () => new Document([line("Title", HEADING), line("item", { parents: LIST }), line("end")]);
  const after = (...splice) => {
    const doc = start();
    doc.splice(...splice);
    return outline(doc);
  };
  const item = "bulletList>listItem>paragraph:item";
  assert.deepEqual(after(2, 0, "\n"), ["heading:Ti", "heading:tle", item, "paragraph:end"]);
  assert.deepEqual(after(5, 1), ["heading:Titleitem", "paragraph:end"]);
  assert.deepEqual(after(0, 6), [item, "paragraph:end"]);
  for (const index of [5, 6]) assert.deepEqual(after(index, 5), ["heading:Title", "paragraph:end"]);
});

test("wrapping, retyping, splitting and joining a line keep a peer's typing in it", () => {
  const cases = [
    [(a) => a.setBlock(4, 4, HEADING), ["paragraph:one", "heading:tw!o"]],
    [(a) => a.setBlock(4, 4, { parents: LIST }), ["paragraph:one", "bulletList>listItem>paragraph:tw!o"]],
    [(a) => a.insert(5, "\n"), ["paragraph:one", "paragraph:t", "paragraph:w!o"]],
    [(a) => a.delete(3, 1), ["paragraph:onetw!o"]],
    [(a) => a.delete(0, 7), ["paragraph:!"]],
  ];
  for (const [edit, expected] of cases) {
    const [sync, a, b] = replicas("one\ntwo");
    edit(a);
    b.insert(6, "!");
    sync();
    assert.deepEqual([outline(a), outline(b)], [expected, expected]);
  }
});

test("different attributes of one line or embed, set at once, both hold", () => {
  const [sync, a, b] = replicas([{ delta: [{ insert: { type: "image", attributes: { src: "a.png" } } }] }]);
  a.setBlock(0, 0, { attributes: { align: "right" } });
  b.setBlock(0, 0, { attributes: { dir: "rtl" } });
  a.setEmbed(0, { alt: "A cat" });
  b.setEmbed(0, { src: "b.png" });
  sync();
  const [{ attributes, delta }] = b.blocks();
  assert.deepEqual(
    [attributes, delta[0].insert.attributes],
    [
      { align: "right", dir: "rtl" },
      { alt: "A cat", src: "b.png" },
    ],
  );
  assert.deepEqual(a.blocks(), b.blocks());
});

test("two documents that start with the same blocks merge to one copy, which cannot be undone", () => {
  const [a, b] = [0, 1].map(() => new Document([line("Title", HEADING), line("item", { parents: LIST })]));
  a.merge(b);
  assert.deepEqual([a.blocks(), a.canUndo, a.serial], [b.blocks(), false, 0]);
});

test("a U+FFFC without a record is text", () => {
  const doc = new Document("a\ufffc");
  doc.insertEmbed(0, "mention", { name: "A" });
  assert.deepEqual(doc.blocks()[0].delta, [
    { insert: { type: "mention", attributes: { name: "A" } } },
    { insert: "a\ufffc" },
  ]);
  assertRefused(() => doc.setEmbed(2, {}), "INVALID_ARGUMENT", /no embed/);
});

test("undo, versions, restoring and comparing cover blocks and embeds", () => {
  const doc = new Document("one\ntwo", { author: "A" });
  doc.setBlock(4, 4, HEADING);
  doc.insertEmbed(0, "image", { src: "a.png" });
  const [serial, blocks] = [doc.history.pin("rich"), doc.blocks()];
  doc.delete(0, 1);
  doc.insertEmbed(0, "image", { src: "b.png" });
  doc.setBlock(6, 6, { type: "paragraph" });
  const kinds = doc.history.compare(serial, doc.serial).map(({ kind, text }) => [kind, text]);
  assert.deepEqual(kinds, [
    ["deleted", "\ufffc"],
    ["inserted", "\ufffc"],
    ["same", "one"],
    ["formatted", "\ntwo"],
  ]);

  const loaded = Document.load(doc.save());
  assert.deepEqual(loaded.history.blocksAt(serial), blocks);
  loaded.restore(serial);
  for (let count = 0; count < 3; count++) doc.undo();
  assert.deepEqual([loaded.blocks(), doc.blocks()], [blocks, blocks]);
});

test("updateBlocks reaches any state, and changes nothing that is already so", () =>
  forSeeds(200, (random) => {
    const randomBlock = () => ({
      ...random.pick([{}, {}, HEADING, { type: "codeBlock", continues: true }]),
      parents: random.pick([[], LIST, [{ type: "blockquote" }, ...LIST]]),
      delta: [
        { insert: random.text(1 + random.below(4), ["a", "b ", "😀"]), attributes: { bold: true } },
        { insert: { type: "image", attributes: { src: random.pick(["a", "b"]) } } },
        { insert: random.text(1 + random.below(4), ["a", "b "]) },
      ].filter(() => random.chance(0.6)),
    });
    const [sync, doc, peer] = replicas("");
    for (let round = 0; round < 5; round++) {
      const [blocks, before] = [Array.from({ length: 1 + random.below(5) }, randomBlock), doc.blocks()];
      doc.updateBlocks(blocks);
      assert.deepEqual(withoutIds(doc.blocks()), withoutIds(blocks));
      const { serial } = doc;
      doc.updateBlocks(blocks);
      doc.updateBlocks(doc.blocks());
      sync();
      assert.deepEqual([doc.serial, peer.blocks()], [serial, doc.blocks()]);
      if (random.chance(0.3) && doc.undo()) assert.deepEqual(doc.blocks(), before);
    }
  }));

test("updateBlocks keeps the characters of a line that it wraps or moves down", () => {
  const doc = new Document("keep me");
  const span = doc.addSpan(0, 4, {});
  doc.updateBlocks([line("Title", HEADING), line("keep me", { parents: LIST })]);
  assert.deepEqual([span.start, span.end], [6, 10]);
});

test("bad blocks and those past a limit are refused, and nothing changes", () => {
  const doc = new Document("one\ntwo");
  const before = snapshot(doc);
  const many = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`key${index}`, index]));
  assertRefused(
    () => doc.setBlock(0, 7, { parents: Array(33).fill({ type: "blockquote" }) }),
    "LIMIT_EXCEEDED",
  );
  assertRefused(() => doc.setBlock(0, 7, { attributes: many }), "LIMIT_EXCEEDED");
  assertRefused(() => doc.setBlock(0, 8, HEADING), "OUT_OF_RANGE");
  assertRefused(() => doc.setBlock(0, 0, { type: 3 }), "INVALID_ARGUMENT", /type/);
  assertRefused(() => doc.updateBlocks([line("new"), line("a\nb")]), "INVALID_ARGUMENT", /line end/);
  assertRefused(() => doc.updateBlocks([line("new"), line("x", { attributes: many })]), "LIMIT_EXCEEDED");
  assert.deepEqual(snapshot(doc), before);
});
