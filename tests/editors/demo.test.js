// The demo, end to end, as its user meets it.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { bundleDemo, serveDemo } from "../../www/site.js";
import { launchChromium } from "../support/browser.js";

const data = mkdtempSync(join(tmpdir(), "varve-demo-"));
const server = await serveDemo(await bundleDemo(), { port: 0, data });
const browser = await launchChromium();
const problems = [];
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  assert.deepEqual(problems.splice(0), []);
});
after(async () => {
  await browser.close();
  await server.close();
  rmSync(data, { recursive: true });
});

/** In a browser profile of its own. By default, at a new and empty entry. */
async function visit(path = `/?doc=${crypto.randomUUID()}`, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
  context.on("weberror", (event) => problems.push(event.error().stack));
  context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  context.on("request", (request) => request.url().includes(server.url) || problems.push(request.url()));
  const page = await context.newPage();
  await page.goto(server.url + path);
  await page.waitForSelector("main[aria-busy=false], #notice:not([hidden])");
  return page;
}

const button = (page, name) => page.getByRole("button", { name, exact: true });
const isSynced = (page) =>
  page.waitForFunction(() => document.querySelectorAll("[data-status=synced]").length === 2);

async function typeIn(page, pane, key, text) {
  await page.click(`main[aria-busy=false] #${pane}-editor`);
  await page.keyboard.press(`ControlOrMeta+${key}`);
  await page.keyboard.type(text);
}

/** Waits for both panes to show these texts. They must be too short for Monaco to wrap. */
function shows(page, rich, code = rich) {
  const areShown = (texts) => {
    const read = (selector) =>
      Array.from(document.querySelectorAll(selector))
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent.replaceAll("\u00A0", " "))
        .join("\n");
    return read("#rich-editor > div") === texts[0] && read("#code .view-line") === texts[1];
  };
  return page.waitForFunction(areShown, [rich, code]);
}

/** Asks only what the page has stored: a second tab, which is kept off the server, shows it. */
async function isStored(page, rich, code) {
  const tab = await page.context().newPage();
  await tab.routeWebSocket(/./, () => {});
  await tab.goto(page.url());
  await shows(tab, rich, code);
  await tab.close();
}

async function openFile(page, buffer) {
  await page.waitForSelector("main[aria-busy=false]");
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, "Open a file").click(),
  ]);
  await chooser.setFiles({ name: "notes.txt", mimeType: "text/plain", buffer });
}

test("a first visit shows the welcome in both panes, and a later one comes back to it", async () => {
  const page = await visit("/");
  await page.waitForSelector("#code .view-line:has-text('Notes from the lake bed')");
  await page.waitForSelector("#code .varve-bold");
  assert.equal(await page.locator(".comment").count(), 1);
  assert.equal(await button(page, "Undo").getAttribute("aria-disabled"), "true");
  const address = page.url();

  await button(page, "Entries").click();
  await button(page, "New entry").click();
  await page.waitForURL((url) => url.href !== address);
  await isSynced(page);
  await button(page, "Entries").click();
  assert.equal(await page.locator("#entry-list a").count(), 2);
  const newer = page.url();
  await page.getByRole("link", { name: "Notes from the lake bed" }).click();
  await page.waitForURL(address);
  await page.goto(server.url);
  await page.waitForURL(newer);
});

test("offline edits in both panes survive a reload, and merge", async () => {
  const page = await visit();
  await typeIn(page, "rich", "End", "middle");
  await shows(page, "middle");
  await page.waitForSelector("#code .varve-caret:has-text('Rich text')");
  await page.getByRole("switch", { name: "Monaco online" }).uncheck();
  await page.getByRole("switch", { name: "Rich text online" }).uncheck();
  await typeIn(page, "rich", "Home", "start ");
  await typeIn(page, "code", "End", " end");
  await isStored(page, "start middle", "middle end");

  await page.reload();
  await shows(page, "start middle", "middle end");
  assert.equal(await page.locator("[data-status=offline]").count(), 2);
  for (const toggle of await page.getByRole("switch").all()) await toggle.check();
  await shows(page, "start middle end");
  await isSynced(page);
});

