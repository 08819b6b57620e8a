// The browser's selection, while an element has the focus. Setting it at any other time would move the focus.

import { hasFocus } from "../../shared/focus.js";
import type { Point } from "./dom-text.js";

export function domSelectionOf(element: HTMLElement): Selection | null {
  if (!hasFocus(element)) return null;
  // Chromium keeps a shadow root's selection apart.
  const root = element.getRootNode() as Partial<Document>;
  return root.getSelection?.() ?? element.ownerDocument.getSelection();
}

/** The anchor and the head, or neither. */
export function selectedPoints(element: HTMLElement): Point[] {
  const selection = domSelectionOf(element);
  if (!selection) return [];
  const { anchorNode, anchorOffset, focusNode, focusOffset } = selection;
  const root = element.getRootNode();
  // Safari shows only the host of a shadow root that holds the selection.
  if ("host" in root && !root.contains(anchorNode)) return composedPoints(selection, root as ShadowRoot);
  if (!anchorNode || !focusNode) return [];
  return [
    { node: anchorNode, offset: anchorOffset },
    { node: focusNode, offset: focusOffset },
  ];
}

function composedPoints(selection: Selection, root: ShadowRoot): Point[] {
  const range = composedRange(selection, root);
  if (!range) return [];
  const start = { node: range.startContainer, offset: range.startOffset };
  const end = { node: range.endContainer, offset: range.endOffset };
  return selection.direction === "backward" ? [end, start] : [start, end];
}

function composedRange(selection: Selection, root: ShadowRoot): StaticRange | undefined {
  try {
    return selection.getComposedRanges?.({ shadowRoots: [root] })[0];
  } catch {
    // Safari's first form of the call takes the roots themselves.
    return selection.getComposedRanges(root as GetComposedRangesOptions)[0];
  }
}
