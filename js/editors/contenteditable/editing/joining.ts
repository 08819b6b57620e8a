// What deleting across lines does to their structure.

import type { Block, BlockParent, Document, TextRange } from "../../../api.js";
import { isPlain, isTablePart, PARAGRAPH, type Shape, shapeOf } from "../../../blocks/shapes.js";
import { lineAbove, lineAt, lineBelow, linesIn } from "../../../document/blocks/walk.js";
import { type Fragment, write, type Writing } from "./content.js";
import {
  contentStart,
  continues,
  isFixed,
  isIn,
  itemDepth,
  linesBelow,
  setParents,
  setShape,
} from "./structure.js";

/** A range whose lines may become one, its first and last line, and the structure that the one would have. */
export type JoinedRange = TextRange & { first: Block; last: Block; shape: Shape };

/**
 * Cuts a range at the edges of the table cells and unknown containers that it does not wholly cover. Deleting
 * the ranges then takes their text and leaves the containers.
 */
export function joinedRangesOf(doc: Document, range: TextRange): JoinedRange[] {
  const lines = linesIn(doc, range);
  const [first, last] = [lines[0]!, lines.at(-1)!];
  if (first === last) return [{ ...range, first, last, shape: shapeOf(first) }];
  const before = range.start > contentStart(first) ? first : lineAbove(doc, first);
  const after = range.end < last.end ? last : lineBelow(doc, last);
  if (!before && !after) return [{ ...range, first, last, shape: PARAGRAPH }];

  const outlasts = (parent: BlockParent) => isIn(before, parent) || isIn(after, parent);
  const ranges: JoinedRange[] = [];
  let holder: string | undefined;
  for (const line of lines) {
    const parents = lastingParents(line, outlasts);
    const above = holder;
    holder = parents.findLast(isFixed)?.id ?? "";
    const [start, end] = [Math.max(range.start, contentStart(line)), Math.min(range.end, line.end)];
    const shape = { ...shapeOf(line), parents };
    if (holder !== above) ranges.push({ start, end, first: line, last: line, shape });
    else extend(ranges.at(-1)!, end, line, shape);
  }
  return ranges;
}

/** A line's parents, up to the first fixed one that goes with the text. A table that stays keeps every cell. */
function lastingParents({ parents }: Block, outlasts: (parent: BlockParent) => boolean): BlockParent[] {
  const goes = (parent: BlockParent) =>
    isFixed(parent) && !outlasts(parent) && (parent.type === "table" || !isTablePart(parent));
  const depth = parents.findIndex(goes);
  return depth < 0 ? parents : parents.slice(0, depth);
}

/** Joined lines keep the upper one's block, unless all of that line goes and the lower one does not. */
function extend(joined: JoinedRange, end: number, line: Block, shape: Shape): void {
  const { first } = joined;
  Object.assign(joined, { end, last: line });
  if (joined.start > contentStart(first)) return;
  if (end < line.end) joined.shape = shapeOf({ ...shape, continues: first.continues && line.continues });
  else if (first.type === "horizontalRule") joined.shape = { ...PARAGRAPH, parents: joined.shape.parents };
}

export function deleteJoining(doc: Document, joined: JoinedRange, knowsBlocks = true): void {
  replaceJoining(doc, joined, { content: "", shapes: [joined.shape] }, { knowsBlocks });
}

export function replaceJoining(
  doc: Document,
  joined: JoinedRange,
  fragment: Fragment,
  writing: Writing,
): void {
  const lengthAfter = doc.length - joined.end;
  write(doc, joined, fragment, writing);
  const heir = lineAt(doc, doc.length - lengthAfter);
  if (!isPlain(joined.last) || lineBelow(doc, heir)?.continues) handOver(doc, joined.last, heir);
}

/** What hung on the line `old`, its later lines and the rest of its list item, now hangs on `heir`. */
function handOver(doc: Document, old: Block, heir: Block): void {
  const isSame = heir.type === old.type && heir.parents.at(-1)?.id === old.parents.at(-1)?.id;
  if (isSame) return;
  // The rest of a code block stays code.
  const later = old.type === "codeBlock" ? [] : linesBelow(doc, heir, (line) => continues(old, line));
  for (const line of later) setShape(doc, line, { ...heir, continues: true });

  const depth = itemDepth(old);
  const item = old.parents[depth];
  if (!item || isIn(heir, item)) return;
  const base = heir.parents.slice(0, itemDepth(heir) + 1 || undefined);
  for (const line of linesBelow(doc, later.at(-1) ?? heir, (line) => isIn(line, item)))
    setParents(doc, line, [...base, ...line.parents.slice(depth + 1)]);
}
