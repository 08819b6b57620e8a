// Between a range of the document, blocks on the clipboard, and content to put in.

import type { Block, BlockDelta, Document, TextRange } from "../../../api.js";
import { LINE_END } from "../../../blocks/inline.js";
import { deltaText, sliceLine } from "../../../blocks/delta.js";
import { isItem, isTablePart, PARAGRAPH, shapeOf } from "../../../blocks/shapes.js";
import { linesIn } from "../../../document/blocks/walk.js";
import { unstruckRanges } from "../../shared/struck.js";
import type { Fragment } from "../editing/content.js";
import { contentStart, isIn } from "../editing/structure.js";
import { embedLabel } from "../view/embeds.js";

/**
 * The lines of a range, without struck text and the containers that merely surround it. Words from within a line have
 * no block.
 */
export function copyBlocks(doc: Document, range: TextRange): Block[] {
  const lines = linesIn(doc, range);
  const [first, last] = [lines[0]!, lines.at(-1)!];
  const isPartOfLine = first === last && (range.start > contentStart(first) || range.end < first.end);
  const endsAtLineStart = first !== last && range.end === last.start && last.start < last.end;
  const depth = surroundingDepth(endsAtLineStart ? lines.slice(0, -1) : lines);
  const [copied, kept]: [Block[], TextRange[]] = [[], unstruckRanges(doc, range)];
  for (const line of lines) {
    const { start, end } = line;
    const isBare = isPartOfLine || (line === last && endsAtLineStart);
    const shape = isBare ? PARAGRAPH : { ...shapeOf(line), parents: line.parents.slice(depth) };
    const [above, delta] = [copied.at(-1), kept.flatMap((stretch) => sliceLine(line, stretch))];
    const isJoined = above && !kept.some((stretch) => stretch.start < start && start <= stretch.end);
    if (!isJoined) copied.push({ ...shape, start, end, delta });
    else Object.assign(above, above.delta.length === 0 && shape, { end, delta: above.delta.concat(delta) });
  }
  return copied;
}

/** How many parents lie around the one list, table or quote that is worth copying with the lines. */
function surroundingDepth(lines: Block[]): number {
  const shared = lines[0]!.parents.filter((parent) => isIn(lines.at(-1), parent));
  const innermost = shared.at(-1);
  if (!innermost || /^table(Cell|Header)$/.test(innermost.type)) return shared.length;
  const isPart = isItem(innermost) || innermost.type === "tableRow";
  return Math.max(0, shared.length - (isPart ? 2 : 1));
}

export function fragmentOf(blocks: Block[]): Fragment {
  // A spreadsheet copies even one cell as a table.
  const cell = blocks[0]!.parents.findLast(isTablePart);
  const depth = cell && blocks.every((block) => isIn(block, cell)) ? blocks[0]!.parents.indexOf(cell) + 1 : 0;
  const content: BlockDelta = [];
  const shapes = blocks.flatMap((block, index) => {
    if (index > 0) content.push({ insert: "\n" });
    for (const run of block.delta) content.push(run);
    const shape = { ...shapeOf(block), parents: block.parents.slice(depth) };
    // A lone CR becomes a full line end on its way in.
    const breaks = block.delta.flatMap(
      ({ insert }) => (typeof insert === "string" && insert.match(LINE_END)) || [],
    );
    return [shape, ...breaks.map(() => shape)];
  });
  return { content, shapes };
}

/** The document's own text and line ends, with a label in place of each embed. */
export function plainTextOf(doc: Document, blocks: Block[]): string {
  return blocks
    .map(({ start, delta }, index) => {
      const lineEnd = index > 0 ? doc.slice(blocks[index - 1]!.end, start) : "";
      return lineEnd + deltaText(delta, embedLabel);
    })
    .join("");
}
