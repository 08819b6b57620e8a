// The text that suggestions would delete. It shows, but is not copied.

import type { Document, TextRange } from "../../api.js";

/** An empty text that is not falsy. To an editor, "" means that it should copy the selection as it is. */
export const NOTHING: string = Object("");

/** Those that overlap a range, by start. They may overlap each other, and reach out of the range. */
export function struckRanges(doc: Document, { start, end }: TextRange, by?: string): TextRange[] {
  const parts = doc
    .suggestions(start, end)
    .flatMap(({ author, parts }) => ((by ?? author) === author ? parts : []));
  const struck = parts.filter((part) => part.kind === "deleted" && part.start < end && part.end > start);
  return struck.sort((a, b) => a.start - b.start);
}

/** The rest of the range. */
export function unstruckRanges(doc: Document, range: TextRange): TextRange[] {
  let { start } = range;
  return [...struckRanges(doc, range), { start: range.end, end: range.end }].flatMap((struck) => {
    const kept = start < struck.start ? [{ start, end: struck.start }] : [];
    start = Math.max(start, struck.end);
    return kept;
  });
}

/** What an editor of plain text should copy of these. Undefined if nothing in them is struck, so that it does as usual. */
export function unstruckText(doc: Document, ranges: TextRange[]): string | undefined {
  if (ranges.every((range) => struckRanges(doc, range).length === 0)) return undefined;
  const textOf = (range: TextRange) =>
    unstruckRanges(doc, range).map(({ start, end }) => doc.slice(start, end));
  return ranges.map((range) => textOf(range).join("")).join("\n");
}
