// Writing in the journal, alone and with others.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, download, isSynced, shows, typeIn, visit } from "./support.js";

const onlineSwitch = (page, name) => page.getByRole("switch", { name: `${name} online` });
const pathOf = (page) => `/${new URL(page.url()).search}`;

test("offline edits in both clients survive a reload, and merge", async () => {
  const page = await visit();
  await typeIn(page, "rich", "End", "middle");
  await button(page, "Second client").click();
  await shows(page, "middle", "code");
  await page.waitForSelector("#code .varve-caret:has-text('Writer')");
  for (const name of ["Second client", "Entry"]) await onlineSwitch(page, name).uncheck();
  await typeIn(page, "rich", "Home", "start ");
  await typeIn(page, "code", "End", " end");

  await page.reload();
  await shows(page, "start middle");
  await shows(page, "middle end", "code");
  assert.equal(await page.locator("[data-status=offline]").count(), 2);
  for (const toggle of await page.getByRole("switch").all()) await toggle.check();
  await shows(page, "start middle end");
  await shows(page, "start middle end", "code");

  const opened = page.context().waitForEvent("page");
  await page.getByRole("link", { name: "Open in another tab" }).click();
  await typeIn(await opened, "rich", "End", "!");
  await shows(page, "start middle end!");
});

test("the toolbar makes every kind of block and mark, and shows which are on", async () => {
  const page = await visit();
  const line = async (tool, text) => {
    await button(page, tool).click();
    await page.waitForSelector(`[aria-label=${tool}][aria-pressed=true]`);
    await page.keyboard.type(text);
  };
  await typeIn(page, "rich", "End", "Title");
  await page.getByLabel("Style of the line").selectOption("Heading 2");
  await page.keyboard.type("\n10");
  await line("Superscript", "2");
  await button(page, "Superscript").click();
  await page.keyboard.type("\n");
  await line("Bullets", "one\ntwo");
  await button(page, "Indent").click();
  await page.keyboard.type("\n\n\n");
  await line("Tasks", "task\n\n");
  await line("Quote", "site");
  await page.keyboard.press("Shift+Home");
  await button(page, "Bold").click();
  await button(page, "Link").click();
  await page.keyboard.type("example.com\n");
  await page.waitForSelector("#rich-editor a");
  assert.equal(
    await download(page, "Markdown"),
    "## Title\n\n10<sup>2</sup>\n\n- one\n  - two\n- [ ] task\n\n> [**site**](https://example.com)\n",
  );
});

test("a comment sits beside its text, and replies made at once both hold", async () => {
  const page = await visit();
  await typeIn(page, "rich", "End", "Title\n\n\nword");
  await page.keyboard.press("Shift+Home");
  await button(page, "Comment").click();
  await page.keyboard.type("<b>Why?</b>\n");
  const card = page.locator("varve-review article");
  const [cardBox, textBox] = await Promise.all(
    [card, page.locator("#rich-editor .varve-span")].map((each) => each.boundingBox()),
  );
  assert.ok(Math.abs(cardBox.y - textBox.y) < 12 && cardBox.x > textBox.x + textBox.width);

  const other = await visit(pathOf(page));
  await other.getByLabel("Writing as").fill("Ben");
  await onlineSwitch(page, "Entry").uncheck();
  for (const [each, text] of [
    [page, "Because\n"],
    [other, "Who knows\n"],
  ]) {
    await button(each, "Reply").click();
    await each.keyboard.type(text);
  }
  await onlineSwitch(page, "Entry").check();
  for (const each of [page, other]) {
    await each.locator(".message").nth(2).waitFor();
    const texts = await each.locator(".message :is(bdi, .text)").allTextContents();
    assert.deepEqual(texts, ["Writer", "<b>Why?</b>", "Writer", "Because", "Ben", "Who knows"]);
  }

  await card.locator("blockquote").click();
  await page.keyboard.press("Delete");
  await card.getByText("Its text has been deleted.").waitFor();
  await button(page, "Undo").click();
  await page.waitForSelector(".varve-span");
  await button(page, "Resolve").click();
  await page.waitForSelector(".varve-span", { state: "detached" });
  await shows(page, "Title\n\n\nword");
});

