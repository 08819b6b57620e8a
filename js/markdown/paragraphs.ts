// The lines of a paragraph, and of syntax that was kept as its source.

import { type Run, runsByLine } from "../blocks/inline.js";
import type { Leaf, TreeNode } from "../blocks/tree.js";
import { joinLines } from "../html/to-html.js";
import { definesNoScript, isHarmlessSource } from "./harmless.js";
import { commentMarkdown, linesMarkdown, sourceMarkdown } from "./inline.js";
import { alertAt, COMMENT, LINE_SYNTAX, SOURCE_TYPE, stretchAt } from "./syntax.js";

const DEFINITION = /^\[[^[\]^][^[\]]*\]: \S/;
/** A later line of an alert or a footnote. */
const GOES_ON = /^(>(?! ?\[!)|\s|$)/;
/** So many lines are searched for the rest of a formula. */
const MAX_REJOINED = 200;

/** With `breaks`, a line end needs no backslash to be a break. */
export function paragraphLines(runs: Run[][], breaks: boolean): string[] {
  const [{ insert, marks } = { insert: "", marks: {} }, ...others] = runs.flat();
  const isAlone = runs.length === 1 && others.length === 0 && Object.keys(marks).length === 0;
  const comment = isAlone && typeof insert !== "string" && insert.type === COMMENT && commentMarkdown(insert);
  if (comment) return comment.split("\n");
  let lines = linesMarkdown(runs, runs.at(-1)!.length > 0 ? "\n" : "<br>").map(escapeLineStart);
  if (!definesNoScript(lines.join("\n")))
    lines = lines.map((line) => line.replace(/^(\[\^[^\]]*\]):/, "$1\\:"));
  if (lines.at(-1) === "") return [joinLines(lines, "<br>")];
  const isBare = (breaks || lines.some((line) => LINE_SYNTAX.test(line))) && !lines.some(endsParagraph);
  return lines.map((line, index) => (index < lines.length - 1 && !isBare ? `${line}\\` : line));
}

/** Undefined unless they are still such syntax, and harmless. */
export function sourceLines(leaf: Leaf): string[] | undefined {
  const lines = runsByLine(leaf).map(sourceMarkdown);
  const isWhole = lengthOfSyntax(lines) >= lines.findLastIndex((line) => line.trim() !== "") + 1;
  return isWhole && lines[0] && isHarmlessSource(lines.join("\n")) ? lines : undefined;
}

/**
 * Enter may have cut a formula in two, put a paragraph inside it, or added a line of plain text after it. This cuts
 * them where the syntax ends.
 */
export function recutSource(nodes: TreeNode[]): TreeNode[] {
  const isOfType = (index: number, type: string) => nodes[index]?.type === type && "lines" in nodes[index];
  const cut: TreeNode[][] = [];
  for (let start = 0, end; start < nodes.length; start = end) {
    const isSource = isOfType(start, SOURCE_TYPE);
    end = start + 1;
    for (let next = end; isSource && (isOfType(next, SOURCE_TYPE) || isOfType(next, "paragraph")); next++)
      if (isOfType(next, SOURCE_TYPE)) end = next + 1;
    cut.push(isSource ? recut(nodes.slice(start, end) as Leaf[]) : [nodes[start]!]);
  }
  return cut.flat();
}

function recut(leaves: Leaf[]): Leaf[] {
  const lines = leaves.flatMap((leaf) => leaf.lines);
  const texts = lines.map((line) =>
    runsByLine({ ...leaves[0]!, lines: [line] })
      .map(sourceMarkdown)
      .join(" "),
  );
  const starts = new Map(leaves.map((leaf) => [leaf.lines[0], leaf]));
  const endOfLeaf = (line: number) => {
    while (++line < lines.length && !starts.has(lines[line]));
    return line;
  };
  const endOfSyntax = (start: number, end: number) => start + lengthOfSyntax(texts.slice(start, end));
  const isParagraph = (line: number) => starts.get(lines[line])?.type === "paragraph";
  const cut: Leaf[] = [];
  for (let start = 0, end; start < lines.length; start = end) {
    end = endOfLeaf(start);
    if (isParagraph(start)) {
      cut.push(starts.get(lines[start])!);
      continue;
    }
    const furthest = endOfSyntax(start, end + MAX_REJOINED);
    const goesOn = (line: number) => GOES_ON.test(texts[line]!) && !isParagraph(line);
    while (end < furthest && (goesOn(end) || endOfSyntax(start, end) === start)) end = endOfLeaf(end);
    if (furthest > start) end = Math.min(end, furthest);
    cut.push({ ...leaves[0]!, lines: lines.slice(start, end) });
  }
  return cut;
}

function lengthOfSyntax(lines: string[]): number {
  const lineAt = (index: number) => lines[index];
  const definitions = lines.every((line) => DEFINITION.test(line)) ? lines.length : 0;
  return (alertAt(lineAt) ?? stretchAt(lineAt))?.length ?? definitions;
}

/** Whether, without a backslash after it, a line would not go on its paragraph: it is empty, or one tag. */
function endsParagraph(line: string): boolean {
  return /^(<[^<>]*>)?$/.test(line);
}

/** Keeps a line from starting a heading, quote, list, table, formula, block of HTML or link's definition. */
function escapeLineStart(line: string): string {
  return line
    .replace(/^(?:[>-]|#(?=#{0,5}(?:\s|$))|\+(?=\s|\+\+|$)|[=|:](?=[-=|:\s]*$)(?!::+$))/, "\\$&")
    .replace(/^(\d+)([.)])(?=\s|$)/, "$1\\$2")
    .replace(/^(\[[^[\]^][^[\]]*\]):/, "$1\\:")
    .replace(/^\\\[(?=$| .* \\\]$)/, "&#91;")
    .replace(/^<!--/, "<span></span>$&");
}