test("the link opens the entry in another tab, and its address in another browser", async () => {
  const page = await visit();
  await typeIn(page, "code", "End", "one");
  const opened = page.context().waitForEvent("page");
  await page.getByRole("link", { name: "Open in another tab" }).click();
  const tab = await opened;
  await shows(tab, "one");
  await typeIn(tab, "rich", "End", " two");
  await shows(page, "one two");
  await page.waitForFunction(() => document.querySelectorAll("#rich .peers li").length === 3);

  const elsewhere = await visit(`/${new URL(page.url()).search}`);
  await shows(elsewhere, "one two");
  await button(elsewhere, "History").click();
  await elsewhere.waitForSelector(".stack");
});

test("the toolbar formats and links, and a comment sits beside its text", async () => {
  const page = await visit();
  const selectLastWord = async () => {
    for (const key of ["ControlOrMeta+End", "Shift+Home"]) await page.keyboard.press(key);
  };
  await typeIn(page, "rich", "End", "Title\n\n\nword");
  await selectLastWord();
  await button(page, "Bold").click();
  await page.waitForSelector("[data-format=bold][aria-pressed=true]");
  await page.waitForSelector("#code .varve-bold:text('word')");
  await button(page, "Link").click();
  await page.keyboard.type("example.com\n");
  assert.equal(await page.getAttribute("#rich-editor a", "href"), "https://example.com");

  await button(page, "Comment").click();
  await page.keyboard.type("<b>Why?</b>\n");
  const card = page.locator("article.comment");
  assert.equal(await card.locator(".text").textContent(), "<b>Why?</b>");
  const [cardBox, textBox] = await Promise.all(
    [card, page.locator("#rich-editor .varve-span")].map((each) => each.boundingBox()),
  );
  assert.ok(Math.abs(cardBox.y - textBox.y) < 12 && cardBox.x > textBox.x + textBox.width);

  await page.keyboard.press("Delete");
  await card.waitFor({ state: "detached" });
  await button(page, "Undo").click();
  await button(page, "Resolve").click();
  await page.waitForSelector(".varve-span", { state: "detached" });
  await shows(page, "Title\n\n\nword");
});

test("the history previews, names and restores versions", async () => {
  const page = await visit();
  await typeIn(page, "rich", "End", "The first draft");
  await button(page, "History").click();
  await page.getByLabel("Name for this version").fill("<i>Good</i>");
  await button(page, "Keep").click();
  await typeIn(page, "rich", "a", "Something else, and much longer");
  // The panel redraws a moment after an edit, and its other figures are the same a keystroke earlier.
  await page.waitForSelector("#version-list [aria-current=true] :text-is('Version 46')");
  await page.waitForSelector("[aria-label='Stack 2: 4 versions, and 0 in the bomb bay']");
  await page.waitForSelector("#copies-label:text('Full copies of 13 versions')");
  assert.match(await page.textContent("#stored-size"), /^\d+ bytes$/);

  await page.getByRole("slider").press("ArrowLeft");
  assert.deepEqual(await page.locator("#preview del").allTextContents(), ["r"]);
  await page.getByLabel("Differences from").selectOption("previous");
  assert.deepEqual(await page.locator("#preview ins").allTextContents(), ["e"]);

  await isStored(page, "Something else, and much longer");
  await page.reload();
  await page.click("#version-list .named :text('<i>Good</i>')");
  await button(page, "Restore").click();
  await shows(page, "The first draft");
  await button(page, "Undo").click();
  await shows(page, "Something else, and much longer");
});

