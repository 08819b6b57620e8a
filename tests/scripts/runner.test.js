// The runner behind `npm test`.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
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

test("a file that is named runs alone in each engine, and quick needs no other browser than Chromium", () => {
  const file = "tests/engines/trust.test.js";
  assert.deepEqual(filesRunBy(join(root, file)), inEachEngine(file).sort());
  const needs = new Set(chooseJobs(["quick"]).flatMap((job) => job.needs));
  assert.deepEqual(
    ["chromium", "firefox", "webkit"].filter((need) => needs.has(need)),
    ["chromium"],
  );
});
