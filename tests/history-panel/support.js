// A page with the panel on it, under a strict content security policy, beside a real server.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { createServer } from "../../server/dist/index.js";
import { bundle } from "../support/browser.js";
import { launchWatchedBrowser } from "../support/watched-browser.js";

const HTML = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<link rel="icon" href="/picture"><body><script type="module" src="/page.js"></script>`;
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; require-trusted-types-for 'script'";
const PICTURE = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>`;
/** By token. */
const GRANTS = {
  reader: { access: "read" },
  commenter: { access: "comment", author: "Me" },
  suggester: { access: "suggest", author: "Me" },
  guest: { access: "write", history: false },
};

const script = await bundle(readFileSync(new URL("page.js", import.meta.url), "utf8"));
const data = mkdtempSync(join(tmpdir(), "varve-panel-"));
export const server = await createServer({
  port: 0,
  data,
  authorize: ({ token }) => GRANTS[token] ?? { access: "write" },
  onRequest({ url }, response) {
    const [type, body] = { "/": ["text/html", HTML], "/page.js": ["text/javascript", script] }[url] ?? [
      "image/svg+xml",
      PICTURE,
    ];
    response.writeHead(200, { "content-type": type, "content-security-policy": POLICY }).end(body);
  },
});
const { newContext } = await launchWatchedBrowser();
after(async () => {
  await server.close();
  rmSync(data, { recursive: true });
});

/** It is 10:00 on Wednesday 11 March 2026 there. */
export async function openPage(options) {
  const context = await newContext({ time: new Date("2026-03-11T10:00Z"), ...options });
  const page = await context.newPage();
  await page.goto(server.url);
  await page.waitForFunction(() => globalThis.show);
  async function texts(selector) {
    // A redraw may come between finding the elements and reading them.
    const read = (all) =>
      all.every(({ isConnected }) => isConnected) && all.map(({ innerText }) => innerText);
    const found = await page.locator(selector).evaluateAll(read);
    return found ? found.map((text) => text.replace(/\s+/g, " ").trim()) : texts(selector);
  }
  return {
    page,
    run: (script, argument) => page.evaluate(script, argument),
    texts,
    rows: () => texts("[role=option]"),
    row: (text) => page.locator("[role=option]", { hasText: text }),
    button: (name) => page.getByRole("button", { name, exact: true }),
    says: (text) => page.getByRole("status").filter({ hasText: text }).waitFor(),
    async name(label) {
      await page.getByRole("button", { name: /^(Name|Rename)$/ }).click();
      await page.getByLabel("Name for this version").fill(label);
      await page.keyboard.press("Enter");
    },
  };
}
