// For tests of blocks. Documents are given as Markdown, in which ‹ and › are the ends of the selection and ¦ a caret.

import assert from "node:assert/strict";
import { fromMarkdown } from "varve/markdown";
import { outline } from "../../convert/support.js";

export const TABLE = "| a | b |\n|---|---|\n| c | d |";

export function blockTools({ run, mount }) {
  return {
    /** `source` is Markdown or blocks. */
    async open(source, binding = {}, kind = "contenteditable") {
      await mount(kind, "", { binding: { blocks: true, ...binding } });
      await run((blocks) => fill(blocks), typeof source === "string" ? fromMarkdown(source) : source);
    },

    /** Checks the lines, as `outline` writes them, and that the editor shows what a new one would. */
    async expectLines(expected, about) {
      const { blocks, shown, fresh } = await run((marks) => inspect(marks), /[¦‹]/.test(expected.join()));
      assert.deepEqual({ lines: outline(blocks), shown, about }, { lines: expected, shown: fresh, about });
    },
  };
}
