// `npm test`: installs what is missing, builds once, and runs every check, several at a time.
// `npm test -- quick`, `npm test -- api sync` and `npm test -- tests/api/undo.test.js` run a part.

import { installNpmPackages } from "./lib/install.js";
import { isPkgCurrent } from "./lib/rust.js";
import { fail, tryRun, which } from "./lib/shell.js";
import { chooseJobs } from "./test/jobs.js";
import { provide } from "./test/needs.js";
import { runSideBySide } from "./test/pool.js";
import { printResult, summarize } from "./test/report.js";

const jobs = chooseJobs(process.argv.slice(2));
if (!which("cargo", "cargo.exe"))
  fail("The tests need Rust. Install it (https://rustup.rs) and run this again.");

const results = await runSideBySide(whenReady(), printResult);

console.log(summarize(results, Math.round(process.uptime())));
if (results.length < jobs.length)
  fail(`The build failed, so ${jobs.length - results.length} checks could not run.`);
if (results.some((result) => !result.hasPassed)) process.exitCode = 1;

/** The core's tests need only cargo, so they compile while the rest is installed and built. */
function* whenReady() {
  yield* jobs.filter((job) => job.stage === "rust");
  const needs = new Set(jobs.flatMap((job) => job.needs));
  installNpmPackages();
  provide(needs);
  const isBuilt = !needs.has("build") || build();
  yield* jobs.filter((job) => job.stage !== "rust" && (isBuilt || !job.needs.includes("build")));
}

function build() {
  const scripts = ["scripts/build.js", "server/build.js"];
  if (!isPkgCurrent()) {
    console.error("pkg/ was not built from the present Rust source. Commit what `npm run build:wasm` makes.");
    // Building it there would hide that the commit holds an old one.
    if (process.env.CI) return false;
    scripts.unshift("scripts/build-wasm.js");
  }
  return scripts.every((script) => tryRun(process.execPath, [script]));
}
