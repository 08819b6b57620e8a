// What a schema's nodes and marks are called in a document. The shared names are Tiptap's, so those of
// ProseMirror's own packages are translated.

import type { MarkType, NodeType, Schema } from "prosemirror-model";

const SHARED_NAMES = new Map([
  ["code_block", "codeBlock"],
  ["horizontal_rule", "horizontalRule"],
  ["hard_break", "hardBreak"],
  ["bullet_list", "bulletList"],
  ["ordered_list", "orderedList"],
  ["list_item", "listItem"],
  ["task_list", "taskList"],
  ["task_item", "taskItem"],
  ["table_row", "tableRow"],
  ["table_cell", "tableCell"],
  ["table_header", "tableHeader"],
  ["strong", "bold"],
  ["em", "italic"],
]);
const OWN_NAMES = new Map(Array.from(SHARED_NAMES, ([own, shared]) => [shared, own]));

export function nameOf({ name, schema }: NodeType | MarkType): string {
  const shared = SHARED_NAMES.get(name);
  return shared && !schema.nodes[shared] && !schema.marks[shared] ? shared : name;
}

export function nodeTypeFor(schema: Schema, name: string): NodeType | undefined {
  const type = schema.nodes[name] ?? schema.nodes[OWN_NAMES.get(name) ?? ""];
  return type && !type.isText && type !== schema.topNodeType ? type : undefined;
}

export function markTypeFor(schema: Schema, name: string): MarkType | undefined {
  return schema.marks[name] ?? schema.marks[OWN_NAMES.get(name) ?? ""];
}

export function attributeNameOf(type: NodeType | MarkType, name: string): string {
  return name === "order" && type.name === "ordered_list" ? "start" : name;
}

/** The inline node that stands for a line end inside a block. */
export function hardBreakOf(schema: Schema): NodeType | undefined {
  return schema.linebreakReplacement ?? nodeTypeFor(schema, "hardBreak");
}

/** A picture is an embed in every document, even where the schema makes it a block. */
export function isBlockImage(type: NodeType): boolean {
  return type.name === "image" && type.isBlock && type.isLeaf;
}
