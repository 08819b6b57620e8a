// Selections as offsets, and how they move.

import type { Document, Patch, Side, TextRange } from "../../api.js";
import type { Selection as CursorSelection } from "../../client/types.js";

/** The anchor is where it was begun, and the head is where the caret is. */
export type Selection = { anchor: number; head: number };

/** @internal Where a caret goes on to, from where a patch has left it. */
export type Landing = (caret: number) => number;

/** @internal */
export function caretAt(offset: number): Selection {
  return { anchor: offset, head: offset };
}

/** @internal */
export function rangeOf({ anchor, head }: Selection): TextRange {
  return { start: Math.min(anchor, head), end: Math.max(anchor, head) };
}

/** @internal */
export function isSameSelection(a: Selection, b: Selection | undefined): boolean {
  return a.anchor === b?.anchor && a.head === b.head;
}

/** @internal Keeps its text and direction. What is inserted at its edges stays outside. */
export function mapSelection({ anchor, head }: Selection, patch: Patch, land?: Landing): Selection {
  if (land && anchor === head) return caretAt(land(patch.mapOffset(head, "before")));
  const mapped = {
    anchor: patch.mapOffset(anchor, sideOf(anchor, head)),
    head: patch.mapOffset(head, sideOf(head, anchor)),
  };
  return anchor < head === mapped.anchor < mapped.head ? mapped : caretAt(mapped.head);
}

/** @internal */
export function toCursors(doc: Document, { anchor, head }: Selection): CursorSelection {
  const anchorCursor = doc.getCursor(anchor, sideOf(anchor, head));
  return {
    anchor: anchorCursor,
    head: anchor === head ? anchorCursor : doc.getCursor(head, sideOf(head, anchor)),
  };
}

/** @internal */
export function fromCursors({ anchor, head }: CursorSelection): Selection {
  const { index } = anchor;
  return { anchor: index, head: head === anchor ? index : head.index };
}

/** @internal Where a patch's inserted texts are once it is applied. A deletion gives an empty range. */
export function insertedRanges(patch: Patch): TextRange[] {
  let shift = 0;
  return patch.edits().map(({ start, end, text }) => {
    const range = { start: start + shift, end: start + shift + text.length };
    shift += text.length - (end - start);
    return range;
  });
}

/** @internal Where an offset was before the patch. One in inserted text goes to the start of what that replaced. */
export function mapBack(patch: Patch, offset: number): number {
  for (const { start, end, text } of patch.edits()) {
    if (offset <= start) break;
    if (offset < start + text.length) return start;
    offset += end - start - text.length;
  }
  return offset;
}

/** The ends of a range hold on to its inside. A caret holds on to what was typed before it. */
function sideOf(end: number, otherEnd: number): Side {
  return end < otherEnd ? "after" : "before";
}
