// What a keystroke costs in Varve's code, in a small and a large document: real key presses in Chromium.
// `npm run bench -- --editors [--keys N]`

import assert from "node:assert/strict";
import { cpus, loadavg } from "node:os";
import { parseArgs } from "node:util";
import { Document } from "../../dist/esm/js/index.js";
import { connect } from "../../dist/esm/js/client/index.js";
import { WebSocket } from "ws";
import { installDebianPackages } from "../../scripts/lib/install.js";
import { findChromium } from "../../scripts/lib/programs.js";
import { fail, run } from "../../scripts/lib/shell.js";
import { launchChromium } from "../../tests/support/browser.js";
import { createRandom } from "../../tests/support/random.js";

const SIZES = { "100 kB": 100_000, "1 MB": 1_000_000 };
/** "blocks" is contenteditable with that option, on a document that has them. */
const SETUPS = [false, true].flatMap((isConnected) =>
  ["monaco", "contenteditable", "blocks"].map((kind) => ({ kind, isConnected })),
);
const TARGET = { p99: 2, ratio: 2, frameRatio: 1.5, bindRatio: 3 };
const BINDINGS = 5;
const WARM_UP_KEYS = 100;
const WORDS = "the lake lays down one pale and one dark layer of silt in each year that passes".split(" ");
/** These make the browser's clock good to 5 µs. */
const ISOLATION = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

const keyCount = Number(parseArgs({ options: { keys: { type: "string", default: "1000" } } }).values.keys);
if (!Number.isInteger(keyCount) || keyCount < 100) fail("--keys must be a whole number, 100 or more");
if (!findChromium()) installDebianPackages(["chromium"], "measure the editors");
run(process.execPath, ["server/build.js"]);
const { startSite } = await import("../../tests/editors/support/site.js");
const [site, browser] = await Promise.all([
  startSite(new URL("page.js", import.meta.url), ISOLATION),
  launchChromium(findChromium()),
]);

console.log(
  `Chromium ${browser.version()} on ${cpus().length} × ${cpus()[0].model}; ${keyCount} keystrokes a row\n`,
);
console.log(
  "| Editor | Document | CPU p50 | CPU p99 | Elapsed p50 | Elapsed p99 | Key to frame p50 | Binding |",
);
console.log(`${"|---".repeat(8)}|`);
const verdicts = [];
for (const { kind, isConnected } of SETUPS) {
  const name = `${kind}, ${isConnected ? "connected" : "alone"}`;
  const [results, bindTimes] = [[], []];
  for (const [label, size] of Object.entries(SIZES)) {
    const { laps, bindTime } = await measure(kind, size, isConnected);
    const inVarve = ["cpu", "elapsed"].flatMap((clock) =>
      [0.5, 0.99].map((share) => quantile(laps, clock, share)),
    );
    const cells = [
      ...inVarve.map((time) => time.toFixed(2)),
      ...[quantile(laps, "whole", 0.5), bindTime].map(Math.round),
    ];
    console.log(`| ${name} | ${label} | ${cells.map((cell) => `${cell} ms`).join(" | ")} |`);
    results.push(laps);
    bindTimes.push(bindTime);
  }
  const judge = (isMet) => (isMet ? "met" : "MISSED");
  const frameRatio = quantile(results[1], "whole", 0.5) / quantile(results[0], "whole", 0.5);
  verdicts.push(
    `${name}, key to frame: ${frameRatio.toFixed(2)}× that at 100 kB, at most ${TARGET.frameRatio}×: ` +
      `${judge(frameRatio <= TARGET.frameRatio)}.`,
  );
  const bindRatio = bindTimes[1] / bindTimes[0];
  verdicts.push(
    `${name}, binding: ${bindRatio.toFixed(2)}× that at 100 kB, at most ${TARGET.bindRatio}×: ${judge(bindRatio <= TARGET.bindRatio)}.`,
  );
  for (const clock of ["cpu", "elapsed"]) {
    const [small, large] = results.map((laps) => quantile(laps, clock, 0.99));
    verdicts.push(
      `${name}, ${clock}: p99 at 1 MB under ${TARGET.p99} ms: ${judge(large < TARGET.p99)}. ` +
        `${(large / small).toFixed(2)}× that at 100 kB, at most ${TARGET.ratio}×: ${judge(large <= small * TARGET.ratio)}.`,
    );
  }
}
console.log(`\n${verdicts.join("\n")}\nLoad average: ${loadavg()[0].toFixed(1)}`);
await browser.close();
await site.close();

