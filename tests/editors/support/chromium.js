// One page of Chromium for all the tests of a file. An uncaught error in it fails the test that caused it.

import assert from "node:assert/strict";
import { after, afterEach } from "node:test";
import { launchChromium } from "../../support/browser.js";
import { startSite } from "./site.js";

export const KINDS = ["monaco", "contenteditable", "textarea"];

export async function openTestPage(headers, script) {
  const [site, browser] = await Promise.all([startSite(script, headers), launchChromium()]);
  after(async () => {
    await browser.close();
    await site.close();
  });
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
  const page = await context.newPage();
  page.setDefaultTimeout(20_000);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.stack));
  afterEach(() => assert.deepEqual(errors.splice(0), []));
  await page.goto(site.url);
  const devtools = await context.newCDPSession(page);

  return {
    page,
    run: (script, argument) => page.evaluate(script, argument),
    mount: (...args) => page.evaluate((args) => mount(...args), args),
    type: (text) => page.keyboard.type(text),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key.replace("Mod+", "ControlOrMeta+"));
    },
    /** What an IME shows while the user is still choosing. */
    compose: (text) =>
      devtools.send("Input.imeSetComposition", {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      }),
    commit: (text) => devtools.send("Input.insertText", { text }),
    /** An editing command as the browser's menus give it, with no shortcut for the page to see. */
    async menu(command) {
      await devtools.send("Input.dispatchKeyEvent", {
        type: "rawKeyDown",
        key: "Unidentified",
        commands: [command],
      });
      await devtools.send("Input.dispatchKeyEvent", { type: "keyUp", key: "Unidentified" });
    },
    /** Checks the document, the editor and, through the server, the peer. */
    async expectText(text) {
      const shown = text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
      assert.deepEqual(await page.evaluate(() => [doc.text, ui.value()]), [text, shown]);
      await page.waitForFunction((text) => peer.text === text, text);
    },
    async expectSelection(anchor, head = anchor) {
      assert.deepEqual(await page.evaluate(() => ui.selection()), [anchor, head]);
    },
  };
}
