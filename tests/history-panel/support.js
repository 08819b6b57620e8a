// A page with the panel on it, under a strict content security policy, beside a real server.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach } from "node:test";
import { createServer } from "../../server/dist/index.js";
import { bundle, launchChromium } from "../support/browser.js";

const HTML = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<link rel="icon" href="/picture"><body><script type="module" src="/page.js"></script>`;
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; require-trusted-types-for 'script'";
const PICTURE = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>`;
/** By token. */
const GRANTS = { reader: { access: "read" }, guest: { access: "write", history: false } };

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
const browser = await launchChromium();
const problems = [];
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  assert.deepEqual(problems.splice(0), []);
});
after(async () => {
  await browser.close();
  await server.close();
  rmSync(data, { recursive: true });
});

/** It is 10:00 on Wednesday 11 March 2026 there. */
export async function openPage(options) {
  const context = await browser.newContext({ locale: "en-GB", timezoneId: "UTC", ...options });
  context.on("weberror", (event) => problems.push(event.error().stack));
  context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  const page = await context.newPage();
  page.setDefaultTimeout(Number(process.env.PATIENCE_MS ?? 30_000));
  await page.clock.install({ time: new Date("2026-03-11T10:00Z") });
  await page.goto(server.url);
  await page.waitForFunction(() => globalThis.show);
  const texts = async (selector) =>
    (await page.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());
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
