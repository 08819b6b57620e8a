// Running jobs side by side, each with its output in a file of its own.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, closeSync, mkdirSync, openSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fail, root, spawnOptions } from "../lib/shell.js";

/** One more than the cores, since tests spend part of their time waiting. */
const AT_ONCE = Number(process.env.JOBS || availableParallelism() + 1);
if (!Number.isInteger(AT_ONCE) || AT_ONCE < 1)
  fail(`JOBS must be a whole number from 1 up, not "${process.env.JOBS}".`);

const PATIENCE_MINUTES = 20;

/**
 * Runs every job, whatever fails. `jobs` may be async, and the next is taken only when there is room for it.
 * A result is the job with `hasPassed`, `output` and `seconds`.
 * `folder` is emptied, and then holds the logs and what the jobs share through tests/support/once.js.
 */
export async function runSideBySide(jobs, onResult, folder = join(root, "target", "test-run")) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const [waiting, results] = [oneByOne(jobs), []];
  async function work() {
    for await (const job of waiting) {
      const result = await runJob(job, folder);
      results.push(result);
      onResult(result);
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return results;
}

/** One queue for all who loop over it. */
async function* oneByOne(jobs) {
  yield* jobs;
}

async function runJob(job, folder) {
  const [[program, ...args], start] = [job.command, performance.now()];
  const log = join(folder, `${job.name.replace(/\W+/g, "-")}.log`);
  // Not a pipe: a browser that a job leaves behind would hold that open.
  const file = openSync(log, "a");
  const deadline = AbortSignal.timeout(PATIENCE_MINUTES * 60_000);
  const env = { ...job.env, TEST_RUN_FOLDER: folder };
  const options = { env, stdio: ["ignore", file, file], signal: deadline, killSignal: "SIGKILL" };
  const child = spawn(program, args, spawnOptions(program, options));
  const [status, signal] = await once(child, "exit").catch((error) => {
    appendFileSync(
      file,
      `\n${deadline.aborted ? `It was stopped after ${PATIENCE_MINUTES} minutes.` : error}\n`,
    );
    return [];
  });
  if (signal) appendFileSync(file, `\nIt was ended by ${signal}.\n`);
  closeSync(file);
  const seconds = Math.round((performance.now() - start) / 1000);
  return { ...job, hasPassed: status === 0, output: readFileSync(log, "utf8"), seconds };
}
