// Putting plain or formatted text in place of a range.

import { type Attributes, type Delta, type Document, Patch, type TextRange } from "../../api.js";
import { FORMATS, isFormat } from "../shared/formats.js";

/** Plain text takes on the marks around it. A delta has exactly its own. */
export type Content = string | Delta;

export function overwrite(doc: Document, { start, end }: TextRange, content: Content): void {
  if (typeof content === "string") doc.splice(start, end - start, content);
  else doc.applyDelta([{ retain: start }, { delete: end - start }, ...content]);
}

/**
 * Changes only what differs, so that the rest keeps its comments and cursors. It looks the same as after
 * `overwrite`: plain text gets the formats in `around`. Call it in a transaction.
 */
export function revise(doc: Document, { start, end }: TextRange, content: Content, around: Attributes): void {
  const text = typeof content === "string" ? content : content.map(({ insert }) => insert).join("");
  for (const edit of Patch.diff(doc.slice(start, end), text).edits().reverse()) {
    const range = { start: start + edit.start, end: start + edit.end };
    overwrite(doc, range, typeof content === "string" ? edit.text : [{ insert: edit.text }]);
  }
  const formats = Object.fromEntries(Object.entries(around).filter(([key]) => isFormat(key)));
  const runs = typeof content === "string" ? [{ insert: content, attributes: formats }] : content;
  for (const { insert, attributes = {} } of runs) {
    format(doc, { start, end: start + insert.length }, attributes);
    start += insert.length;
  }
}

/** Marks that are not formats stay, since pasted text could not have brought them along. */
function format(doc: Document, { start, end }: TextRange, wanted: Attributes): void {
  const runs = doc.toDelta(start, end);
  for (const key of new Set([...FORMATS, ...Object.keys(wanted)])) {
    const value = wanted[key] ?? null;
    if (runs.some(({ attributes }) => (attributes?.[key] ?? null) !== value))
      doc.mark(start, end, key, value);
  }
}
