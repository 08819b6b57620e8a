// Reading the syntax that Varve does not draw, as `syntax.ts` finds it.

import type { MarkdownIt, StateBlock, StateInline } from "markdown-it";
import { TYPE_ATTRIBUTE } from "../html/extras.js";
import { inlineHTML } from "../html/to-html.js";
import { isHarmless, isHarmlessSource } from "./harmless.js";
import type { Reading } from "./reading.js";
import { alertAt, inlineSyntax, type LineReader, SOURCE_TYPE, type Stretch, stretchAt } from "./syntax.js";

const INLINE = inlineSyntax("y");

export function addVerbatim(parser: MarkdownIt): void {
  const { block, inline, renderer } = parser;
  // A link goes before what only starts like one.
  inline.ruler.before("escape", "verbatim", (state, silent) => takeInline(state, silent, "$\\~%{^*@<"));
  inline.ruler.after("image", "verbatim_brackets", (state, silent) => takeInline(state, silent, "!["));
  block.ruler.before("blockquote", "alert", takeAlert);
  block.ruler.before("reference", "stretch", takeStretch);
  // A picture's description holds only text.
  const asText = renderer.renderInlineAsText.bind(renderer);
  renderer.renderInlineAsText = (tokens, options, env) => {
    for (const token of tokens) if (token.type === "verbatim") token.type = "text";
    return asText(tokens, options, env);
  };
  renderer.rules.verbatim = (tokens, index) => inlineHTML({ verbatim: tokens[index]!.content });
  renderer.rules.rendered = (tokens, index) => tokens[index]!.content;
}

function takeInline(state: StateInline, silent: boolean, starts: string): boolean {
  const { src, pos, posMax } = state;
  if (!starts.includes(src[pos]!)) return false;
  // The pattern allows a tilde at the very start, for the writer, which sees such syntax without its word.
  if (src[pos] === "~" && pos === 0) return false;
  INLINE.lastIndex = pos;
  const [source] = INLINE.exec(src) ?? [];
  // While markdown-it looks for the end of a link's text, a bracket that takes more would count as a link in a link.
  if (!source || pos + source.length > posMax || (silent && src[pos] === "[")) return false;
  const reading = state.env as Reading;
  if (!isHarmless(source)) return (reading.onLoss("syntax"), false);
  if (!silent) {
    // A formula may be wrapped, but a mark is kept only within a line.
    if (source.includes("\n")) reading.onLoss("lineEnds");
    state.push("verbatim", "span", 0).content = source.replaceAll("\n", " ");
    reading.noteVerbatim(source);
  }
  state.pos += source.length;
  return true;
}

function takeAlert(state: StateBlock, start: number, end: number): boolean {
  const alert = !(state.env as Reading).isInStretch && alertAt(linesFrom(state, start, end));
  return alert ? keep(state, start, alert) : false;
}

function takeStretch(state: StateBlock, start: number, end: number): boolean {
  const { isInStretch } = state.env as Reading;
  const stretch = stretchAt(linesFrom(state, start, end), { enclosesBlocks: !isInStretch });
  return stretch ? keep(state, start, stretch) : false;
}

/** The lines of the container that is being read, without its own indent or markers. */
function linesFrom(state: StateBlock, start: number, end: number): LineReader {
  return (index) => {
    const line = start + index;
    if (line >= end || (state.sCount[line]! < state.blkIndent && !state.isEmpty(line))) return undefined;
    (state.env as Reading).count.rereadLines(1);
    return state.getLines(line, line + 1, state.blkIndent, false);
  };
}

/** As formatted text if that is written back just as it is, and otherwise as its source. */
function keep(state: StateBlock, start: number, { length, isOpaque }: Stretch): true {
  const reading = state.env as Reading;
  const source = state.getLines(start, start + length, state.blkIndent, false);
  const mayStaySource = isHarmlessSource(source);
  state.line = start + length;
  if (isOpaque && mayStaySource) return pushSource(state, source);
  const blankLine = isOpaque ? source.split("\n").findIndex((line) => line.trim() === "") : -1;
  if (blankLine > 0) {
    // The later paragraphs are read by themselves, so that code stays code.
    reading.onLoss("syntax");
    return keep(state, start, { length: blankLine, isOpaque: false });
  }
  if (reading.isInStretch) return pushParagraph(state, source);
  const { html, isFaithful, accept } = reading.tryStretch(source);
  if (!isFaithful && mayStaySource) return pushSource(state, source);
  if (!isFaithful) reading.onLoss("syntax");
  accept();
  state.push("rendered", "", 0).content = html;
  return true;
}

/** Whatever its lines start with, they open no block. */
export function pushParagraph(state: StateBlock, source: string): true {
  state.push("paragraph_open", "p", 1);
  Object.assign(state.push("inline", "", 0), { content: source.trim(), children: [] });
  state.push("paragraph_close", "p", -1);
  return true;
}

function pushSource(state: StateBlock, source: string): true {
  (state.env as Reading).noteVerbatim(source);
  state.push("rendered", "", 0).content = sourceHTML(state.md, source);
  return true;
}

export function sourceHTML({ utils }: MarkdownIt, source: string): string {
  return `<p ${TYPE_ATTRIBUTE}="${SOURCE_TYPE}" style="white-space:pre-wrap">${utils.escapeHtml(source)}</p>`;
}
