// The recipe that opens each editor's page in the docs, run as it stands by two users.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { root } from "../../scripts/lib/shell.js";
import { createServer } from "../../server/dist/index.js";
import { bundle, launchChromium, serve } from "../support/browser.js";

const HTML = `<!doctype html><link rel="icon" href="data:,"><div id="editor"></div><script type="module" src="/recipe.js"></script>`;
const FIELD = "#editor :is(textarea, [contenteditable=true])";

const browser = await launchChromium();
after(() => browser.close());

async function serveRecipe(context, name) {
  const files = { "/index.html": HTML };
  const site = await serve(files);
  const data = mkdtempSync(join(tmpdir(), "varve-recipe-"));
  const server = await createServer({ port: 0, data, allowedOrigins: [site.url] });
  context.after(async () => {
    await Promise.all(browser.contexts().map((user) => user.close()));
    await Promise.all([site.close(), server.close()]);
    rmSync(data, { recursive: true });
  });
  const [, recipe] = /```jsx?\n(.*?)```/s.exec(readFileSync(join(root, "docs", `${name}.md`), "utf8"));
  const contents = recipe.replace("ws://localhost:8470", server.url.replace("http", "ws"));
  const stdin = { contents, resolveDir: root, loader: "jsx" };
  files["/recipe.js"] = await bundle("", { stdin, jsx: "automatic", loader: { ".css": "empty" } });
  return site.url;
}

function shows(page, text) {
  const isShown = ([selector, text]) => {
    const field = document.querySelector(selector)?.cloneNode(true);
    field?.querySelectorAll(".varve-caret").forEach((caret) => caret.remove());
    return (field?.value ?? field?.textContent) === text;
  };
  return page.waitForFunction(isShown, [FIELD, text]);
}

for (const name of ["codemirror", "prosemirror", "tiptap", "react"]) {
  test(`docs/${name}.md`, async (context) => {
    const url = await serveRecipe(context, name);
    const errors = [];
    const [first, second] = await Promise.all([browser.newPage(), browser.newPage()]);
    for (const page of [first, second]) {
      page.on("pageerror", (error) => errors.push(error.stack));
      await page.goto(url);
      await shows(page, "Hello");
    }
    await first.click(FIELD, { position: { x: 100, y: 8 } });
    await first.keyboard.type("!");
    await shows(second, "Hello!");
    await first.keyboard.press("ControlOrMeta+z");
    await shows(second, "Hello");
    assert.deepEqual(errors, []);
  });
}
