// The way that most edits take, in both directions: text typed or deleted inside one line, which needs no comparing.

import { Fragment, type Node, Slice } from "prosemirror-model";
import type { Transaction } from "prosemirror-state";
import { ReplaceStep, type Transform } from "prosemirror-transform";
import { type Document, Patch } from "../../../api.js";
import type { EditorEdit } from "../../shared/sync.js";
import { uniqueValues } from "../mapping/unique.js";
import { rebased, writeMarks } from "./format.js";
import type { Layout } from "./layout.js";
import { replacing } from "./steps.js";

/** Takes a transaction into `layout`. Undefined, with nothing done, if it is any other kind of edit. */
export function takeTyping(
  doc: Document,
  layout: Layout,
  { steps, before }: Transaction,
): EditorEdit | undefined {
  const [step] = steps;
  if (steps.length !== 1 || !(step instanceof ReplaceStep)) return undefined;
  const { from, to, slice } = step;
  const typed = slice.content.firstChild;
  const text = typed?.text ?? "";
  const isOneKind = typed ? from === to && text.length === slice.content.size : from < to;
  if (!isOneKind || !isOrdinary(text)) return undefined;

  const index = layout.rowAtPosition(from);
  const { isRegular, wide, size, block } = layout.row(index);
  const column = from - layout.startPosition(index);
  if (!isRegular || wide || column < 0 || column + to - from > size) return undefined;

  const start = layout.startOffset(index) + column;
  const { nodeBefore, nodeAfter, parent } = before.resolve(from);
  if (Object.entries(uniqueValues(parent)).some(([name, id]) => id !== block!.attributes[name]))
    return undefined;
  if (!typed && mayHideText(start, nodeBefore)) return undefined;
  const patch = Patch.fromEdits(layout.length, [{ start, end: start + to - from, text }]);
  layout.grow(index, text.length - (to - from));
  if (!typed) return { patch };

  // Text takes no mark that its neighbours lack, so plain text among plain text needs no check.
  if (column > 0 && [typed, nodeBefore, nodeAfter].every((node) => !node?.marks.length)) return { patch };
  const change = { start, end: start + text.length, before: undefined, after: typed.marks };
  return { patch, format: (unseen) => writeMarks(doc, before.type.schema, rebased([change], unseen)) };
}

/** Adds the step for a patch that inserts only plain text. False, with nothing done, if it is any other kind of edit. */
export function showTyping(tr: Transform, layout: Layout, { onlyEdit }: Patch): boolean {
  if (!onlyEdit || !isOrdinary(onlyEdit.text)) return false;
  const { start, end, text } = onlyEdit;
  const index = layout.rowAtOffset(start);
  const { isRegular, wide, length } = layout.row(index);
  const column = start - layout.startOffset(index);
  if (!isRegular || wide || column < 0 || column + end - start > length) return false;

  const from = layout.startPosition(index) + column;
  if (!text && mayHideText(start, tr.doc.resolve(from).nodeBefore)) return false;
  const slice = text ? new Slice(Fragment.from(tr.doc.type.schema.text(text)), 0, 0) : Slice.empty;
  if (tr.maybeStep(replacing(tr.doc, from, from + end - start, slice)).failed) return false;
  layout.grow(index, text.length - (end - start));
  return true;
}

function isOrdinary(text: string): boolean {
  return !/[\r\n\uFEFF\uFFFC]/.test(text) && text.isWellFormed();
}

/** Whether a deletion could join a CR to an LF, or bring a byte-order mark to the front. */
function mayHideText(start: number, nodeBefore: Node | null): boolean {
  return start === 0 || nodeBefore?.text?.endsWith("\r") === true;
}
