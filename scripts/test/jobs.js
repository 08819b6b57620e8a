// What `npm test` runs. A job is one process: `{ stage, name, command, env, needs }`, with needs from needs.js.

import { readdirSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { fail, root } from "../lib/shell.js";
import { ENGINES } from "./engines.js";

/** Jobs start in this order, so the long ones come first and short ones fill the end. */
const STAGES = {
  rust: [cargo("test --locked")],
  engines: ENGINES.flatMap((engine) =>
    filesIn("engines", [engine.toLowerCase()]).map((job) => ({ ...job, engine })),
  ),
  wasm: [
    { name: "cargo test in Chromium", command: node("scripts/test/wasm.js"), needs: ["wasm", "driver"] },
  ],
  package: filesIn("package", ["chromium", "bundlers"]),
  editors: filesIn("editors", ["chromium"]),
  sync: filesIn("sync", ["chromium", "postgres", "nginx", "pgbouncer"]),
  trees: filesIn("trees", ["chromium"]),
  ecosystem: filesIn("ecosystem", ["chromium", "ecosystem"]),
  demo: filesIn("demo", ["chromium"]),
  panel: filesIn("history-panel", ["chromium"]),
  review: filesIn("review", ["chromium"]),
  api: filesIn("api", []),
  convert: filesIn("convert", ["chromium"]),
  lint: [
    // With the tests' profile, the two share their compiled macros.
    cargo("clippy --locked --all-targets --profile test -- --deny warnings", ["linters"]),
    cargo("fmt --check", ["linters"]),
    tool("prettier --check --cache ."),
    tool("oxlint --deny-warnings"),
    ...[".", "server", "www"].map((project) => tool(`tsc --noEmit --project ${project}`, ["build"])),
  ],
  scripts: filesIn("scripts", []),
};

const QUICK = [
  "lint",
  "rust",
  "api",
  "convert",
  "tests/engines/basics.test.js",
  "tests/engines/trees.test.js",
  "tests/trees/react.test.js",
  "tests/sync/client.test.js",
];

const ALL = Object.entries(STAGES).flatMap(([stage, jobs]) => jobs.map((job) => ({ stage, ...job })));

/** The jobs for these stages, test files and `quick`. All of them if nothing is named. */
export function chooseJobs(names) {
  const chosen = new Set(names.flatMap((name) => (name === "quick" ? quickJobs() : jobsNamed(name))));
  const jobs = ALL.filter((job) => names.length === 0 || chosen.has(job));
  return [...ENGINES.flatMap((engine) => joinFilesOf(engine, jobs)), ...jobs.filter((job) => !job.engine)];
}

function quickJobs() {
  const oneEngine = ENGINES.includes("Chromium") ? "Chromium" : ENGINES[0];
  return QUICK.flatMap(jobsNamed).filter(({ engine }) => !engine || engine === oneEngine);
}

function jobsNamed(name) {
  const jobs = ALL.filter((job) => job.stage === name || job.name === fromRoot(resolve(name)));
  if (jobs.length > 0) return jobs;
  fail(`"${name}" is no stage and no test file. The stages are: quick, ${Object.keys(STAGES).join(", ")}.`);
}

/** One job for all of an engine's files, so that its browser is launched once. */
function joinFilesOf(engine, jobs) {
  const own = jobs.filter((job) => job.engine === engine);
  if (own.length === 0) return [];
  const command = node("--test-reporter=spec", "scripts/test/together.js", ...own.map(({ name }) => name));
  return [{ ...own[0], name: engine, command, env: { BROWSERS: engine } }];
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