/** Types in the middle of a document, and checks the result. If connected, a peer has its caret there too. */
async function measure(kind, size, isConnected) {
  const random = createRandom(1);
  const peer = createProse(random, size);
  if (kind === "blocks") addBlocks(peer);
  const original = peer.text;
  const caret = original.indexOf(" ", size / 2);
  const address = `${site.url.replace("http", "ws")}/docs/${kind}-${size}-${isConnected}`;
  const connection = connect(peer, address, { WebSocket });
  const cursor = peer.getCursor(caret - 200);
  connection.setPresence({ name: "Peer", selections: [{ anchor: cursor, head: cursor }] });
  await connection.synced();

  const bindings = [];
  let page;
  while (bindings.length < BINDINGS) {
    await page?.close();
    page = await browser.newPage();
    await page.goto(site.url);
    bindings.push({
      elapsed: await page.evaluate((args) => start(...args), [kind, address, caret, isConnected]),
    });
  }
  await browser.startTracing(page, { categories: ["blink.user_timing"] });
  const laps = [];
  let typed = "";
  for (const key of keystrokes(random, WARM_UP_KEYS + keyCount)) {
    await page.keyboard.press(key);
    laps.push(await page.evaluate(() => lap()));
    typed = key === "Backspace" ? typed.slice(0, -1) : typed + (key === "Enter" ? "\n" : key);
  }

  const cpu = cpuTimes(await browser.stopTracing());
  for (const [index, lap] of laps.entries()) lap.cpu = cpu[index];

  const expected = original.slice(0, caret) + typed + original.slice(caret);
  for (const text of await page.evaluate(() => result()))
    assert.ok(text === expected, `${kind} has the wrong text`);
  assert.ok(
    laps.every((lap) => lap.elapsed > 0 && lap.cpu > 0),
    "the stopwatch missed a keystroke",
  );
  await page.close();
  connection.close();
  return { laps: laps.slice(WARM_UP_KEYS), bindTime: quantile(bindings, "elapsed", 0.5) };
}

/** Lines of about 70 characters, with a bold word every 500 characters and a span every 10,000. */
function createProse(random, size) {
  let text = "";
  while (text.length < size) text += random.pick(WORDS) + (random.chance(1 / 14) ? "\n" : " ");
  const doc = new Document(text.slice(0, size));
  doc.transact(() => {
    for (let start = 0; start < size; start += 500) doc.mark(start + 100, start + 108, "bold", true);
    for (let start = 0; start < size; start += 10_000) doc.addSpan(start + 300, start + 330, {});
  });
  return doc;
}

/** Of every 12 lines, one is a heading, four are a list and one is a quote. */
function addBlocks(doc) {
  const lines = doc.blocks();
  doc.transact(() => {
    for (let first = 0; first + 12 <= lines.length; first += 12) {
      const set = (from, to, fields) =>
        doc.setBlock(lines[first + from].start, lines[first + to].end, fields);
      set(0, 0, { type: "heading", attributes: { level: 2 } });
      set(3, 6, { parents: [{ type: "bulletList" }, { type: "listItem" }] });
      set(9, 9, { parents: [{ type: "blockquote" }] });
    }
  });
}

/** Words, with a corrected slip in one of five and a new line after one of ten. */
function keystrokes(random, count) {
  const keys = [];
  while (keys.length < count) {
    keys.push(...random.pick(WORDS), ...(random.chance(0.2) ? ["x", "Backspace"] : []));
    keys.push(random.chance(0.1) ? "Enter" : " ");
  }
  return keys.slice(0, count);
}

/** The thread's CPU time in Varve for each keystroke. Unlike elapsed time, it leaves out waiting for a core. */
function cpuTimes(trace) {
  const times = [0];
  let entered;
  for (const { name, tts } of JSON.parse(trace).traceEvents.sort((a, b) => a.ts - b.ts)) {
    if (name === "enter") entered = tts;
    else if (name === "leave") times[times.length - 1] += (tts - (entered ?? tts)) / 1000;
    else if (name === "lap") times.push(0);
  }
  return times;
}

function quantile(laps, clock, share) {
  return laps.map((lap) => lap[clock]).sort((a, b) => a - b)[Math.ceil(laps.length * share) - 1];
}
