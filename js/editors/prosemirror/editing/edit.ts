// Any edit in the editor as the smallest edit of the document. The top-level nodes that it touched are compared
// as lines, before and after.

import type { Node } from "prosemirror-model";
import type { Mapping } from "prosemirror-transform";
import { type Document, Patch, type TextRange } from "../../../api.js";
import type { EditorEdit } from "../../shared/sync.js";
import { flatten, isOneBlock } from "../mapping/flatten.js";
import { type Replaced, replacedRanges } from "./align.js";
import { Comparison } from "./comparison.js";
import { addRecords, type BlockChange, type EmbedChange, rebased, writeMarks } from "./format.js";
import type { Layout, Window } from "./layout.js";

/** Takes the edit into `layout`. Also returns the range that it touched, in the new text. */
export function takeEdit(
  doc: Document,
  layout: Layout,
  before: Node,
  after: Node,
  mapping: Mapping,
): { edit: EditorEdit | undefined; touched: TextRange } | undefined {
  if (before.content.eq(after.content)) return undefined;
  const ranges = replacedRanges(before.content.size, mapping);
  const window = touchedWindow(layout, before, after, ranges);
  const growth = after.content.size - before.content.size;
  const oldLines = flatten(before, window.from, window.to).map((line, index) => ({
    line,
    counterpart: layout.row(window.firstRow + index),
  }));
  const lines = flatten(after, window.from, window.to + growth);
  const comparison = new Comparison(oldLines, lines, ranges);

  const start = layout.endOffset(window.firstRow - 1);
  const lineEnd = lineEndAt(layout, window.firstRow);
  const patch = Patch.fromEdits(layout.length, comparison.textEdits(start, lineEnd, window.first === 0));
  const { counterparts, records, marks, end } = comparison.formats(start, lineEnd, window.first === 0);
  layout.replace(window, lines, counterparts, growth);

  // Reformatting is an undo step of its own, but Enter and Backspace are part of typing.
  const reformats = (record: BlockChange | EmbedChange) =>
    !("block" in record) || (record.isChanged && (!record.isNewLine || patch.isEmpty));
  const isReformatting = marks.some(({ before }) => before) || records.some(reformats);
  const isEmpty = patch.isEmpty && !isReformatting;
  const edit: EditorEdit = {
    patch,
    addBlocks: (edit, unseen) => addRecords(edit, records, unseen),
    format: (unseen) => writeMarks(doc, after.type.schema, rebased(marks, unseen)),
    ...(isReformatting && { group: false }),
  };
  return { edit: isEmpty ? undefined : edit, touched: { start: start + counterparts[0]!.lead, end } };
}

function touchedWindow(layout: Layout, before: Node, after: Node, ranges: Replaced[]): Window {
  if (isOneBlock(before) || isOneBlock(after)) return layout.window(before, 0, before.childCount);
  // Steps that only change marks or attributes replace nothing, so the nodes are compared too.
  const growth = after.childCount - before.childCount;
  let [first, last, from, to] = [0, before.childCount, 0, before.content.size];
  const [earliest, latest] = [ranges[0]?.oldFrom ?? to, ranges.at(-1)?.oldTo ?? 0];
  const isOpen = () => first < last && first < last + growth;
  while (
    isOpen() &&
    before.child(first) === after.child(first) &&
    from + before.child(first).nodeSize <= earliest
  )
    from += before.child(first++).nodeSize;
  while (
    isOpen() &&
    before.child(last - 1) === after.child(last - 1 + growth) &&
    to - before.child(last - 1).nodeSize >= latest
  )
    to -= before.child(--last).nodeSize;
  // Each side needs a line to compare.
  if (!isOpen()) [first, last] = first > 0 ? [first - 1, last] : [first, last + 1];
  // An empty block that only the editor has at its end is written only if the edit is in it.
  const { block, parents } = layout.row(layout.count - 1);
  const limit = before.childCount - Number(!block && parents.length === 0);
  const window = layout.window(before, first, last, limit);
  // The two parts of a list that was split share an id. If the edit may bring them together, it must part them.
  const idAt = (row: number) => (row >= 0 && row < layout.count ? layout.row(row).parents[0]?.id : undefined);
  const ids = [window.firstRow - 1, window.firstRow, window.lastRow - 1, window.lastRow].map(idAt);
  const mayMeet = (ids[0] && ids.includes(ids[0], 1)) || (ids[3] && ids.indexOf(ids[3]) < 3);
  return mayMeet ? layout.window(before, window.first - 1, Math.min(limit, window.last + 1), limit) : window;
}

/** The line end that is already in use at a row. */
function lineEndAt(layout: Layout, index: number): string {
  const lead = (index + 1 < layout.count && layout.row(index + 1).lead) || layout.row(index).lead;
  return lead === 2 ? "\r\n" : "\n";
}