test("last night's text can be found and restored next morning, offline too", async () => {
  const page = await visit(undefined, { time: new Date("2026-03-10T21:40Z") });
  await onlineSwitch(page, "Entry").uncheck();
  await typeIn(page, "rich", "End", "The evening's draft");
  await page.clock.fastForward("11:00:00");
  await page.reload();
  await typeIn(page, "rich", "a", "Much more. ".repeat(12));
  await button(page, "History").click();
  await page.getByRole("group", { name: "Yesterday" }).getByRole("option", { name: "21:40" }).click();
  await button(page, "Restore").click();
  await shows(page, "The evening's draft");

  await button(page, "How it is stored").click();
  await page.waitForSelector("[aria-label='Stack 1: 100 versions, and 52 in the bomb bay']");
  await page.waitForSelector("#stored-size:text-matches('^[\\\\d.]+ (bytes|kB)$')");
});

test("a named version shows in another browser", async () => {
  const page = await visit();
  await typeIn(page, "rich", "End", "Shared");
  await button(page, "History").click();
  await page.getByRole("option", { name: "6 characters added" }).waitFor();
  await button(page, "Name").click();
  await page.keyboard.type("<i>Good</i>\n");
  const other = await visit(pathOf(page));
  await button(other, "History").click();
  await other
    .getByRole("option", { name: /^<i>Good<\/i> \d/ })
    .last()
    .waitFor();
});

test("Tab reaches every part, the arrows cross the toolbar, and neither editor traps the keyboard", async () => {
  const page = await visit("/", { viewport: { width: 1700, height: 900 } });
  await button(page, "History").click();
  await button(page, "Second client").click();
  await page.waitForSelector(".view-line");
  await page.getByRole("listbox").waitFor();
  const focused = () =>
    page.evaluate(() => {
      const element = document.activeElement.shadowRoot?.activeElement ?? document.activeElement;
      return element.ariaLabel ?? element.textContent.trim();
    });
  const reached = new Set();
  for (let presses = 0; presses < 45; presses++) {
    await page.keyboard.press("Tab");
    reached.add(await focused());
  }
  const wanted = [
    "Download",
    "Search entries",
    "Undo",
    "Journal entry",
    "Reply",
    "Journal entry, as plain text",
  ];
  assert.deepEqual(
    [...wanted, "Next change"].filter((name) => !reached.has(name)),
    [],
  );
  await button(page, "Undo").press("ArrowLeft");
  assert.equal(await focused(), "Suggesting");
});

test("with the switch on, edits are suggestions that another writer decides, and a download leaves them out", async () => {
  const page = await visit();
  await typeIn(page, "rich", "End", "A cold");
  await page.getByRole("switch", { name: "Suggesting" }).click();
  await page.keyboard.press("ControlOrMeta+Shift+ArrowLeft");
  await page.keyboard.type("warm");
  assert.equal(await download(page, "Markdown"), "A cold\n");
  await isSynced(page);
  const other = await visit(pathOf(page));
  await other.getByText("Replace “cold” with “warm”").waitFor();
  await button(other, "Accept").click();
  await shows(page, "A warm");
});

test("opening History by keyboard moves the focus there, so that Tab indents nothing on the way", async () => {
  const page = await visit();
  await typeIn(page, "rich", "End", "- one\ntwo");
  const before = await page.locator("#rich-editor").innerHTML();
  await button(page, "History").press("Enter");
  await page.waitForFunction(() => document.activeElement.shadowRoot?.activeElement);
  await page.keyboard.press("Tab");
  assert.equal(await page.evaluate(() => document.activeElement.localName), "varve-history");
  assert.equal(await page.locator("#rich-editor").innerHTML(), before);
});

test("nothing overflows a phone", async () => {
  const page = await visit("/", { viewport: { width: 320, height: 640 }, hasTouch: true });
  await isSynced(page);
  for (const name of ["Second client", "Entries", "History", "How it is stored"]) {
    await button(page, name).click();
    const overflowing = await page
      .locator("html, .masthead, #entries, .pane > :not(.toolbar)")
      .evaluateAll((all) =>
        all.filter((each) => each.scrollWidth > each.clientWidth).map(({ id, localName }) => id || localName),
      );
    assert.deepEqual(overflowing, [], name);
  }
});
