// The real server, in a temporary folder, serving one bundled script as a page.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { createServer } from "../../../server/dist/index.js";
import { ONE_COPY } from "../../support/browser.js";
import { oncePerRun } from "../../support/once.js";

const HTML = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
<link rel="stylesheet" href="/page.css"><main></main><script type="module" src="/page.js"></script>`;
const FORM = `<form><textarea name="notes"></textarea></form>`;
const TYPES = { ".js": "text/javascript", ".css": "text/css", "": "text/html", ".png": "image/svg+xml" };
const PICTURE = `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="16"><rect width="40" height="16" fill="teal"/></svg>`;

async function bundlePage(script) {
  const { outputFiles } = await build({
    entryPoints: { page: fileURLToPath(script) },
    outdir: "/",
    bundle: true,
    format: "esm",
    splitting: true,
    ...ONE_COPY,
    loader: { ".ttf": "dataurl" },
    write: false,
  });
  return new Map(outputFiles.map(({ path, contents }) => [`/${basename(path)}`, contents]));
}

export async function startSite(script = new URL("page.js", import.meta.url), headers = {}) {
  const files = await oncePerRun(script.pathname, () => bundlePage(script));
  const onRequest = ({ url }, response) =>
    response
      .writeHead(200, { "content-type": TYPES[extname(url)] ?? "text/plain", ...headers })
      .end(files.get(url) ?? (url.endsWith(".png") ? PICTURE : url.startsWith("/form") ? HTML + FORM : HTML));

  const authorize = ({ token = "write" }) => ({ access: token });
  const data = mkdtempSync(join(tmpdir(), "varve-editors-"));
  const server = await createServer({ port: 0, data, onRequest, authorize });
  return {
    url: server.url,
    async close() {
      await server.close();
      rmSync(data, { recursive: true });
    },
  };
}
