// ProseMirror's selections as the document's offsets, and back.

import {
  NodeSelection,
  Selection as EditorSelection,
  TextSelection,
  type Transaction,
} from "prosemirror-state";
import type { Node } from "prosemirror-model";
import type { Patch } from "../../api.js";
import { isSameSelection, mapSelection, type Selection } from "../shared/selection.js";
import type { Layout } from "./editing/layout.js";

export function toOffsets(layout: Layout, { anchor, head }: EditorSelection): Selection {
  const offset = layout.offsetAt(head);
  return { anchor: anchor === head ? offset : layout.offsetAt(anchor), head: offset };
}

export function fromOffsets(layout: Layout, top: Node, { anchor, head }: Selection): EditorSelection {
  const [$anchor, $head] = [top.resolve(layout.positionAt(anchor)), top.resolve(layout.positionAt(head))];
  const node = $head.pos === $anchor.pos + 1 && $anchor.nodeAfter;
  if (node && node.isLeaf && NodeSelection.isSelectable(node)) return new NodeSelection($anchor);
  return TextSelection.between($anchor, $head);
}

/**
 * Notes a text selection, and returns what puts it back once `tr` and `layout` have taken the patch. Steps move it
 * too, but they let it swallow what is inserted at its edges, and cannot tell one empty line from the next.
 */
export function holdSelection(layout: Layout, tr: Transaction, patch: Patch): () => void {
  const { selection } = tr;
  const isInDocument = layout.row(layout.rowAtPosition(selection.head)).block !== undefined;
  if (!(selection instanceof TextSelection) || !isInDocument) return () => {};
  const wanted = mapSelection(toOffsets(layout, selection), patch);
  return () => {
    if (isSameSelection(wanted, toOffsets(layout, tr.selection))) return;
    const resolve = (offset: number) => tr.doc.resolve(layout.positionAt(offset));
    tr.setSelection(TextSelection.between(resolve(wanted.anchor), resolve(wanted.head)));
  };
}
