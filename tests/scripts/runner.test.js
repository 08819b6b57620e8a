// The runner behind `npm test`.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.js";
import { chooseJobs } from "../../scripts/test/jobs.js";
import { runSideBySide } from "../../scripts/test/pool.js";
import { summarize } from "../../scripts/test/report.js";
import { temporaryFolder } from "../sync/support/harness.js";

const job = (stage, name, source) => ({
  stage,
  name,
  command: [
    process.execPath,
    "--test-reporter=spec",
    "-e",
    `const { test } = require("node:test"); ${source}`,
  ],
  // Under `node --test`, this would make the job report to it.
  env: { NODE_TEST_CONTEXT: undefined },
});

test("every job runs whatever fails, and each failure is named and counted", async (t) => {
  const jobs = [
    job("one", "fails", `test("a", () => {}); test("b", () => { throw new Error("the reason"); });`),
    job("one", "is killed", `process.kill(process.pid, "SIGKILL");`),
    { stage: "two", name: "is missing", command: ["no-such-program"] },
    job("three", "passes", `test("c", () => {}); test("d", () => {}); test.skip("e");`),
  ];
  const results = await runSideBySide(jobs, () => {}, temporaryFolder(t));
  const inOrder = jobs.map(({ name }) => results.find((result) => result.name === name));
  assert.equal(
    summarize(inOrder, 5),
    "\nFailed in one: fails, is killed\nFailed in two: is missing\n3 passed, 3 failed, 1 skipped in 5 s",
  );
  for (const [index, reason] of [/the reason/, /SIGKILL/, /ENOENT/].entries())
    assert.match(inOrder[index].output, reason);
});

test("a job runs to its end while the next one is still being made ready", async (t) => {
  const ended = new EventEmitter();
  async function* jobs() {
    yield job("one", "first", "");
    await hasEnded;
    yield job("one", "second", "");
  }
  const hasEnded = once(ended, "first");
  const results = await runSideBySide(jobs(), ({ name }) => ended.emit(name), temporaryFolder(t));
  assert.deepEqual(
    results.map(({ name, hasPassed }) => [name, hasPassed]),
    [
      ["first", true],
      ["second", true],
    ],
  );
});

test("a number of jobs that would run nothing is refused", () => {
  for (const JOBS of ["-1", "0", "0.5", "all"]) {
    const { status, stderr } = spawnSync(process.execPath, ["scripts/test/pool.js"], {
      cwd: root,
      env: { JOBS },
    });
    assert.deepEqual(
      [status, String(stderr).trim()],
      [1, `JOBS must be a whole number from 1 up, not "${JOBS}".`],
    );
  }
});

/** The test files that these arguments run, each with its engine if it has one. */
function filesRunBy(...names) {
  const filesOf = ({ command }) => command.flatMap((part) => /tests\/.+\.test\.js$/.exec(part) ?? []);
  return chooseJobs(names)
    .flatMap((job) => filesOf(job).map((file) => (job.env ? `${file} in ${job.env.BROWSERS}` : file)))
    .sort();
}

const engines = process.env.BROWSERS?.split(",") ?? ["Chromium", "Firefox", "WebKit"];
const inEachEngine = (file) => engines.map((engine) => `${file} in ${engine}`);

test("every test file is run once, and those for all engines once in each", () => {
  const files = readdirSync(join(root, "tests"), { recursive: true })
    .filter((path) => path.endsWith(".test.js") && !path.includes("node_modules"))
    .map((path) => `tests/${path.replaceAll(sep, "/")}`)
    .flatMap((file) => (file.startsWith("tests/engines/") ? inEachEngine(file) : file));
  assert.deepEqual(filesRunBy(), files.sort());
});

test("a file that is named runs alone in each engine, and quick runs in one", () => {
  const file = "tests/engines/trust.test.js";
  assert.deepEqual(filesRunBy(join(root, file)), inEachEngine(file).sort());
  assert.equal(chooseJobs(["quick"]).filter(({ stage }) => stage === "engines").length, 1);
});

test("of files that run together, one that cannot be loaded fails by name and stops no other", async (t) => {
  const folder = temporaryFolder(t);
  const sources = {
    "broken.mjs": "throw 1;",
    "good.mjs": `import test from "node:test"; test("a", () => {});`,
  };
  for (const [name, source] of Object.entries(sources)) writeFileSync(join(folder, name), source);
  const files = Object.keys(sources).map((name) => join(folder, name));
  const command = [process.execPath, "--test-reporter=spec", "scripts/test/together.js", ...files];
  const results = await runSideBySide([{ ...job("one", "both"), command }], () => {}, join(folder, "logs"));
  assert.equal(summarize(results, 1), "\nFailed in one: both\n1 passed, 1 failed, 0 skipped in 1 s");
  assert.match(results[0].output, /✖.*broken\.mjs/);
});
