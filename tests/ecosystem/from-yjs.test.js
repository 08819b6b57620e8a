// The recipe in docs/from-yjs.md, run as it stands on a document that Tiptap wrote through Hocuspocus.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { root } from "../../scripts/lib/shell.js";
import { bundle, launchChromium, ONE_COPY, serve } from "../support/browser.js";
import { defer, temporaryFolder, until } from "../sync/support/harness.js";
import { Database, resolve, Server } from "./packages/yjs-server.js";

const HTML = `<!doctype html><link rel="icon" href="data:,"><input id="title"><div id="editor"></div>`;
const EXTENSIONS = new URL("support/app-extensions.js", import.meta.url);
const CONTENT = `<h1>Plan</h1><p>Core the <strong>north</strong> shore 😀<br>by noon</p>
  <ul><li><p>tubes</p><ol start="3"><li><p>long</p></li></ol></li></ul><table><tr><th>a</th></tr><tr><td>b</td></tr></table><p>End</p>`;

const [serverRecipe, editorRecipe] = Array.from(
  readFileSync(join(root, "docs", "from-yjs.md"), "utf8").matchAll(/```js\n(.*?)```/gs),
  ([, source]) => source,
);
const browser = await launchChromium();
after(() => browser.close());

async function openPage(t, site, script) {
  const page = await browser.newPage();
  defer(t, () => page.close());
  await page.goto(site.url);
  await page.addScriptTag({
    type: "module",
    content: await bundle(script, ONE_COPY),
  });
  await page.waitForSelector(".tiptap");
  return page;
}

/** Gives the bytes that Hocuspocus stored, and what the editor showed. */
async function writeWithYjs(t, site) {
  let stored;
  const database = new Database({ store: async ({ state }) => void (stored = state) });
  const server = new Server({
    port: 0,
    address: "127.0.0.1",
    quiet: true,
    stopOnSignals: false,
    extensions: [database],
  });
  await server.listen();
  const page = await openPage(
    t,
    site,
    `import { Editor } from "@tiptap/core";
    import { Collaboration, HocuspocusProvider } from "./tests/ecosystem/packages/yjs-client.js";
    import { extensions } from ${JSON.stringify(fileURLToPath(EXTENSIONS))};
    const provider = (window.provider = new HocuspocusProvider({ url: "ws://127.0.0.1:${server.address.port}", name: "plan" }));
    const element = document.querySelector("#editor");
    new Editor({ element, extensions: [...extensions, Collaboration.configure({ document: provider.document })] });`,
  );
  const json = await page.evaluate((content) => {
    const { editor } = document.querySelector(".tiptap");
    editor.commands.setContent(content);
    for (const [thread, from, to] of [
      ["one", 7, 19],
      ["two", 12, 27],
    ])
      editor.view.dispatch(editor.state.tr.addMark(from, to, editor.schema.mark("comment", { thread })));
    provider.document.getMap("meta").set("title", "Spring plan");
    return editor.getJSON();
  }, CONTENT);
  await page.waitForFunction(() => provider.isSynced && !provider.hasUnsyncedChanges);
  await page.evaluate(() => provider.destroy());
  await until(() => stored);
  await server.destroy();
  return { stored, json };
}

async function startRecipeServer(t, site, fetchYjsState) {
  const folder = temporaryFolder(t);
  const addresses = {
    "./extensions.js": EXTENSIONS,
    "./database.js": "data:text/javascript,export const { fetchYjsState } = globalThis",
  };
  const addressOf = (name) =>
    addresses[name] ?? (/yjs|y-tiptap/.test(name) ? resolve(name) : import.meta.resolve(name));
  const source = serverRecipe
    .replace(/from "(.*)"/g, (_, name) => `from "${addressOf(name)}"`)
    .replace(
      '["http://localhost:5173"]',
      `["${site.url}"], port: 0, data: ${JSON.stringify(join(folder, "data"))}`,
    );
  writeFileSync(join(folder, "server.mjs"), source);
  Object.assign(globalThis, { fetchYjsState });
  const { server } = await import(pathToFileURL(join(folder, "server.mjs")));
  defer(t, () => server.close());
  return server;
}

/** Two comments on one text may come in either order. */
function withSortedMarks(json) {
  const byThread = (a, b) => (a.attrs?.thread ?? "").localeCompare(b.attrs?.thread ?? "");
  return JSON.parse(
    JSON.stringify(json, (key, value) => (key === "marks" ? value.toSorted(byThread) : value)),
  );
}

test("a document is converted once, with its content, its title and its overlapping comments", async (t) => {
  const site = await serve({ "/index.html": HTML });
  defer(t, () => site.close());
  const { stored, json } = await writeWithYjs(t, site);
  assert.match(JSON.stringify(json), /"thread":"one"}},{"type":"comment","attrs":{"thread":"two"/);

  const fetched = [];
  const server = await startRecipeServer(
    t,
    site,
    ({ documentName }) => (fetched.push(documentName), documentName === "plan" ? stored : null),
  );
  const script = editorRecipe
    .replace("ws://localhost:8470", server.url.replace("http", "ws"))
    .replace('"./extensions.js"', JSON.stringify(fileURLToPath(EXTENSIONS)));
  const pages = await Promise.all([1, 2].map(() => openPage(t, site, script)));
  for (const page of pages) {
    await page.waitForFunction(() => document.querySelector("#title").value === "Spring plan");
    const shown = await page.evaluate(() => document.querySelector(".tiptap").editor.getJSON());
    assert.deepEqual(withSortedMarks(shown), withSortedMarks(json));
  }

  await pages[0].fill("#title", "Summer plan");
  await pages[0].getByText("End").click();
  await pages[0].keyboard.type("s");
  await pages[1].getByText("Ends").waitFor();
  assert.equal(await pages[1].inputValue("#title"), "Summer plan");
  assert.equal(await server.read("new", (doc) => doc.text), "");
  assert.deepEqual(
    [fetched, (await server.list())[0].properties],
    [["plan", "new"], { title: "Summer plan" }],
  );
});
