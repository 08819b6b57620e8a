// Turning what a program has done to a copy of a document into suggestions, one for each separate change.

import { placed, sliceLine } from "../blocks/delta.js";
import { changedValues } from "../blocks/properties.js";
import { sameJson } from "../blocks/same-json.js";
import { isSameShape } from "../blocks/shapes.js";
import { lineAt, linesIn } from "../document/blocks/walk.js";
import type { Document } from "../document/document.js";
import { RichEdit } from "../document/rich-edit.js";
import { Patch } from "../patch/patch.js";
import type { Block, BlockDelta } from "../values/blocks.js";
import type { Edit, TextRange } from "../values/types.js";
import { inWholeWords } from "./words.js";

/** An edit of the text, where its result is in the copy, and the lines there whose blocks go with it. */
type Hunk = Edit & { result: TextRange; lines: Block[] };

/** `patch` leads from the text of `doc` to that of `copy`. Returns the ids of the suggestions. */
export function suggestDifferences(doc: Document, copy: Document, patch: Patch, note?: string): string[] {
  const ids = new Set<string>();
  const suggest = (edit: RichEdit) => void ids.add(doc.suggest(() => doc.edit(edit), { note }));
  const unchanged = () => new RichEdit(Patch.fromEdits(doc.length, []));
  // Properties cannot be suggested, so this throws if the copy has changed any.
  doc.suggest(() => doc.setProperties(changedValues(doc.properties, copy.properties)));

  const hunks = hunksOf(doc, copy, patch);
  const taken = new Set(hunks.flatMap(({ lines }) => lines.map(({ start }) => start)));
  let blocks: { edit: RichEdit; end: number } | undefined;
  for (let index = 0; index <= hunks.length; index++) {
    const [before, after] = [hunks[index - 1], hunks[index]];
    const kept = { start: before?.result.end ?? 0, end: after?.result.start ?? copy.length };
    const shift = (before?.end ?? 0) - kept.start;
    const [oldLines, lines] = [doc.blocks(kept.start + shift, kept.end + shift), linesIn(copy, kept)];
    for (const [start, delta] of reformatted(oldLines, lines, kept, shift))
      suggest(unchanged().setContent(start, delta));

    for (const line of lines.filter(({ start }) => start >= kept.start && !taken.has(start))) {
      taken.add(line.start);
      if (isSameShape(lineAt(doc, line.start + shift), line)) continue;
      // Neighbouring lines change together, as those of a new list must.
      if (blocks && line.start > blocks.end + "\r\n".length) {
        suggest(blocks.edit);
        blocks = undefined;
      }
      const edit = (blocks?.edit ?? unchanged()).setBlock(line.start + shift, line, line.parents);
      blocks = { edit, end: line.end };
    }
  }
  if (blocks) suggest(blocks.edit);
  // From the last, so that the offsets of the others hold.
  for (const hunk of hunks.reverse()) suggest(editFor(hunk, doc, copy));
  return doc.suggestions().flatMap(({ id }) => (ids.has(id) ? id : []));
}

/** A line's block goes with the first edit that makes or takes a line end there. */
function hunksOf(doc: Document, copy: Document, patch: Patch): Hunk[] {
  let [shift, lastTaken] = [0, -1];
  return inWholeWords(patch, doc.text).map(({ start, end, text }) => {
    const result = { start: start + shift, end: start + shift + text.length };
    const changesLines = (text + doc.slice(start, end)).includes("\n");
    const lines = changesLines ? linesIn(copy, result).filter((line) => line.start > lastTaken) : [];
    [shift, lastTaken] = [result.end - end, lines.at(-1)?.start ?? lastTaken];
    return { start, end, text, result, lines };
  });
}

function editFor({ start, end, text, result, lines }: Hunk, doc: Document, copy: Document): RichEdit {
  const edit = new RichEdit(Patch.fromEdits(doc.length, [{ start, end, text }]), { knowsBlocks: true });
  const shift = start - result.start;
  for (const line of linesIn(copy, result)) {
    const lineStart = line.start > result.start ? line.start + shift : lineAt(doc, start).start;
    if (line.start >= (lines[0]?.start ?? Infinity)) edit.setBlock(lineStart, line, line.parents);
    edit.setContent(Math.max(line.start, result.start) + shift, sliceLine(line, result));
  }
  return edit;
}

/** The stretches of kept text that have other marks or embeds in `lines`. `shift` leads to the offsets of `oldLines`. */
function* reformatted(
  oldLines: Block[],
  lines: Block[],
  kept: TextRange,
  shift: number,
): Generator<[start: number, delta: BlockDelta]> {
  const piecesOf = (all: Block[], { start, end }: TextRange) =>
    all.flatMap((line) => placed(Math.max(line.start, start), sliceLine(line, { start, end })));
  const oldPieces = piecesOf(oldLines, { start: kept.start + shift, end: kept.end + shift });
  let next = 0;
  for (const [range, piece] of piecesOf(lines, kept)) {
    const moved = { start: range.start + shift, delta: [piece] };
    for (; next < oldPieces.length && oldPieces[next]![0].start < range.end + shift; next++) {
      const [oldRange, old] = oldPieces[next]!;
      const isSameEmbed = typeof piece.insert === "string" || sameJson(piece.insert, old.insert);
      if (!isSameEmbed || !sameJson(piece.attributes ?? {}, old.attributes ?? {}))
        yield [Math.max(moved.start, oldRange.start), sliceLine(moved, oldRange)];
      if (oldRange.end > range.end + shift) break;
    }
  }
}
