// The two judges of merging. `CASES=20 npm test -- tests/trees/judges.test.js` gives the figures in the docs.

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
  test(`together, through ${route}, pairs merge as ProseMirror would, and no other line changes`, async (t) => {
    const [wrong, totals] = [[], { judged: 0 }];
    await forSeeds(1, async (random) => {
      const verdict = await run(
        ([seed, count, route]) => judgeTogether(seed, count, ROUTES[route]),
        [random.below(2 ** 31), count, route],
      );
      assert.equal(verdict.harmful.length, 0, smallest(verdict.harmful));
      wrong.push(...verdict.wrong);
      totals.judged += verdict.judged;
    });
    const share = 1 - wrong.length / totals.judged;
    t.diagnostic(`${(100 * share).toFixed(1)}% of ${totals.judged} judged pairs`);
    assert.ok(
      share >= LEAST_RIGHT,
      `${wrong.length} of ${totals.judged} differ. The smallest: ${smallest(wrong)}`,
    );
  });
}
