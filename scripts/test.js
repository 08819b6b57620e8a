// `npm test`: installs what is missing, then runs every check. `npm test -- api sync` runs just those stages.

import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installDebianPackages, installNpmPackages } from "./lib/install.js";
import { cargoForWasm, sourceHash, wasmBindgenProgram, wasmTargetFolder } from "./lib/rust.js";
import { fail, output, root, run, which } from "./lib/shell.js";

const node = (...args) => run(process.execPath, args);
const tool = (...args) => run("npm", ["exec", "--no", "--", ...args]);

const STAGES = {
  lint() {
    if (readFileSync(join(root, "pkg", "source-hash"), "utf8").trim() !== sourceHash()) {
      fail("pkg/ was not built from the present Rust source. Run `npm run build:wasm` and commit it.");
    }
    for (const [command, component] of [
      ["fmt", "rustfmt"],
      ["clippy", "clippy"],
    ]) {
      if (output("cargo", [command, "--version"]) !== undefined) continue;
      console.log(`Installing ${component} with rustup`);
      run("rustup", ["component", "add", component]);
    }
    run("cargo", ["fmt", "--check"]);
    run("cargo", ["clippy", "--locked", "--all-targets", "--", "--deny", "warnings"]);
    tool("prettier", "--check", ".");
    tool("oxlint", "--deny-warnings");
    buildPackages();
    for (const project of [".", "server", "www"]) tool("tsc", "--noEmit", "--project", project);
  },

  rust() {
    run("cargo", ["test", "--locked"]);
  },

  async wasm() {
    const { QUIET_CHROMIUM, findChromium } = await chromium();
    if (!which("chromedriver")) installDebianPackages(["chromium-driver"], "test the wasm in a browser");
    const args = [...QUIET_CHROMIUM, ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
    const settings = join(wasmTargetFolder, "webdriver.json");
    mkdirSync(wasmTargetFolder, { recursive: true });
    writeFileSync(settings, JSON.stringify({ "goog:chromeOptions": { binary: findChromium(), args } }));
    cargoForWasm("test", ["--test", "core"], {
      env: {
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER: wasmBindgenProgram("wasm-bindgen-test-runner"),
        CHROMEDRIVER: which("chromedriver"),
        WASM_BINDGEN_TEST_WEBDRIVER_JSON: settings,
        WASM_BINDGEN_TEST_TIMEOUT: "600",
      },
    });
  },

  api() {
    nodeTests("api");
  },

  async convert() {
    await chromium();
    nodeTests("convert");
  },

  async sync() {
    await chromium();
    nodeTests("sync");
  },

  async editors() {
    await threeEngines();
    nodeTests("editors");
  },

  async trees() {
    await threeEngines();
    nodeTests("trees");
  },

  async panel() {
    await chromium();
    nodeTests("history-panel");
  },

  async demo() {
    await chromium();
    nodeTests("demo");
  },

  async package() {
    await chromium();
    installNpmPackages(join(root, "tests", "package"));
    nodeTests("package");
  },
};

let isBuilt = false;

/** From the present source, not from pkg/. */
function buildPackages() {
  if (isBuilt) return;
  isBuilt = true;
  const folder = join(wasmTargetFolder, "pkg");
  node("scripts/build-wasm.js", folder);
  node("scripts/build.js", folder);
  node("server/build.js");
}

/** One file at a time, since many start browsers and databases. */
function nodeTests(folder) {
  buildPackages();
  const files = readdirSync(join(root, "tests", folder), { recursive: true })
    .filter((path) => path.endsWith(".test.js") && !path.includes("node_modules"))
    .map((path) => join("tests", folder, path));
  node("--test", "--test-concurrency=1", "--test-reporter=spec", ...files.sort());
}

async function chromium() {
  // Imported late, as it needs the npm packages.
  const browser = await import("../tests/support/browser.js");
  if (!browser.findChromium()) installDebianPackages(["chromium"], "test in a browser");
  return browser;
}

async function threeEngines() {
  await chromium();
  if (!which("firefox-esr", "firefox")) installDebianPackages(["firefox-esr"], "test in Firefox");
  if (process.platform === "linux" && !(which("WebKitWebDriver") && which("Xvfb")))
    installDebianPackages(["webkit2gtk-driver", "xvfb"], "test in WebKit");
}

const QUICK = ["lint", "rust", "api", "convert"];
const asked = process.argv.slice(2).flatMap((name) => (name === "quick" ? QUICK : name));
const chosen = asked.length > 0 ? asked : Object.keys(STAGES);
const unknown = chosen.find((name) => !Object.hasOwn(STAGES, name));
if (unknown) fail(`There is no stage "${unknown}". Choose from: ${Object.keys(STAGES).join(", ")}.`);
if (!which("cargo", "cargo.exe"))
  fail("The tests need Rust. Install it (https://rustup.rs) and run this again.");

installNpmPackages();
for (const name of chosen) {
  console.log(`\n== ${name}`);
  const start = Date.now();
  await STAGES[name]();
  console.log(`== ${name} took ${Math.round((Date.now() - start) / 1000)} s`);
}
console.log(`\nPassed: ${chosen.join(", ")}`);
