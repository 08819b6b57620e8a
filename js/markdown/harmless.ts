// Whether text may be written unescaped. A renderer that does not know its syntax reads it as Markdown with HTML, and
// anybody who can edit the document can have put anything there.

import { linkAddress, TO_KEEP } from "../blocks/addresses.js";

// The counts below keep a search short. What reaches one is taken for the worst, or padding would get anything past.

const ATTRIBUTE = /\s+[a-z_:][\w.:-]*(?:\s*=)?/.source;
/** Enough of a tag to be one, or to become one with what follows. In `$a<b$`, the dollar rules that out. */
const TAG_START = new RegExp(
  `<(?:[!?]|[a-z][a-z\\d-]*(?:(?:${ATTRIBUTE}){40}|(?:${ATTRIBUTE}){0,39}(?:(?<==)|\\s*(?:/?>|$))))`,
  "gi",
);
/** Without attributes, as in `List<String>`, only these elements run something or change how the rest is read. */
const BARE_TAG =
  /<(?!(?:script|style|i?frame|frameset|object|embed|svg|math|template|textarea|select|title|xmp|plaintext|no(?:script|embed|frames))\b)[a-z][a-z\d]*\s*\/?>/iy;
const PLAIN_TAG =
  /<(?:[abisu]|br|em|strong|su[bp]|code|img|span)(?:\s+(?:href|src|alt|title|class)="[^"<]*")*\s*\/?>/iy;
/** An indent, or what opens a quote, an item, a definition or a footnote. */
const MARKER = /[^\S\n]|[>*+:~-]|\d{1,9}[.)]|\[\^[^\]]*\]:/.source;
/** A tag at the start of a line makes HTML of the lines after it, whatever they hold. */
const HTML_BLOCK = new RegExp(
  `^(?:(?:${MARKER}){0,200}?|(?:${MARKER}){200}.*)<(?![a-z][a-z\\d+.-]+:)[a-z/!?]`,
  "im",
);
const ADDRESS = /(?:\]\(\s*<?|<(?=[a-z][a-z\d+.-]+:))(?=([^\s<>()]*))|(?:href|src)="([^"<]*)/gi;
/** What a renderer without footnotes takes for the definition of a link. */
const DEFINITION = /\]:(?=\s*<?(\S{0,100})(?![ \t]+[^\s"'(]))/g;
const INDENTED_FENCE = /\n\n {4}```[^`\n]*(?:\n(?: {4}(?!.*```).*)?(?=\n))*\n {4}```(?=\n|$)/g;

export function isHarmless(text: string): boolean {
  const isPlainTag = ({ index }: RegExpExecArray) =>
    [PLAIN_TAG, BARE_TAG].some((tag) => ((tag.lastIndex = index), tag.test(text)));
  return (
    !HTML_BLOCK.test(text) &&
    [...text.matchAll(TAG_START)].every(isPlainTag) &&
    [...text.matchAll(ADDRESS)].every(([, plain, quoted]) => isHarmlessAddress(plain ?? quoted!)) &&
    definesNoScript(text)
  );
}

/** The same for whole lines, where a footnote or the like may hold indented code, which no renderer runs. */
export function isHarmlessSource(source: string): boolean {
  const rest = source.replace(INDENTED_FENCE, "\n\n");
  // Any of these could hide where the code starts.
  return isHarmless(/```|~~~|\$\$|%%|\\\[|\{[{%]|\\begin/.test(rest) ? source : rest);
}

export function definesNoScript(text: string): boolean {
  return [...text.matchAll(DEFINITION)].every(([, address]) => isHarmlessAddress(address!));
}

/** An entity could spell any scheme. */
function isHarmlessAddress(written: string): boolean {
  const [start = ""] = written.replaceAll("\\", "").split(/[/?]/, 1);
  if (/&#?\w+;?/.test(start) && /&#|;/.test(start)) return false;
  return !start.includes(":") || linkAddress(`${start.split(":", 1)[0]}://host`, TO_KEEP) !== undefined;
}
