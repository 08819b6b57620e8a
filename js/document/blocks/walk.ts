// Walking a document's lines.

import type { Block } from "../../values/blocks.js";
import type { TextRange } from "../../values/types.js";

/** What is read of a document to work out an edit of its blocks. */
export interface Present {
  readonly length: number;
  slice(start: number, end: number): string;
  blocks(start?: number, end?: number): Block[];
}

export function lineAt(doc: Present, offset: number): Block {
  return doc.blocks(offset, offset)[0]!;
}

/** Unlike `doc.blocks`, it includes a line that only starts where the range ends. */
export function linesIn(doc: Present, { start, end }: TextRange): Block[] {
  const lines = doc.blocks(start, end);
  const last = lines.at(-1)!;
  const next = last.end < end && lineAt(doc, end);
  // A range that ends inside a CRLF has not reached the next line.
  return next && next.start > last.start ? [...lines, next] : lines;
}

export function lineAbove(doc: Present, { start }: Block): Block | undefined {
  return start > 0 ? lineAt(doc, start - 1) : undefined;
}

export function lineBelow(doc: Present, { end }: Block): Block | undefined {
  if (end === doc.length) return undefined;
  return lineAt(doc, end + (doc.slice(end, end + 1) === "\r" ? 2 : 1));
}

/** `lines`, and on either side each further line that `isTied` to its neighbour. */
export function widen(
  doc: Present,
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
