// The replay in headless Chromium. diamond-types-node does not run there, so Node's own time is the measure.

import assert from "node:assert/strict";
import { installDebianPackages } from "../../../scripts/lib/install.js";
import { findChromium } from "../../../scripts/lib/programs.js";
import { bundle, launchChromium, serve } from "../../../tests/support/browser.js";
import { median, race } from "../measure.js";
import { replayingVarve } from "../peers.js";

export default async function chromium(report, { sequential }) {
  if (!findChromium()) installDebianPackages(["chromium"], "run the replay in a browser");
  const server = await serve({
    "/index.html": "<title>Replay</title>",
    "/varve.js": await bundle(`export * from "varve"`),
  });
  const browser = await launchChromium(findChromium());
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    for (const { name, edits, endContent } of sequential) {
      const rounds = await page.evaluate(replayInPage, JSON.stringify(edits));
      assert.ok(
        rounds.every(({ text }) => text === endContent),
        "the browser ended on the wrong text",
      );
      const against = race({
        "Varve in Node": replayingVarve(edits, endContent),
      });
      report.add({
        work: "Replay in Chromium",
        input: name,
        varve: median(rounds.slice(2).map(({ time }) => time)),
        against,
      });
    }
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}

async function replayInPage(json) {
  const { Document } = await import("/varve.js");
  const edits = JSON.parse(json);
  return Array.from({ length: 9 }, () => {
    const start = performance.now();
    const doc = new Document();
    for (const [position, deleted, text] of edits) doc.splice(position, deleted, text);
    const { text } = doc;
    const time = performance.now() - start;
    doc.free();
    return { text, time };
  });
}
