// The way that most edits take: text typed or deleted inside one line, which needs no comparing.

import type { Transaction } from "prosemirror-state";
import { ReplaceStep } from "prosemirror-transform";
import { type Document, Patch } from "../../../api.js";
import type { RichEdit } from "../../shared/sync.js";
import { rebased, writeMarks } from "./format.js";
import type { Layout } from "./layout.js";

/** Takes a transaction into `layout`. Undefined, with nothing done, if it is any other kind of edit. */
export function takeTyping(
  doc: Document,
  layout: Layout,
  { steps, before }: Transaction,
): RichEdit | undefined {
  const [step] = steps;
  if (steps.length !== 1 || !(step instanceof ReplaceStep)) return undefined;
  const { from, to, slice } = step;
  const typed = slice.content.firstChild;
  const text = typed?.text ?? "";
  const isOneKind = typed ? from === to && text.length === slice.content.size : from < to;
  if (!isOneKind || /[\r\n\uFEFF]/.test(text) || !text.isWellFormed()) return undefined;

  const index = layout.rowAtPosition(from);
  const { isRegular, wide, size } = layout.row(index);
  const column = from - layout.startPosition(index);
  if (!isRegular || wide || column < 0 || column + to - from > size) return undefined;

  const start = layout.startOffset(index) + column;
  const { nodeBefore, nodeAfter } = before.resolve(from);
  // A deletion there could join a CR to an LF, or bring a byte-order mark to the front.
  if (!typed && (start === 0 || nodeBefore?.text?.endsWith("\r"))) return undefined;
  const patch = Patch.fromEdits(layout.length, [{ start, end: start + to - from, text }]);
  layout.grow(index, text.length - (to - from));
  if (!typed) return { patch };

  // Text takes no mark that its neighbours lack, so plain text among plain text needs no check.
  if (column > 0 && [typed, nodeBefore, nodeAfter].every((node) => !node?.marks.length)) return { patch };
  const change = { start, end: start + text.length, before: undefined, after: typed.marks };
  return { patch, format: (unseen) => writeMarks(doc, before.type.schema, rebased([change], unseen)) };
}
