// Finding or installing a Rust that can build for wasm, and the wasm-bindgen that matches the lock file.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join, sep } from "node:path";
import { installDebianPackages } from "./install.js";
import { fail, output, root, run, tryRun, which } from "./shell.js";

export const WASM_TARGET = "wasm32-unknown-unknown";
/** Apart from the native one, since the two may be built by different compilers. */
export const wasmTargetFolder = join(root, "target", "wasm");

/**
 * Runs a cargo command for the wasm target. The standard library is compiled along with the crate, since Debian has
 * none for wasm. Cargo calls that unstable, which RUSTC_BOOTSTRAP allows on a stable compiler.
 */
export function cargoForWasm(command, args, { env = {}, rustFlags = [] } = {}) {
  const { cargo, sourceRoot, ...toolchain } = wasmToolchain();
  const cargoHome = process.env.CARGO_HOME ?? join(homedir(), ".cargo");
  const registry = join(cargoHome, "registry", "src");
  if (!existsSync(registry)) run(cargo, ["fetch", "--locked"], { env: toolchain.env });
  // No path of this machine may end up in the wasm.
  const paths = [
    [root, "varve/"],
    [sourceRoot, "rust"],
    ...readdirSync(registry).map((name) => [join(registry, name), "crates"]),
  ];
  const flags = [
    "-Ctarget-feature=+simd128",
    ...rustFlags,
    ...paths.map(([from, to]) => `--remap-path-prefix=${from}=${to}`),
  ];
  const target = ["--target", WASM_TARGET, "--target-dir", wasmTargetFolder];
  run(
    cargo,
    [command, "--locked", ...target, "-Zbuild-std=std,panic_abort", "-Zbuild-std-features=", ...args],
    {
      env: { ...toolchain.env, RUSTC_BOOTSTRAP: "1", CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f"), ...env },
    },
  );
}

/** The path of one of wasm-bindgen-cli's programs. */
export function wasmBindgenProgram(name) {
  const [, version] = /name = "wasm-bindgen"\r?\nversion = "(.+)"/.exec(
    readFileSync(join(root, "Cargo.lock"), "utf8"),
  );
  const folder = join(
    process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"),
    "varve",
    `wasm-bindgen-${version}`,
  );
  if (!existsSync(join(folder, "bin"))) {
    console.log(`Installing wasm-bindgen-cli ${version} in ${folder}`);
    // It runs for seconds, so it gets the build that compiles soonest: no optimizing, no debug data, no TLS.
    const flags = ["--version", version, "--debug", "--no-default-features", "--root", folder];
    run("cargo", ["install", "wasm-bindgen-cli", ...flags], { env: { CARGO_PROFILE_DEV_DEBUG: "false" } });
  }
  return join(folder, "bin", name);
}

export function isPkgCurrent() {
  return readFileSync(join(root, "pkg", "source-hash"), "utf8").trim() === sourceHash();
}

/** A hash of everything that the wasm is built from, its flags included. */
export function sourceHash() {
  const sources = readdirSync(join(root, "src"), { recursive: true }).filter((path) => path.endsWith(".rs"));
  const paths = [
    "Cargo.toml",
    "Cargo.lock",
    "scripts/build-wasm.js",
    "scripts/lib/rust.js",
    ...sources.map((path) => `src/${path.replaceAll(sep, "/")}`).sort(),
  ];
  const hash = createHash("sha256");
  for (const path of paths)
    hash.update(`${path}\0${readFileSync(join(root, path), "utf8").replaceAll("\r\n", "\n")}\0`);
  return hash.digest("hex");
}

/** The installed compiler if it has, or rustup can add, the standard library's source. Or else Debian's. */
export function wasmToolchain() {
  const sysroot =
    output("rustc", ["--print", "sysroot"]) ?? fail("Install Rust (https://rustup.rs) and run this again.");
  const hasSource = () => existsSync(join(sourceIn(sysroot), "library"));
  if (!hasSource() && !debianProgram("rustc-web", "rustc") && which("rustup")) {
    console.log("Installing the source of Rust's standard library with rustup");
    tryRun("rustup", ["component", "add", "rust-src"], { timeout: 120_000 });
  }
  if (hasSource()) return { cargo: "cargo", env: {}, sourceRoot: sourceIn(sysroot) };

  installDebianPackages(
    ["rustc-web", "cargo-web", "rust-web-src"],
    `build for ${WASM_TARGET} without rustup`,
  );
  const rustc = debianProgram("rustc-web", "rustc");
  const [, host] = /host: (.+)/.exec(output("rustc", ["-vV"]));
  return {
    cargo: debianProgram("cargo-web", "cargo"),
    sourceRoot: sourceIn(output(rustc, ["--print", "sysroot"])),
    env: {
      RUSTC: rustc,
      // Debian's compiler comes without a wasm linker.
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: join(sysroot, "lib", "rustlib", host, "bin", "rust-lld"),
    },
  };
}

function sourceIn(sysroot) {
  return join(sysroot, "lib", "rustlib", "src", "rust");
}

function debianProgram(debianPackage, name) {
  return output("dpkg", ["-L", debianPackage])
    ?.split("\n")
    .find((path) => path.endsWith(`/bin/${name}`));
}
