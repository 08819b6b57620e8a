// The first judge, with each of Tiptap's free extensions in turn. docs/tiptap.md lists them.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { openTestPage } from "../editors/support/chromium.js";
import { forSeeds } from "../support/random.js";

const { run } = await openTestPage({}, new URL("support/page.js", import.meta.url));
const names = await run(() => Object.keys(EXTENSIONS));

for (const name of names) {
  test(`with ${name}, a bound editor ends as an unbound one does, and so do a peer and a reload`, () =>
    forSeeds(1, async (random) => {
      const { failures } = await run(
        ([seed, name]) => judgeAlone(seed, 150, EXTENSIONS[name]),
        [random.below(2 ** 31), name],
      );
      assert.equal(failures.length, 0, JSON.stringify(failures[0], null, 2));
    }));
}

test("the docs name each of them", () => {
  const docs = readFileSync(new URL("../../docs/tiptap.md", import.meta.url), "utf8");
  assert.deepEqual(
    names.flatMap((name) => name.match(/[A-Z]\w+/g)).filter((name) => !docs.includes(`\`${name}\``)),
    [],
  );
});
