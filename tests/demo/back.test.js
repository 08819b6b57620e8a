// Back, with the browser's cache of whole pages. Playwright turns that off, so Puppeteer drives this one.

import assert from "node:assert/strict";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { findChromium } from "../../scripts/lib/programs.js";
import { QUIET_CHROMIUM } from "../support/browser.js";
import { server } from "./support.js";

test("a page that comes back from the cache catches up, doubles nothing, and goes on syncing", async (context) => {
  const args = [...QUIET_CHROMIUM, ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
  const browser = await puppeteer.launch({ executablePath: findChromium(), args });
  context.after(() => browser.close());
  const page = await browser.newPage();
  const isSynced = (text) =>
    page.waitForFunction(
      (text) =>
        document.querySelector("#rich [data-status=synced]") &&
        document.querySelector("#rich-editor").textContent === text,
      {},
      text,
    );

  await page.goto(`${server.url}/?doc=first`);
  await isSynced("");
  await page.keyboard.type("नमस्ते");
  await isSynced("नमस्ते");
  await page.evaluate(() =>
    addEventListener("pageshow", ({ persisted }) => (globalThis.wasCached = persisted)),
  );
  await page.goto(`${server.url}/?doc=second`);
  await isSynced("");
  await server.edit("first", (doc) => doc.insert(0, "Meanwhile "));

  await page.goBack();
  await isSynced("Meanwhile नमस्ते");
  assert.equal(await page.evaluate(() => globalThis.wasCached), true);
  assert.equal(await page.$$eval("#entry-list li", ({ length }) => length), 2);
  await page.keyboard.type("!");
  await isSynced("Meanwhile नमस्ते!");
  assert.equal(await server.read("first", (doc) => doc.text), "Meanwhile नमस्ते!");
});
