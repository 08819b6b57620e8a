// The schemas that the tests use: Tiptap's, ProseMirror's own, and one with the odd things that a schema can have.

import { Mark, Node } from "@tiptap/core";
import Image from "@tiptap/extension-image";
import { TaskItem, TaskList } from "@tiptap/extension-list";
import Mention from "@tiptap/extension-mention";
import { TableKit } from "@tiptap/extension-table";
import StarterKit from "@tiptap/starter-kit";
import { Schema } from "prosemirror-model";
import { schema as basic } from "prosemirror-schema-basic";
import { addListNodes } from "prosemirror-schema-list";

const Callout = Node.create({
  name: "callout",
  group: "block",
  content: "block+",
  addAttributes: () => ({ tone: { default: "note" } }),
  parseHTML: () => [{ tag: "aside" }],
  renderHTML: ({ HTMLAttributes }) => ["aside", HTMLAttributes, 0],
});

const Remark = Mark.create({
  name: "remark",
  excludes: "",
  inclusive: false,
  addAttributes: () => ({ by: { default: null } }),
  parseHTML: () => [{ tag: "mark" }],
  renderHTML: ({ HTMLAttributes }) => ["mark", HTMLAttributes, 0],
});

export const smallKit = (options) => [StarterKit.configure({ undoRedo: false, ...options })];

export const fullKit = (options) => [
  ...smallKit(options),
  TableKit,
  TaskList,
  TaskItem.configure({ nested: true }),
  Image,
  Mention,
  Callout,
  Remark,
];

export const basicSchema = new Schema({
  nodes: addListNodes(basic.spec.nodes, "paragraph block*", "block"),
  marks: basic.spec.marks,
});

const textblock = (tag, spec) => ({ content: "inline*", toDOM: () => [tag, 0], ...spec });

export const oddSchema = new Schema({
  nodes: {
    doc: { content: "title section+" },
    title: textblock("h1", { content: "text*", marks: "" }),
    section: { content: "block+", marks: "review", toDOM: () => ["section", 0] },
    line: textblock("p", { group: "block", attrs: { align: { default: "left", validate: "string|null" } } }),
    figure: { group: "block", content: "video caption", toDOM: () => ["figure", 0] },
    video: { attrs: { src: { default: "" } }, toDOM: ({ attrs }) => ["video", attrs] },
    caption: textblock("figcaption"),
    footnote: { group: "inline", inline: true, content: "text*", toDOM: () => ["small", 0] },
    text: { group: "inline" },
  },
  marks: {
    color: { attrs: { value: {} }, toDOM: () => ["span", 0] },
    review: { toDOM: () => ["div", 0] },
  },
});
