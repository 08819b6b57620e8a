// The first judge: a bound editor ends as an unbound one does, and a peer and a reload show the same.

import { Document } from "varve";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { fromBlocks, toBlocks } from "varve/prosemirror";
import { Varve } from "varve/tiptap";
import { createRandom } from "../../support/random.js";
import { createEditor, describeAction, perform, randomAction } from "./actions.js";
import { describe, linesOf, randomDocument } from "./documents.js";

const COMMANDS_PER_DOCUMENT = 10;

function updated(blocks) {
  const doc = new Document();
  doc.updateBlocks(blocks);
  return doc;
}

/** The ways in which content gets into a document. One that is typed starts empty. */
const SEEDS = {
  typed: () => new Document(),
  toBlocks: (node) => new Document(toBlocks(node)),
  fromMarkdown: (node) => new Document(fromMarkdown(toMarkdown(toBlocks(node)))),
  updateBlocks: (node) => updated(toBlocks(node)),
  updateFromMarkdown: (node) => updated(fromMarkdown(toMarkdown(toBlocks(node)))),
};

/** Runs about `count` commands. Returns how many there were, and those that went wrong, smallest first. */
export async function judgeAlone(seed, count) {
  const random = createRandom(seed);
  const unbound = createEditor(undefined, [], { trailingNode: false });
  const failures = [];
  let commands = 0;
  while (commands < count) {
    const source = random.pick(Object.keys(SEEDS));
    const json = randomDocument(random, 1 + random.below(4));
    const doc = SEEDS[source](unbound.schema.nodeFromJSON(json));
    const peer = doc.fork();
    doc.subscribeChanges((change) => peer.receive(change));
    const bound = createEditor(undefined, [Varve.configure({ doc })], { trailingNode: false });
    await Promise.resolve();
    if (source === "typed") bound.commands.setContent(json);
    unbound.commands.setContent(bound.getJSON());

    for (let made = 0; made < COMMANDS_PER_DOCUMENT && linesOf(unbound.state.doc).length > 0;) {
      const before = unbound.state.doc;
      const action = randomAction(random, before, "xy");
      if (perform(unbound, action).length === 0) continue;
      perform(bound, action);
      [made, commands] = [made + 1, commands + 1];
      const wanted = unbound.state.doc;
      const wrong = Object.entries(views(bound, doc, peer)).find(([, view]) => !isSame(view, wanted));
      if (!wrong) continue;
      const [start, right, shown] = [before, wanted, wrong[1]].map(describe);
      failures.push({ source, start, action: describeAction(action), right, [wrong[0]]: shown });
      break;
    }
    bound.destroy();
    await Promise.resolve();
    for (const each of [doc, peer]) each.free();
  }
  unbound.destroy();
  return { commands, failures: failures.sort((a, b) => a.start.length - b.start.length) };
}

function views({ state, schema }, doc, peer) {
  const reloaded = Document.load(doc.save());
  const [atPeer, afterReload] = [peer, reloaded].map((each) => fromBlocks(schema, each.blocks()));
  reloaded.free();
  return { editor: state.doc, atPeer, afterReload };
}

/** Each editor has a schema of its own, so `eq` would not do. */
export function isSame(a, b) {
  return JSON.stringify(a) === JSON.stringify(b);
}
