// Browsers stop the caret at a task's box and at a rule, and some cannot take it past an embed's label. The left
// and right keys make those steps here, and all others by themselves.

import { EMBED } from "../../blocks/delta.js";
import type { Shape } from "../../blocks/shapes.js";
import type { Selection } from "../shared/selection.js";
import type { RichTextEditor } from "./editor.js";

/** The selection after this key, or undefined if the key is the browser's. */
export function selectionAfterArrow(
  event: KeyboardEvent,
  editor: RichTextEditor,
  { anchor, head }: Selection,
): Selection | undefined {
  const { key, shiftKey, metaKey } = event;
  if ((key !== "ArrowLeft" && key !== "ArrowRight") || metaKey || (anchor !== head && !shiftKey))
    return undefined;
  const { node } = editor.pointAt(head);
  const { direction } = getComputedStyle(node.hasChildNodes() ? (node as Element) : node.parentElement!);
  const next = step(editor, head, (key === "ArrowLeft") === (direction === "ltr"));
  return next === undefined ? undefined : { anchor: shiftKey ? anchor : next, head: next };
}

function step(editor: RichTextEditor, offset: number, isBackward: boolean): number | undefined {
  const { text } = editor;
  const { line, column } = text.positionAt(offset);
  const beside = text.lineContent(line)[isBackward ? column - 1 : column];
  if (beside === EMBED) return offset + (isBackward ? -1 : 1);
  if (beside !== undefined || line === (isBackward ? 0 : text.lineCount - 1)) return undefined;
  const next = isBackward ? text.lineEnd(line - 1) : text.lineStart(line + 1);
  return hasObstacle(editor.shapeAt(Math.max(offset, next))) ? next : undefined;
}

function hasObstacle({ type, parents }: Shape): boolean {
  return type === "horizontalRule" || parents.some((parent) => parent.type === "taskItem");
}
