// Where a diff puts an edit that could be in several places, and what it keeps of a rewritten text.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document, Patch } from "varve";
import { bracketed, replicas } from "../support/documents.js";
import { forSeeds } from "../support/random.js";

const editsOf = (before, after) =>
  Patch.diff(before, after)
    .edits()
    .map(({ start, end, text }) => [before.slice(start, end), text]);

test("a word that is inserted or deleted beside a link leaves the link alone", () => {
  const doc = new Document("see the docs");
  doc.mark(8, 12, "link", "/docs");
  doc.update("see the detailed docs");
  assert.equal(bracketed(doc, "link"), "see the detailed [docs]");
  doc.update("see the docs");
  assert.equal(bracketed(doc, "link"), "see the [docs]");
});

test("whole words and lines come and go without cutting into their neighbours", () =>
  forSeeds(300, (random) => {
    const separator = random.pick([" ", "\n", "\r\n"]);
    const piece = () =>
      random.text(1 + random.below(4), separator === " " ? ["a", "b", "é"] : ["a", "b ", "  c;"]);
    const pieces = Array.from({ length: 8 }, () => piece() + separator);
    const fewer = pieces.toSpliced(random.below(8), 1 + random.below(2)).join("");
    for (const [before, after] of [
      [fewer, pieces.join("")],
      [pieces.join(""), fewer],
    ]) {
      const edits = Patch.diff(before, after).edits();
      const isBoundary = (offset) => offset === 0 || before.endsWith(separator, offset);
      assert.deepEqual(
        edits.map(({ start, end }) => isBoundary(start) && isBoundary(end)),
        [true],
      );
    }
  }));

test("a comment stays on its line when a line that starts the same way is put in front", () => {
  const doc = new Document("{\n  const a = 1;\n}");
  const span = doc.addSpan(2, 16, { note: "why 1?" });
  doc.update("{\n  const b = 2;\n  const a = 1;\n}");
  assert.equal(doc.slice(span.start, span.end), "  const a = 1;");
});

test("concurrent updates of neighbouring words give whole words", () => {
  const [sync, a, b] = replicas("the cat sat");
  a.update("the cute cat sat");
  b.update("the dog sat");
  sync();
  // Which word goes first is up to the replicas' ids, as it is for two plain splices.
  assert.match(a.text, /^the (cute dog|dogcute ) sat$/);
  assert.equal(b.text, a.text);
});

test("editing a line and deleting or adding the next are two edits", () => {
  const [long, short] = ["It was soft.\nA keeper let it go.\nWe slept.", "It was dark.\nWe slept."];
  assert.deepEqual(editsOf(long, short), [
    ["soft", "dark"],
    ["A keeper let it go.\n", ""],
  ]);
  assert.deepEqual(editsOf(short, long), [
    ["dark", "soft"],
    ["", "A keeper let it go.\n"],
  ]);
});

test("texts of very different lengths with nothing in common are diffed without a search", () =>
  forSeeds(1, (random) => {
    const [short, long] = [3, 400_000].map((length) => random.text(length, [..."abcdefgh"]));
    assert.equal(Patch.diff(`<${short}>`, `(${long})`).apply(`<${short}>`), `(${long})`);
  }));

test("a mapped offset stays beside its character", () =>
  forSeeds(500, (random) => {
    const [before, after] = [15, 15].map((length) => random.text(length, ["a", "b", " "]));
    const patch = Patch.diff(before, after);
    for (let offset = 0; offset < before.length; offset++) {
      if (patch.edits().some(({ start, end }) => start <= offset && offset < end)) continue;
      const earlier = patch.edits().filter(({ start }) => start <= offset);
      const moved = earlier.reduce((sum, { start, end, text }) => sum + text.length - (end - start), offset);
      assert.equal(after[moved], before[offset]);
      assert.deepEqual([patch.mapOffset(offset), patch.mapOffset(offset + 1, "before")], [moved, moved + 1]);
    }
  }));

test("the text that is read after each edit of a long document is the document's", () =>
  forSeeds(5, (random) => {
    let text = random.text(20_000, ["a", "b", "\n"]);
    const doc = new Document(text);
    for (let round = 0; round < 500; round++) {
      const start = random.chance(0.5) ? text.length >> 1 : random.below(text.length);
      const count = Math.min(text.length - start, random.pick([0, 0, 1, 3000]));
      const inserted = "x".repeat(random.pick([0, 1, 1, 3000]));
      doc.splice(start, count, inserted);
      text = text.slice(0, start) + inserted + text.slice(start + count);
      if (random.chance(0.8)) assert.ok(doc.text === text);
    }
  }));
