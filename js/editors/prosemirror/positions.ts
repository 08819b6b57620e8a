// Between an editor's positions and the document's offsets, for applications.

import type { Node } from "prosemirror-model";
import type { EditorState } from "prosemirror-state";
import { PARAGRAPH } from "../../blocks/shapes.js";
import { invalidArgument } from "../shared/binding.js";
import { offsetIn, positionIn, type PositionMap } from "../shared/positions.js";
import type { Selection } from "../shared/selection.js";
import { Layout } from "./editing/layout.js";
import { flatten } from "./mapping/flatten.js";
import { linkOf } from "./plugin.js";

/**
 * The document's offset for a position in the editor, in O(log n). One between two blocks gives the start of the next.
 *
 * @throws OUT_OF_RANGE if the state has no such position.
 * @example doc.addSpan(toOffset(state, from), toOffset(state, to), { comment: "Why?" })
 */
export function toOffset(state: EditorState, position: number): number {
  return offsetIn(positionMapOf(state), position);
}

/**
 * The editor's position for an offset in the document, in O(log n).
 *
 * @throws OUT_OF_RANGE if the document has no such offset.
 * @example view.coordsAtPos(toPosition(view.state, span.start))
 */
export function toPosition(state: EditorState, offset: number): number {
  return positionIn(positionMapOf(state), offset);
}

/** The editor's selection, in the document's offsets. */
export function selectionOf(state: EditorState): Selection {
  const map = positionMapOf(state);
  return { anchor: offsetIn(map, state.selection.anchor), head: offsetIn(map, state.selection.head) };
}

const layouts = new WeakMap<Node, Layout>();

/** A state that no binding shows, such as an old one, is counted by its own text. */
function positionMapOf(state: EditorState): PositionMap {
  if (!state?.doc?.type || !state.plugins)
    throw invalidArgument("the first argument must be an editor's state");
  const { doc: top } = state;
  return (
    linkOf(state)?.positionMapOf(top) ?? { size: top.content.size, text: layouts.get(top) ?? layOut(top) }
  );
}

function layOut(top: Node): Layout {
  const [layout, lines] = [new Layout(), flatten(top)];
  const counterparts = lines.map((_, index) => ({
    lead: Math.min(index, 1),
    block: PARAGRAPH,
    parents: [],
    isRegular: true,
  }));
  layout.replace({ firstRow: 0, lastRow: 0 }, lines, counterparts, 0);
  layouts.set(top, layout);
  return layout;
}
