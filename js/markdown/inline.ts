// One line's text and marks as Markdown. Where Markdown cannot say something, HTML does.

import { textOf } from "../blocks/attributes.js";
import { type Inline, MARK_TAGS, type MarkKey, type Marked, type Run, nestMarks } from "../blocks/inline.js";
import { inlineHTML } from "../html/to-html.js";
import type { Embed } from "../values/blocks.js";
import { isHarmless } from "./harmless.js";
import { COMMENT } from "./syntax.js";
import { hasJustItsVerbatim } from "./verbatim-runs.js";

const DELIMITERS: Partial<Record<MarkKey, string[]>> = { bold: ["**"], italic: ["*", "_"], strike: ["~~"] };

/** What could start markup, an entity, a bare link or syntax that is kept. An underscore inside a word cannot. */
const SPECIAL =
  /[\\`*[\]<~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|&(?=#?\w+;)|:(?=\/\/)|(?<=www)\.|(?<=\S)@|(?<=mailto):|\$(?=\$)|(?<=\$)\$|%(?=%)|(?<=%)%|\{(?=[{%#.:]|\+\+|--|==|>>)|(?<=\{)\{/giu;
// Versions of CommonMark differ on whether symbols are punctuation, so each test assumes the worse.
const MAY_BE_PUNCTUATION = /[\p{P}\p{S}\p{Cs}]/u;
const IS_BOUNDARY = /^[\p{P}\p{Zs}\t$+<=>^`|~]?$/u;

/** How text is written. `isInBold` is for the nodes inside a bold one. */
type Writing = { escape(text: string): string; isInBold: boolean };

/** The lines of a block, from `checkedVerbatim`. `lineBreak` is what will join them. */
export function linesMarkdown(lines: Run[][], lineBreak: string): string[] {
  const writeAll = (escape: Writing["escape"]) =>
    lines.map((runs) => withEdgesKept(write(nestMarks(runs), { escape, isInBold: false })));
  const written = writeAll(escapeText);
  // Prices stay as they are, unless their dollars would now enclose a formula.
  const isSafe =
    !written.some((line) => line.includes("$")) || hasJustItsVerbatim(written.join(lineBreak), lines.flat());
  return isSafe ? written : writeAll(escapeWithDollars);
}

/** Markdown trims a line, unless its first and last spaces are entities. No entity can name a vertical tab. */
function withEdgesKept(line: string): string {
  return line.replace(/^[^\S\v]|[^\S\v]$/g, (space) => `&#${space.charCodeAt(0)};`);
}

/** For a line that is Markdown already. Any formatting that it has been given since is added. */
export function sourceMarkdown(runs: Run[]): string {
  // An editor links an address by itself, and that is no formatting.
  const unlinked = runs.map((run): Run => {
    const { link, ...marks } = run.marks;
    return typeof link === "string" && link.endsWith(String(run.insert)) ? { ...run, marks } : run;
  });
  return write(nestMarks(unlinked), { escape: (text) => text, isInBold: false });
}

function escapeText(text: string): string {
  return text.replace(SPECIAL, "\\$&");
}

function escapeWithDollars(text: string): string {
  return escapeText(text).replace(/(\\.)|\$/g, (_, escaped?: string) => escaped ?? "\\$");
}

function write(nodes: Inline[], writing: Writing): string {
  const parts: string[] = [];
  for (const [index, node] of nodes.entries()) {
    const before = parts.at(-1)?.at(-1) ?? "";
    const next = nodes[index + 1];
    // All but text starts with punctuation or white space.
    const after = typeof next === "string" ? next[0]! : "";
    if (typeof node === "string") {
      // After a footnote or the like, a parenthesis would make a link.
      parts.push(
        before === "]" && node[0] === "(" ? `&#40;${writing.escape(node.slice(1))}` : writing.escape(node),
      );
    } else if ("verbatim" in node) parts.push(node.verbatim);
    else {
      const part = "mark" in node ? marked(node, before, after, writing) : embed(node, writing);
      // "![" would start a picture, and "{~~" a reviewer's change.
      if (before === "!" && part.startsWith("[")) parts.push(`${parts.pop()!.slice(0, -1)}\\!`);
      if (before === "{" && part.startsWith("~~") && !parts.at(-1)!.endsWith("{\\{"))
        parts.push(`${parts.pop()!.slice(0, -1)}\\{`);
      parts.push(part);
    }
  }
  return parts.join("");
}

