// The CodeMirror and ProseMirror bindings beside y-codemirror.next and y-prosemirror, in one run of Chromium.
// `npm run bench -- --trees [--keys N] [--rounds N]`

import { createRequire } from "node:module";
import { cpus, loadavg } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { installDebianPackages, installNpmPackages } from "../../scripts/lib/install.js";
import { findChromium } from "../../scripts/lib/programs.js";
import { fail, root } from "../../scripts/lib/shell.js";
import { bundle, launchChromium, serve } from "../../tests/support/browser.js";
import { Report } from "../core/report.js";

const EDITORS = { codemirror: "y-codemirror.next", prosemirror: "y-prosemirror" };
const SIZES = { "100 kB": 100_000, "1 MB": 1_000_000 };
const WORK = {
  local: "a local key",
  remote: "a peer's key",
  pasted: "opening pasted text",
  revised: "opening revised text",
};
const TARGET = { peer: 0.7, growth: 2 };
/** These make the browser's clock good to 5 µs. */
const ISOLATION = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

const options = { keys: { type: "string", default: "300" }, rounds: { type: "string", default: "3" } };
const { values } = parseArgs({ options });
const [keyCount, rounds] = [Number(values.keys), Number(values.rounds)];
if (![keyCount, rounds].every((count) => Number.isInteger(count) && count > 0))
  fail("--keys and --rounds must be whole numbers");
if (!findChromium()) installDebianPackages(["chromium"], "measure the editors");
installNpmPackages(join(root, "bench", "trees"));

/** This folder has a package.json of its own, which hides the root package's name from it. */
const fromRoot = {
  name: "varve",
  setup: (build) =>
    build.onResolve({ filter: /^varve/ }, ({ path }) => ({
      path: createRequire(join(root, "package.json")).resolve(path),
    })),
};
const files = {
  "/index.html": `<!doctype html><style>.ProseMirror { white-space: pre-wrap }</style><main spellcheck="false"></main><script type="module" src="/page.js"></script>`,
  "/page.js": await bundle(`import "./bench/trees/page.js"`, { plugins: [fromRoot] }),
};
const [site, browser] = await Promise.all([serve(files, ISOLATION), launchChromium(findChromium())]);
console.log(
  `Chromium ${browser.version()} on ${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`,
);

const report = new Report();
for (const [editor, peer] of Object.entries(EDITORS)) {
  const results = [];
  for (const [input, size] of Object.entries(SIZES)) {
    const { Varve, Yjs } = await measureBoth(editor, size);
    results.push(Varve);
    for (const [name, label] of Object.entries(WORK)) {
      const row = (clock) => ({ input, varve: Varve(name, clock), against: { [peer]: Yjs(name, clock) } });
      report.add({ work: `${editor}, ${label}`, ...row("own"), target: TARGET.peer });
      report.add({ work: "  with the editor's own work", ...row("whole") });
    }
  }
  for (const name of ["local", "remote"]) {
    const [small, large] = results.map((result) => result(name, "own"));
    const row = { input: "1 MB", varve: large, against: { "itself at 100 kB": small }, isPeer: false };
    report.add({ work: `${editor}, ${WORK[name]}`, ...row, target: TARGET.growth });
  }
}
report.finish();
await Promise.all([browser.close(), site.close()]);

/** For each library, a function that gives the best of its rounds. They take turns, each in a new page. */
async function measureBoth(editor, size) {
  const all = { Varve: [], Yjs: [] };
  for (let round = 0; round < rounds; round++) {
    for (const [library, results] of Object.entries(all)) {
      const page = await browser.newPage();
      await page.goto(site.url);
      results.push(
        await page.evaluate((settings) => measure(settings), {
          editor,
          library,
          size,
          keyCount,
          openCount: 4,
        }),
      );
      await page.close();
    }
  }
  const best = (results) => (name, clock) =>
    Math.min(...results.map((result) => typical(result[name].map((lap) => lap[clock]))));
  return { Varve: best(all.Varve), Yjs: best(all.Yjs) };
}

/** The mean of the middle half, once the first quarter has warmed up. A median would be a multiple of the clock's step. */
function typical(times) {
  const sorted = times.slice(times.length >> 2).sort((a, b) => a - b);
  const cut = Math.round(sorted.length / 4);
  const middle = sorted.slice(cut, sorted.length - cut);
  return middle.reduce((sum, time) => sum + time) / middle.length;
}
