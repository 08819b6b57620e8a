// Suggesting in Monaco, contenteditable and a textarea.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { openTestPage } from "../editors/support/chromium.js";
import { testSuggesting } from "./cases.js";
import { testSuggestingBlocks } from "./block-cases.js";

const tools = await openTestPage();
const { run, mount, type } = tools;

for (const kind of ["monaco", "contenteditable"]) {
  testSuggesting(kind, tools, {
    setSuggesting: (isOn) => void (binding.suggesting = isOn),
    async unbound(text, select, play) {
      await run(([kind, text, select]) => addUnbound(kind, "", text, select), [kind, text, select]);
      await play();
      return run(() => unbound.state().text);
    },
  });
}

testSuggestingBlocks("contenteditable", tools, {
  async open(markdown, select, suggesting) {
    await mount("contenteditable", fromMarkdown(markdown), { binding: { blocks: true, suggesting } });
    await run((select) => binding.select(...select), select);
  },
  markdown: async (verdict) => toMarkdown(await run((verdict) => doc.preview(verdict).blocks, verdict)),
  makeHeading: () => binding.toggleBlock("heading", { level: 1 }),
});

test("a textarea is locked while a suggestion is pending, and says why", async () => {
  await mount("textarea", "day", { select: [3] });
  await run(() => {
    binding.destroy();
    window.errors = [];
    window.binding = bind(ui, doc, { connection, onError: ({ code }) => errors.push(code) });
  });
  await run(() => remote((peer) => peer.suggest(() => peer.insert(0, "A "), { id: "s" })));
  await type("x");
  assert.deepEqual(await run(() => [doc.text, ui.element.readOnly, errors]), [
    "A day",
    true,
    ["SUGGESTIONS_PENDING"],
  ]);
  await run(() => remote((peer) => peer.accept("s")));
  await run(() => ui.select(5));
  await type("s");
  assert.deepEqual(await run(() => [doc.text, ui.element.readOnly, errors.length]), ["A days", false, 1]);
});
