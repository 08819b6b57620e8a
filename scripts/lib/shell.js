// Running other programs.

import { spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a program with its output shown, and ends this one if it fails. */
export function run(program, args, options = {}) {
  if (!tryRun(program, args, options)) fail(`This failed: ${[program, ...args].join(" ")}`);
}

export function tryRun(program, args, options) {
  return spawnSync(program, args, spawnOptions(program, options)).status === 0;
}

/** In the root, with `env` added to this process's. On Windows, npm is a script that only a shell can start. */
export function spawnOptions(program, { env, ...options } = {}) {
  const shell = process.platform === "win32" && /^(npm|npx)$/.test(program);
  return { cwd: root, stdio: "inherit", shell, env: { ...process.env, ...env }, ...options };
}

/** What a program prints, or undefined if it fails. */
export function output(program, args) {
  const result = spawnSync(program, args, { cwd: root, encoding: "utf8" });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/** The full path of the first of these programs that is on PATH. */
export function which(...programs) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return programs.flatMap((program) => folders.map((folder) => join(folder, program))).find(isExecutable);
}

export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
