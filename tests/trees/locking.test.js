// An editor that cannot follow its document is locked, and the app is told why.

import assert from "node:assert/strict";
import { test } from "node:test";
import { KINDS, openEditorsPage } from "./support/browser.js";

const { page, run, mount, type, compose, commit, expectText } = await openEditorsPage();
const isEditable = () => run(() => ui.element.querySelector("[contenteditable]").isContentEditable);

for (const kind of KINDS) {
  test(`${kind} is locked while the app drops its transactions, and follows again afterwards`, async () => {
    await mount(kind, "one", { select: [3] });
    await run(() => {
      window.dispatch = ui.view.dispatch;
      ui.view.dispatch = () => {};
      return remote((peer) => peer.insert(0, "zero "));
    });
    await page.waitForFunction(() => errors.length > 0);
    await type("lost");
    assert.deepEqual(
      [await isEditable(), await run(() => [ui.value(), doc.text])],
      [false, ["one", "zero one"]],
    );

    await run(() => {
      ui.view.dispatch = dispatch;
      return remote((peer) => peer.insert(0, "- "));
    });
    await run(() => (ui.focus(), ui.select(10)));
    await type("s");
    await expectText("- zero ones");
    assert.deepEqual(await run(() => errors), ["EDITOR_BLOCKED"]);
  });

  test(`${kind} is locked once its document has been freed`, async () => {
    await run(async (kind) => {
      clear();
      const doc = new varve.Document("one");
      window.errors = [];
      window.ui = addEditor(kind, doc, { onError: ({ code }) => errors.push(code) });
      await Promise.resolve();
      doc.free();
      ui.insert(0, "x");
    }, kind);
    assert.deepEqual([await isEditable(), await run(() => errors)], [false, ["FREED"]]);
  });
}

test("a filter does not keep the document out of ProseMirror, and still stops the user", async () => {
  await run(() => {
    const plugins = [new treeState.Plugin({ filterTransaction: (tr) => !tr.docChanged })];
    return mount("prosemirror", "one", { editor: { plugins } });
  });
  await run(() => remote((peer) => peer.insert(3, "s")));
  await type("x");
  await expectText("ones");
});

test("a listener of the app's that throws is reported, and locks nothing", async () => {
  await mount("tiptap", "one", { select: [3] });
  await run(() => {
    ui.editor.once("update", () => {
      throw Object.assign(new Error(), { code: "THE_APP" });
    });
    return remote((peer) => peer.insert(0, "zero "));
  });
  await type("s");
  await expectText("zero ones");
  assert.deepEqual(await run(() => errors), ["THE_APP"]);
});

test("a plugin that throws at some content locks the editor until that has gone", async () => {
  await run(() => {
    const apply = ({ doc }) => {
      if (doc.textContent.includes("bad")) throw Object.assign(new Error(), { code: "THE_PLUGIN" });
    };
    return mount("prosemirror", "one", {
      editor: { plugins: [new treeState.Plugin({ state: { init() {}, apply } })] },
    });
  });
  for (const text of ["bad", "bad two"]) await run((text) => remote((peer) => peer.update(text)), text);
  assert.deepEqual(
    [await isEditable(), await run(() => [ui.value(), errors])],
    [false, ["one", ["THE_PLUGIN"]]],
  );
  await run(() => remote((peer) => peer.update("two")));
  await expectText("two");
  assert.equal(await isEditable(), true);
});

test("CodeMirror on Android saves a composed word at once", async () => {
  await page.addInitScript(() =>
    Object.defineProperty(navigator, "userAgent", { value: "Mozilla/5.0 (Linux; Android 14) Chrome/140.0" }),
  );
  await page.reload();
  await mount("codemirror", "one ", { select: [4] });
  assert.ok(await run(() => ui.view.contentDOM.editContext instanceof EditContext));
  await compose("two");
  await commit("two");
  await page.waitForFunction(() => peer.text === "one two");
});
