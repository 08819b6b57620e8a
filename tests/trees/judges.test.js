// The two judges of merging. `npm run bench -- --merging` runs them for longer, and gives the figures in the docs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openTestPage } from "../editors/support/chromium.js";
import { forSeeds } from "../support/random.js";

const { run } = await openTestPage({}, new URL("judges/page.js", import.meta.url));

const LEAST_RIGHT = 0.97;
const smallest = (failures) =>
  JSON.stringify(failures.toSorted((a, b) => a.start.length - b.start.length)[0], null, 2);

test("alone, a bound editor ends as an unbound one does, and so do a peer and a reload", (t) =>
  forSeeds(3, async (random) => {
    const { commands, failures } = await run((seed) => judgeAlone(seed, 1000), random.below(2 ** 31));
    t.diagnostic(`${failures.length} of ${commands} commands went wrong`);
    assert.equal(failures.length, 0, smallest(failures));
  }));

// Each route gets the same pairs, and the slower ones fewer of them.
for (const [route, count] of Object.entries({
  tiptap: 1000,
  updateBlocks: 1000,
  contenteditable: 500,
  put: 250,
})) {
  test(`together, through ${route}, pairs merge as ProseMirror would, and no other line changes`, (t) =>
    forSeeds(1, async (random) => {
      const { judged, wrong, harmful } = await run(
        ([seed, count, route]) => judgeTogether(seed, count, ROUTES[route]),
        [random.below(2 ** 31), count, route],
      );
      assert.equal(harmful.length, 0, smallest(harmful));
      const share = 1 - wrong.length / judged;
      t.diagnostic(`${(100 * share).toFixed(1)}% of ${judged} judged pairs`);
      assert.ok(
        share >= LEAST_RIGHT,
        `${wrong.length} of ${judged} differ. The smallest: ${smallest(wrong)}`,
      );
    }));
}

test("with three commands on each side, still no other line changes", () =>
  forSeeds(1, async (random) => {
    const { harmful } = await run(
      (seed) => judgeTogether(seed, 600, ROUTES.tiptap, 3),
      random.below(2 ** 31),
    );
    assert.equal(harmful.length, 0, smallest(harmful));
  }));

// Pairs that ProseMirror cannot judge, since it drops one side, and some where the two orders differ.
const ROWS = "|n|\n|-|\n|100|\n|20|";
const CASES = [
  ["milk\n\neggs", ["type at 0:4"], ["enter at 0:4", "type at 1:0"], "'milkXX', 'YY', 'eggs'"],
  ["a\n\nb\n\nc", ["deleteBlock at 0:0"], ["deleteBlock at 1:0"], "'c'"],
  ["a\n\nb\n\nc", ["deleteBlock at 1:0"], ["heading at 0:0", "deleteBlock at 1:0"], "heading2('a'), 'c'"],
  ["a\n\nb\n\nc", ["type at 1:1"], ["deleteBlock at 1:0"], "'a', 'XX', 'c'"],
  [
    ROWS,
    ["type at 2:2"],
    ["deleteRow at 2:0"],
    "table(tableRow(tableHeader('n')), tableRow(tableCell('100')), tableRow(tableCell('XX')))",
  ],
  ["# title", ["enter at 0:2"], ["enter at 0:2"], "heading1('ti'), heading1(), heading1('tle')"],
  [
    "|head|\n|-|\n|cell|",
    ["enter at 1:2"],
    ["hardBreak at 1:2"],
    "table(tableRow(tableHeader('head')), tableRow(tableCell('ce', hardBreak(), 'll')))",
  ],
  ["title", ["hardBreak at 0:0"], ["heading at 0:0"], "heading2(hardBreak(), 'title')"],
  ["a\n\ntitle", ["hardBreak at 1:0"], ["hardBreak at 1:0"], "'a', hardBreak(), hardBreak(), 'title'"],
  ["a", ["hardBreak at 0:1"], ["paste at 0:1"], "'a', hardBreak(), 'YY1', 'YY2'"],
  ["a\n\nb\n\nc", ["hardBreak at 1:1", "type at 1:2"], ["deleteBlock at 1:0"], "'a', 'XX', 'c'"],
  ["> a", ["paste at 0:0"], ["quote at 0:0"], "'XX1', 'XX2', 'a'"],
  ["abcd", ["enter at 0:2", "enter at 1:0"], ["quote at 0:0"], "blockquote('ab', '', 'cd')"],
  [
    "|a|\n|-|\n|b|",
    ["type at 0:0", "rule at 0:0", "quote at 0:0", "orderedList at 0:0"],
    ["headerRow at 0:0"],
    "table(tableRow(tableCell(horizontalRule(), blockquote(orderedList(listItem('XXa'))))), tableRow(tableCell('b')))",
  ],
  [
    "top\n\n|a|\n|-|",
    ["columnBefore at 1:0", "type at 1:0", "enter at 0:3"],
    ["columnBefore at 1:0", "type at 1:0"],
    "'top', '', table(tableRow(tableCell('XX'), tableCell('YY'), tableHeader('a')))",
    "'top', '', table(tableRow(tableCell('YY'), tableCell('XX'), tableHeader('a')))",
  ],
  ["title", ["type at 0:0"], ["rule at 0:0"], "horizontalRule(), 'XXtitle'"],
  ["title", ["heading at 0:0"], ["enter at 0:0"], "'', heading2('title')"],
  ["a\n\ntitle", ["heading at 1:0"], ["enter at 1:0"], "'a', '', heading2('title')"],
  ["- [ ] a", ["tick at 0:0"], ["enter at 0:0"], "taskList(taskItem(''), taskItem[x]('a'))"],
  [
    "- [ ] a\n- [ ] b",
    ["tick at 1:0"],
    ["enter at 1:0"],
    "taskList(taskItem('a'), taskItem(''), taskItem[x]('b'))",
  ],
  [
    "- a\n- bc",
    ["indent at 1:0"],
    ["enter at 1:1"],
    "bulletList(listItem('a', bulletList(listItem('b'), listItem('c'))))",
  ],
  [
    "- a\n- b\n- c",
    ["indent at 2:0"],
    ["outdent at 1:0"],
    "bulletList(listItem('a')), 'b', bulletList(listItem('c'))",
  ],
  [
    "- a\n\n# next",
    ["deleteTopBlock at 0:0"],
    ["enter at 0:1", "type at 1:0"],
    "bulletList(listItem('YY')), heading1('next')",
  ],
  [
    "text",
    ["enter at 0:0", "heading at 0:0", "type at 0:0"],
    ["enter at 0:0", "type at 0:0", "bulletList at 0:0"],
    "heading2('XX'), bulletList(listItem('YY')), 'text'",
    "bulletList(listItem('YY')), heading2('XX'), 'text'",
  ],
];

for (const [start, ours, theirs, ...right] of CASES) {
  test(`in ${JSON.stringify(start)}, ${ours.join(", ")} merges with ${theirs.join(", ")}`, async () => {
    for (const result of await run((args) => mergeInTiptap(...args), [start, [ours, theirs]]))
      assert.ok(right.includes(result), result);
  });
}
