// Editors with different schemas on one document, which a program also edits in ways that none of them would.
// Runs in the browser.

import { getSchema } from "@tiptap/core";
import * as commands from "prosemirror-commands";
import { Schema } from "prosemirror-model";
import { EditorState, TextSelection } from "prosemirror-state";
import { EditorView } from "prosemirror-view";
import { Document } from "varve";
import { varveExtension } from "varve/codemirror";
import { EditorView as CodeView } from "@codemirror/view";
import { fromBlocks, varvePlugin } from "varve/prosemirror";
import { createRandom } from "../../support/random.js";
import { basicSchema, fullKit, oddSchema } from "./kits.js";
import { expectSame } from "./simulation.js";

const SCHEMAS = [
  getSchema(fullKit()),
  basicSchema,
  oddSchema,
  new Schema({
    nodes: {
      doc: { content: "paragraph" },
      paragraph: { content: "text*", toDOM: () => ["p", 0] },
      text: {},
    },
  }),
  new Schema({ nodes: { doc: { content: "text*" }, text: {} } }),
];
const ALPHABET = ["a", "b", " ", "😀", "\n", "\n", "\r\n", "\r", "\uFEFF", "\uFFFC"];
const PARENTS =
  "blockquote bulletList listItem taskList taskItem table tableRow tableCell section figure other heading";
const TYPES =
  "paragraph heading codeBlock horizontalRule tableRow listItem title line caption video image other";
const VALUES = [null, 2, 3, "x y", true, [1], { value: "red" }, "javascript:alert(1)", "/a"];
const NAMES = [
  "level",
  "colspan",
  "rowspan",
  "colwidth",
  "align",
  "src",
  "checked",
  "$marks",
  "$content",
  "$null",
];

/** Throws at the first thing that is wrong. */
export function simulateMixed(seed, { steps }) {
  const random = createRandom(seed);
  const errors = [];
  const onError = (error) => errors.push(error);
  const doc = new Document(random.text(12, ALPHABET), { onError });
  const views = SCHEMAS.map((schema) => {
    const plugins = [varvePlugin(doc, { onError })];
    return new EditorView(null, { state: EditorState.create({ schema, plugins }) });
  });
  const code = new CodeView({ extensions: [varveExtension(doc, { onError })] });
  code.dispatch({ selection: { anchor: 0 } });
  try {
    for (let step = 0; step < steps; step++) {
      if (random.chance(0.4)) useView(random.pick(views), random);
      else if (random.chance(0.1)) useCodeView(code, random);
      else if (random.chance(0.15)) doc.undo();
      else doc.transact(() => Array.from({ length: 1 + random.below(3) }, () => editDocument(doc, random)));
      if (errors.length > 0) throw errors[0];
      const shown = doc.text.replace(/^\uFEFF/, "");
      expectSame(
        code.state.doc.toString(),
        shown.replace(/\r\n?/g, "\n"),
        "CodeMirror differs from the document",
      );
      const blocks = doc.blocks();
      const [first] = blocks[0].delta;
      if (shown !== doc.text) first.insert = first.insert.slice(1);
      for (const [index, { state }] of views.entries()) {
        state.doc.check();
        expectSame(
          state.doc,
          fromBlocks(state.schema, blocks),
          `editor ${index} differs from the document at step ${step}`,
        );
        expectSame(letters(state.doc), shown.replace(/[^ab]/g, ""), `editor ${index} lacks some text`);
      }
    }
  } finally {
    for (const view of [...views, code]) view.destroy();
  }
}

function letters(top) {
  let text = "";
  top.descendants((node) => {
    text += node.text ?? "";
    return !node.isInline;
  });
  return text.replace(/[^ab]/g, "");
}

function editDocument(doc, random) {
  const [start, end] = [random.offset(doc.text), random.offset(doc.text)].sort((a, b) => a - b);
  const attributes = () => ({ [random.pick(NAMES)]: random.pick(VALUES) });
  const parent = () => ({
    type: random.pick(PARENTS.split(" ")),
    id: random.pick(["1", "2"]),
    attributes: attributes(),
  });
  const cell = () => ["table", "tableRow", "tableCell"].map((type) => ({ ...parent(), type }));
  random.pick([
    () => doc.insert(start, random.text(4, ALPHABET)),
    () => doc.insert(start, random.text(1, ALPHABET)),
    () => doc.delete(start, end - start < 8 ? end - start : 0),
    () => doc.setBlock(start, start, { type: random.pick(TYPES.split(" ")), attributes: attributes() }),
    () => doc.setBlock(start, start, { continues: random.chance(0.7) }),
    () =>
      doc.setBlock(start, random.pick([start, end]), {
        parents: Array.from({ length: random.below(4) }, parent),
      }),
    () => doc.setBlock(start, start, { parents: cell() }),
    () =>
      doc.insertEmbed(
        start,
        random.pick(["image", "mention", "footnote", "hardBreak", "other"]),
        attributes(),
      ),
    () =>
      doc.mark(start, end, random.pick(["bold", "code", "link", "color", "remark:1"]), random.pick(VALUES)),
  ])();
}

function useCodeView(view, random) {
  const text = view.state.doc.toString();
  const [from, to] = [random.offset(text), random.offset(text)].sort((a, b) => a - b);
  view.dispatch({ changes: { from, to: to - from < 6 ? to : from, insert: random.text(2, ["a", "\n"]) } });
}

function useView(view, random) {
  const { doc, schema } = view.state;
  const [nodes, marks] = [Object.values(schema.nodes), Object.values(schema.marks)];
  const position = random.below(doc.content.size + 1);
  const ends = [position, Math.min(doc.content.size, position + random.pick([0, 0, 3, 9]))].map((end) =>
    doc.resolve(end),
  );
  if (ends.some(({ nodeAfter }) => nodeAfter?.text?.isWellFormed() === false)) return;
  view.dispatch(view.state.tr.setSelection(TextSelection.between(...ends)));

  const insert = (make) => (state, dispatch) => dispatch(make(state.tr));
  const inline = random.pick(nodes.filter((type) => type.isInline));
  const command = random.pick([
    insert((tr) => tr.insertText(random.text(2, ["a", "b", "😀"]))),
    insert((tr) =>
      tr.replaceSelectionWith(
        inline.isText
          ? schema.text("\n")
          : inline.create({ src: "/a" }, inline.isLeaf ? null : schema.text("note")),
      ),
    ),
    commands.baseKeymap.Enter,
    commands.baseKeymap.Backspace,
    commands.baseKeymap.Delete,
    commands.lift,
    commands.setBlockType(random.pick(nodes.filter((type) => type.isTextblock))),
    commands.wrapIn(random.pick(nodes.filter((type) => type.isBlock))),
    marks.length > 0
      ? commands.toggleMark(random.pick(marks), { href: "/a", value: "red" })
      : commands.selectAll,
  ]);
  let made;
  try {
    command(view.state, (tr) => (made = tr));
    made?.doc.check();
  } catch {
    // Not every command suits every schema.
    return;
  }
  if (made) view.dispatch(made);
}
