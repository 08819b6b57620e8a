// The first judge: a bound editor ends as an unbound one does, and a peer and a reload show the same.

import { EditorState } from "prosemirror-state";
import { Document } from "varve";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { fromBlocks, toBlocks } from "varve/prosemirror";
import { Varve } from "varve/tiptap";
import { createRandom } from "../../support/random.js";
import { COMMANDS, createEditor, describeAction, perform, randomAction } from "./actions.js";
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

/**
 * Runs about `count` commands. Returns how many there were, and those that went wrong, smallest first.
 *
 * `extra` adds `extensions()` to every editor, `options` to its kit, and `commands` to the usual ones, and may `prepare`
 * an editor for each command. The peer and the reload are then editors too, whose extensions must write nothing.
 */
export async function judgeAlone(seed, count, extra) {
  const random = createRandom(seed);
  const { extensions = () => [], options, commands: own = {}, prepare } = extra ?? {};
  const open = (doc) =>
    createEditor(undefined, [...extensions(), ...(doc ? [Varve.configure({ doc })] : [])], {
      trailingNode: false,
      ...options,
    });
  const act = (editor, action) => (prepare?.(editor), perform(editor, action, { ...COMMANDS, ...own }));
  const unbound = open();
  const failures = [];
  let commands = 0;
  while (commands < count) {
    const source = random.pick(Object.keys(SEEDS));
    const json = randomDocument(random, 1 + random.below(4));
    const doc = SEEDS[source](unbound.schema.nodeFromJSON(json));
    const peer = doc.fork();
    doc.subscribeChanges((change) => peer.receive(change));
    const peerWrites = [];
    peer.subscribeChanges((change) => peerWrites.push(change));
    const [bound, peerEditor] = [open(doc), extra && open(peer)];
    // Extensions start their work in a task of its own.
    await (extra ? new Promise((resolve) => setTimeout(resolve)) : Promise.resolve());
    if (source === "typed") bound.commands.setContent(json);
    unbound.view.updateState(
      EditorState.create({
        doc: unbound.schema.nodeFromJSON(bound.getJSON()),
        plugins: unbound.state.plugins,
      }),
    );

    const show = (shown) => (extra ? inEditor(open(shown)) : fromBlocks(bound.schema, shown.blocks()));
    for (let made = 0; made < COMMANDS_PER_DOCUMENT && linesOf(unbound.state.doc).length > 0;) {
      const before = unbound.state.doc;
      const action = randomAction(random, before, "xy");
      if (Object.keys(own).length > 0 && random.chance(0.4)) action.name = random.pick(Object.keys(own));
      if (act(unbound, action).length === 0) continue;
      act(bound, action);
      normalizeBreaks(unbound);
      [made, commands] = [made + 1, commands + 1];
      const wanted = unbound.state.doc;
      const views = { editor: bound.state.doc, atPeer: peerEditor?.state.doc ?? show(peer) };
      if (!extra || made === COMMANDS_PER_DOCUMENT) views.afterReload = await reloaded(doc, show);
      const wrong = Object.entries(views).find(([, view]) => !isSame(view, wanted));
      if (!wrong && peerWrites.length === 0) continue;
      const [start, right, shown] = [before, wanted, wrong?.[1] ?? wanted].map(describe);
      const fault = wrong
        ? { [wrong[0]]: shown, ...firstDifference(wrong[1], wanted) }
        : { atPeer: "an extension has written" };
      failures.push({ source, start, action: describeAction(action), right, ...fault });
      break;
    }
    for (const editor of [bound, peerEditor]) editor?.destroy();
    await Promise.resolve();
    for (const each of [doc, peer]) each.free();
  }
  unbound.destroy();
  return { commands, failures: failures.sort((a, b) => a.start.length - b.start.length) };
}

/** A document has one kind of break in a paragraph: a line feed there is a hard break, and neither has marks. */
function normalizeBreaks({ view, schema }) {
  const { tr, storedMarks } = view.state;
  const replace = (position) => tr.replaceWith(position, position + 1, schema.node("hardBreak"));
  tr.doc.descendants(({ type, marks, text }, position, parent) => {
    if (type.name === "hardBreak" && marks.length > 0) replace(position);
    if (text && !parent.type.spec.code)
      for (const { index } of text.matchAll(/\n/g)) replace(position + index);
  });
  if (tr.docChanged) view.dispatch(tr.setStoredMarks(storedMarks).setMeta("preventAutolink", true));
}

function inEditor(editor) {
  const { doc } = editor.state;
  editor.destroy();
  return doc;
}

async function reloaded(doc, show) {
  const copy = Document.load(doc.save());
  const shown = show(copy);
  await Promise.resolve();
  copy.free();
  return shown;
}

/** For one in an attribute, which `describe` leaves out. */
function firstDifference(shown, wanted) {
  const [a, b] = [shown, wanted].map((doc) => JSON.stringify(doc));
  const at = Math.max(0, a.split("").findIndex((unit, index) => unit !== b[index]) - 60);
  return { shownJson: a.slice(at, at + 160), rightJson: b.slice(at, at + 160) };
}

/** Each editor has a schema of its own, so `eq` would not do. */
export function isSame(a, b) {
  return JSON.stringify(a) === JSON.stringify(b);
}
