// Copying without the text that suggestions would delete.

import type { Slice } from "prosemirror-model";
import type { EditorState } from "prosemirror-state";
import type { Document } from "../../api.js";
import { NOTHING, struckRanges } from "../shared/struck.js";
import type { Layout } from "./editing/layout.js";

/** The selection's content. Undefined if nothing in it is struck. */
export function unstruckSlice(
  doc: Document,
  layout: Layout,
  { selection, tr }: EditorState,
): Slice | undefined {
  const struck = struckRanges(doc, {
    start: layout.offsetAt(selection.from),
    end: layout.offsetAt(selection.to),
  });
  if (struck.length === 0) return undefined;
  for (const { start, end } of struck) {
    const [from, to] = [
      Math.max(selection.from, layout.positionAt(start)),
      Math.min(selection.to, layout.positionAt(end)),
    ];
    tr.delete(tr.mapping.map(from), tr.mapping.map(to));
  }
  return tr.selection.content();
}

export function textOf({ content }: Slice): string {
  return content.textBetween(0, content.size, "\n\n") || NOTHING;
}
