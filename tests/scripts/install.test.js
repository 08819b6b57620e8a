// What setting up asks of the person, and of their Node.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import semver from "semver";
import { root } from "../../scripts/lib/shell.js";
import { temporaryFolder } from "../sync/support/harness.js";

/** Installs a package with stand-ins for sudo and apt, which only print how they were called. */
function install(t, { uid = 1000, input = "", env }) {
  const folder = temporaryFolder(t);
  for (const name of ["sudo", "apt-get"])
    writeFileSync(join(folder, name), `#!/bin/sh\necho "ran ${name} $*"\n`, { mode: 0o755 });
  const source = `
    import { installDebianPackages } from "./scripts/lib/install.js";
    process.getuid = () => ${uid};
    installDebianPackages(["chromium"], "test");`;
  const options = { cwd: root, input, env: { PATH: folder, ...env }, encoding: "utf8" };
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--input-type=module", "-e", source],
    options,
  );
  const hasAsked = stdout.includes("Use sudo to install Debian's chromium, needed to test? [y/N]");
  return { status, hasAsked, ran: stdout.match(/ran \S+/g) ?? [], stderr };
}

const options = { skip: process.platform === "win32" && "Windows has no sudo" };
const WITH_SUDO = ["ran sudo", "ran sudo"];

test("sudo is used only after a yes", options, (t) => {
  for (const input of ["y\n", "YES\n"])
    assert.deepEqual(install(t, { input }), { status: 0, hasAsked: true, ran: WITH_SUDO, stderr: "" });
  const stderr = "\nInstall chromium (needed to test) and run this again.\n";
  for (const input of ["n\n", "\n", "yesterday\n", ""])
    assert.deepEqual(install(t, { input }), { status: 1, hasAsked: true, ran: [], stderr });
});

test("neither root nor CI is asked", options, (t) => {
  const unasked = { status: 0, hasAsked: false, stderr: "" };
  assert.deepEqual(install(t, { uid: 0 }), { ...unasked, ran: ["ran apt-get", "ran apt-get"] });
  assert.deepEqual(install(t, { env: { CI: "true" } }), { ...unasked, ran: WITH_SUDO });
});

test("every package that starting and testing install supports the oldest Node that Varve does", () => {
  const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), "utf8"));
  const oldest = semver.minVersion(readJson("package.json").engines.node);
  for (const folder of [".", "examples/notes", "tests/package"]) {
    const packages = Object.entries(readJson(folder, "package-lock.json").packages);
    const unfit = packages.filter(([, { engines }]) => !semver.satisfies(oldest, engines?.node ?? "*"));
    assert.deepEqual(Object.keys(Object.fromEntries(unfit)), [], `in ${folder}`);
  }
});
