// ProseMirror's selections as the document's offsets, and back.

import {
  NodeSelection,
  Selection as EditorSelection,
  TextSelection,
  type Transaction,
} from "prosemirror-state";
import type { Node } from "prosemirror-model";
import type { Patch } from "../../api.js";
import { isSameSelection, type Landing, mapSelection, rangeOf, type Selection } from "../shared/selection.js";
import type { Layout } from "./editing/layout.js";

export function toOffsets(layout: Layout, { anchor, head }: EditorSelection): Selection {
  const offset = layout.offsetAt(head);
  return { anchor: anchor === head ? offset : layout.offsetAt(anchor), head: offset };
}

export function fromOffsets(layout: Layout, top: Node, selection: Selection): EditorSelection {
  const resolve = (offset: number) => top.resolve(layout.positionAt(offset));
  return (
    nodeSelection(layout, top, selection) ??
    TextSelection.between(resolve(selection.anchor), resolve(selection.head))
  );
}

/** For offsets that cover just one picture or the like, or that are on the empty line of a rule. */
export function nodeSelection(layout: Layout, top: Node, selection: Selection): NodeSelection | undefined {
  const { start, end } = rangeOf(selection);
  const $start = top.resolve(layout.positionAt(start));
  const node = $start.nodeAfter;
  if (!node?.isAtom || !NodeSelection.isSelectable(node)) return undefined;
  const isOnRule = start === end && node.isBlock && layout.row(layout.rowAtOffset(start)).length === 0;
  // Another editor's selection of a picture ends with its line, and this one's at the start of the next.
  const after = $start.pos + node.nodeSize;
  const isCovered = start < end && (layout.positionAt(end) === after || layout.offsetAt(after) === end);
  return isOnRule || isCovered ? new NodeSelection($start) : undefined;
}

/**
 * Notes a text selection, and returns what puts it back once `tr` and `layout` have taken the patch. Steps move it
 * too, but they let it swallow what is inserted at its edges, and cannot tell one empty line from the next.
 */
export function holdSelection(layout: Layout, tr: Transaction, patch: Patch, land?: Landing): () => void {
  const { selection } = tr;
  const isInDocument = layout.row(layout.rowAtPosition(selection.head)).block !== undefined;
  if (!(selection instanceof TextSelection) || !isInDocument) return () => {};
  const wanted = mapSelection(toOffsets(layout, selection), patch, land);
  return () => {
    if (isSameSelection(wanted, toOffsets(layout, tr.selection))) return;
    const resolve = (offset: number) => tr.doc.resolve(layout.positionAt(offset));
    tr.setSelection(TextSelection.between(resolve(wanted.anchor), resolve(wanted.head)));
  };
}
