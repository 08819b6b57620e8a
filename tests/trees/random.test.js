import assert from "node:assert/strict";
import { test } from "node:test";
import { forSeeds } from "../support/random.js";
import { openEditorsPage } from "./support/browser.js";

const { run } = await openEditorsPage();

async function simulate(count, options) {
  let left = 0;
  await forSeeds(count, async (random) => {
    left += await run((args) => simulate(...args), [random.below(2 ** 31), options]);
  });
  assert.ok(left > 0, "no typed text was left to check");
}

test("one editor's commands all come back from the document as they were made", () =>
  simulate(20, { steps: 150, count: 1 }));

test("three editors converge through delays and partitions, stay valid, and lose no typed text", () =>
  simulate(30, { steps: 200 }));

test("they also do with undo and redo", () => simulate(15, { steps: 200, undoes: true }));

test("they also do when edits wait for a composition to end", () =>
  simulate(15, { steps: 150, composes: true }));

test("editors of five schemas, and CodeMirror, follow any edit of one document", () =>
  forSeeds(25, (random) => run((seed) => simulateMixed(seed, { steps: 120 }), random.below(2 ** 31))));
