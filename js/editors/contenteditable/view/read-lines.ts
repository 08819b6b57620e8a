// The document's blocks as the lines that an editor shows. They differ at a lone CR, which ends a line but not
// a block, and at a BOM, which is not shown.

import type { Document } from "../../../api.js";
import { isPlain, type Shape, shapeOf } from "../../../blocks/shapes.js";
import type { ShownText } from "../../shared/shown-text.js";
import type { LineRange } from "./line-elements.js";
import { textRunsByLine, type TextRun } from "./runs.js";

/** The runs have the document's offsets. */
type ShownLine = { line: number; shape: Shape; runs: TextRun[] };

export function readLines(doc: Document, text: ShownText, { first, last }: LineRange): ShownLine[] {
  const blocks = doc.blocks(text.lineStart(first), Math.min(text.lineEnd(last) + 1, doc.length));
  const lines: ShownLine[] = [];
  let line = text.positionAt(blocks[0]!.start).line;
  for (const block of blocks) {
    textRunsByLine(block.delta).forEach((runs, index) => {
      for (const run of runs) run.start += block.start;
      if (line === 0 && text.lineStart(0) > 0) hideFirstUnit(runs);
      const shape = shapeOf(index > 0 && !isPlain(block) ? { ...block, continues: true } : block);
      if (first <= line && line <= last) lines.push({ line, shape, runs });
      line++;
    });
  }
  return lines;
}

function hideFirstUnit(runs: TextRun[]): void {
  const first = runs.shift()!;
  if (first.text.length > 1) runs.unshift({ ...first, start: 1, text: first.text.slice(1) });
}
