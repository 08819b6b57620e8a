// What `npm test` runs. A job is one process: `{ stage, name, command, env, needs }`, with needs from needs.js.

import { readdirSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { fail, root } from "../lib/shell.js";

const THREE_ENGINES = ["chromium", "firefox", "webkit"];

/** Jobs start in this order, so the long ones come first and short ones fill the end. */
const STAGES = {
  wasm: [
    { name: "cargo test in Chromium", command: node("scripts/test/wasm.js"), needs: ["wasm", "driver"] },
  ],
  package: filesIn("package", ["chromium", "bundlers"]),
  editors: filesIn("editors", THREE_ENGINES),
  rust: [cargo("test --locked")],
  sync: filesIn("sync", ["chromium", "postgres", "nginx"]),
  trees: filesIn("trees", THREE_ENGINES),
  demo: filesIn("demo", ["chromium"]),
  panel: filesIn("history-panel", ["chromium"]),
  lint: [
    // With the tests' profile, the two share their compiled macros.
    cargo("clippy --locked --all-targets --profile test -- --deny warnings", ["linters"]),
    cargo("fmt --check", ["linters"]),
    tool("prettier --check --cache ."),
    tool("oxlint --deny-warnings"),
    ...[".", "server", "www"].map((project) => tool(`tsc --noEmit --project ${project}`, ["build"])),
  ],
  convert: filesIn("convert", ["chromium"]),
  api: filesIn("api", []),
  scripts: filesIn("scripts", []),
};

const QUICK = [
  "lint",
  "rust",
  "api",
  "convert",
  "tests/editors/basics.test.js",
  "tests/trees/engines.test.js",
  "tests/trees/react.test.js",
  "tests/sync/client.test.js",
];

const ALL = Object.entries(STAGES).flatMap(([stage, jobs]) => jobs.map((job) => ({ stage, ...job })));

/** The jobs for these stages, test files and `quick`. All of them if nothing is named. */
export function chooseJobs(names) {
  if (names.length === 0) return ALL;
  const chosen = new Set(names.filter((name) => name !== "quick").flatMap(jobsNamed));
  const quick = new Set(names.includes("quick") ? QUICK.flatMap(jobsNamed) : []);
  return ALL.flatMap((job) => (chosen.has(job) ? job : quick.has(job) ? inChromiumOnly(job) : []));
}

function jobsNamed(name) {
  const jobs = ALL.filter((job) => job.stage === name || job.name === fromRoot(resolve(name)));
  if (jobs.length > 0) return jobs;
  fail(`"${name}" is no stage and no test file. The stages are: quick, ${Object.keys(STAGES).join(", ")}.`);
}

function inChromiumOnly(job) {
  const needs = job.needs.filter((need) => need !== "firefox" && need !== "webkit");
  return { ...job, needs, env: { BROWSERS: "Chromium" } };
}

function filesIn(folder, needs) {
  return readdirSync(join(root, "tests", folder))
    .filter((file) => file.endsWith(".test.js"))
    .map((file) => `tests/${folder}/${file}`)
    .map((name) => ({ name, command: node("--test-reporter=spec", name), needs: ["build", ...needs] }));
}

function cargo(line, needs = []) {
  return { name: `cargo ${line.split(" ")[0]}`, command: ["cargo", ...line.split(" ")], needs };
}

function tool(line, needs = []) {
  return { name: line, command: ["npm", "exec", "--no", "--", ...line.split(" ")], needs };
}

function node(...args) {
  return [process.execPath, ...args];
}

function fromRoot(path) {
  return relative(root, path).replaceAll(sep, "/");
}
