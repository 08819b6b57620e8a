// `npm test`: installs what is missing, builds once, and runs every check, several at a time.
// `npm test -- quick`, `npm test -- api sync` and `npm test -- tests/api/undo.test.js` run a part.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { isPkgCurrent } from "./lib/rust.js";
import { fail, spawnOptions, which } from "./lib/shell.js";
import { chooseJobs } from "./test/jobs.js";
import { runSideBySide } from "./test/pool.js";
import { printResult, summarize } from "./test/report.js";

const jobs = chooseJobs(process.argv.slice(2));
if (!which("cargo", "cargo.exe"))
  fail("The tests need Rust. Install it (https://rustup.rs) and run this again.");

// Read before any job starts, so that an error here leaves no process behind.
const isWasmStale = !isPkgCurrent();
const results = await runSideBySide(whenReady(), printResult);

console.log(summarize(results, Math.round(process.uptime())));
if (results.length < jobs.length)
  fail(`An install or the build failed, so ${jobs.length - results.length} checks could not run.`);
if (results.some((result) => !result.hasPassed)) process.exitCode = 1;

/** The core's tests need only cargo, so they compile while the rest is installed and built. */
async function* whenReady() {
  yield* jobs.filter((job) => job.stage === "rust");
  const others = jobs.filter((job) => job.stage !== "rust");
  const needs = new Set(others.flatMap((job) => job.needs));
  if (others.length === 0 || !(await runScript("scripts/test/needs.js", ...needs))) return;
  const isBuilt = !needs.has("build") || (await build());
  yield* others.filter((job) => isBuilt || !job.needs.includes("build"));
}

async function build() {
  if (isWasmStale) {
    console.error("pkg/ was not built from the present Rust source. Commit what `npm run build:wasm` makes.");
    // Building it there would hide that the commit holds an old one.
    if (process.env.CI || !(await runScript("scripts/build-wasm.js"))) return false;
  }
  return (await runScript("scripts/build.js")) && runScript("server/build.js");
}

/** Whether it succeeds. It does not block, so that a job which ends meanwhile is seen to. */
async function runScript(...args) {
  const [status] = await once(spawn(process.execPath, args, spawnOptions(process.execPath)), "exit");
  return status === 0;
}
