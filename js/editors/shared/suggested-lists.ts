// Lists and quotes while suggesting. A suggestion to make a line a list item leaves the line looking as it is, so Enter
// there would start a plain line. A line that the suggestion adds does show its block, so these rules put the list on those.

import {
  type Attributes,
  type Block,
  type BlockParent,
  type Document,
  Patch,
  type Suggestion,
} from "../../api.js";
import { isItem } from "../../blocks/shapes.js";
import { lineAbove, lineAt, lineBelow } from "../../document/blocks/walk.js";
import { RichEdit } from "../../document/rich-edit.js";
import { newContainerId } from "../../document/random-id.js";

/** Call it before a suggested edit at an offset. It returns what to call after that edit, in the same suggestion. */
export function followLists(doc: Document, offset: number): () => void {
  const [old, { length }] = [lineAt(doc, offset), doc];
  const near = doc.suggestions(Math.max(0, old.start - 1), old.end);
  const own = near.filter(({ author }) => author === doc.author);
  return () => {
    const growth = doc.length - length;
    if (old.start > doc.length) return;
    const line = lineAt(doc, old.start);
    if (line.start !== old.start) return;
    if (line.end > line.start) {
      const next = growth > 0 && line.end <= old.end && lineBelow(doc, line);
      if (next && next.end === old.end + growth) carryOn(doc, old, next, own);
    } else if (growth === old.start - old.end && line.parents.length > old.parents.length)
      replaceEmptyLine(doc, line, own);
  };
}

/**
 * A line that is split from one with proposed containers is in those too. That is not done within a list, where it
 * would name an item that the line between is not yet in.
 */
function carryOn(doc: Document, old: Block, next: Block, own: Suggestion[]): void {
  const formats = own.flatMap(({ formats }) => formats);
  const proposed = formats.findLast(({ start, block }) => start === old.start && block?.parents)?.block
    ?.parents;
  const parents = [...(proposed ?? [])] as BlockParent[];
  const item = parents.at(-1);
  if (!item || old.parents.length > 0) return;
  const attributes: Attributes = item.type === "taskItem" ? { checked: false } : {};
  if (isItem(item) && !next.continues) parents.splice(-1, 1, { ...item, id: newContainerId(), attributes });
  doc.setBlock(next.start, next.start, { parents });
}

/** Replaces an empty line that was put in a container with a new line, which shows that. The first line has no line end, and stays. */
function replaceEmptyLine(doc: Document, line: Block, own: Suggestion[]): void {
  const parts = own.flatMap(({ parts }) => parts);
  const isNew = parts.some(
    ({ kind, start, end }) => kind === "inserted" && start < line.start && line.start <= end,
  );
  const above = lineAbove(doc, line);
  if (isNew || !above) return;
  const edit = (start: number, end: number, text: string) =>
    new RichEdit(Patch.fromEdits(doc.length, [{ start, end, text }]), { knowsBlocks: true });
  const lineEnd = doc.slice(above.end, line.start);
  // While it has some text, the new line cannot be taken for the old one.
  doc.edit(edit(line.end, line.end, `${lineEnd} `).setBlock(line.end + lineEnd.length, line, line.parents));
  doc.edit(edit(above.end, line.start, ""));
  doc.delete(line.start, 1);
}
