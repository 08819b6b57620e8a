// Installing what is missing, and saying so first.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, readSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail, output, root, run, tryRun, which } from "./shell.js";

/** Installs a folder's npm packages, unless its lock file is the one last installed. */
export function installNpmPackages(folder = root, flags = ["--ignore-scripts"]) {
  const stamp = join(folder, "node_modules", ".installed-lock");
  const lock = createHash("sha256")
    .update(readFileSync(join(folder, "package-lock.json")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return;
  console.log(`Installing the npm packages of ${folder}`);
  run("npm", ["install", "--no-save", ...flags], { cwd: folder });
  writeFileSync(stamp, lock);
}

/** Installs those of these Debian packages that are missing. `purpose` finishes "needed to ...". */
export function installDebianPackages(packages, purpose) {
  const isInstalled = (name) => output("dpkg-query", ["-W", "-f=${db:Status-Status}", name]) === "installed";
  const missing = packages.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  const advice = `Install ${missing.join(", ")} (needed to ${purpose}) and run this again.`;
  if (!which("apt-get")) fail(advice);

  const isRoot = process.getuid?.() === 0;
  const what = `Debian's ${missing.join(", ")}, needed to ${purpose}`;
  if (!isRoot && !process.env.CI && !confirm(`Use sudo to install ${what}?`)) fail(advice);
  console.log(`Installing ${what}`);
  const [program, ...prefix] = isRoot ? ["apt-get"] : ["sudo", "apt-get"];
  const apt = (...args) =>
    tryRun(program, [...prefix, ...args], { env: { DEBIAN_FRONTEND: "noninteractive" } });
  apt("update", "-q");
  if (!apt("install", "-qy", "--no-install-recommends", ...missing)) fail(advice);
}

/** Anything but yes is no, and so is having nobody to ask. */
function confirm(question) {
  process.stdout.write(`${question} [y/N] `);
  const answer = Buffer.alloc(256);
  try {
    return /^y(es)?$/i.test(answer.toString("utf8", 0, readSync(0, answer)).trim());
  } catch {
    return false;
  }
}
