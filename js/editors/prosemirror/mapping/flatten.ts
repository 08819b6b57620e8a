// A ProseMirror document as lines. A textblock is one line, and one more after each hard break or line feed
// in it. A block with no content, such as a rule, is an empty line.

import { Fragment, Mark, type Node } from "prosemirror-model";
import type { BlockFields } from "../../../api.js";
import { EMBED } from "../../../blocks/delta.js";
import { PLAIN_TYPE } from "../../../blocks/shapes.js";
import { storedAttributes } from "./attributes.js";
import { hardBreakOf, isBlockImage, nameOf } from "./names.js";

/** Text with one set of marks, or one embed. */
export type Run = { length: number; marks: readonly Mark[]; embed?: Node };

/** One place where a node holds blocks. The same node can be in several places, so lines compare these. */
export type Holder = { node: Node };

export interface ViewLine {
  node: Node;
  parents: readonly Holder[];
  continues: boolean;
  /** The position of the token that stands for the line end before it. */
  open: number;
  /** The positions around its content. */
  start: number;
  end: number;
  text: string;
  runs: Run[];
}

/** The lines of the top-level nodes between two positions. */
export function flatten(top: Node, from = 0, to = top.content.size): ViewLine[] {
  if (!isOneBlock(top)) return flattenBlocks(top.content.cut(from, to), from);
  const lines: ViewLine[] = [];
  addTextblock(lines, top, -1, []);
  return lines;
}

export function flattenBlocks(blocks: Fragment, position: number): ViewLine[] {
  const lines: ViewLine[] = [];
  addBlocks(lines, blocks, position, []);
  return lines;
}

/** Whether a top node has no blocks in it, and so stands for one itself. */
export function isOneBlock(top: Node): boolean {
  return top.inlineContent || top.childCount === 0;
}

export function countLines(block: Node): number {
  return flattenBlocks(Fragment.from(block), 0).length;
}

/** The type and attributes of the block that a line's node stands for. */
export function blockOf({ node }: ViewLine): Required<Pick<BlockFields, "type" | "attributes">> {
  if (isBlockImage(node.type) || node.type === node.type.schema.topNodeType)
    return { type: PLAIN_TYPE, attributes: {} };
  return { type: nameOf(node.type), attributes: storedAttributes(node) };
}

function addBlocks(lines: ViewLine[], blocks: Fragment, position: number, parents: readonly Holder[]): void {
  blocks.forEach((node, offset) => {
    const open = position + offset;
    if (node.inlineContent) addTextblock(lines, node, open, parents);
    else if (node.childCount > 0) addBlocks(lines, node.content, open + 1, [...parents, { node }]);
    else {
      const line = { node, parents, continues: false, open, start: open, end: open, text: "", runs: [] };
      const picture = { end: open + 1, text: EMBED, runs: [{ length: 1, marks: Mark.none, embed: node }] };
      lines.push(isBlockImage(node.type) ? { ...line, ...picture } : line);
    }
  });
}

function addTextblock(lines: ViewLine[], node: Node, open: number, parents: readonly Holder[]): void {
  const hardBreak = hardBreakOf(node.type.schema);
  const startLine = (open: number, continues: boolean): ViewLine => {
    const line = { node, parents, continues, open, start: open + 1, end: open + 1, text: "", runs: [] };
    lines.push(line);
    return line;
  };
  let line = startLine(open, false);
  const add = (text: string, size: number, run: Run) => {
    line.text += text;
    line.end += size;
    line.runs.push(run);
  };
  node.forEach((child) => {
    const { marks, text } = child;
    if (child.type === hardBreak) line = startLine(line.end, true);
    else if (text === undefined) add(EMBED, child.nodeSize, { length: 1, marks, embed: child });
    else {
      for (const [index, part] of text.split("\n").entries()) {
        if (index > 0) line = startLine(line.end, true);
        if (part) add(part, part.length, { length: part.length, marks });
      }
    }
  });
}
