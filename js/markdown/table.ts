import { alignmentOf, spanOf } from "../blocks/attributes.js";
import type { Container, Leaf } from "../blocks/tree.js";
import { joinLines, nodeHTML } from "../html/to-html.js";
import { linesMarkdown } from "./inline.js";
import { checkedVerbatim } from "./verbatim-runs.js";

const RULES = { left: ":--", center: ":-:", right: "--:", none: "---" };
/** Filling the short rows of a very ragged table would take the square of its size. */
const MAX_FILLED_CELLS = 1000;

/** The lines of a table, whose first row becomes its header. One that pipes cannot express is written as HTML. */
export function tableLines(table: Container): string[] {
  const rows = (table.children as Container[]).map((row) => row.children as Container[]);
  const cells = rows.flat();
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  if (!cells.every(isSimple) || width * rows.length - cells.length > MAX_FILLED_CELLS) {
    // An empty line in a code block would end the HTML.
    return [nodeHTML(table).replaceAll("\n", "&#10;")];
  }
  const line = (row: Container[], write: (cell?: Container) => string) =>
    `| ${Array.from({ length: width }, (_, column) => write(row[column])).join(" | ")} |`;
  const rule = line(rows[0]!, (cell) => RULES[alignmentOf(cell?.attributes ?? {}) ?? "none"]);
  return rows.map((row) => line(row, cellMarkdown)).toSpliced(1, 0, rule);
}

function isSimple({ attributes, children }: Container): boolean {
  const isMerged = spanOf(attributes.colspan) > 1 || spanOf(attributes.rowspan) > 1;
  return !isMerged && children.every((child) => "lines" in child && child.type === "paragraph");
}

function cellMarkdown(cell?: Container): string {
  const lines = linesMarkdown(((cell?.children ?? []) as Leaf[]).flatMap(checkedVerbatim), "<br>");
  return (lines.length > 1 ? joinLines(lines, "<br>") : (lines[0] ?? "")).replaceAll("|", "\\|");
}
