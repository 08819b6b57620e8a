// Counting what Markdown becomes while it is parsed. Short rows are filled with cells, and a link's definition is
// repeated at each use, so a few kilobytes can ask for gigabytes.

import type { MarkdownIt, StateCore } from "markdown-it";
import { type ReadLimits, attributeCounter, counter } from "../blocks/limits.js";

/** Each line of the source, piece of text and lone `*` or `[` takes memory too, though it is no element. */
const PIECES_PER_PART = 2;
/** A line is read again for each quote around it, and in each search for a closing fence. */
const REREAD_LINES_PER_PART = 8;

export type Counters = ReturnType<typeof startCounting>;

/** They count for a parser that has had `addCounting`. */
export function startCounting({ parts, cells, length }: ReadLimits) {
  return {
    lines: counter("lines of Markdown", PIECES_PER_PART * parts),
    elements: counter("elements", parts),
    cells: counter("table cells", cells),
    pieces: counter("pieces of text", PIECES_PER_PART * parts),
    rereadLines: counter("lines in quotes, or after syntax that is left open", REREAD_LINES_PER_PART * parts),
    text: counter("units of text", length),
    attributes: attributeCounter(parts),
  };
}

const countersOf = (env: unknown) => (env as { count: Counters }).count;

export function addCounting({ block, inline, core }: MarkdownIt): void {
  block.State = class extends block.State {
    override push(type: string, tag: string, nesting: -1 | 0 | 1) {
      if (nesting >= 0 && type !== "inline") countersOf(this.env).elements(1);
      if (type === "td_open" || type === "th_open") countersOf(this.env).cells(1);
      return super.push(type, tag, nesting);
    }
  };
  inline.State = class extends inline.State {
    override push(type: string, tag: string, nesting: -1 | 0 | 1) {
      countersOf(this.env).pieces(1);
      return super.push(type, tag, nesting);
    }

    override pushPending() {
      countersOf(this.env).text(this.pending.length);
      return super.pushPending();
    }
  };
  const tokenize = block.tokenize.bind(block);
  block.tokenize = (state, start, end) => {
    if (state.parentType === "blockquote") countersOf(state.env).rereadLines(end - start);
    tokenize(state, start, end);
  };
  // The last rule sees the punctuation that no other took.
  inline.ruler.push("punctuation", ({ env }) => (countersOf(env).pieces(1), false));
  core.ruler.push("inline_elements", countInlineElements);
}

/** Marks and bare links are known only once all their paragraph is read. */
function countInlineElements({ tokens, env, md }: StateCore): void {
  for (const { children } of tokens) {
    for (const { nesting, attrs } of children ?? []) {
      if (nesting > 0) countersOf(env).elements(1);
      for (const [, value] of attrs ?? [])
        countersOf(env).attributes(md.utils.escapeHtml(String(value)).length);
    }
  }
}
