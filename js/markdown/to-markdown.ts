import { MAX_ITEM_NUMBER, headingLevel, languageOf, listStart } from "../blocks/attributes.js";
import { type Run, runsByLine } from "../blocks/inline.js";
import type { Container, Leaf, TreeNode } from "../blocks/tree.js";
import { isList, writableTree } from "../blocks/writable.js";
import { joinLines } from "../html/to-html.js";
import type { BlockInput } from "../values/blocks.js";
import { backticksAround, escapeText, lineMarkdown } from "./inline.js";
import { tableLines } from "./table.js";

const CONTAINERS = new Set(["blockquote", "bulletList", "orderedList", "taskList", "table"]);
/** Markdown has no empty paragraph of its own. */
const EMPTY_PARAGRAPH = "<br>";
/** Only a list that starts like this may follow a paragraph without an empty line. */
const MAY_INTERRUPT = /^([-+]|1[.)]) \S/;

/**
 * Writes blocks as CommonMark with GitHub's tables, tasks and strikethrough. Text is escaped so that it stays
 * text, and an address that could run a script is left out. What Markdown lacks, such as underline, is HTML.
 *
 * ```js
 * toMarkdown([{ type: "heading", attributes: { level: 1 }, delta: [{ insert: "Monday" }] }]); // "# Monday\n"
 * ```
 *
 * @throws `INVALID_ARGUMENT` if `blocks` is not shaped like the result of `doc.blocks()`.
 */
export function toMarkdown(blocks: readonly BlockInput[]): string {
  return contentLines(writableTree(blocks), false)
    .map((line) => `${line}\n`)
    .join("");
}

/** The lines of the document, a quote or an item. There are none if it holds only an empty paragraph. */
function contentLines(children: TreeNode[], isItem: boolean): string[] {
  const nodes = unwrapUnknown(children);
  const parts: string[][] = [];
  let isOtherMarker = false;
  for (const [index, node] of nodes.entries()) {
    const above = nodes[index - 1];
    // Two lists in a row stay apart only if their markers differ.
    const followsList =
      above && isList(above) && (above.type === "orderedList") === (node.type === "orderedList");
    isOtherMarker = !!followsList && !isOtherMarker;
    const lines = isList(node) ? listLines(node, isOtherMarker) : blockLines(node, isItem);
    const isTight =
      isItem &&
      above?.type === "paragraph" &&
      parts.at(-1)![0] !== EMPTY_PARAGRAPH &&
      MAY_INTERRUPT.test(lines[0]!);
    if (above && !isTight) parts.push([""]);
    parts.push(lines);
  }
  const lines = parts.flat();
  return lines.length === 1 && lines[0] === EMPTY_PARAGRAPH ? [] : lines;
}

function unwrapUnknown(nodes: TreeNode[]): TreeNode[] {
  return nodes.flatMap((node) =>
    "lines" in node || CONTAINERS.has(node.type) ? node : unwrapUnknown(node.children),
  );
}

function blockLines(node: TreeNode, isItem: boolean): string[] {
  if ("lines" in node) return leafLines(node, isItem);
  return node.type === "table" ? tableLines(node) : prefixed(contentLines(node.children, false), "> ", "> ");
}

function listLines({ type, attributes, children }: Container, isOtherMarker: boolean): string[] {
  const [bullet, dot] = isOtherMarker ? "+)" : "-.";
  return (children as Container[]).flatMap((item, index) => {
    const number = Math.min(listStart(attributes) + index, MAX_ITEM_NUMBER);
    const marker = type === "orderedList" ? `${number}${dot} ` : `${bullet} `;
    return prefixed(itemLines(item), marker, " ".repeat(marker.length));
  });
}

function itemLines({ type, attributes, children }: Container): string[] {
  const lines = contentLines(children, true);
  // Three empty items in each other would make "- - -", which is a rule.
  if (type !== "taskItem") return lines[0] === "- -" ? ["", ...lines] : lines;
  const box = attributes.checked === true ? "[x]" : "[ ]";
  if (lines.length === 0) return [box];
  const first = unwrapUnknown(children)[0]!;
  return "lines" in first && first.type === "paragraph"
    ? prefixed(lines, `${box} `, "")
    : [box, "", ...lines];
}

function prefixed(lines: string[], first: string, later: string): string[] {
  return (lines.length > 0 ? lines : [""]).map((line, index) => {
    const prefix = index === 0 ? first : later;
    return line ? prefix + line : prefix.trimEnd();
  });
}

function leafLines(leaf: Leaf, isItem: boolean): string[] {
  const lines = runsByLine(leaf);
  switch (leaf.type) {
    case "heading": {
      const text = joinLines(lines.map(lineMarkdown), lines.length > 1 ? "<br>" : "");
      // Hashes at the end would be taken for the heading's closing ones.
      return prefixed([text.replace(/#$/, "\\#")], `${"#".repeat(headingLevel(leaf.attributes))} `, "");
    }
    case "codeBlock": {
      const isText = ({ insert }: Run) => typeof insert === "string";
      const code = lines.map((runs) =>
        runs
          .filter(isText)
          .map(({ insert }) => insert)
          .join(""),
      );
      const fence = backticksAround(code.join("\n"), 3);
      // A backtick cannot follow a fence, even escaped.
      const language = escapeText(languageOf(leaf.attributes)).replaceAll("\\`", "&#96;");
      const embeds = lines.flat().filter((run) => !isText(run));
      return [fence + language, ...code, fence, ...paragraphAfter([embeds])];
    }
    case "horizontalRule":
      // Dashes would run together with an item's own.
      return [isItem ? "***" : "---", ...paragraphAfter(lines)];
    default:
      return paragraphLines(lines);
  }
}

/** For what a peer put on a line that cannot hold it. */
function paragraphAfter(lines: Run[][]): string[] {
  return lines.flat().length > 0 ? ["", ...paragraphLines(lines)] : [];
}

function paragraphLines(runs: Run[][]): string[] {
  const lines = runs.map(lineMarkdown).map(escapeLineStart);
  if (lines.at(-1) === "") return [joinLines(lines, "<br>")];
  return lines.map((line, index) => (index < lines.length - 1 ? `${line}\\` : line));
}

/** Keeps a line from starting a heading, quote, list or table. */
function escapeLineStart(line: string): string {
  return line.replace(/^(?:[#>+=|:-])/, "\\$&").replace(/^(\d+)([.)])(?=\s|$)/, "$1\\$2");
}
