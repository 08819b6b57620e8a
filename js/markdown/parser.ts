// markdown-it, with the parts of GitHub's dialect that it lacks, and changed wherever it would drop text.

import createMarkdownIt, { type MarkdownIt, type StateBlock, type StateCore } from "markdown-it";
import { EXTRAS_ATTRIBUTE } from "../html/extras.js";
import { addCounting } from "./counting.js";
import { filterHTML } from "./raw-html.js";
import type { Reading } from "./reading.js";
import { addSingleTildes } from "./strike.js";
import { addVerbatim, pushParagraph } from "./verbatim.js";

/** markdown-it drops what lies deeper than `maxNesting`, so containers stop opening a little before that. */
const MAX_LEVEL = 64;
const TASK_BOX = /^\[([ xX])\](?:[ \t\n]+|$)/;
const HOLDS_TEXT = new Set(["paragraph_open", "heading_open", "th_open", "td_open"]);

export function createParser(): MarkdownIt {
  const parser = createMarkdownIt({ html: true, linkify: true, maxNesting: MAX_LEVEL + 4 });
  // Addresses stay as they were written. The HTML reader drops the unsafe ones and keeps their text.
  parser.validateLink = () => true;
  parser.normalizeLink = parser.normalizeLinkText = (address) => address;
  parser.linkify.add("//", null).add("www.", {
    validate(text, start, linkify) {
      const asAddress = `//${text.slice(start, start + 2048)}`;
      return Math.max(linkify.testSchemaAt(asAddress, "http:", 0) - 2, 0);
    },
    normalize: (match) => void (match.url = `http://${match.url}`),
  });

  parser.block.ruler.before("table", "depth", flattenDeepLine);
  parser.core.ruler.after("block", "tasks", markTasks);
  parser.core.ruler.after("block", "excess_cells", keepExcessCells);
  parser.core.ruler.push("spaces", keepSpaces);
  parser.core.ruler.push("fence_info", keepFenceInfo);
  for (const add of [addVerbatim, addSingleTildes, addCounting]) add(parser);

  const { rules } = parser.renderer;
  rules.softbreak = (_tokens, _index, _options, env) => {
    const { breaks, isInStretch, onLoss } = env as Reading;
    if (breaks || isInStretch) return "<br>";
    onLoss("lineEnds");
    return " ";
  };
  rules.hardbreak = () => "<br>";
  // Each is a block of its own, even if it has only a <br> or text.
  rules.html_block = (tokens, index, _, env) =>
    `${filterHTML(tokens[index]!.content, (env as Reading).onLoss)}<div></div>`;
  rules.html_inline = (tokens, index, _, env) =>
    filterHTML(tokens[index]!.content.replaceAll("\n", " "), (env as Reading).onLoss);
  return parser;
}

/** Takes a line that is nested too deeply as a paragraph, with its remaining markers as text. */
function flattenDeepLine(state: StateBlock, line: number): boolean {
  if (state.level < MAX_LEVEL) return false;
  pushParagraph(state, state.getLines(line, line + 1, state.blkIndent, false));
  state.line = line + 1;
  return true;
}

function markTasks({ tokens }: StateCore): void {
  for (const [index, item] of tokens.entries()) {
    if (item.type !== "list_item_open" || tokens[index + 1]!.type !== "paragraph_open") continue;
    const text = tokens[index + 2]!;
    const box = TASK_BOX.exec(text.content);
    if (!box) continue;
    item.attrSet("data-checked", String(box[1] !== " "));
    text.content = text.content.slice(box[0].length);
  }
}

/** GitHub drops the cells that a row has beyond its header's. Here their text joins the last cell. */
function keepExcessCells({ tokens, src }: StateCore): void {
  let lines: string[] | undefined;
  let rowStart = 0;
  for (const [index, { type }] of tokens.entries()) {
    if (type === "tr_open") rowStart = index;
    if (type !== "tr_close" || tokens[index - 1]!.type !== "td_close") continue;
    lines ??= src.split("\n");
    const row = lines[tokens[rowStart]!.map![0]]!.replace(/^[\s>]*\|?/, "");
    const excess = row.split(/(?<!\\)\|/).slice((index - rowStart - 1) / 3);
    const texts = excess.map((cell) => cell.trim().replaceAll("\\|", "|"));
    const last = tokens[index - 2]!;
    last.content = [last.content, ...texts].filter(Boolean).join(" | ");
  }
}

/** HTML has no place for what follows a fence's language. */
function keepFenceInfo({ tokens }: StateCore): void {
  for (const token of tokens) {
    const info = token.type === "fence" && /^\s*\S+\s+([^\s`][^`]*)$/.exec(token.info)?.[1]?.trimEnd();
    if (info) token.attrSet(EXTRAS_ATTRIBUTE, JSON.stringify({ info }));
  }
}

/** Unlike HTML's, the spaces in Markdown's text are all meant. */
function keepSpaces({ tokens }: StateCore): void {
  for (const token of tokens) {
    // A tight list's paragraphs are hidden.
    token.hidden = false;
    if (HOLDS_TEXT.has(token.type))
      token.attrSet("style", `${token.attrGet("style") ?? ""};white-space:pre-wrap`);
  }
}
