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
import type { TextContext } from "./block-builder.js";
import type { Style } from "./styles.js";

export const BLOCK_TAGS =
  tagSet(`address article aside blockquote caption center dd details dialog dir div dl dt
  fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p pre section
  summary table tbody td tfoot th thead tr ul`);
const NOT_TEXT =
  tagSet(`annotation annotation-xml audio canvas datalist head iframe mphantom noembed noframes noscript rp
  script select style svg template textarea title video`);

export const MEDIA_TAGS = tagSet("audio canvas embed iframe object svg video");

/** A reviewer's comment from Word or Google Docs, or the sign in the text that leads to one. */
export function isReviewersComment(element: HtmlElement, style: Style): boolean {
  const role = style.get("mso-element") ?? style.get("mso-special-character");
  if (role?.startsWith("comment") || classesOf(element).some((name) => /^msocom(anchor|off|txt)$/.test(name)))
    return true;
  // Word pads the sign with a space.
  if (hasClass(element, "MsoCommentReference")) return /^\s*(\[[^\]]*\]\s*)?$/.test(textIn(element));
  // Google Docs puts each comment in a <div>, whose first paragraph starts with the link back.
  const paragraph = element.tag === "div" ? firstContent(element) : undefined;
  const anchor = isElement(paragraph) && paragraph.tag === "p" ? firstContent(paragraph) : element;
  return (
    isElement(anchor) &&
    anchor.tag === "a" &&
    (anchor === element ? /^#cmnt\d+$/ : /^#cmnt_ref\d+$/).test(anchor.attribute("href") ?? "")
  );
}

/** Slack's paragraphs are one stretch of text, with an empty <span> between each two. */
export function isParagraphBreak(element: HtmlElement): boolean {
  return element.attribute("data-stringify-type") === "paragraph-break" || hasClass(element, "c-mrkdwn__br");
}

/** Whether it has colours, a font, a size or an alignment, for which a document has no form. */
export function hasLooks(element: HtmlElement, style: Style): boolean {
  const isAligned = /^(center|right|justify)$/.test(
    style.get("text-align") ?? element.attribute("align") ?? "",
  );
  const isSized =
    element.tag === "img" && (element.attribute("width") ?? element.attribute("height")) !== undefined;
  const isColored = ["color", "background", "background-color", "font-size"].some((name) => style.has(name));
  return (
    isColored ||
    isSized ||
    /^(font|mark|center)$/.test(element.tag) ||
    (isAligned && !/^t[dh]$/.test(element.tag))
  );
}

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

export function spacesIn(style: Style): TextContext["spaces"] | undefined {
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
