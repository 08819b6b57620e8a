// Starting, finding and deleting the journal's entries.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, isSynced, leadsOn, problems, server, shows, typeIn, visit } from "./support.js";

const titles = (page) => page.locator("#entry-list strong").allTextContents();

test("a first visit shows the welcome, a new entry has the date, and Back doubles nothing", async () => {
  const page = await visit("/", { time: new Date("2026-03-10T21:40Z") });
  await isSynced(page);
  assert.equal(await page.locator("#rich-editor input[type=checkbox]").count(), 5);
  assert.equal(await button(page, "Undo").getAttribute("aria-disabled"), "true");
  const welcome = await page.textContent("#rich-editor");

  await leadsOn(page, () => button(page, "New entry").click());
  await page.keyboard.type("आज बारिश हुई");
  await page.keyboard.press("Backspace");
  const newer = page.url();
  await leadsOn(page, () => page.goBack());
  assert.equal(await page.textContent("#rich-editor"), welcome);
  assert.match((await titles(page)).join("|"), /^Tuesday,? 10 March 2026\|Notes from the lake bed$/);
  await page.goto(server.url);
  await page.waitForURL(newer);
  await page.waitForSelector("#rich-editor h1 + p:text-is('आज बारिश हु')");
});

test("a title is shared, listed, found and shown in the history, and without one the first line stands in", async () => {
  const page = await visit();
  const other = await visit(`/${new URL(page.url()).search}`);
  await typeIn(page, "rich", "End", "First line");
  await page.getByLabel("Title", { exact: true }).pressSequentially("Thaw");
  await other.waitForFunction(() => document.querySelector("#title").value === "Thaw");
  await other.getByLabel("Search entries").fill("thaw");
  await other.getByText("Found in 1 entry").waitFor();
  await other.locator("#entry-list strong").getByText("Thaw").waitFor();

  await button(other, "History").click();
  await button(other, "Next change").click();
  await other.getByText("set the title to “Thaw”.").waitFor();
  await page.getByLabel("Title", { exact: true }).fill("");
  await page.locator("#entry-list strong").getByText("First line").waitFor();
});

test("a search finds words anywhere in any entry", async () => {
  const page = await visit();
  await typeIn(page, "rich", "End", "First\n");
  await page.keyboard.insertText(`${"filler ".repeat(300)}a Café (closed)`);
  await page.goto(`${server.url}/?doc=${crypto.randomUUID()}`);
  await typeIn(page, "rich", "End", "Second\ncafé");
  const search = async (query, result) => {
    await page.getByLabel("Search entries").fill(query);
    await page.getByText(result).waitFor();
  };
  await search("CAFE\u0301", "Found in 2 entries");
  await search("tea", "Found in 0 entries");
  await search("(closed café", "Found in 1 entry");
  assert.deepEqual([await titles(page), await page.textContent("#entry-list mark")], [["First"], "(closed"]);
});

test("a deleted entry is gone from the server, from storage and from other tabs", async () => {
  const page = await visit("/?doc=kept");
  await typeIn(page, "rich", "End", "Kept");
  await page.goto(`${server.url}/?doc=doomed`);
  await typeIn(page, "rich", "End", "Doomed");
  const tab = await page.context().newPage();
  await tab.goto(page.url());
  await isSynced(tab);
  await page.bringToFront();
  const answer = async (choice) => {
    await button(page, "Delete Doomed").click();
    await button(page, choice).click();
  };
  await answer("Cancel");
  await page.route("**/entries/*", (route) => route.abort(), { times: 1 });
  await answer("Delete");
  await page.getByText("Could not delete “Doomed”: the server cannot be reached.").waitFor();
  assert.match(problems.splice(0).join(), /^Failed to load resource[^,]*$/);
  assert.deepEqual(await titles(page), ["Doomed", "Kept"]);

  await answer("Delete");
  for (const each of [page, tab]) await shows(each, "Kept");
  assert.deepEqual(await titles(page), ["Kept"]);
  assert.equal((await fetch(`${server.url}/docs/doomed`)).status, 410);
  await tab.goto(`${server.url}/?doc=doomed`, { waitUntil: "commit" });
  await tab.getByText("The entry has been deleted.").waitFor();
  const stores = await tab.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name));
  assert.deepEqual([await titles(tab), stores.filter((name) => name.includes("doomed"))], [["Kept"], []]);
});

test("an address that names no entry says so", async () => {
  const page = await visit("/?doc=../other");
  await page.getByText("This address names no entry").waitFor();
  assert.equal((await fetch(`${server.url}/entries/a.b`, { method: "DELETE" })).status, 400);
});
