// Three Tiptap editors whose changes are delayed, reordered and cut off. Runs in the browser.

import { Editor } from "@tiptap/core";
import { TableMap } from "prosemirror-tables";
import { Document } from "varve";
import { fromBlocks, isVarveTransaction, Varve } from "varve/tiptap";
import { createRandom } from "../../support/random.js";
import { useAtRandom } from "./commands.js";
import { fullKit } from "./kits.js";

const FIRST_CHARACTER = 0x4e00;

/** Throws at the first thing that is wrong. Returns how many of the typed characters are left. */
export async function simulate(seed, { steps, count = 3, undoes = false, composes = false }) {
  const random = createRandom(seed);
  // Replicas' ids decide the order of concurrent edits, so they must follow the seed too.
  const ids = createRandom(~seed);
  crypto.getRandomValues = (array) => {
    const bytes = new Uint8Array(array.buffer);
    bytes.set(bytes.map(() => ids.below(256)));
    return array;
  };
  const errors = [];
  const onError = (error) => errors.push(error);
  const clients = Array.from({ length: count }, () => {
    const doc = new Document("", { onError, undoGroupMs: 0 });
    const editor = new Editor({ extensions: [...fullKit(), Varve.configure({ doc, onError })] });
    return { doc, editor, inbox: [], isCutOff: false };
  });
  for (const client of clients) {
    const others = clients.filter((other) => other !== client);
    client.doc.subscribeChanges((change) => others.forEach(({ inbox }) => inbox.push(change)));
  }

  let next = FIRST_CHARACTER;
  const text = () => String.fromCharCode(next++, next++);
  /** The characters that some user has seen, and those that some user has deleted. */
  const [typed, deleted] = [new Set(), new Set()];

  function use({ doc, editor }) {
    const hadOwnEnd = editor.state.doc.childCount > fromBlocks(editor.schema, doc.blocks()).childCount;
    let made = editor.state.doc;
    const before = new Set(characters(made.textContent));
    const note = ({ transaction, nextState }) => isVarveTransaction(transaction) || (made = nextState.doc);
    editor.on("beforeTransaction", note);
    const travels = undoes && random.chance(0.2);
    if (travels) editor.commands[random.pick(["undo", "undo", "redo"])]();
    else useAtRandom(editor, random, text);
    editor.off("beforeTransaction", note);
    const after = new Set(characters((travels ? editor.state.doc : made).textContent));
    for (const character of after) typed.add(character);
    for (const character of before) if (!after.has(character)) deleted.add(character);
    if (count > 1 || travels) return;
    const [shown, wanted] = [plain(editor.state.doc), plain(made)];
    // The empty paragraph that Tiptap added at the end goes once a real one is last.
    if (hadOwnEnd && made.lastChild.toString() === "paragraph" && wanted.length > shown.length) wanted.pop();
    expectSame(shown, wanted, "the binding changed the user's edit");
  }

  /** The binding waits while the editor composes, and must then fit its edits in among those that came meanwhile. */
  async function useWhileComposing(client) {
    const { view } = client.editor;
    Object.defineProperty(view, "composing", { value: true, configurable: true });
    use(client);
    deliver(client, client.inbox.length);
    use(client);
    delete view.composing;
    view.dispatch(view.state.tr);
    // If the edits then change nothing, the editor catches up in a microtask.
    await Promise.resolve();
  }

  function deliver({ doc, inbox }, number) {
    const stop = doc.subscribeChanges(() =>
      onError(new Error("an editor answered a peer's edit with its own")),
    );
    for (; number > 0; number--)
      doc.receive(inbox.splice(random.chance(0.8) ? 0 : random.below(inbox.length), 1)[0]);
    stop();
  }

  function check({ doc, editor }) {
    if (errors.length > 0) throw errors[0];
    const shown = editor.state.doc;
    shown.check();
    shown.descendants((node) => {
      if (node.type.name === "table")
        expectSame(TableMap.get(node).problems, null, "a table is not rectangular");
    });
    expectSame(
      trimmed(shown),
      trimmed(fromBlocks(editor.schema, doc.blocks())),
      "the editor differs from its document",
    );
    expectSame(characters(shown.textContent), characters(doc.text), "the editor lacks some text");
  }

  try {
    for (let step = 0; step < steps; step++) {
      const client = random.pick(clients);
      if (random.chance(0.05)) client.isCutOff = !client.isCutOff;
      if (composes && random.chance(0.2)) await useWhileComposing(client);
      else if (random.chance(0.6)) use(client);
      else if (!client.isCutOff) deliver(client, random.below(client.inbox.length + 1));
      check(client);
    }
    for (const client of clients) {
      deliver(client, client.inbox.length);
      check(client);
      expectSame(client.editor.getJSON(), clients[0].editor.getJSON(), "two editors differ");
    }
    const left = characters(clients[0].doc.text);
    const lost = [...typed].filter((character) => !deleted.has(character) && !left.includes(character));
    expectSame(lost, [], "typed text was lost");
    expectSame(left.length, new Set(left).size, "typed text was doubled");
    return left.length;
  } finally {
    for (const { editor } of clients) editor.destroy();
    delete crypto.getRandomValues;
  }
}

function characters(text) {
  return text.replace(/[^\u4e00-\u9fff]/g, "");
}

/** Without the empty paragraph that Tiptap adds at the end by itself. */
function trimmed(top) {
  const nodes = top.toJSON().content;
  const [above, last] = [nodes.at(-2), nodes.at(-1)];
  return above && above.type !== "paragraph" && last.type === "paragraph" && !last.content
    ? nodes.slice(0, -1)
    : nodes;
}

/**
 * Each line's text, marks and the nodes around it. That leaves out what a document does not keep: the marks of a
 * hard break, whether it is one or a line feed, and the seam between two parts of a top-level list.
 */
function plain(top) {
  const markup = ({ type, attrs, marks }) => JSON.stringify([type.name, attrs, marks]);
  const parts = [];
  top.descendants((node, _, parent) => {
    if (node.isText)
      for (const character of node.text) parts.push(character === "\n" ? "\n" : character + markup(node));
    else if (node.type.name === "hardBreak") parts.push("\n");
    else if (parent === top && !node.isLeaf && !node.isTextblock) return;
    else parts.push(parent.type.name + markup(node) + (node.isTextblock ? "" : node.childCount));
  });
  return parts;
}

export function expectSame(actual, expected, message) {
  const [a, b] = [actual, expected].map((value) => JSON.stringify(value));
  if (a === b) return;
  const from = Math.max(0, a.split("").findIndex((character, index) => character !== b[index]) - 300);
  throw new Error(`${message}:\n${a.slice(from, from + 700)}\ninstead of\n${b.slice(from, from + 700)}`);
}
