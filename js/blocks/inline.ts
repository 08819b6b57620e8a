// A line's runs as nested marks, which is how both HTML and Markdown write them.

import type { BlockInput, Embed } from "../values/blocks.js";
import type { Attributes } from "../values/types.js";
import { imageAddress, linkAddress, TO_KEEP } from "./addresses.js";
import { textOf } from "./attributes.js";
import type { Leaf } from "./tree.js";

/** The marks that are written, with their HTML elements. Of two that end together, the earlier is outside. */
export const MARK_TAGS = {
  link: "a",
  bold: "strong",
  italic: "em",
  underline: "u",
  strike: "s",
  subscript: "sub",
  superscript: "sup",
  code: "code",
} as const;

export type MarkKey = keyof typeof MARK_TAGS;
export type Marked = { mark: MarkKey; value: string | true; children: Inline[] };
/** Markdown syntax that Varve does not draw, such as a formula. */
export type Verbatim = { verbatim: string };
export type Inline = string | Verbatim | Embed | Marked;
/** Holds no line end, and only marks that are written. */
export type Run = {
  insert: string | Embed;
  marks: Partial<Record<MarkKey, string | true>>;
  isVerbatim?: boolean;
};

export const LINE_END = /\r\n?|\n/g;
const MARK_KEYS = Object.keys(MARK_TAGS) as MarkKey[];

/** The runs of each line, without the addresses that no document keeps. A line end inside an insert is a hard break. */
export function runsByLine(leaf: Leaf): Run[][] {
  const lines: Run[][] = [];
  for (const { delta = [] } of leaf.lines) {
    lines.push([]);
    for (const step of delta) {
      const content = contentOf(step.insert);
      const marks = writtenMarks(step.attributes ?? {});
      for (const [index, insert] of (typeof content === "string"
        ? content.split(LINE_END)
        : [content]
      ).entries()) {
        if (index > 0) lines.push([]);
        if (insert)
          lines
            .at(-1)!
            .push({ insert, marks, isVerbatim: step.attributes?.verbatim === true && !marks.code });
      }
    }
  }
  return lines;
}

/** A picture without an address is written as its description. */
function contentOf(insert: NonNullable<BlockInput["delta"]>[number]["insert"]): string | Embed {
  if (typeof insert === "string") return insert;
  const { type, attributes = {} } = insert;
  if (type !== "image") return { type, attributes };
  const src = imageAddress(attributes.src, TO_KEEP);
  return src ? { type, attributes: { ...attributes, src } } : textOf(attributes.alt);
}

function writtenMarks(attributes: Attributes): Run["marks"] {
  const marks: Run["marks"] = {};
  for (const key of MARK_KEYS) {
    const value = attributes[key] && (key === "link" ? linkAddress(attributes.link, TO_KEEP) : true);
    if (value) marks[key] = value;
  }
  return marks;
}

/** Puts the mark that reaches furthest outside, so that few are split. Code is innermost, as Markdown needs. */
export function nestMarks(runs: readonly Run[], keys: readonly MarkKey[] = MARK_KEYS): Inline[] {
  const nodes: Inline[] = [];
  for (let start = 0, end = 0; start < runs.length; start = end) {
    const { insert, marks, isVerbatim } = runs[start]!;
    const present = keys.filter((key) => marks[key]);
    let reaching = present.length > 1 ? present.filter((key) => key !== "code") : present;
    for (end = start + 1; end < runs.length; end++) {
      const next = runs[end]!.marks;
      const further = reaching.filter((key) => next[key] === marks[key]);
      // Code must also stop where a mark starts that would otherwise be inside it.
      if (further.length === 0 || (further[0] === "code" && keys.some((key) => next[key] && !marks[key])))
        break;
      reaching = further;
    }
    const [mark] = reaching;
    if (mark) {
      const inner = keys.filter((key) => key !== mark);
      nodes.push({ mark, value: marks[mark]!, children: nestMarks(runs.slice(start, end), inner) });
    } else if (typeof insert === "string" && isVerbatim) nodes.push({ verbatim: insert });
    else if (typeof insert === "string" && typeof nodes.at(-1) === "string") nodes.push(nodes.pop() + insert);
    else nodes.push(insert);
  }
  return nodes;
}
