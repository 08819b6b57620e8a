// Installs the needs that are its arguments. The jobs cannot: none can ask a question, and apt runs one at a time.

import { join } from "node:path";
import { installDebianPackages, installNpmPackages } from "../lib/install.js";
import { findChromium, findFirefox, findNginx, findPgBouncer, findPostgresFolder } from "../lib/programs.js";
import { wasmToolchain } from "../lib/rust.js";
import { output, root, run, which } from "../lib/shell.js";

/** For each need, the Debian packages that are missing. */
const MISSING = {
  chromium: () => (findChromium() ? [] : ["chromium", "chromium-headless-shell"]),
  driver: () => (which("chromedriver") ? [] : ["chromium-driver"]),
  firefox: () => (findFirefox() ? [] : ["firefox-esr"]),
  webkit: () =>
    process.platform !== "linux" || (which("WebKitWebDriver") && which("Xvfb"))
      ? []
      : ["webkit2gtk-driver", "xvfb"],
  postgres: () => (findPostgresFolder() ? [] : ["postgresql"]),
  nginx: () => (findNginx() ? [] : ["nginx"]),
  pgbouncer: () => (findPgBouncer() ? [] : ["pgbouncer"]),
};

const needs = new Set(process.argv.slice(2));
installNpmPackages();
installDebianPackages(
  [...needs].flatMap((need) => MISSING[need]?.() ?? []),
  "run the tests",
);
if (needs.has("bundlers")) installNpmPackages(join(root, "tests", "package"));
if (needs.has("ecosystem")) installNpmPackages(join(root, "tests", "ecosystem", "packages"));
if (needs.has("wasm")) wasmToolchain();
if (needs.has("linters")) installLinters();

function installLinters() {
  for (const [command, component] of Object.entries({ fmt: "rustfmt", clippy: "clippy" })) {
    if (output("cargo", [command, "--version"]) !== undefined) continue;
    console.log(`Installing ${component} with rustup`);
    run("rustup", ["component", "add", component]);
  }
}
