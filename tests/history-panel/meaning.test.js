// What the panel says that each change did, and how it puts a passage back.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage } from "./support.js";

/** Each state is `[author, markdown]`, an hour after the one before. */
async function open(states, options) {
  const tools = await openPage(options);
  const hour = (index) => new Date(Date.UTC(2026, 2, 11, 9 - states.length + index)).toISOString();
  await tools.run(
    (all) => show(written(all)),
    states.map((state, index) => [hour(index), ...state]),
  );
  return tools;
}

async function sentences({ button, texts }) {
  const [count] = /\d+$/.exec((await texts("footer p > span"))[0]);
  const said = [];
  for (let index = 0; index < count; index++) {
    said.push(...(await texts(".description .author")));
    await button("Next change").click();
  }
  return said;
}

test("formatting is put in words, with who changed it, from what and to what", async () => {
  const tools = await open([
    ["Ana", "Plan\n\nA word and a [map](https://a.example/old).\n\n- [ ] milk\n\nThen:\n\n- one\n- two"],
    [
      "Ben",
      "## Plan\n\nA **word** and a [map](https://a.example/new).\n\n- [x] milk\n\nThen:\n\n- one\n  - two",
    ],
  ]);
  assert.deepEqual(await sentences(tools), [
    "Ben changed “Plan” from a paragraph to a heading of level 2.",
    "Ben made “word” bold.",
    "Ben changed the link of “map” from https://a.example/old to https://a.example/new.",
    "Ben ticked “milk”.",
    "Ben indented “two”.",
  ]);
});

test("a move is called one at both ends, and is not offered to be restored or listed as deleted", async () => {
  const lines = ["The ferry left at nine.", "Nobody told the keeper.", "The lamp went out."];
  const tools = await open([
    ["Ana", lines.join("\n\n")],
    ["Ben", [lines[1], lines[2], lines[0]].join("\n\n")],
  ]);
  assert.equal(await tools.button("Restore passage").isVisible(), false);
  assert.deepEqual(await sentences(tools), [
    `Ben moved “${lines[0]}” from here.`,
    `Ben moved “${lines[0]}” here.`,
  ]);
  await tools.page.getByRole("tab", { name: "Deleted text" }).click();
  await tools.says("No deleted text was found.");
});

test("a passage's return is shown first, in place of what is there or beside it", async () => {
  const { page, run, texts, rows, button } = await open([
    ["Ana", "Meet on Tuesday at dusk."],
    ["Ben", "Meet on Tuesday at noon."],
  ]);
  await page.getByRole("tab", { name: "Deleted text" }).click();
  const replace = page.getByLabel("Replace “noon”");
  await replace.uncheck();
  assert.deepEqual(await texts(".result"), ["Meet on Tuesday at noondusk."]);
  await replace.check();
  assert.deepEqual(await texts(".result"), ["Meet on Tuesday at dusk."]);
  assert.equal(await run(() => doc.text), "Meet on Tuesday at noon.");
  await run(() => (doc.author = "Cy"));
  await button("Restore passage").click();
  assert.equal(await run(() => doc.text), "Meet on Tuesday at dusk.");

  await page.getByRole("tab", { name: "Versions" }).click();
  await page.getByText(/^Restored by Cy/).waitFor();
  assert.match((await rows())[0], /Restored by Cy from: Today 07:00$/);
});

test("Replace can be unticked before the result is ready", async () => {
  const { page, run, texts } = await open([
    ["Ana", "Meet on Tuesday at dusk."],
    ["Ben", "Meet on Tuesday at noon."],
  ]);
  await page.getByRole("tab", { name: "Deleted text" }).click();
  await page.locator(".outcome[aria-busy=false]").waitFor();
  const shown = await run(async () => {
    doc.insert(0, "Do ");
    await panel.refresh();
    panel.shadowRoot.querySelector(".outcome input").click();
    return panel.shadowRoot.querySelector(".result").textContent;
  });
  assert.deepEqual([shown, ...(await texts(".result"))], Array(2).fill("Do Meet on Tuesday at noondusk."));
});

test("a deleted picture is listed by its description, with a thumbnail", async () => {
  const { page, rows } = await open([
    ["Ana", "Look: ![The pier at dusk](/picture/pier.svg)"],
    ["Ben", "Look:"],
  ]);
  await page.getByRole("tab", { name: "Deleted text" }).click();
  const [row] = await rows();
  assert.ok(row.includes("[Picture: The pier at dusk]") && !row.includes("−"), row);
  await page.locator("[role=option] img").waitFor();
});

test("a version that only adds a comment says so", async () => {
  const { run, rows, texts } = await open([["Ana", "Some text"]]);
  await run(() => (doc.addSpan(0, 4, { comment: "why?" }), panel.refresh()));
  assert.match((await rows())[0], /Only comments changed$/);
  assert.deepEqual(await texts("footer p"), ["Only comments changed"]);
});

test("on a phone the list has the whole panel, and a version opens in its place", async () => {
  const states = Array.from({ length: 9 }, (_, index) => ["Ana", `Draft number ${index}`]);
  const { page, row, button } = await open(states, { viewport: { width: 375, height: 667 }, hasTouch: true });
  const list = await page.getByRole("listbox").boundingBox();
  const { height } = await row("07:00").boundingBox();
  assert.ok(list.height / height >= 6, `${list.height / height} rows fit`);
  await row("07:00").tap();
  assert.deepEqual([await page.locator(".page").isVisible(), await row("07:00").isVisible()], [true, false]);
  await button("Back to the list").tap();
  assert.equal(await row("07:00").getAttribute("aria-selected"), "true");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
});
