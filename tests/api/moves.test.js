// Text that is moved takes its spans along, and the history calls it a move.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { replicas } from "../support/documents.js";
import { createRandom, forSeeds } from "../support/random.js";

const LINES = [
  "The ferry left the harbour at nine.",
  "Nobody had told the keeper about the storm.",
  "By morning the lamp had gone out.",
];
const TEXT = LINES.join("\n");

const comment = (doc, quote) => {
  const start = doc.text.indexOf(quote);
  return doc.addSpan(start, start + quote.length, { quote });
};
/** What each span is on, with the text before it on its line. */
const quotes = (doc) =>
  doc.spans().map(({ start, end }) => `${doc.slice(0, start).split("\n").at(-1)}[${doc.slice(start, end)}]`);
const changes = (doc, from = 0) =>
  doc.history
    .compare(from, doc.serial)
    .filter(({ kind }) => kind !== "same")
    .map(({ kind, text, moved }) => [kind, text.trim(), moved]);
const paragraphs = (lines) => lines.map((insert) => ({ delta: [{ insert }] }));

const WAYS = {
  "cut and paste"(doc) {
    doc.delete(0, LINES[0].length + 1);
    doc.insert(doc.length, "\n");
    doc.insert(doc.length, LINES[0]);
  },
  "a drag"(doc) {
    doc.transact(() => {
      doc.insert(doc.length, `\n${LINES[0]}`);
      doc.delete(0, LINES[0].length + 1);
    });
  },
  update: (doc) => doc.update([LINES[1], LINES[2], LINES[0]].join("\n")),
  updateBlocks: (doc) => doc.updateBlocks(paragraphs([LINES[1], LINES[2], LINES[0]])),
};

for (const [way, move] of Object.entries(WAYS)) {
  test(`a paragraph that is moved by ${way} keeps its comments, everywhere and through undo`, () => {
    const [sync, a, b] = replicas(TEXT);
    const ids = ["ferry", "harbour at nine.", "keeper"].map((quote) => comment(b, quote).id);
    sync();
    const [before, serial] = [quotes(a), a.serial];
    move(a);
    sync();
    for (const doc of [a, b, Document.load(b.save())]) {
      assert.equal(doc.text, [LINES[1], LINES[2], LINES[0]].join("\n"));
      assert.deepEqual(quotes(doc), [before[2], before[0], before[1]]);
      assert.deepEqual(
        doc.spans().map(({ id }) => id),
        [ids[2], ids[0], ids[1]],
      );
      assert.deepEqual(doc.history.findDeleted(), []);
    }
    assert.deepEqual(changes(a, serial), [
      ["deleted", LINES[0], true],
      ["inserted", LINES[0], true],
    ]);
    while (a.undo());
    sync();
    for (const doc of [a, b]) assert.deepEqual([doc.text, quotes(doc)], [TEXT, before]);
    while (a.redo());
    sync();
    assert.deepEqual(quotes(b), [before[2], before[0], before[1]]);
  });
}

test("however whole lines are shuffled, each comment stays on its own words", () =>
  forSeeds(300, (random) => {
    const words = "the a of boat rope tide gull salt wind oar net fog pier keel".split(" ");
    const line = (index) =>
      `${Array.from({ length: 1 + random.below(8) }, () => random.pick(words)).join(" ")} no${index}`;
    const lines = Array.from({ length: 2 + random.below(5) }, (_, index) => line(index));
    const doc = new Document(lines.join("\n"), { undoGroupMs: 0 });
    let offset = 0;
    for (const text of lines) {
      const start = random.below(text.length);
      doc.addSpan(offset + start, offset + start + 1 + random.below(text.length - start), {});
      offset += text.length + 1;
    }
    const [before, serial] = [quotes(doc), doc.serial];
    const order = [...lines.keys()].map((index) => [random.below(100), index]).sort(([a], [b]) => a - b);
    const shuffled = order.map(([, index]) => lines[index]);
    if (random.below(2)) doc.update(shuffled.join("\n"));
    else doc.updateBlocks(paragraphs(shuffled));
    assert.deepEqual(
      quotes(doc),
      order.map(([, index]) => before[index]),
    );
    const differing = doc.history
      .compare(serial, doc.serial)
      .filter(({ kind, text }) => kind !== "same" && text.trim());
    assert.deepEqual(
      differing.filter(({ moved }) => !moved),
      [],
    );
    assert.deepEqual(doc.history.findDeleted(), []);
    if (doc.serial > serial) doc.undo();
    assert.deepEqual(quotes(doc), before);
  }));

