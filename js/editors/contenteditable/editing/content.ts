// Putting plain or formatted text in place of a range.

import { type Attributes, type BlockDelta, type Document, Patch, type TextRange } from "../../../api.js";
import { deltaText, placed } from "../../../blocks/delta.js";
import { MAX_PARENTS } from "../../../blocks/limits.js";
import type { Shape } from "../../../blocks/shapes.js";
import { RichEdit } from "../../../document/rich-edit.js";
import { FORMATS, isFormat } from "../../shared/formats.js";

const NO_FORMATS = Object.fromEntries(FORMATS.map((format) => [format, null]));

/** Plain text takes on the marks around it. A delta has exactly its own. */
export type Content = string | BlockDelta;

/** Content with a structure of its own: one shape for each of its lines. */
export type Fragment = { content: Content; shapes: Shape[] };

export function isFragment(value: Content | Fragment): value is Fragment {
  return typeof value === "object" && "shapes" in value;
}

export function textOf(content: Content): string {
  return typeof content === "string" ? content : deltaText(content);
}

export interface Writing {
  /** Whether there is a shape for each line. Otherwise new lines take after the one that they split. */
  knowsBlocks: boolean;
  /**
   * With these, only the text that differs changes, so that the rest keeps its comments and cursors. Plain text then
   * gets the formats among them.
   */
  marksAround?: Attributes | undefined;
}

/** Puts content in place of a range that starts in the line `first`, and gives the lines there their shapes. */
export function write(
  doc: Document,
  { start, end, first }: TextRange & { first: TextRange },
  { content, shapes }: Fragment,
  { knowsBlocks, marksAround }: Writing,
): void {
  const text = textOf(content);
  const edits = marksAround
    ? Patch.diff(doc.slice(start, end), text).edits()
    : [{ start: 0, end: end - start, text }];
  const patch = Patch.fromEdits(
    doc.length,
    edits.map((edit) => ({ ...edit, start: start + edit.start, end: start + edit.end })),
  );
  const edit = new RichEdit(patch, { knowsBlocks });
  const formats = Object.fromEntries(Object.entries(marksAround ?? {}).filter(([key]) => isFormat(key)));
  const runs = typeof content === "string" ? [{ insert: content, attributes: formats }] : content;
  const lines = shapes.values();
  const startLine = (offset: number, shape: Shape | undefined = lines.next().value) =>
    shape && edit.setBlock(offset, shape, shape.parents.slice(0, MAX_PARENTS));
  startLine(first.start);
  for (const [range, { insert, attributes = {} }] of placed(start, runs)) {
    // Marks that are not formats stay, since pasted text could not have brought them along.
    if (marksAround) edit.setMarks(range, { ...NO_FORMATS, ...attributes }, false);
    else if (typeof content !== "string") edit.setMarks(range, attributes);
    if (typeof insert !== "string") edit.setEmbed(range.start, insert);
    else for (const { index } of insert.matchAll(/\n/g)) startLine(range.start + index + 1);
  }
  doc.edit(edit);
}
