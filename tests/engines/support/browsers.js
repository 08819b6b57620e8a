// The three engines behind one face, for the tests that run in all.

import assert from "node:assert/strict";
import { after, afterEach, before, describe } from "node:test";
import { setTimeout as delay } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { findFirefox } from "../../../scripts/lib/programs.js";
import { ENGINES } from "../../../scripts/test/engines.js";
import { startSite } from "../../editors/support/site.js";
import { launchChromium } from "../../support/browser.js";
import { launchWebKit } from "./webkit.js";

const PATIENCE_MS = 20_000;
const MOD = process.platform === "darwin" ? "Meta" : "Control";

const LAUNCHERS = {
  Chromium: async () => drive(await launchChromium()),
  async Firefox() {
    const executablePath = findFirefox();
    if (!executablePath) throw new Error("Firefox is not on PATH; install it, or set FIREFOX to its path");
    return drive(await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 }));
  },
  WebKit: launchWebKit,
};

/** Launching takes seconds, so the files that run in one process share a browser. The last of them closes it. */
const shared = Object.fromEntries(ENGINES.map((name) => [name, { suites: 0 }]));

/** Playwright's pages and Puppeteer's agree on this much. */
async function drive(browser) {
  const page = await browser.newPage();
  return {
    goto: (url) => page.goto(url),
    back: () => page.goBack(),
    run: (script, argument) => page.evaluate(script, argument),
    async chord(keys) {
      const held = keys.slice(0, -1);
      for (const key of held) await page.keyboard.down(key);
      await page.keyboard.press(keys.at(-1));
      for (const key of held.toReversed()) await page.keyboard.up(key);
    },
    type: (text) => page.keyboard.type(text),
    close: () => browser.close(),
  };
}

/** Calls `define(tools)` in a suite for each engine. An uncaught error in the page fails the test that caused it. */
export function inEachBrowser(define, script) {
  for (const name of ENGINES) {
    const skip = name === "WebKit" && process.platform !== "linux" && "WebKitGTK runs only on Linux";
    describe(name, { skip }, () => {
      const engine = shared[name];
      engine.suites++;
      let site, browser;
      before(async () => {
        // On a port of its own, so with storage of its own.
        site = await startSite(script);
        browser = engine.browser ??= await LAUNCHERS[name]();
        await browser.goto(site.url);
      });
      after(async () => {
        const last = --engine.suites === 0 ? engine.browser : undefined;
        if (last) engine.browser = undefined;
        await Promise.all([last?.close(), site.close()]);
      });
      afterEach(async () => assert.deepEqual(await run(() => uncaught.splice(0)), []));

      const run = (script, argument) => browser.run(script, argument);
      async function until(script, argument) {
        for (const start = Date.now(); !(await run(script, argument)); await delay(20))
          assert.ok(Date.now() - start < PATIENCE_MS, `never came true: ${script}`);
      }
      define({
        name,
        run,
        until,
        goto: (path) => browser.goto(site.url + path),
        back: () => browser.back(),
        mount: (...args) => run((args) => mount(...args), args),
        type: (text) => browser.type(text),
        async press(...chords) {
          for (const chord of chords) await browser.chord(chord.replace("Mod", MOD).split("+"));
        },
        /** Checks the document, the editor and, through the server, the peer. */
        async expectText(text) {
          assert.deepEqual(await run(() => [doc.text, ui.value()]), [text, text.replaceAll("\r\n", "\n")]);
          await until((text) => peer.text === text, text);
        },
      });
    });
  }
}