test("a copy takes no comment, and neither does the same word in other text", () => {
  const doc = new Document(TEXT);
  comment(doc, "keeper");
  doc.insert(doc.length, `\n${LINES[1]}`);
  assert.deepEqual(quotes(doc), ["Nobody had told the [keeper]"]);
  assert.ok(doc.spans()[0].start < TEXT.length);
  doc.delete(LINES[0].length, LINES[1].length + 1);
  doc.insert(0, "A keeper is paid by the month.\n");
  assert.equal(doc.spans()[0].deleted, true);
});

test("a comment stays where it was if somebody undoes the cut instead", () => {
  const doc = new Document(TEXT, { undoGroupMs: 0 });
  const span = comment(doc, "ferry");
  doc.delete(0, LINES[0].length + 1);
  doc.undo();
  doc.insert(doc.length, `\n${LINES[0]}`);
  assert.deepEqual([span.start, span.end], [4, 9]);
});

test("two people who move one paragraph at once leave its comment on one of the copies", () => {
  const [sync, a, b] = replicas(TEXT);
  comment(a, "ferry");
  sync();
  a.update([LINES[1], LINES[0], LINES[2]].join("\n"));
  b.update([LINES[1], LINES[2], LINES[0]].join("\n"));
  sync();
  assert.deepEqual([quotes(a), a.spans()[0].start], [["The [ferry]"], b.spans()[0].start]);
});

test("a paragraph that was moved and then edited shows as moved, but for the sentence with the edit", () => {
  const paragraph = `${LINES[0]} ${LINES[1]}`;
  const doc = new Document(`${paragraph}\n${LINES[2]}`);
  doc.delete(0, paragraph.length + 1);
  doc.insert(doc.length, `\n${paragraph}`);
  doc.update(doc.text.replace("storm", "gale"));
  assert.deepEqual(changes(doc), [
    ["deleted", LINES[0], true],
    ["deleted", LINES[1], undefined],
    ["inserted", LINES[0], true],
    ["inserted", LINES[1].replace("storm", "gale"), undefined],
  ]);
  assert.deepEqual(
    doc.history.findDeleted().map(({ text }) => text),
    ["storm"],
  );
});

test("lines that end in CR LF move as any others do", () => {
  const doc = new Document(LINES.join("\r\n"));
  for (const quote of ["harbour", "gone out."]) comment(doc, quote);
  const before = quotes(doc);
  doc.update(LINES.toReversed().join("\r\n"));
  assert.deepEqual([quotes(doc), doc.history.findDeleted()], [before.toReversed(), []]);
});

test("a long text that is shuffled keeps every comment, and loses nothing", () => {
  const random = createRandom(1);
  const lines = Array.from({ length: 2000 }, () => `${random.text(80, [..."abcdefg "]).trim()}.`);
  const doc = new Document(lines.join("\n"));
  const spans = doc.blocks().map(({ start }) => doc.addSpan(start + 30, start + 40, {}));
  const order = lines.map((line) => [random.next(), line]).sort(([a], [b]) => a - b);
  doc.update(order.map(([, line]) => line).join("\n"));
  const { text } = doc;
  assert.deepEqual(
    spans.map(({ start }) => start),
    lines.map((line) => text.indexOf(line) + 30),
  );
  assert.deepEqual(doc.history.findDeleted(), []);
});

test("a paragraph that was copied and then deleted is found only by a search, and one that moved first is listed once", () => {
  const doc = new Document(TEXT);
  doc.insert(doc.length, `\n${LINES[1]}`);
  doc.delete(LINES[0].length, LINES[1].length + 1);
  assert.deepEqual([doc.history.findDeleted().length, doc.history.findDeleted("storm").length], [0, 1]);
  doc.delete(doc.length - LINES[1].length - 1, LINES[1].length + 1);
  assert.equal(doc.history.findDeleted().length, 1);
});

test("a word returns to its paragraph where that is now", () => {
  const doc = new Document(TEXT);
  doc.update(TEXT.replace("harbour", "quay"));
  const [first, ...others] = doc.text.split("\n");
  doc.update([...others, first].join("\n"));
  const [passage] = doc.history.findDeleted("harbour");
  doc.restore(passage.serial, { ...passage, replace: true });
  assert.equal(doc.text, [...others, LINES[0]].join("\n"));
});

test("a short line that a split makes is no move, although the text had one like it", () => {
  const doc = new Document("Tuesday noon\nTuesday noon or later");
  doc.insert("Tuesday noon\nTuesday noon".length, "\n");
  doc.delete("Tuesday".length, " noon".length);
  assert.deepEqual(
    doc.history.compare(0, doc.serial).map(({ kind, text, moved }) => [kind, text, moved]),
    [
      ["same", "Tuesday", undefined],
      ["deleted", " noon", undefined],
      ["same", "\nTuesday noon", undefined],
      ["inserted", "\n", undefined],
      ["same", " or later", undefined],
    ],
  );
});
