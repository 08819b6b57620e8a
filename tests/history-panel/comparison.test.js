// The lines that the panel draws for a comparison must hold both versions whole.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { compareVersions } from "../../dist/esm/js/history-panel/comparison.js";
import { validBlocks } from "../convert/generate.js";
import { forSeeds } from "../support/random.js";

/** Each unit of text, and the type of each embed. */
const unitsOf = (delta) =>
  delta.flatMap(({ insert }) => (typeof insert === "string" ? insert.split("") : [insert.type]));

function edit(doc, random) {
  const [start, end] = [random.offset(doc.text), random.offset(doc.text)].sort((a, b) => a - b);
  random.pick([
    () => doc.delete(start, end - start),
    () => doc.insert(start, random.text(6, ["a", "b", " ", "\n", "\r\n", "\r", "😀"])),
    () => doc.insertEmbed(start, "mention"),
    () => doc.setBlock(start, start, { type: random.pick(["heading", "paragraph"]) }),
    () => doc.mark(start, end, "bold", true),
  ])();
}

test("without what was inserted they are the older version, and without what was deleted the newer", () =>
  forSeeds(500, (random) => {
    const doc = new Document(validBlocks(random));
    for (let count = 1 + random.below(5); count > 0; count--) edit(doc, random);
    const { lines, changes } = compareVersions(doc.history, 0, doc.serial);
    const parts = lines.flatMap(({ parts }) => parts);
    for (const [serial, other] of [
      [0, "inserted"],
      [doc.serial, "deleted"],
    ]) {
      assert.deepEqual(
        unitsOf(parts.flatMap(({ kind, delta }) => (kind === other ? [] : delta))),
        unitsOf(doc.history.blocksAt(serial).flatMap(({ delta }) => delta)),
      );
    }

    // A line that has text of the newer version looks as that line of the newer version does.
    const hasText = ({ kind, delta }) => kind !== "deleted" && delta.length > 0;
    const shown = lines.filter(({ parts }) => parts.some(hasText)).map(({ block }) => [block.start, block]);
    assert.deepEqual(
      [...new Map(shown).values()],
      doc.blocks().filter(({ start, end }) => start < end),
    );
    for (const change of changes)
      assert.ok(lines[change.firstLine].parts.some((part) => part.change === change));
    doc.free();
  }));
