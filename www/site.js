// Bundling the demo, and serving it beside the sync server. It uses the built package, as any app would.

import { readFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { createServer } from "../server/dist/index.js";

const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".ttf": "font/ttf",
};
/** Nothing comes from elsewhere. Monaco writes inline styles. */
const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' data:";

/** The demo's files, by path. */
export async function bundleDemo() {
  const here = (path) => fileURLToPath(new URL(path, import.meta.url));
  const { outputFiles } = await build({
    absWorkingDir: here("."),
    entryPoints: {
      main: "src/main.ts",
      page: "styles/index.css",
      worker: "monaco-editor/editor/editor.worker",
    },
    outdir: "dist",
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    loader: { ".ttf": "file" },
    write: false,
  });
  return new Map([
    ["/", readFileSync(here("index.html"))],
    ["/icons.svg", readFileSync(here("icons.svg"))],
    ["/logo.svg", readFileSync(here("logo.svg"))],
    ...outputFiles.map(({ path, contents }) => [`/${basename(path)}`, contents]),
  ]);
}

/** `options` are the sync server's. */
export function serveDemo(files, options) {
  function onRequest(request, response) {
    const [path] = request.url.split("?");
    if (!files.has(path)) return response.writeHead(404, { "content-type": "text/plain" }).end("Not found\n");
    const headers = { "content-type": TYPES[extname(path) || ".html"], "content-security-policy": POLICY };
    response.writeHead(200, { ...headers, "cache-control": "no-cache" }).end(files.get(path));
  }
  return createServer({ ...options, onRequest });
}
