// Suggesting in the editors that know blocks.

import assert from "node:assert/strict";
import { test } from "node:test";
import { forSeeds } from "../support/random.js";

export function testSuggestingBlocks(kind, { page, run, type, press }, { open, markdown, makeHeading }) {
  const count = () => run(() => doc.suggestions().length);
  const outcomes = async () => [await markdown("rejected"), await markdown("accepted")];

  test(`${kind}: a heading and a change of its text are two suggestions, and the text is not copied`, async () => {
    await open("a\n\nTitle\n", [7], true);
    await run(makeHeading);
    await type("s");
    assert.deepEqual([await count(), await run(() => doc.text)], [2, "a\nTitles"]);
    assert.deepEqual(await outcomes(), ["a\n\nTitle\n", "a\n\n# Titles\n"]);
    assert.equal(await page.locator("main h1").count(), 0);
    await page.locator(".varve-reformatted").first().waitFor();
  });

  test(`${kind}: bold is only proposed, and bold again leaves nothing pending`, async () => {
    await open("A cold day\n", [2, 6], true);
    await press("Mod+b");
    assert.deepEqual(await outcomes(), ["A cold day\n", "A **cold** day\n"]);
    assert.equal(await page.locator("main :is(b, strong)").count(), 0);
    await press("Mod+b");
    assert.equal(await count(), 0);
  });

  test(`${kind}: a list or a quote that is begun on an empty line goes on with Enter`, async () => {
    for (const [marker, wanted] of [
      ["- ", "- a\n- b"],
      ["> ", "> a\n>\n> b"],
    ]) {
      await open("Start\n\n<br>\n\nEnd\n", [6], true);
      const before = await markdown("rejected");
      await type(`${marker}a\nb`);
      assert.deepEqual([await outcomes(), await count()], [[before, `Start\n\n${wanted}\n\nEnd\n`], 1]);
    }
  });

  test(`${kind}: Enter carries on a list that is only proposed`, async () => {
    await open("", [0], true);
    await type("- a\nb\nc");
    assert.deepEqual(await outcomes(), ["", "- a\n- b\n- c\n"]);
    await open("ab\n", [0], true);
    await type("> ");
    await press("End", "Enter", "c");
    assert.deepEqual(await outcomes(), ["ab\n", "> ab\n>\n> c\n"]);
  });

  test(`${kind}: pasted blocks are one suggestion, and all go if it is rejected`, async () => {
    await open("Start\n\nEnd\n", [5], true);
    await press("Enter");
    await run(() => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/html", "<h2>Head</h2><ul><li>one</li><li>two</li></ul>");
      document.activeElement.dispatchEvent(
        new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }),
      );
    });
    assert.deepEqual(await outcomes(), ["Start\n\nEnd\n", "Start\n\n## Head\n\n- one\n- two\n\nEnd\n"]);
    assert.equal(await count(), 1);
  });

  test(`${kind}: among blocks, accepting everything gives what the keys do directly`, () =>
    forSeeds(6, async (random) => {
      const source =
        "# Title\n\nSome **bold** words\n\n- first item\n- second item\n\n> quoted text\n\nLast line\n";
      // Backspace at the start of an item or a heading only proposes a block, so the next key would meet the old one.
      const [inside, keys] = [
        [3, 12, 14, 28, 40, 52, 63],
        ["Backspace", "Delete", "Enter", "a", "b"],
      ];
      const select = [random.pick(inside), ...(random.chance(0.6) ? [random.pick(inside)] : [])];
      const steps = ["x", ...Array.from({ length: 3 }, () => random.pick(keys))];
      const results = [];
      for (const suggesting of [true, false]) {
        await open(source, select, suggesting);
        for (const step of steps) await (step.length > 1 ? press(step) : type(step));
        results.push(await outcomes());
      }
      assert.deepEqual(results[0], [source, results[1][1]], JSON.stringify([select, steps]));
    }));
}
