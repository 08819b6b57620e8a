// How often edits merge as ProseMirror would, beside y-prosemirror on the same pairs.
// `npm run bench -- --merging [--pairs N] [--commands N] [--seed N]`

import { join } from "node:path";
import { parseArgs } from "node:util";
import { installDebianPackages, installNpmPackages } from "../../scripts/lib/install.js";
import { findChromium } from "../../scripts/lib/programs.js";
import { fail, root, run } from "../../scripts/lib/shell.js";
import { launchChromium } from "../../tests/support/browser.js";

/** Each route, and how many commands each side makes. */
const RUNS = [
  ...["tiptap", "contenteditable", "updateBlocks", "put", "y-prosemirror"].map((route) => [route, 1]),
  ...["tiptap", "y-prosemirror"].map((route) => [route, 3]),
];
/** Each batch has a new page, since editors leave garbage behind. */
const BATCH = 1000;

const number = (usual) => ({ type: "string", default: String(usual) });
const { values } = parseArgs({ options: { pairs: number(5000), commands: number(20_000), seed: number(1) } });
const [pairs, commands, seed] = [values.pairs, values.commands, values.seed].map(Number);
if (![pairs, commands, seed].every((count) => Number.isInteger(count) && count > 0))
  fail("--pairs, --commands and --seed must be whole numbers");
if (!findChromium()) installDebianPackages(["chromium"], "run the judges");
installNpmPackages(join(root, "bench"));
run(process.execPath, [join(root, "server", "build.js")]);

const { startSite } = await import("../../tests/editors/support/site.js");
const site = await startSite(new URL("page.js", import.meta.url));
const browser = await launchChromium(findChromium());

const alone = await inBatches(commands, ([seed, count]) => judgeAlone(seed, count));
console.log(`Alone, ${alone.failures} of ${alone.commands} commands went wrong.`);
console.log("\n| Through | Commands each | Pairs | Judged | As ProseMirror | Harmed another line |");
console.log("|---|--:|--:|--:|--:|--:|");
for (const [route, each] of RUNS) {
  const judge = ([seed, count, route, each]) => judgeTogether(seed, count, window.ROUTES[route], each);
  const total = await inBatches(pairs, judge, route, each);
  const share = (100 * (1 - total.wrong / total.judged)).toFixed(1);
  console.log(`| ${route} | ${each} | ${total.pairs} | ${total.judged} | ${share}% | ${total.harmful} |`);
}
await Promise.all([browser.close(), site.close()]);

/** Adds up each number in the verdicts, and the length of each list. */
async function inBatches(count, judge, ...args) {
  const total = {};
  for (let done = 0; done < count; done += BATCH) {
    const page = await browser.newPage();
    await page.goto(site.url);
    const verdict = await page.evaluate(judge, [seed + done, Math.min(BATCH, count - done), ...args]);
    for (const [name, value] of Object.entries(verdict))
      total[name] = (total[name] ?? 0) + (value.length ?? value);
    await page.close();
  }
  return total;
}
