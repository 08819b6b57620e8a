// The core and the editors' basics in Firefox, over WebDriver BiDi.

import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";
import puppeteer from "puppeteer-core";
import { which } from "../../scripts/lib/shell.js";
import { startSite } from "./support/site.js";

const executablePath = process.env.FIREFOX ?? which("firefox-esr", "firefox");
if (!executablePath) throw new Error("Firefox is not on PATH; install it, or set FIREFOX to its path");
const [site, browser] = await Promise.all([
  startSite(),
  puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 }),
]);
after(async () => {
  await browser.close();
  await site.close();
});
const page = await browser.newPage();
const errors = [];
page.on("pageerror", (error) => errors.push(error.message));
afterEach(() => assert.deepEqual(errors.splice(0), []));
await page.goto(site.url);

const run = (script, ...args) => page.evaluate(script, ...args);
const mount = (...args) => run((...args) => mount(...args), ...args);
const type = (text) => page.keyboard.type(text);

async function press(...chords) {
  for (const chord of chords) {
    const keys = chord.replace("Mod", process.platform === "darwin" ? "Meta" : "Control").split("+");
    for (const key of keys) await page.keyboard.down(key);
    for (const key of keys.reverse()) await page.keyboard.up(key);
  }
}

async function expectText(text) {
  assert.deepEqual(await run(() => [doc.text, ui.value()]), [text, text.replaceAll("\r\n", "\n")]);
  await page.waitForFunction((text) => peer.text === text, {}, text);
}

test("the core edits, merges, undoes, formats, saves and keeps history", async () => {
  const result = await run(() => {
    const a = new varve.Document("fox 😀");
    const b = a.fork();
    const cursor = a.getCursor(4);
    a.insert(0, "red ");
    b.insert(3, "es");
    b.mark(0, 5, "bold", true);
    a.merge(b);
    a.undo();
    const loaded = varve.Document.load(a.save());
    return [
      loaded.toDelta(),
      loaded.history.textAt(1),
      cursor.index,
      varve.Patch.diff("x😀", "x😁").toJSON(),
    ];
  });
  assert.deepEqual(result, [
    [{ insert: "foxes", attributes: { bold: true } }, { insert: " 😀" }],
    "red fox 😀",
    6,
    [
      [0, 1],
      [-1, 2],
      [1, "😁"],
    ],
  ]);
});

for (const kind of ["contenteditable", "textarea", "monaco"]) {
  test(`${kind}: typing, Enter, deleting, a remote edit and undo`, async () => {
    await mount(kind, "one\r\ntwo", { select: [7] });
    await type("  a");
    await press("Enter", "Enter", "b", "Home", "Backspace", "ArrowLeft", "Delete");
    await expectText("one\r\ntwo  ab");
    await press("End", "Shift+ArrowLeft", "Shift+ArrowLeft");
    await run(() => remote((peer) => peer.insert(5, ">")));
    assert.deepEqual(await run(() => ui.selection()), [12, 10]);
    await run(() => doc.endUndoGroup());
    await type("c");
    await expectText("one\r\n>two  c");
    await press("Mod+z");
    await expectText("one\r\n>two  ab");
    assert.deepEqual(await run(() => ui.selection()), [12, 10]);
    await press("Mod+Shift+z");
    await expectText("one\r\n>two  c");
    await press("Mod+a", "Backspace", "Backspace", "x");
    await expectText("x");
  });
}

test("contenteditable: marks, graphemes, words and the clipboard", async () => {
  await mount("contenteditable", "👨‍👩‍👧", { select: [8] });
  await press("Backspace");
  await type("a ");
  await press("Mod+b");
  await type("bold");
  await press("Mod+b");
  await type(" word");
  await press("Mod+Backspace", "Mod+a", "Mod+c", "End", "Enter", "Mod+v");
  const bold = { insert: "bold", attributes: { bold: true } };
  assert.deepEqual(await run(() => doc.toDelta()), [
    { insert: "a " },
    bold,
    { insert: " \na " },
    bold,
    { insert: " " },
  ]);
  assert.equal(
    await run(() => ui.element.innerHTML),
    '<div dir="auto">a <strong>bold</strong> </div>'.repeat(2),
  );
});

test("contenteditable: a peer's caret shows", async () => {
  await mount("contenteditable", "text");
  await run(() => {
    peerConnection.setPresence({
      name: "peer",
      selections: [{ anchor: peer.getCursor(0), head: peer.getCursor(2) }],
    });
  });
  await page.waitForFunction(
    () =>
      Math.abs(document.querySelector(".varve-caret")?.getBoundingClientRect().x - binding.rectAt(2).x) < 2,
  );
});
