// Finding the lines that a document and a list of blocks share at their ends, so that only the rest goes to the core.

import { sameJson } from "../../blocks/same-json.js";
import { PLAIN_TYPE } from "../../blocks/shapes.js";
import type { Block, BlockInput } from "../../values/blocks.js";
import { lineAbove, lineAt, lineBelow, type Present } from "./walk.js";
import type { Container } from "./parents.js";

/** Lines are read this many units at a time, so that those of a long document are garbage before they grow old. */
const BATCH = 4096;

/** The document's lines that differ from `after`, and how many lines of that to leave out at each end. */
export type DifferingLines = { old: Block[]; prefix: number; suffix: number };

/** One more line is kept on each side, since new lines go beside that. */
export function differingLines(
  doc: Present,
  after: readonly BlockInput[],
  paths: Container[][],
): DifferingLines {
  const isSame = (line: Block, above: Block | undefined, index: number) =>
    isSameLine(line, after[index]!) &&
    paths[index]!.every(({ id }, depth) => {
      const stored = line.parents[depth]!.id;
      const wasShared = stored === above?.parents[depth]?.id;
      return (id ?? stored) === stored && wasShared === (paths[index]![depth] === paths[index - 1]?.[depth]);
    });
  let [prefix, suffix] = [0, 0];
  let first: Block | undefined, last: Block | undefined;
  for (const line of linesDown(doc)) {
    if (prefix === after.length || !isSame(line, first, prefix)) break;
    [first, prefix] = [line, prefix + 1];
  }
  for (const [line, above] of linesUp(doc)) {
    const index = after.length - 1 - suffix;
    if (index < prefix || line.start === first?.start || !isSame(line, above, index)) break;
    [last, suffix] = [line, suffix + 1];
  }
  const old = doc.blocks(first?.start, last?.end);
  return { old, prefix: Math.max(0, prefix - 1), suffix: Math.max(0, suffix - 1) };
}

function* linesDown(doc: Present): Generator<Block> {
  for (let next: Block | undefined = lineAt(doc, 0); next;) {
    const lines = doc.blocks(next.start, Math.min(doc.length, next.start + BATCH));
    yield* lines;
    next = lineBelow(doc, lines.at(-1)!);
  }
}

/** Each with the line above it. */
function* linesUp(doc: Present): Generator<[Block, Block | undefined]> {
  for (let next: Block | undefined = lineAt(doc, doc.length); next;) {
    const lines = doc.blocks(Math.max(0, next.end - BATCH), next.end).reverse();
    next = lineAbove(doc, lines.at(-1)!);
    for (const [index, line] of lines.entries()) yield [line, lines[index + 1] ?? next];
  }
}

function isSameLine(
  old: Block,
  { type = PLAIN_TYPE, attributes = {}, parents = [], continues, delta = [] }: BlockInput,
): boolean {
  return (
    old.type === type &&
    Boolean(old.continues) === (continues ?? false) &&
    old.parents.length === parents.length &&
    sameJson(old.delta, delta as Block["delta"]) &&
    sameJson(old.attributes, attributes) &&
    parents.every(
      ({ type, attributes = {} }, depth) =>
        old.parents[depth]!.type === type && sameJson(old.parents[depth]!.attributes, attributes),
    )
  );
}
