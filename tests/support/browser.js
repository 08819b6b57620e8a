// Headless Chromium, and pages for it on loopback.

import { createServer } from "node:http";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { findChromium, findHeadlessShell } from "../../scripts/lib/programs.js";
import { root } from "../../scripts/lib/shell.js";

// Importing it takes twice as long, in each of dozens of test files.
const { chromium } = createRequire(import.meta.url)("playwright-core");

/** Flags that keep Chromium from calling home. */
export const QUIET_CHROMIUM = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function launchChromium(executablePath = findHeadlessShell() ?? findChromium()) {
  if (!executablePath) throw new Error("Chromium is not on PATH; install it, or set CHROMIUM to its path");
  return chromium.launch({ executablePath, args: QUIET_CHROMIUM });
}

/** Options for esbuild. An editor breaks on two copies of these, and the tests' other packages bring their own. */
export const ONE_COPY = {
  absWorkingDir: root,
  alias: Object.fromEntries(
    [
      ...["core", "extensions", "pm"].map((name) => `@tiptap/${name}`),
      ...["model", "state", "tables", "transform", "view"].map((name) => `prosemirror-${name}`),
    ].map((name) => [name, name]),
  ),
};

/** Bundles module source, which may import the package by name, into the text of one script. */
export async function bundle(contents, options = {}) {
  const settings = { stdin: { contents, resolveDir: root }, bundle: true, format: "esm", write: false };
  return (await build({ ...settings, ...options })).outputFiles[0].text;
}

const TYPES = {
  html: "text/html; charset=utf-8",
  js: "text/javascript",
  css: "text/css",
  wasm: "application/wasm",
};

/** Serves `read(path)`, a body or undefined, on a free port. `read` may be an object of bodies by path. */
export async function serve(read, headers = {}) {
  const server = createServer((request, response) => {
    const path = new URL(request.url, "http://localhost").pathname.replace(/\/$/, "/index.html");
    const body = typeof read === "function" ? read(path) : read[path];
    const type = TYPES[path.split(".").at(-1)] ?? "application/octet-stream";
    response.writeHead(body === undefined ? 404 : 200, { "content-type": type, ...headers }).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