function marked(node: Marked, before: string, after: string, { escape, isInBold }: Writing): string {
  const { mark, value, children } = node;
  const text = children.length === 1 && typeof children[0] === "string" ? children[0] : undefined;
  // At the start of a link, "]:" would make it a definition, even in code.
  if (mark === "code" && text && !text.includes("]:") && before !== "`") return codeSpan(text);
  if (mark === "link" && text === value && /^https?:[^\p{Cc} <>]+$/u.test(text)) return `<${text}>`;

  const content = write(children, { escape, isInBold: isInBold || mark === "bold" });
  if (mark === "link") return `[${content}](${destination(textOf(value))})`;
  const tagged = (inner: string) => `<${MARK_TAGS[mark]}>${inner}</${MARK_TAGS[mark]}>`;
  const delimiters = DELIMITERS[mark];
  if (!delimiters) return tagged(content);

  // A delimiter must touch the text, so the spaces at its edges go outside.
  const core = content.trim();
  const lead = content.slice(0, content.length - content.trimStart().length);
  const trail = content.slice(lead.length + core.length);
  // Parsers disagree on whether a BOM or a line separator is a space, so none goes beside a delimiter.
  if (/[^\p{Zs}\t]/u.test(lead + trail)) return tagged(content);
  if (!core) return content;
  const [left, right] = [lead.at(-1) ?? before, trail[0] ?? after];
  // Stars within stars can pair up wrongly.
  const meetsBold = mark === "italic" && (isInBold || hasBold(node));
  const delimiter = delimiters.find(
    (candidate) =>
      !(meetsBold && candidate === "*") &&
      fits(candidate, left, core[0]!) &&
      fits(candidate, right, core.at(-1)!),
  );
  return lead + (delimiter ? delimiter + core + delimiter : tagged(core)) + trail;
}

/** Whether a delimiter between these two characters opens or closes, by CommonMark's rules on flanking. */
function fits(delimiter: string, outside: string, inside: string): boolean {
  if (outside === delimiter[0]) return false;
  return IS_BOUNDARY.test(outside) || (delimiter !== "_" && !MAY_BE_PUNCTUATION.test(inside));
}

function hasBold(node: Inline): boolean {
  return typeof node !== "string" && "mark" in node && (node.mark === "bold" || node.children.some(hasBold));
}

function codeSpan(code: string): string {
  const fence = backticksAround(code, 1);
  // One space at each end is dropped when both ends have one.
  const isPadded = /^`|`$/.test(code) || (code.startsWith(" ") && code.endsWith(" ") && /[^ ]/.test(code));
  return isPadded ? `${fence} ${code} ${fence}` : fence + code + fence;
}

/** More backticks than `code` has in a row. */
export function backticksAround(code: string, atLeast: number): string {
  return "`".repeat(
    (code.match(/`+/g) ?? []).reduce((count, run) => Math.max(count, run.length + 1), atLeast),
  );
}

/** Undefined if its text could end it early, or make it a mail address. */
export function commentMarkdown({ attributes }: Embed): string | undefined {
  const text = textOf(attributes.text).replace(/\r\n?/g, "\n");
  return text.trim() && !/^-?>|^\S*@|--!?>|<!-$/.test(text) && isHarmless(text.replace(/^ *</gm, ""))
    ? `<!--${text}-->`
    : undefined;
}

function embed(node: Embed, { escape }: Writing): string {
  const comment = node.type === COMMENT && commentMarkdown(node);
  if (comment) return comment.replaceAll("\n", " ");
  if (node.type !== "image") return inlineHTML(node);
  const { src, alt, title } = node.attributes;
  // Between dollars, a backslash would stay.
  const oneLine = (text: string) =>
    (escapeText(text) === text ? escape(text) : escapeWithDollars(text)).replace(/[\r\n]+/g, " ");
  const quoted = textOf(title) && ` "${oneLine(textOf(title)).replaceAll('"', '\\"')}"`;
  return `![${oneLine(textOf(alt))}](${destination(textOf(src))}${quoted})`;
}

function destination(address: string): string {
  const escaped = address.replace(/[\\()<>`]|&(?=#?\w+;)/g, "\\$&");
  return /[\s\p{Cc}]/u.test(address) ? `<${escaped}>` : escaped;
}
