// Putting plain or formatted text in place of a range.

import { type Attributes, type BlockDelta, type Document, Patch, type TextRange } from "../../../api.js";
import { sameJson } from "../../../blocks/same-json.js";
import type { Shape } from "../../../blocks/shapes.js";
import { FORMATS, isFormat } from "../../shared/formats.js";
import { EMBED } from "../view/embeds.js";

/** Plain text takes on the marks around it. A delta has exactly its own. */
export type Content = string | BlockDelta;

/** Content with a structure of its own: one shape for each of its lines. */
export type Fragment = { content: Content; shapes: Shape[] };

export function isFragment(value: Content | Fragment): value is Fragment {
  return typeof value === "object" && "shapes" in value;
}

export function textOf(content: Content): string {
  if (typeof content === "string") return content;
  return content.map(({ insert }) => (typeof insert === "string" ? insert : EMBED)).join("");
}

export function overwrite(doc: Document, { start, end }: TextRange, content: Content): void {
  if (typeof content === "string") return doc.splice(start, end - start, content);
  const runs = content.map((run) => ({ ...run, insert: textOf([run]) }));
  doc.applyDelta([{ retain: start }, { delete: end - start }, ...runs]);
  writeEmbeds(doc, start, content);
}

/**
 * Changes only what differs, so that the rest keeps its comments and cursors. It looks the same as after
 * `overwrite`: plain text gets the formats in `around`. Call it in a transaction.
 */
export function revise(doc: Document, { start, end }: TextRange, content: Content, around: Attributes): void {
  for (const edit of Patch.diff(doc.slice(start, end), textOf(content)).edits().reverse()) {
    const range = { start: start + edit.start, end: start + edit.end };
    overwrite(doc, range, typeof content === "string" ? edit.text : [{ insert: edit.text }]);
  }
  const formats = Object.fromEntries(Object.entries(around).filter(([key]) => isFormat(key)));
  const runs = typeof content === "string" ? [{ insert: content, attributes: formats }] : content;
  for (const [range, { attributes = {} }] of placed(start, runs)) format(doc, range, attributes);
  writeEmbeds(doc, start, runs);
}

/** The part of a line's content that lies in a range. */
export function sliceLine(
  { start, delta }: { start: number; delta: BlockDelta },
  range: TextRange,
): BlockDelta {
  return placed(start, delta).flatMap(([{ start, end }, run]) => {
    if (end <= range.start || range.end <= start) return [];
    const { insert } = run;
    if (typeof insert !== "string") return run;
    return range.start < range.end
      ? { ...run, insert: insert.slice(Math.max(0, range.start - start), range.end - start) }
      : [];
  });
}

/** Each run with its range, if the first is at `start`. */
export function placed(start: number, runs: BlockDelta): [TextRange, BlockDelta[number]][] {
  return runs.map((run) => [{ start, end: (start += textOf([run]).length) }, run]);
}

/** Makes each embed's U+FFFC, which is in the text already, into that embed. */
function writeEmbeds(doc: Document, offset: number, runs: BlockDelta): void {
  for (const [range, { insert, attributes = {} }] of placed(offset, runs)) {
    if (typeof insert === "string") continue;
    const { start, end } = range;
    if (sameJson(sliceLine(doc.blocks(start, end)[0]!, range)[0]!.insert, insert)) continue;
    doc.insertEmbed(end, insert.type, insert.attributes);
    doc.delete(start, 1);
    format(doc, range, attributes);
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
