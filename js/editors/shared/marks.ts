// Marks and spans as CSS classes, for the editors of plain text.

import type { Document, Mark, TextRange } from "../../api.js";
import type { SpanOptions } from "./binding.js";
import { isFormat } from "./formats.js";
import { type DrawingOptions, type VisibleSpan, visibleSpans } from "./spans.js";

export interface FormatOptions extends SpanOptions {
  /** The CSS classes for a mark's text, or undefined to leave it plain. Default: "varve-bold" and so on. */
  markClass?: (mark: Mark) => string | undefined;
}

export const MARK_RULES = `
  :where(.varve-bold) { font-weight: bold; }
  :where(.varve-italic) { font-style: italic; }
  :where(.varve-underline, .varve-link) { text-decoration: underline; }
  :where(.varve-strike) { text-decoration: line-through; }
  :where(.varve-strike:is(.varve-underline, .varve-link)) { text-decoration: underline line-through; }
  :where(.varve-subscript) { position: relative; top: 0.25em; }
  :where(.varve-superscript) { position: relative; top: -0.3em; }
  :where(.varve-code) { background: rgb(128 128 128 / 0.18); }
  :where(.varve-link) { color: var(--varve-link, #3b82f6) !important; }`;

/** The stretches of a range that have a class, for a mark, a span or a suggestion. */
export function classedRanges(
  doc: Document,
  range: TextRange,
  options: FormatOptions & DrawingOptions,
): VisibleSpan[] {
  const { markClass = defaultMarkClass } = options;
  const marks = doc.marks(range.start, range.end).flatMap((mark): VisibleSpan | [] => {
    const className = markClass(mark);
    return className ? { start: mark.start, end: mark.end, className, attributes: {} } : [];
  });
  return [...marks, ...visibleSpans(doc, range, options)];
}

function defaultMarkClass({ key, value }: Mark): string | undefined {
  return isFormat(key) && value ? `varve-${key}` : undefined;
}