test("files open in each encoding, and download as UTF-8 with their line ends", async () => {
  const text = "Café “€5”\r\nnaïve\n";
  const utf16 = (text) => Buffer.from(text, "utf16le");
  const page = await visit();
  for (const [encoding, buffer] of [
    ["UTF-8", Buffer.from(text)],
    ["UTF-8", Buffer.from(`\uFEFF${text}`)],
    ["UTF-16LE", utf16(`\uFEFF${text}`)],
    ["UTF-16BE", utf16(`\uFEFF${text}`).swap16()],
    ["UTF-16LE", utf16(text)],
    ["UTF-16BE", utf16(text).swap16()],
    ["Windows-1252", Buffer.from("Caf\xE9 \x93\x805\x94\r\nna\xEFve\n", "latin1")],
  ]) {
    await isSynced(page);
    const before = page.url();
    await openFile(page, buffer);
    await page.waitForURL((url) => url.href !== before);
    await shows(page, "Café “€5”\nnaïve\n");
    assert.match(await page.textContent("#notice"), new RegExp(`reading it as ${encoding}\\.`));
  }
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download").click()]);
  assert.equal(readFileSync(await download.path(), "utf8"), text);
});

test("a file that cannot be read says why, and changes nothing", async () => {
  const page = await visit();
  await typeIn(page, "rich", "End", "kept");
  const bytes = (text) => Buffer.from(text, "latin1");
  for (const [buffer, reason] of [
    [bytes("\x89PNG\r\n\x1A\n\0\0\0\rIHDR"), "it is not a text file, since line 3 has a control character"],
    [bytes("hello\nyou\0"), "it is not a text file, since line 2 has a control character"],
    [
      bytes("un caf\xE9 au lait, et l'eau.\n\0"),
      "it is not a text file, since line 2 has a control character",
    ],
    [bytes("\xFF\xFE\0\0a\0\0\0"), "it is UTF-32"],
    [bytes("\xFF\xFEa\0b"), "line 1 is not valid UTF-16LE"],
    [bytes("caf\xC3\xA9\ncaf\xE9"), "line 2 is not valid UTF-8"],
    [
      bytes("\xCF\xF0\xE8\xE2\xE5\xF2, \xEC\xE8\xF0"),
      "it is not UTF-8, UTF-16 or Western text in Windows-1252",
    ],
    [Buffer.alloc(2_100_000, "a"), "it is 2.1 MB, and this page opens files of up to 2.0 MB"],
  ]) {
    await openFile(page, buffer);
    await page.getByText(`Could not open notes.txt: ${reason}`).waitFor();
  }
  await shows(page, "kept");
});

test("Tab reaches every control, and neither editor traps it", async () => {
  const page = await visit("/");
  await button(page, "History").click();
  await isSynced(page);
  const reached = new Set();
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press("Tab");
    reached.add(
      await page.evaluate(
        () => document.activeElement.ariaLabel ?? document.activeElement.textContent.trim(),
      ),
    );
  }
  const wanted = [
    "Entries",
    "Download",
    "Bold",
    "Journal entry",
    "Resolve",
    "Monaco online",
    "Journal entry, as plain text",
    "Version",
    "Restore",
  ];
  assert.deepEqual(
    wanted.filter((name) => !reached.has(name)),
    [],
  );
});

test("nothing overflows a phone", async () => {
  const page = await visit("/", { viewport: { width: 320, height: 640 }, colorScheme: "dark" });
  await isSynced(page);
  await button(page, "History").click();
  await page.getByRole("switch", { name: "Rich text online" }).uncheck();
  const overflowing = await page.evaluate(() =>
    Array.from(document.querySelectorAll("html, .masthead, .pane > *"))
      .filter((element) => element.scrollWidth > element.clientWidth)
      .map((element) => element.outerHTML.slice(0, 60)),
  );
  assert.deepEqual(overflowing, []);
});

test("an address that names no entry says so", async () => {
  const page = await visit("/?doc=../other");
  await page.getByText("This address names no entry").waitFor();
});
