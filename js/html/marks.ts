// Which marks an element gives its text. Its style outranks its tag: Google Docs wraps all that it copies in
// a <b> that is not bold.

import { linkAddress, TO_KEEP } from "../blocks/addresses.js";
import type { MarkKey } from "../blocks/inline.js";
import { fitsDocument } from "../blocks/limits.js";
import type { Attributes } from "../values/types.js";
import type { HtmlElement } from "./elements.js";
import { ADDRESS_ATTRIBUTE, VERBATIM_ATTRIBUTE } from "./extras.js";
import type { Style } from "./styles.js";

const TAGS: [MarkKey, RegExp][] = [
  ["bold", /^(b|strong)$/],
  ["italic", /^(i|em|cite|dfn|var)$/],
  ["underline", /^(u|ins)$/],
  ["strike", /^(s|strike|del)$/],
  ["subscript", /^sub$/],
  ["superscript", /^sup$/],
  ["code", /^(code|kbd|samp|tt)$/],
];
/** Browsers copy the weight that these have anyway as a style. */
const BOLD_ALREADY = /^(h[1-6]|th)$/;

/** Google Docs sends each link through this page, with the address in `q`. */
const REDIRECT = /^https:\/\/www\.google\.com\/url\?(?=.*\bsa=D\b)/;

/** Undefined if an <a> has none that a document keeps. */
export function addressOf(anchor: HtmlElement): string | undefined {
  const given = anchor.attribute("href") ?? anchor.attribute(ADDRESS_ATTRIBUTE) ?? "";
  const link = linkAddress((REDIRECT.test(given) && new URL(given).searchParams.get("q")) || given, TO_KEEP);
  return link && fitsDocument({ link }) ? link : undefined;
}

/** `link` is the element's address, if it has one. */
export function marksOf(
  element: HtmlElement,
  style: Style,
  inherited: Attributes,
  link: string | undefined,
): Attributes {
  const { tag } = element;
  const marks = { ...inherited };
  const set = (key: MarkKey, isOn: boolean) => (isOn ? (marks[key] = true) : delete marks[key]);
  for (const [key, tags] of TAGS) if (tags.test(tag)) set(key, true);
  if (link) marks.link = link;
  if (tag === "span" && element.attribute(VERBATIM_ATTRIBUTE) !== undefined) marks.verbatim = true;

  const weight = style.get("font-weight") ?? style.get("font");
  if (weight && !BOLD_ALREADY.test(tag)) set("bold", /\bbold|(^| )([6-9]\d\d|1000)( |$)/.test(weight));
  const slant = style.get("font-style") ?? style.get("font");
  if (slant) set("italic", /italic|oblique/.test(slant));

  const lines = style.get("text-decoration-line") ?? style.get("text-decoration") ?? "";
  // A link's underline is only how links look.
  if (lines.includes("underline") && !marks.link) set("underline", true);
  if (lines.includes("line-through")) set("strike", true);

  const position = style.get("vertical-align");
  if (position === "sub") set("subscript", true);
  if (position === "super") set("superscript", true);
  // Word processors have no code element, only fonts.
  const font = tag === "span" ? style.get("font-family") : undefined;
  if (font && /monospace|courier|consolas/.test(font)) set("code", true);
  return marks;
}
