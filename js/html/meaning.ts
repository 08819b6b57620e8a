// What an element is to a reader: hidden or shown, a block or a part of a line, text or only spacing.

import {
  type HtmlElement,
  type HtmlNode,
  classesOf,
  firstContent,
  isElement,
  tagSet,
  textIn,
} from "./elements.js";
import type { Place } from "./lines.js";
import type { Style } from "./styles.js";

export const BLOCK_TAGS =
  tagSet(`address article aside blockquote caption center dd details dialog dir div dl dt
  fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p pre section
  summary table tbody td tfoot th thead tr ul`);
const NOT_TEXT =
  tagSet(`annotation annotation-xml audio canvas datalist head iframe mphantom noembed noframes noscript rp
  script select style svg template textarea title video`);

/** `before` is the node in front of it. */
export function isShown(element: HtmlElement, style: Style, before: HtmlNode | undefined): boolean {
  if (NOT_TEXT.has(element.tag) || element.attribute("hidden") !== undefined) return false;
  return style.get("display") !== "none" && !repeatsFormula(element, before);
}

/** KaTeX writes each formula twice: as MathML, then as positioned letters that screen readers are to skip. */
function repeatsFormula(element: HtmlElement, before: HtmlNode | undefined): boolean {
  const first = element.attribute("aria-hidden") === "true" && isElement(before) && firstContent(before);
  return typeof first === "object" && first.tag === "math";
}

/** Browsers end what they copy with a <br> that is none. */
export function isLineBreak(element: HtmlElement): boolean {
  return element.tag === "br" && !hasClass(element, "Apple-interchange-newline");
}

/** Word and Safari write tabs and runs of spaces as no-break spaces. */
export function disguisedSpaces(element: HtmlElement, style: Style): string | undefined {
  const tabs = style.get("mso-tab-count");
  if (!tabs && !style.has("mso-spacerun") && !hasClass(element, "Apple-converted-space")) return undefined;
  if (element.children.some(isElement)) return undefined;
  const text = textIn(element);
  if (text.trim() !== "") return undefined;
  if (tabs) return "\t".repeat(Math.max(Math.min(parseInt(tabs) || 1, text.length), 1));
  return " ".repeat(text.length);
}

export function spacesIn(style: Style): Place["spaces"] | undefined {
  const value = style.get("white-space-collapse") ?? style.get("white-space");
  if (value === undefined) return undefined;
  if (value === "pre-line" || value === "preserve-breaks") return "keep lines";
  return value.startsWith("pre") || value === "break-spaces" ? "keep" : "collapse";
}

export function isBlock(node: HtmlNode | undefined): boolean {
  return isElement(node) && BLOCK_TAGS.has(node.tag);
}

export function hasClass(node: HtmlNode | undefined, name: string): boolean {
  return isElement(node) && classesOf(node).includes(name);
}
