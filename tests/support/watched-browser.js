// Chromium for the tests of one file. An error in one of its pages fails the test that caused it.

import assert from "node:assert/strict";
import { after, afterEach } from "node:test";
import { launchChromium } from "./browser.js";

/** A test takes the problems that it expects out of `problems`. Set PATIENCE_MS to fail sooner or later. */
export async function launchWatchedBrowser() {
  const browser = await launchChromium();
  const problems = [];
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    assert.deepEqual(problems.splice(0), []);
  });
  after(() => browser.close());

  /** A profile of its own, until the test ends. `time` sets its clock, which then runs on. */
  async function newContext({ time, ...options } = {}) {
    const context = await browser.newContext({ locale: "en-GB", timezoneId: "UTC", ...options });
    context.setDefaultTimeout(Number(process.env.PATIENCE_MS ?? 30_000));
    context.on("weberror", (event) => problems.push(event.error().stack));
    context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    if (time) await context.clock.install({ time });
    return context;
  }
  return { newContext, problems };
}
