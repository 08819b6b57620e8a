// Pairs of edits that are given rather than drawn at random, each made in a bound editor.

import { Document } from "varve";
import { fromMarkdown } from "varve/markdown";
import { Varve } from "varve/tiptap";
import { createEditor, perform } from "./actions.js";
import { describe } from "./documents.js";

/**
 * Each side is a list of "command at line:column", where `type` types its side's letters. Returns every distinct
 * document that an editor has shown after the merge, over several rounds of new ids.
 */
export async function mergeInTiptap(markdown, sides) {
  const results = new Set();
  for (let round = 0; round < 8; round++) {
    const docs = sides.map(() => new Document(fromMarkdown(markdown)));
    if (round < 4) docs[round % 2].addSpan(0, 0, { ...Array(40).fill(0) });
    const editors = docs.map((doc) =>
      createEditor(undefined, [Varve.configure({ doc })], { trailingNode: false }),
    );
    await Promise.resolve();
    for (const [side, editor] of editors.entries()) {
      for (const action of sides[side]) {
        const [name, , line, column] = action.split(/[ :]/);
        const starts = [];
        editor.state.doc.descendants(
          (node, position) => void (node.isTextblock && starts.push(position + 1)),
        );
        perform(editor, { name, position: starts[line] + Number(column), text: ["XX", "YY"][side] });
      }
    }
    docs[0].merge(docs[1]);
    docs[1].merge(docs[0]);
    for (const editor of editors) {
      results.add(describe(editor.state.doc).slice("doc(".length, -1).replaceAll('"', "'"));
      editor.destroy();
    }
  }
  return [...results];
}
