import { MAX_ITEM_NUMBER, headingLevel, languageOf, listStart, textOf } from "../blocks/attributes.js";
import type { Run } from "../blocks/inline.js";
import { propertiesOf } from "../blocks/properties.js";
import type { Container, Leaf, TreeNode } from "../blocks/tree.js";
import { isList, writableTree } from "../blocks/writable.js";
import { joinLines } from "../html/to-html.js";
import type { BlockInput } from "../values/blocks.js";
import { checkAttributes } from "../values/json.js";
import type { Properties } from "../values/types.js";
import { startsWithFrontMatter, writeFrontMatter } from "./front-matter.js";
import { backticksAround, linesMarkdown } from "./inline.js";
import { paragraphLines, recutSource, sourceLines } from "./paragraphs.js";
import { ALERT, SOURCE_TYPE } from "./syntax.js";
import { tableLines } from "./table.js";
import { checkedVerbatim } from "./verbatim-runs.js";

/** What `toMarkdown` takes. */
export interface ToMarkdownOptions {
  /** They are written as front matter. Default: those that came with the blocks, as from `fromMarkdown`. */
  properties?: Properties;
  /** Writes a break as a single line end, as most note apps do. Default: false, with which it has a backslash. */
  breaks?: boolean;
}

/** Where some blocks are. In an alert, each line end is kept as it is. */
type Nesting = { isItem: boolean; breaks: boolean };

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
export function toMarkdown(blocks: readonly BlockInput[], options?: ToMarkdownOptions): string {
  const lines = contentLines(writableTree(blocks), { isItem: false, breaks: options?.breaks === true });
  const properties = checkAttributes(options?.properties ?? propertiesOf(blocks) ?? {}, "properties");
  const body = lines.map((line) => `${line}\n`).join("");
  // A rule at the top must not open front matter.
  const safeBody = startsWithFrontMatter(body) ? body.replace("---", "***") : body;
  return writeFrontMatter(properties as Properties) + safeBody;
}

/** The lines of the document, a quote or an item. There are none if it holds only an empty paragraph. */
function contentLines(children: TreeNode[], nesting: Nesting): string[] {
  const nodes = recutSource(unwrapUnknown(children));
  const parts: string[][] = [];
  let isOtherMarker = false;
  for (const [index, node] of nodes.entries()) {
    const above = nodes[index - 1];
    // Two lists in a row stay apart only if their markers differ. Tasks and other items may share one list.
    const sharesList = isBulleted(above) && isBulleted(node) && above!.type !== node.type;
    if (!sharesList) isOtherMarker = isList(node) && above?.type === node.type && !isOtherMarker;
    const lines = isList(node) ? listLines(node, isOtherMarker, nesting) : blockLines(node, nesting);
    const followsTitle = index === 1 && parts[0]!.length === 1 && ALERT.test(parts[0]![0]!);
    const isTight =
      above?.type === "paragraph" &&
      ((followsTitle && node.type === "codeBlock") ||
        ((nesting.isItem || followsTitle) &&
          parts.at(-1)![0] !== EMPTY_PARAGRAPH &&
          MAY_INTERRUPT.test(lines[0]!)));
    if (above && !isTight && !sharesList) parts.push([""]);
    parts.push(lines);
  }
  const lines = parts.flat();
  return lines.length === 1 && lines[0] === EMPTY_PARAGRAPH ? [] : lines;
}

function isBulleted(node: TreeNode | undefined): boolean {
  return node !== undefined && isList(node) && node.type !== "orderedList";
}

function unwrapUnknown(nodes: TreeNode[]): TreeNode[] {
  return nodes.flatMap((node) =>
    "lines" in node || CONTAINERS.has(node.type) ? node : unwrapUnknown(node.children),
  );
}

function blockLines(node: TreeNode, nesting: Nesting): string[] {
  if ("lines" in node) return leafLines(node, nesting);
  if (node.type === "table") return tableLines(node);
  return prefixed(
    contentLines(node.children, { isItem: false, breaks: nesting.breaks || isAlert(node) }),
    "> ",
    "> ",
  );
}

function isAlert({ children: [first] }: Container): boolean {
  const title =
    first && "lines" in first && first.type === "paragraph" ? checkedVerbatim(first)[0]![0] : undefined;
  return title?.isVerbatim === true && ALERT.test(title.insert as string);
}

function listLines(
  { type, attributes, children }: Container,
  isOtherMarker: boolean,
  { breaks }: Nesting,
): string[] {
  const [bullet, dot] = isOtherMarker ? "+)" : "-.";
  return (children as Container[]).flatMap((item, index) => {
    const number = Math.min(listStart(attributes) + index, MAX_ITEM_NUMBER);
    const marker = type === "orderedList" ? `${number}${dot} ` : `${bullet} `;
    return prefixed(itemLines(item, breaks), marker, " ".repeat(marker.length));
  });
}

function itemLines({ type, attributes, children }: Container, breaks: boolean): string[] {
  const lines = contentLines(children, { isItem: true, breaks });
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

function leafLines(leaf: Leaf, { isItem, breaks }: Nesting): string[] {
  const lines = checkedVerbatim(leaf);
  switch (leaf.type) {
    case "heading": {
      const text = joinLines(linesMarkdown(lines, "<br>"), lines.length > 1 ? "<br>" : "");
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
      const language = languageOf(leaf.attributes)
        .replace(/\\|&(?=#?\w+;)/g, "\\$&")
        .replaceAll("`", "&#96;");
      const embeds = lines.flat().filter((run) => !isText(run));
      const info =
        language &&
        textOf(leaf.attributes.info)
          .replace(/[`\r\n]/g, " ")
          .trim();
      return [fence + language + (info && ` ${info}`), ...code, fence, ...paragraphAfter([embeds])];
    }
    case "horizontalRule":
      // Dashes would run together with an item's own.
      return [isItem ? "***" : "---", ...paragraphAfter(lines)];
    default:
      return (leaf.type === SOURCE_TYPE && sourceLines(leaf)) || paragraphLines(lines, breaks);
  }
}

/** For what a peer put on a line that cannot hold it. */
function paragraphAfter(lines: Run[][]): string[] {
  return lines.flat().length > 0 ? ["", ...paragraphLines(lines, false)] : [];
}
