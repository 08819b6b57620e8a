// What comes of two or three people typing at one spot.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { assertMerge, typeAt } from "../support/merging.js";
import { forSeeds } from "../support/random.js";

const type = (offset, text) => (doc) => typeAt(doc, offset, text);
const insert = (offset, text) => (doc) => doc.insert(offset, text);
const remove = (start, end) => (doc) => doc.delete(start, end - start);
const inTurn =
  (...edits) =>
  (doc) =>
    edits.forEach((edit) => edit(doc));
const heading = (offset) => (doc) => doc.setBlock(offset, offset, { type: "heading" });

test("typing at the end of a line stays there when a peer adds a line below it", () => {
  for (const rest of ["\neggs", ""])
    for (const write of [type, insert])
      assertMerge(`milk${rest}`, [write(4, " 2l"), write(4, "\nbread")], `milk 2l\nbread${rest}`);
  assertMerge("", [type(0, "milk"), type(0, "\nbread")], "milk\nbread");
});

test("it does so when either of them has only just typed the line", () => {
  for (const [own, other] of [
    [" 2l", "\nbread"],
    ["\nbread", " 2l"],
  ]) {
    for (let round = 0; round < 20; round++) {
      const [a, b] = [new Document(), new Document()];
      typeAt(a, 0, "milk");
      b.merge(a);
      typeAt(a, 4, own);
      typeAt(b, 4, other);
      a.merge(b);
      assert.equal(a.text, "milk 2l\nbread");
    }
  }
});

test("typing at the start of a line stays there when a peer adds a line above it", () => {
  assertMerge("milk\neggs", [type(5, "6 "), insert(5, "bread\n")], "milk\nbread\n6 eggs");
  assertMerge("eggs", [type(0, "6 "), insert(0, "bread\n")], "bread\n6 eggs");
});

test("lines that are added one above the other stay with their writer's", () => {
  const ways = [
    (line) => insert(0, `${line}\n`),
    (line) => type(0, `${line}\n`),
    (line) => inTurn(insert(0, "\n"), type(0, line)),
  ];
  for (const add of ways) {
    const edits = ["abc", "123"].map((lines) => inTurn(...Array.from(lines, add)));
    assertMerge("x", edits, ["c\nb\na\n3\n2\n1\nx", "3\n2\n1\nc\nb\na\nx"]);
  }
  const below = ["abc", "123"].map((lines) => inTurn(...Array.from(lines, (line) => type(1, `\n${line}`))));
  assertMerge("x", below, ["x\nc\nb\na\n3\n2\n1", "x\n3\n2\n1\nc\nb\na"]);
});

test("a word that is typed in front of one's own stays with it", () => {
  const edits = [inTurn(type(0, "Friday "), type(0, "next ")), inTurn(type(0, "noon "), type(0, "at "))];
  assertMerge("", edits, ["next Friday at noon ", "at noon next Friday "]);
});

test("a replacement stays between what a peer types before and after the old word", () => {
  const ways = [
    (doc) => doc.splice(4, 3, "dog"),
    (doc) => doc.update("the dog sat"),
    inTurn((doc) => doc.splice(4, 3, "d"), type(5, "og")),
    inTurn(remove(4, 7), type(4, "dog")),
    inTurn(remove(6, 7), remove(5, 6), remove(4, 5), type(4, "dog")),
  ];
  for (const replace of ways) {
    assertMerge("the cat sat", [replace, type(4, "cute ")], "the cute dog sat");
    assertMerge("the cat sat", [replace, type(7, "s")], "the dogs sat");
  }
});

test("two people who delete one line delete only that, whichever line end each names", () => {
  for (const [ours, theirs] of [
    [1, 1],
    [1, 2],
    [2, 1],
    [2, 2],
  ])
    assertMerge("a\nb\nc", [remove(ours, ours + 2), inTurn(heading(0), remove(theirs, theirs + 2))], "a\nc");
});

