// Tabs in Chromium with a stored document. Importing this starts the browser for the test file.

import assert from "node:assert/strict";
import { after, before } from "node:test";
import { bundle, launchChromium, serve } from "../../support/browser.js";
import { defer, startServer } from "./harness.js";

let browser;
/** Where the page is served, once the tests have begun. */
export let site;
before(async () => {
  const script = await bundle(
    `import * as page from "./tests/sync/support/page.js"; Object.assign(window, page);`,
  );
  site = await serve({ "/index.html": `<script type="module" src="page.js"></script>`, "/page.js": script });
  browser = await launchChromium();
});
after(() => Promise.all([browser.close(), site.close()]));

/** A browser profile of its own. Gives a function that opens a tab, with the document open unless told not to. */
export async function createProfile(t) {
  const context = await browser.newContext();
  const uncaught = [];
  context.on("weberror", (event) => uncaught.push(event.error().message));
  defer(t, async () => {
    await context.close();
    assert.deepEqual(uncaught, []);
  });
  return async function openTab(options = {}) {
    const page = await context.newPage();
    await page.goto(site.url);
    if (options) await page.evaluate((settings) => openStored(settings), options);
    return page;
  };
}

export const startSiteServer = (t, options) => startServer(t, { allowedOrigins: [site.url], ...options });
export const textOf = (page) => page.evaluate(() => doc.text);
export const flush = (page) => page.evaluate(() => stored.flush());
export const sync = (page, { url }) => page.evaluate((base) => syncWith(`${base}/docs/doc`), url);

/** Leaves the page with its edit's transaction waiting behind one that never ends. */
export async function typeAndReloadWhileBusy(page, text, { isOccupied = false } = {}) {
  if (!isOccupied) await page.evaluate(() => occupyDatabase());
  await page.evaluate((typed) => doc.insert(doc.length, typed), text);
  await page.reload();
  assert.equal(await page.evaluate(() => localStorage.length), 1);
}
