// Changing what kind of block some lines are, and putting them in or out of a quote.

import type { Attributes, Block, Document } from "../../../api.js";
import { MAX_PARENTS } from "../../../blocks/limits.js";
import { ITEM_TYPES } from "../../../blocks/shapes.js";
import { lineAbove } from "../../../document/blocks/walk.js";
import { continues, isFixed, isIn, newParent, setParents, setShape } from "./structure.js";

/** Neighbouring lines become one code block, and a code block's lines become separate blocks. */
export function setType(doc: Document, lines: Block[], type: string, attributes: Attributes = {}): void {
  for (const [index, line] of lines.entries()) {
    const above = lines[index - 1];
    const isBeside = above !== undefined && above.parents.at(-1)?.id === line.parents.at(-1)?.id;
    const isJoined = type === "codeBlock" ? isBeside : line.type !== "codeBlock" && continues(above, line);
    // Attributes that the editor does not know stay.
    const { level: _level, language: _language, ...unknown } = line.attributes;
    const kept = line.type === type ? line.attributes : unknown;
    setShape(doc, line, {
      type,
      attributes: { ...(type === "heading" && { level: 1 }), ...kept, ...attributes },
      parents: line.parents,
      ...(isJoined && { continues: true }),
    });
  }
}

/** The quote goes inside the containers that all the lines share. */
export function quote(doc: Document, lines: Block[]): void {
  if (lines.some(({ parents }) => parents.length >= MAX_PARENTS)) return;
  const { parents } = lines[0]!;
  let depth = parents.findLastIndex((parent) => lines.every((line) => isIn(line, parent))) + 1;
  while (ITEM_TYPES.has(parents[depth - 1]?.type ?? "")) depth--;
  const above = lineAbove(doc, lines[0]!)?.parents ?? [];
  const isBeside = above[depth]?.type === "blockquote" && above[depth - 1]?.id === parents[depth - 1]?.id;
  const quotes = new Map([["", isBeside ? above[depth]! : newParent("blockquote")]]);
  for (const line of lines) {
    // A quote around part of a table would split it, so each cell gets its own.
    const fixed = line.parents.findLastIndex(isFixed);
    const holder = fixed < depth ? "" : line.parents[fixed]!.id;
    if (!quotes.has(holder)) quotes.set(holder, newParent("blockquote"));
    setParents(doc, line, line.parents.toSpliced(Math.max(depth, fixed + 1), 0, quotes.get(holder)!));
  }
}

/** Takes each line out of its innermost quote, unless that would split a table. */
export function unquote(doc: Document, lines: Block[]): void {
  for (const line of lines) {
    const depth = line.parents.findLastIndex((parent) => parent.type === "blockquote" || isFixed(parent));
    if (line.parents[depth]?.type === "blockquote") setParents(doc, line, line.parents.toSpliced(depth, 1));
  }
}
