// What the judges do in a Tiptap editor: one of its commands, at a caret.

import { Editor } from "@tiptap/core";
import { TextSelection } from "prosemirror-state";
import { fullKit } from "../support/kits.js";

const press =
  (key) =>
  ({ view }) =>
    view.someProp("handleKeyDown", (handle) => handle(view, new KeyboardEvent("keydown", { key })));
const run =
  (name, ...args) =>
  ({ commands }) =>
    commands[name](...args);

/** The innermost node around the caret that passes `test`, with its position. */
function around({ state }, test) {
  const { $from } = state.selection;
  for (let depth = $from.depth; depth > 0; depth--)
    if (test($from.node(depth), $from.node(depth - 1))) return [$from.node(depth), $from.before(depth)];
  return [];
}

const isItem = ({ type }) => type.name.endsWith("Item");
const inItem = (name) => (editor) => editor.commands[name](around(editor, isItem)[0]?.type ?? "listItem");

function deleteNode(test) {
  return (editor) => {
    const [node, position] = around(editor, test);
    if (node) editor.view.dispatch(editor.state.tr.delete(position, position + node.nodeSize));
  };
}

function tick(editor) {
  const [task, position] = around(editor, ({ type }) => type.name === "taskItem");
  if (task) editor.view.dispatch(editor.state.tr.setNodeAttribute(position, "checked", !task.attrs.checked));
}

export const COMMANDS = {
  type: ({ view }, text) => view.dispatch(view.state.tr.insertText(text)),
  enter: press("Enter"),
  backspace(editor) {
    const { $from, from } = editor.state.selection;
    if ($from.parentOffset === 0) press("Backspace")(editor);
    else editor.view.dispatch(editor.state.tr.delete(from - 1, from));
  },
  hardBreak: run("setHardBreak"),
  paste: ({ commands }, text) => commands.insertContent(`<p>${text}1</p><p>${text}2</p>`),
  deleteBlock: deleteNode((node, parent) => parent.childCount > 1 && !parent.type.name.startsWith("table")),
  deleteTopBlock: deleteNode((_, parent) => parent.type.name === "doc" && parent.childCount > 1),
  heading: run("toggleHeading", { level: 2 }),
  bulletList: run("toggleBulletList"),
  orderedList: run("toggleOrderedList"),
  taskList: run("toggleTaskList"),
  quote: run("toggleBlockquote"),
  indent: inItem("sinkListItem"),
  outdent: inItem("liftListItem"),
  tick,
  rule: run("setHorizontalRule"),
  rowAfter: run("addRowAfter"),
  rowBefore: run("addRowBefore"),
  deleteRow: run("deleteRow"),
  columnAfter: run("addColumnAfter"),
  columnBefore: run("addColumnBefore"),
  deleteColumn: run("deleteColumn"),
  headerRow: run("toggleHeaderRow"),
};

const NAMES = [
  ...Object.keys(COMMANDS),
  "type",
  "type",
  "type",
  "enter",
  "enter",
  "backspace",
  "indent",
  "tick",
];

export function createEditor(content, extensions = [], options = {}) {
  const isReplaced = ({ name }) => extensions.some((extension) => extension.name === name);
  return new Editor({
    element: document.createElement("div"),
    content,
    extensions: [...fullKit(options).filter((extension) => !isReplaced(extension)), ...extensions],
  });
}

/** Two times in three the caret is at an end of its line, where most goes wrong. */
export function randomAction(random, doc, text) {
  const lines = [];
  doc.descendants((node, position) => void (node.isTextblock && lines.push([node, position + 1])));
  const line = random.below(lines.length);
  const [{ content }, start] = lines[line];
  const column = random.pick([0, content.size, random.below(content.size + 1)]);
  return { name: random.pick(NAMES), position: start + column, line, column, text };
}

/** Returns the steps that it made, those that plugins appended included. */
export function perform(editor, { name, position, text }, commands = COMMANDS) {
  const { view } = editor;
  view.dispatch(view.state.tr.setSelection(TextSelection.create(view.state.doc, position)));
  const steps = [];
  const note = ({ transaction, appendedTransactions }) =>
    steps.push(...[transaction, ...appendedTransactions].flatMap((tr) => tr.steps));
  editor.on("transaction", note);
  try {
    commands[name](editor, text);
  } finally {
    editor.off("transaction", note);
  }
  return steps;
}

export function describeAction({ name, line, column }) {
  return `${name} at ${line}:${column}`;
}
