// The syntax of note apps and site generators that Varve does not draw. It is kept as text and written back unescaped,
// so the reader and the writer must agree on where it is. markdown-it's plugins cannot tell them: they keep what such
// syntax means and drop its source, and the writer loads no parser.
//
// No pattern reads past the start of another of its kind, so a search takes linear time.

/** The type of lines that are all such text. Within another line, it has the mark `verbatim`. */
export const SOURCE_TYPE = "markdown";
/** The type of the embed that holds an HTML comment, which must not show. */
export const COMMENT = "htmlComment";

const INLINE_KINDS = {
  wikilink: /!?\[\[[^[\]\n`]+\]\]/,
  linkToTemplate: /!?\[[^[\]\n`]*\]\((?=[^()\n`]*(?:\{[{%]|\[\[))[^()\n`]+\)/,
  footnote: /\[\^[^[\]\s`]+\]:?|\^\[(?:[^[\]\\\n`]|\[[^[\]\n`]*\])+\](?!\()/,
  alert: /\[![\w|-]+\]/,
  citation: /\[(?:[^[\]\n`@]*[\s-])?@[^[\]\n`]+\]/,
  locator: /(?<!\w)@[\w:-]+ \[[^[\]\n`]+\](?![([:])/,
  timestamp: /[<[]\d{4}-\d\d-\d\d [^<>[\]\n`@]+[>\]]/,
  field: /\[[\p{L}\d _-]+::[^[\]\n`]*\]/u,
  contents: /\[(?:TOC|toc)\]/,
  taskState: /^\[[^\s[\]xX`\\]\](?= |$)/,
  abbreviation: /^\*\[[^[\]\\\n`]+\]:/,
  // As in Pandoc, a dollar that opens has no space after it, and one that closes has none before it and no digit after.
  math: /\$\$[^$\n`]+\$\$|\$`[^`\n]+`\$|\$(?!\s)(?:\\[^\n`]|[^\\$`])+(?<!\s)\$(?!\d)/,
  latex: /\\\((?:\\[^()\n`]|[^\\\n`])+\\\)/,
  command: /\\[a-zA-Z]+\*?(?:(?:\[[^[\]\n`]*\])?\{[^{}\n`]*\})+|^\\[a-z]+$/,
  // Only inside a word does a tilde lower text. Elsewhere it strikes it.
  subscript: /(?<![^\p{L}\d])~[^\s~`]+~(?!~)/u,
  comment: /%%(?:(?!%%)[^\n`])+%%/,
  template: /\{\{(?:(?!\{\{|\}\})[^\n`])+\}\}|\{%(?:(?!\{%|%\})[^\n`])+%\}/,
  script: /<%(?:(?!<%|%>)[^\n`])+%>/,
  attributes: /(?:\[[^[\]\n`]+\])?\{[#.:][^{}\n`]+\}/,
  review: /\{(?:\+\+|--|~~|==|>>)[^{}\n`]+\}/,
};

/** Matches one piece of such syntax. */
export function inlineSyntax(flags: string): RegExp {
  return new RegExp(
    Object.values(INLINE_KINDS)
      .map(({ source }) => source)
      .join("|"),
    `u${flags}`,
  );
}

/** In a paragraph that has such a line, each line end means something. */
export const LINE_SYNTAX =
  /^(?:\[\^[^[\]\s]+\]:|:{3}|[:~] |[!?]{3}\+? |=== "|\*\[[^[\]\\]+\]:|[\p{L}\d _-]+::(?: |$)|\{[{%:]|\^[\w-]+$|import .* from ["']|(?:SCHEDULED|DEADLINE): <|:[A-Z]+:$|#\+[A-Z]|% |\(@\w*\) )/u;
export const ALERT = /^\[![\w|-]+\]/;
const QUOTED_ALERT = /^> ?\[![\w|-]+\]/;
/** The indented blocks after one of these belong to it. */
const HOLDS_BLOCKS = /^(?:\[\^[^[\]\s]+\]:|[:~] |[!?]{3}\+? |=== ")/;
/** About what ends a paragraph. */
const OTHER_BLOCK =
  /^ {0,3}(?:#{1,6}(?:\s|$)|>|[-*+]\s|\d+[.)]\s|```|~~~|<(?:[!?]|\/?(?:div|p|table|details|pre|h\d|[ou]l)\b)|[-=*_]+\s*$|\[[^^][^\]]*\]:|\|)/;

/** Gives the lines from some first one on, and undefined past the last. */
export type LineReader = (index: number) => string | undefined;

/** Lines that must be kept together. If one is `isOpaque`, it cannot be read as a paragraph. */
export type Stretch = { length: number; isOpaque: boolean };

/** The lines of the alert that starts here, if one does. */
export function alertAt(lineAt: LineReader): Stretch | undefined {
  if (!QUOTED_ALERT.test(lineAt(0)!)) return undefined;
  let length = 1;
  const goesOn = (line = "") => /^ {0,3}>/.test(line) || (line.trim() !== "" && !OTHER_BLOCK.test(line));
  while (goesOn(lineAt(length))) length++;
  return { length, isOpaque: false };
}

/**
 * The lines of the paragraph that starts here, if it has such syntax, with all that this encloses: a formula up to its
 * closing dollars, or a footnote's later paragraphs. Without `enclosesBlocks`, three colons enclose nothing.
 */
export function stretchAt(lineAt: LineReader, { enclosesBlocks = true } = {}): Stretch | undefined {
  let [length, hasSyntax, isOpaque, holdsBlocks] = [0, false, false, false];
  for (let line; (line = lineAt(length)) !== undefined; length++) {
    if (line.trim() === "") {
      const next = holdsBlocks ? firstFilled(lineAt, length) : length;
      if (!/^(?: {4}|\t)/.test(next > length ? lineAt(next)! : "")) break;
      [length, isOpaque] = [next, true];
      continue;
    }
    if (OTHER_BLOCK.test(line)) break;
    const fenceEnd = closingFence(lineAt, length, line) ?? endOfGrid(lineAt, length, line);
    const end = fenceEnd ?? (enclosesBlocks ? closingColons(lineAt, length, line) : undefined);
    hasSyntax ||= end !== undefined || LINE_SYNTAX.test(line);
    holdsBlocks ||= HOLDS_BLOCKS.test(line);
    isOpaque ||= fenceEnd !== undefined;
    length = end ?? length;
  }
  return hasSyntax ? { length, isOpaque } : undefined;
}

/** The index of the next line that is not blank, or `index` if there is none. */
function firstFilled(lineAt: LineReader, index: number): number {
  let next = index;
  while (lineAt(next)?.trim() === "") next++;
  return lineAt(next) === undefined ? index : next;
}

/** For a line that opens a formula, a comment or a template's tag and leaves it open, the line that closes it. */
function closingFence(lineAt: LineReader, index: number, line: string): number | undefined {
  if (/^\\\[ .* \\\]$/.test(line)) return index;
  const bare = line.replace(/\\.|`[^`]*`/g, "").trim();
  const isLeftOpen = (open: string, close: string) =>
    open === close ? bare.split(open).length % 2 === 0 : bare.lastIndexOf(open) > bare.lastIndexOf(close);
  const [open, close] = FENCES.find(([open, close]) => isLeftOpen(open, close)) ?? namedFence(line.trim());
  if (!open || !close) return undefined;
  for (let next = index + 1, later; (later = lineAt(next)) !== undefined; next++) {
    if (later.includes(close)) return next;
    // One in the middle of a line may be only text, and must not take in the paragraphs up to the next.
    if (later.trim() === "" && !line.trimStart().startsWith(open)) break;
  }
  return undefined;
}

const FENCES = [
  ["$$", "$$"],
  ["%%", "%%"],
  ["{{", "}}"],
  ["{%", "%}"],
] as const;

/** For a line that opens a block of TeX or a template's block of code, how it starts and what closes it. */
function namedFence(line: string): string[] {
  const ifLeftOpen = (open: string, close: string) => (line.includes(close) ? [] : [open, close]);
  const [, environment] = /^\\begin(\{[\w*]+\})/.exec(line) ?? [];
  if (environment) return ifLeftOpen("\\begin", `\\end${environment}`);
  const [tag, sign, name] = /^\{(%|\{[<%])-? *(highlight|raw|comment|katex|math|mermaid)\b/.exec(line) ?? [];
  if (tag) return ifLeftOpen(tag, sign === "%" ? `end${name}` : `/${name}`);
  return line === "\\[" ? [line, "\\]"] : [];
}

/** For the top border of a table that is drawn with dashes and pluses, its last line. */
function endOfGrid(lineAt: LineReader, index: number, line: string): number | undefined {
  if (!/^\+[-=:][-=:+]*\+$/.test(line)) return undefined;
  let last = index;
  while (/^(\||\+[-=:])/.test(lineAt(last + 1) ?? "")) last++;
  return last > index ? last : undefined;
}

function closingColons(lineAt: LineReader, index: number, line: string): number | undefined {
  const OPENS = /^:{3,} *[^\s:]/;
  if (!OPENS.test(line)) return undefined;
  for (let next = index + 1, depth = 1, later; (later = lineAt(next)) !== undefined; next++) {
    depth += OPENS.test(later) ? 1 : /^:{3,}\s*$/.test(later) ? -1 : 0;
    if (depth === 0) return next;
  }
  return undefined;
}
