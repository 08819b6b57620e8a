import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { root } from "../../scripts/lib/shell.js";
import { createServer } from "../../server/dist/index.js";
import { launchChromium, serve } from "../support/browser.js";
import { USE, createConsumer } from "./consumer.js";

const app = createConsumer();
await app.installPacked(".");
const browser = await launchChromium();
after(() => browser.close());

const INSTALLED = "/node_modules/varve/dist/esm/js";
const page = (script) => `<!doctype html><script type="module" src="${script}"></script>`;

/** Opens a folder of the app, and returns the title that its script sets. */
async function titleOf(folder, headers) {
  const server = await serve((path) => app.read(folder + path), headers);
  const tab = await browser.newPage();
  try {
    const failed = tab
      .waitForEvent("pageerror", { timeout: 0 })
      .then((error) => `${error.name}: ${error.message}`);
    await tab.goto(server.url);
    const titled = async () => {
      while (!(await tab.title())) await tab.waitForTimeout(20);
      return tab.title();
    };
    return await Promise.race([titled(), failed]);
  } finally {
    await Promise.all([tab.close(), server.close()]);
  }
}

/** Uses the library in the page, and its slim form and the full one in workers. */
function writeBundledApp(worker) {
  app.write({
    "src/full.js": `import { Document } from "varve"; ${USE} postMessage(result);`,
    "src/slim.js": `import { Document, init } from "varve/slim"; init().then(() => { ${USE} postMessage(result); });`,
    "src/index.js": `
      import { Document } from "varve";
      import { connect } from "varve/client";
      import { bindContentEditable } from "varve/contenteditable";
      import { openDocument } from "varve/indexeddb";
      ${USE}
      const workers = [${worker("./full.js")}, ${worker("./slim.js")}];
      const answers = workers.map((worker) => new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data))));
      const kinds = [connect, bindContentEditable, openDocument].map((imported) => typeof imported);
      Promise.all(answers).then((texts) => (document.title = [result, ...texts, ...new Set(kinds)].join()));`,
  });
}
const BUNDLED_TITLE = "hello world,hello world,hello world,function";
const timeout = 180_000;

test("a production build of Vite, with default settings", { timeout }, async () => {
  writeBundledApp((path) => `new Worker(new URL("${path}", import.meta.url), { type: "module" })`);
  app.write({ "index.html": page("/src/index.js") });
  app.tool("vite", "build");
  assert.equal(await titleOf("dist"), BUNDLED_TITLE);
});

test("a production build of webpack, with default settings", { timeout }, async () => {
  writeBundledApp((path) => `new Worker(new URL("${path}", import.meta.url))`);
  app.tool("webpack", "--mode", "production");
  app.write({ "dist/index.html": `<!doctype html><script src="/main.js"></script>` });
  assert.equal(await titleOf("dist"), BUNDLED_TITLE);
});

test("a plain module script, with and without a CSP that allows wasm", { timeout }, async () => {
  const scripts = [
    `import { Document } from "${INSTALLED}/index.js"; ${USE} document.title = result;`,
    `import { Document, init } from "${INSTALLED}/slim.js"; await init(); ${USE} document.title = result;`,
  ];
  for (const script of scripts) {
    app.write({ "index.html": page("/plain.js"), "plain.js": script });
    const under = (policy) => titleOf(".", { "content-security-policy": policy });
    assert.equal(await titleOf("."), "hello world");
    assert.equal(await under("default-src 'self'; script-src 'self' 'wasm-unsafe-eval'"), "hello world");
    assert.match(await under("default-src 'self'"), /^VarveError: .*add 'wasm-unsafe-eval'/);
  }
});

test("the README's browser example stores what is typed on a server", { timeout }, async () => {
  const readme = readFileSync(join(root, "README.md"), "utf8");
  const [example] = [...readme.matchAll(/```js\n(.*?)```/gs)]
    .map((match) => match[1])
    .filter((source) => source.includes("document."));
  const onRequest = ({ url }, response) => {
    response.setHeader("content-type", url.endsWith(".js") ? "text/javascript" : "text/html");
    response.end(app.read(url === "/" ? "dist/index.html" : `dist${url}`));
  };
  const server = await createServer({ port: 0, data: join(app.folder, "data"), onRequest });
  app.write({
    "src/index.js": example.replace(":8470", `:${server.port}`),
    "index.html": `${page("/src/index.js")}<textarea></textarea>`,
  });
  app.tool("vite", "build");
  const tab = await browser.newPage();
  try {
    await Promise.all([tab.waitForEvent("websocket"), tab.goto(server.url)]);
    await tab.locator("textarea").pressSequentially("hello");
    const stored = async () => (await (await fetch(`${server.url}/docs/notes`)).json()).text;
    for (let tries = 0; tries < 600 && (await stored()) !== "hello"; tries++) await tab.waitForTimeout(50);
    assert.equal(await stored(), "hello");
  } finally {
    await tab.close();
    await server.close();
  }
});
