// Two people edit one document without hearing of each other, and then merge.

import assert from "node:assert/strict";
import { Document } from "varve";
import { fromMarkdown, toMarkdown } from "varve/markdown";

/** Enough that each replica has had the greater id in each setting, but for once in thousands of runs. */
const ROUNDS = 8;

/** Content is seeded, or written by one of the two; and either clock may be ahead. */
function* pairsOf(start) {
  for (let round = 0; round < ROUNDS; round++) {
    for (const writer of [undefined, 0, 1]) {
      for (const ahead of [undefined, 0, 1]) {
        const first = new Document(writer === undefined ? start : "");
        if (writer !== undefined) first[typeof start === "string" ? "update" : "updateBlocks"](start);
        const docs = writer === 1 ? [first.fork(), first] : [first, first.fork()];
        if (ahead !== undefined) docs[ahead].addSpan(0, 0, { ...Array(40).fill(0) });
        yield docs;
      }
    }
  }
}

/** Asserts that both replicas, and a reload, `show` one of the `results`. */
export function assertMerge(start, edits, results, show = (doc) => doc.text) {
  for (const docs of pairsOf(start)) {
    const changes = docs.map((doc, side) => {
      const made = [];
      const stop = doc.subscribeChanges((change) => made.push(change));
      edits[side](doc);
      stop();
      return made;
    });
    docs.forEach((doc, side) => changes[1 - side].forEach((change) => doc.receive(change)));
    docs.push(Document.load(docs[0].save()));
    const shown = show(docs[0]);
    assert.ok([results].flat().includes(shown), `merged to ${JSON.stringify(shown)}`);
    for (const doc of docs) assert.deepEqual(doc.blocks(), docs[0].blocks());
    for (const doc of docs) doc.free();
  }
}

/** The same with Markdown. An edit may be the Markdown that `updateBlocks` is given. */
export function assertMarkdownMerge(start, edits, results) {
  const asEdit = (edit) => (typeof edit === "string" ? (doc) => doc.updateBlocks(fromMarkdown(edit)) : edit);
  const normal = (markdown) => toMarkdown(fromMarkdown(markdown));
  assertMerge(fromMarkdown(start), edits.map(asEdit), [results].flat().map(normal), (doc) =>
    toMarkdown(doc.blocks()),
  );
}

export function typeAt(doc, offset, text) {
  for (const character of text) doc.insert(offset++, character);
}
