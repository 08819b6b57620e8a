// Bundling the demo, and serving it beside the sync server. It uses the built package, as any app would.

import { readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { createServer } from "varve/server";
import { servePicture, storePicture } from "./pictures.js";

const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".ttf": "font/ttf",
};
const PLAIN = { "content-type": "text/plain; charset=utf-8" };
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
    // Monaco is fetched only when the second client is opened.
    splitting: true,
    format: "esm",
    target: ["chrome111", "firefox119", "safari16.4"],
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

/** `options` are the sync server's. Pictures are kept in its `data` folder too. */
export async function serveDemo(files, options) {
  const pictures = join(options.data, "pictures");
  async function route(request, response) {
    const [path] = request.url.split("?");
    const [, kind, name] = /^\/(pictures|entries)\/([\w.-]*)$/.exec(path) ?? [];
    const action = `${request.method} ${kind}`;
    if (action === "POST pictures") return storePicture(pictures, request, response);
    if (action === "GET pictures") return servePicture(pictures, name, response);
    if (action === "DELETE entries") return server.delete(name).then(() => response.writeHead(204).end());
    if (!files.has(path)) return response.writeHead(404, PLAIN).end("Not found\n");
    const headers = { "content-type": TYPES[extname(path) || ".html"], "content-security-policy": POLICY };
    response.writeHead(200, { ...headers, "cache-control": "no-cache" }).end(files.get(path));
  }
  const onRequest = (request, response) =>
    route(request, response).catch((error) =>
      response.writeHead(error.status ?? (error.code === "INVALID_ID" ? 400 : 500), PLAIN).end(error.message),
    );
  const server = await createServer({ ...options, onRequest });
  return server;
}