test("two people who delete neighbouring lines leave no empty one", () => {
  const lines = [remove(0, 2), remove(2, 4), remove(3, 5)];
  assertMerge("a\nb\nc", lines.slice(0, 2), "c");
  for (const index of [0, 1, 2]) {
    const blocks = [..."abc"].map((insert, line) => ({
      type: line === index ? "heading" : "paragraph",
      delta: [{ insert }],
    }));
    const show = (doc) => `${doc.blocks()[0].type} ${doc.text}`;
    assertMerge(blocks, lines.slice(0, 2), `${blocks[2].type} c`, show);
    assertMerge(blocks, lines.slice(1), `${blocks[0].type} a`, show);
  }
});

/** Each writer has letters of their own. */
const ALPHABETS = ["abc", "123", "XYZ"];

/** Types on, types in front, goes back into the phrase, and deletes or types over some of it. */
function writePhrase(doc, spot, alphabet, random) {
  let [length, caret] = [0, 0];
  const direction = random.pick(["forwards", "backwards", "anyhow"]);
  for (let keys = 1 + random.below(14); keys > 0; keys--) {
    if (direction === "backwards") caret = 0;
    else if (direction === "anyhow" && random.chance(0.4))
      caret = random.pick([0, length, random.below(length + 1)]);
    const deleted = random.chance(0.25) ? Math.min(length - caret, random.below(3)) : 0;
    const isBackspace = caret > 0 && random.chance(0.15);
    const text = isBackspace ? "" : random.text(random.pick([1, 1, 1, 3]), [...alphabet]);
    caret -= Number(isBackspace);
    doc.splice(spot + caret, deleted + Number(isBackspace), text);
    [length, caret] = [length + text.length - deleted - Number(isBackspace), caret + text.length];
  }
  return doc.slice(spot, spot + length);
}

test("no phrase is broken up, however it was typed", async () => {
  const failures = [];
  await forSeeds(3000, (random, seed) => {
    const start = random.pick(["", "<>", "<\n>", "<\n\n>"]);
    const first = new Document(random.chance(0.5) ? start : "");
    first.update(start);
    const docs = [first, first.fork(), first.fork()].slice(0, 2 + random.below(2));
    const spot = random.below(start.length + 1);
    const phrases = docs.map((doc, index) => {
      if (random.chance(0.5)) doc.addSpan(0, 0, { ...Array(random.below(20)).fill(0) });
      return writePhrase(doc, spot, ALPHABETS[index], random);
    });
    for (const doc of docs.slice(1)) first.merge(doc);
    const { text } = first;
    const typed = text.slice(spot, text.length - (start.length - spot));
    const inOrder = phrases.toSorted((a, b) => typed.indexOf(a) - typed.indexOf(b));
    if (text !== start.slice(0, spot) + inOrder.join("") + start.slice(spot))
      failures.push({ SEED: seed, start, spot, phrases, text });
    for (const doc of docs) doc.free();
  });
  const [smallest] = failures.toSorted((a, b) => a.text.length - b.text.length);
  assert.equal(failures.length, 0, `${failures.length} differ. The smallest: ${JSON.stringify(smallest)}`);
});

test("a fork at a version has that text, and its edits merge as if they were made then", () => {
  const doc = new Document("milk\neggs");
  doc.insert(9, "\ntea");
  const { serial } = doc;
  doc.insert(4, "\nbread");
  doc.delete(10, 5);
  const draft = doc.fork({ at: serial });
  assert.deepEqual([draft.text, draft.canUndo], ["milk\neggs\ntea", false]);
  draft.subscribeChanges((change) => doc.receive(change));
  draft.insert(4, " 2l");
  assert.equal(doc.text, "milk 2l\nbread\ntea");
  assert.throws(() => doc.fork({ at: doc.serial + 1 }), { code: "VERSION_UNAVAILABLE" });
  assert.throws(() => doc.fork({ at: "1" }), { code: "INVALID_ARGUMENT" });
});
