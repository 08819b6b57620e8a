// Suggesting in CodeMirror, ProseMirror and Tiptap.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { KINDS, openEditorsPage } from "../trees/support/browser.js";
import { testSuggestingBlocks } from "./block-cases.js";
import { testSuggesting } from "./cases.js";

const tools = await openEditorsPage();
const { run, mount } = tools;

for (const kind of KINDS) {
  testSuggesting(kind, tools, {
    setSuggesting(isOn) {
      if (ui.editor) ui.editor.commands.setSuggesting(isOn);
      else ui.positions.setSuggesting(isOn)(...(ui.tree ? [ui.view.state, ui.view.dispatch] : [ui.view]));
    },
    async unbound(text, select, play) {
      await mount(kind, text, { select });
      await run(() => ui.unbind());
      await play();
      assert.equal(await run(() => doc.text), text);
      return run(() => ui.value());
    },
  });
}

testSuggestingBlocks("tiptap", tools, {
  open: (markdown, select, suggesting) =>
    mount("tiptap", fromMarkdown(markdown), {
      select,
      binding: { suggesting },
      editor: { starter: { trailingNode: false } },
    }),
  markdown: async (verdict) => toMarkdown(await run((verdict) => doc.preview(verdict).blocks, verdict)),
  makeHeading: () => ui.editor.commands.toggleHeading({ level: 1 }),
});

test("an edit that cannot be suggested is refused, and taken back", async () => {
  await mount("prosemirror", "text", { binding: { suggesting: true }, editor: { hasTitle: true } });
  await run(() => ui.view.dispatch(ui.view.state.tr.setDocAttribute("title", "New")));
  assert.deepEqual(await run(() => [errors, doc.properties, ui.view.state.doc.attrs.title]), [
    ["NOT_SUGGESTIBLE"],
    {},
    "",
  ]);
});
