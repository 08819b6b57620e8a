// Asking about a line's structure, and setting it.

import { type Attributes, type Block, type BlockParent, type Document, Patch } from "../../../api.js";
import { MAX_PARENTS } from "../../../blocks/limits.js";
import { isItem, isSameShape, ITEM_TYPES, type Shape } from "../../../blocks/shapes.js";
import { lineBelow } from "../../../document/blocks/walk.js";
import { RichEdit } from "../../../document/rich-edit.js";
import { newContainerId } from "../../../document/random-id.js";

/** The lines below `line`, for as long as they belong. */
export function linesBelow(doc: Document, line: Block, belongs: (line: Block) => unknown): Block[] {
  const lines = [];
  for (let next = lineBelow(doc, line); next && belongs(next); next = lineBelow(doc, next)) lines.push(next);
  return lines;
}

/** Where a caret at the start of the line is: after the BOM, if the document has one. */
export function contentStart({ start, delta: [first] }: Block): number {
  return start === 0 && typeof first?.insert === "string" && first.insert[0] === "\uFEFF" ? 1 : start;
}

export function isEmpty(line: Block): boolean {
  return contentStart(line) === line.end;
}

export function isIn(line: Shape | undefined, parent: BlockParent | undefined): boolean {
  return line?.parents.some(({ id }) => id === parent?.id) ?? false;
}

/** Whether `lower` is a later line of the paragraph, heading or code block that `upper` is in. */
export function continues(upper: Shape | undefined, lower: Shape | undefined): boolean {
  return (
    !!lower?.continues && upper?.type === lower.type && upper.parents.at(-1)?.id === lower.parents.at(-1)?.id
  );
}

/** A table's part, or a container of an unknown type. The editor shows these, and never splits or joins them. */
export function isFixed(parent: BlockParent): boolean {
  return !(parent.type === "blockquote" || ITEM_TYPES.has(parent.type) || isItem(parent));
}

/** The index of the innermost list item, unless something fixed lies inside it. Otherwise -1. */
export function itemDepth({ parents }: Shape): number {
  const depth = parents.findLastIndex((parent) => isItem(parent) || isFixed(parent));
  return isItem(parents[depth]) ? depth : -1;
}

/** The index of the list around the item at `depth`, or of the item itself if a peer has given it none. */
export function listDepth({ parents }: Shape, depth: number): number {
  return ITEM_TYPES.has(parents[depth - 1]?.type ?? "") ? depth - 1 : depth;
}

export function newParent(type: string, attributes: Attributes = {}): BlockParent {
  return { type, id: newContainerId(), attributes };
}

export function newItem(type: string): BlockParent {
  return newParent(type, type === "taskItem" ? { checked: false } : {});
}

/** Makes a line's structure exactly `shape`. The document records only the fields that differ. */
export function setShape(doc: Document, line: Block, shape: Shape): void {
  if (isSameShape(line, shape)) return;
  doc.edit(
    new RichEdit(Patch.fromEdits(doc.length, [])).setBlock(
      line.start,
      shape,
      shape.parents.slice(0, MAX_PARENTS),
    ),
  );
}

export function setParents(doc: Document, line: Block, parents: BlockParent[]): void {
  setShape(doc, line, { ...line, parents });
}
