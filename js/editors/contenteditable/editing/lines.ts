// Walking the document's lines, and giving them their structure.

import type { Attributes, Block, BlockParent, Document, TextRange } from "../../../api.js";
import { MAX_PARENTS } from "../../../blocks/limits.js";
import { sameJson } from "../../../blocks/same-json.js";
import { isItem, ITEM_TYPES, type Shape, shapeOf } from "../../../blocks/shapes.js";
import { newContainerId } from "../../../document/random-id.js";

export function lineAt(doc: Document, offset: number): Block {
  return doc.blocks(offset, offset)[0]!;
}

export function lineAbove(doc: Document, { start }: Block): Block | undefined {
  return start > 0 ? lineAt(doc, start - 1) : undefined;
}

export function lineBelow(doc: Document, { end }: Block): Block | undefined {
  if (end === doc.length) return undefined;
  return lineAt(doc, end + (doc.slice(end, end + 1) === "\r" ? 2 : 1));
}

/** Unlike `doc.blocks`, it includes a line that only starts where the range ends. */
export function linesIn(doc: Document, { start, end }: TextRange): Block[] {
  const lines = doc.blocks(start, end);
  if (lines.at(-1)!.end < end) lines.push(lineAt(doc, end));
  return lines;
}

/** The lines below `line`, for as long as they belong. */
export function linesBelow(doc: Document, line: Block, belongs: (line: Block) => unknown): Block[] {
  const lines = [];
  for (let next = lineBelow(doc, line); next && belongs(next); next = lineBelow(doc, next)) lines.push(next);
  return lines;
}

/** `lines`, and on either side each further line that `isTied` to its neighbour. */
export function widen(
  doc: Document,
  lines: Block[],
  isTied: (upper: Block, lower: Block) => unknown,
): Block[] {
  const [above, below]: [Block[], Block[]] = [[], []];
  for (let line = lines[0]!, next; (next = lineAbove(doc, line)) && isTied(next, line); line = next)
    above.push(next);
  for (let line = lines.at(-1)!, next; (next = lineBelow(doc, line)) && isTied(line, next); line = next)
    below.push(next);
  return above.reverse().concat(lines, below);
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
  if (sameJson(shapeOf(line), shapeOf(shape))) return;
  const removed = Object.fromEntries(Object.keys(line.attributes).map((key) => [key, null]));
  doc.setBlock(line.start, line.start, {
    type: shape.type,
    attributes: { ...removed, ...shape.attributes },
    parents: shape.parents.slice(0, MAX_PARENTS),
    continues: shape.continues ?? false,
  });
}

export function setParents(doc: Document, line: Block, parents: BlockParent[]): void {
  setShape(doc, line, { ...line, parents });
}
