// The ways in which a pair of edits can reach two replicas. Each is a `merge` for the second judge.

import { Document } from "varve";
import { connect } from "varve/client";
import { bindContentEditable } from "varve/contenteditable";
import { fromBlocks, toBlocks } from "varve/prosemirror";
import { Varve } from "varve/tiptap";
import { createEditor, perform } from "./actions.js";
import { isSame } from "./alone.js";

/** Two replicas, with either id the greater and either clock ahead, of content that was seeded or that one wrote. */
function replicasOf(start, random) {
  const isSeeded = random.chance(0.5);
  const first = new Document(isSeeded ? toBlocks(start) : "");
  if (!isSeeded) first.updateBlocks(toBlocks(start));
  const docs = random.chance(0.5) ? [first, first.fork()] : [first.fork(), first];
  if (random.chance(0.7)) random.pick(docs).addSpan(0, 0, { a: 1, b: 2, c: 3, d: 4, e: 5, f: 6 });
  return docs;
}

/** `edit` makes one side's edit, and may return a function that gives what its editor shows after the merge. */
function between(edit) {
  return async ({ start, edits }, random) => {
    const docs = replicasOf(start, random);
    const shown = (doc) => fromBlocks(start.type.schema, doc.blocks());
    const views = [];
    for (const [side, doc] of docs.entries()) views.push(await edit(doc, edits[side]));
    const isAsAsked = docs.every((doc, side) => isSame(shown(doc), edits[side].doc));
    const changes = [docs[0].changeFor(docs[1]), docs[1].changeFor(docs[0])];
    changes.forEach((change, side) => change && docs[1 - side].receive(change));
    const results = docs.map((doc, side) => views[side]?.() ?? shown(doc));
    await Promise.resolve();
    for (const doc of docs) doc.free();
    return isAsAsked || !edit.mayDiffer ? results : undefined;
  };
}

async function inTiptap(doc, { actions }) {
  const editor = createEditor(undefined, [Varve.configure({ doc })], { trailingNode: false });
  await Promise.resolve();
  for (const action of actions) perform(editor, action);
  return () => [editor.state.doc, editor.destroy()][0];
}

const input = (inputType) => (_, element) =>
  element.dispatchEvent(new InputEvent("beforeinput", { inputType, bubbles: true, cancelable: true }));

const IN_CONTENTEDITABLE = {
  type: (_, __, text) => document.execCommand("insertText", false, text),
  enter: input("insertParagraph"),
  hardBreak: input("insertLineBreak"),
  backspace: input("deleteContentBackward"),
  heading: (binding) => binding.toggleBlock("heading", { level: 2 }),
  bulletList: (binding) => binding.toggleBlock("bulletList"),
  orderedList: (binding) => binding.toggleBlock("orderedList"),
  taskList: (binding) => binding.toggleBlock("taskList"),
  quote: (binding) => binding.toggleBlock("blockquote"),
  indent: (binding) => binding.indent(),
  outdent: (binding) => binding.outdent(),
  rule: (binding) => binding.setBlock("horizontalRule"),
  tick: (_, element) =>
    element.dispatchEvent(
      new KeyboardEvent("keydown", { key: "Enter", ctrlKey: true, bubbles: true, cancelable: true }),
    ),
};

/** Where it has no such command, or one that does something else, the pair is passed. */
async function inContentEditable(doc, { actions: [{ name, line, column, text }] }) {
  const element = document.body.appendChild(document.createElement("div"));
  const binding = bindContentEditable(doc, element, { blocks: true });
  binding.focus();
  binding.select(doc.blocks()[line].start + column);
  IN_CONTENTEDITABLE[name]?.(binding, element, text);
  await Promise.resolve();
  binding.destroy();
  element.remove();
}
inContentEditable.mayDiffer = true;

/** Both sides write against the revision that they read. */
async function byPut({ start, edits }, random) {
  const address = `/docs/${crypto.randomUUID()}`;
  const put = async (body) => {
    const headers = { "content-type": "application/json" };
    const response = await fetch(address, { method: "PUT", headers, body: JSON.stringify(body) });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  };
  const { revision } = await put({ blocks: toBlocks(start) });
  for (const { doc } of random.chance(0.5) ? edits : edits.toReversed())
    await put({ blocks: toBlocks(doc), baseRevision: revision });
  const doc = new Document();
  const connection = connect(doc, `ws://${location.host}${address}`);
  await connection.synced();
  connection.close();
  return [fromBlocks(start.type.schema, doc.blocks())];
}

export const ROUTES = {
  tiptap: between(inTiptap),
  contenteditable: between(inContentEditable),
  updateBlocks: between((doc, edit) => void doc.updateBlocks(toBlocks(edit.doc))),
  put: byPut,
};
