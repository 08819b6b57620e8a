// The recipe for BlockNote in docs/tiptap.md, run as it stands.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { bundle, launchChromium, ONE_COPY, serve } from "../support/browser.js";
import { defer } from "../sync/support/harness.js";

const docs = readFileSync(new URL("../../docs/tiptap.md", import.meta.url), "utf8");
const [, imports, recipe] = /## BlockNote.*?```js\n(.*?)\n\n(.*?)```/s.exec(docs);
const SCRIPT = `${imports.replace("@blocknote/core", "./tests/ecosystem/packages/blocknote.js")}
  import { Document } from "varve";
  function open(doc, connection) {
    ${recipe}
    editor.mount(document.body.appendChild(document.createElement("div")));
    return editor;
  }
  const doc = new Document();
  const peer = doc.fork();
  doc.subscribeChanges((change) => peer.receive(change));
  peer.subscribeChanges((change) => doc.receive(change));
  Object.assign(window, { doc, ours: open(doc), theirs: open(peer) });`;

const outline = (blocks) =>
  blocks.map(({ type, content, children }) => [type, content[0]?.text ?? "", ...outline(children)]);

test("BlockNote edits a blank document, and a peer shows the same blocks with the same ids", async (t) => {
  const [site, browser] = await Promise.all([
    serve({ "/index.html": `<!doctype html><link rel="icon" href="data:,"><body>` }),
    launchChromium(),
  ]);
  defer(t, () => browser.close().then(site.close));
  const page = await browser.newPage();
  await page.goto(site.url);
  await page.addScriptTag({ type: "module", content: await bundle(SCRIPT, ONE_COPY) });
  await page.waitForFunction(() => window.theirs);
  async function expectBlocks(expected) {
    const [mine, peers] = await page.evaluate(() => [ours.document, theirs.document]);
    assert.deepEqual(outline(mine), expected);
    assert.deepEqual(peers, mine);
  }
  assert.equal(await page.evaluate(() => doc.serial), 0);

  const item = { type: "bulletListItem", content: "tubes", children: [{ content: "long" }] };
  await page.evaluate(
    (item) => ours.insertBlocks([{ type: "heading", content: "Plan" }, item], ours.document[0], "before"),
    item,
  );
  const list = ["bulletListItem", "tubes", ["paragraph", "long"]];
  await expectBlocks([["heading", "Plan"], list, ["paragraph", ""]]);
  await page.evaluate(() => ours.undo());
  assert.equal(await page.evaluate(() => doc.text), "");
  await page.evaluate(() => ours.redo());

  await page.evaluate(() => theirs.updateBlock(theirs.document[0].id, { type: "checkListItem" }));
  await page.evaluate(() => (ours.setTextCursorPosition(ours.document[2]), ours.focus()));
  await page.keyboard.type("a\nb");
  await page.keyboard.press("Tab");
  await expectBlocks([["checkListItem", "Plan"], list, ["paragraph", "a", ["paragraph", "b"]]]);
  await page.keyboard.press("ControlOrMeta+z");
  await expectBlocks([["checkListItem", "Plan"], list, ["paragraph", "a"], ["paragraph", "b"]]);
});
