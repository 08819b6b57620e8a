// Reading HTML as a reader would see it: its text, its lines, and the formats that the editor has.

import DOMPurify from "dompurify";
import { type Attributes, type Delta, VarveError } from "../../api.js";
import { invalid } from "../shared/binding.js";
import { DeltaWriter } from "./delta-writer.js";
import { declarationsOf, marksOf } from "./html-marks.js";

/** In UTF-16 units. */
const MAX_HTML_LENGTH = 20_000_000;

const BLOCKS = new Set(
  `address article aside blockquote caption center dd details div dl dt fieldset figcaption figure footer form
   h1 h2 h3 h4 h5 h6 header hr li main nav ol p pre section summary table tr ul`.split(/\s+/),
);
const NOT_TEXT = new Set(["style", "title", "template", "select", "textarea", "audio", "video", "rp"]);

type Context = { attributes: Attributes; spaces: "collapse" | "keep lines" | "keep" };

/** The text of some HTML, with its bold, italic, underline, strike, code and safe links. It needs a DOM. */
export function fromHTML(html: string): Delta {
  if (typeof html !== "string") throw invalid(`fromHTML takes a string, not ${typeof html}`);
  if (html.length > MAX_HTML_LENGTH) {
    const message = `the HTML has ${html.length} units, over the limit of ${MAX_HTML_LENGTH}`;
    throw new VarveError("LIMIT_EXCEEDED", message);
  }
  if (!DOMPurify.isSupported) throw new VarveError("DOM_UNAVAILABLE", "fromHTML needs a browser's DOM");
  const writer = new DeltaWriter();
  const root = DOMPurify.sanitize(html, { RETURN_DOM_FRAGMENT: true, USE_PROFILES: { html: true } });
  if (root) readChildren(root, { attributes: {}, spaces: "collapse" }, writer);
  return writer.finish();
}

function readChildren(parent: Node, context: Context, writer: DeltaWriter): void {
  for (const node of parent.childNodes) {
    if (node.nodeType === node.TEXT_NODE) readText(node.nodeValue!, context, writer);
    else if (node.nodeType === node.ELEMENT_NODE) readElement(node as Element, context, writer);
  }
}

function readText(text: string, { attributes, spaces }: Context, writer: DeltaWriter): void {
  for (const [index, line] of (spaces === "collapse" ? [text] : text.split("\n")).entries()) {
    if (index > 0) writer.breakLine();
    if (spaces === "keep") writer.write(line, attributes);
    else writer.writeCollapsing(line, attributes);
  }
}

function readElement(element: Element, outer: Context, writer: DeltaWriter): void {
  const tag = element.localName;
  const style = declarationsOf(element);
  const isHidden = element.hasAttribute("hidden") || style.get("display") === "none";
  // Word writes out each list item's bullet, in a symbol font.
  if (isHidden || NOT_TEXT.has(tag) || style.get("mso-list") === "ignore") return;
  if (tag === "br") {
    if (!element.classList.contains("Apple-interchange-newline")) writer.breakLine();
    return;
  }

  const attributes = marksOf(element, style, outer.attributes);
  const disguised = disguisedSpace(element, style);
  if (disguised !== undefined) return writer.write(disguised, attributes);

  const isBlock = BLOCKS.has(tag) && !isWholeCell(element);
  const context = { attributes, spaces: spacesIn(tag, style) ?? outer.spaces };
  if (isBlock) writer.endBlock();
  if (isCell(element) && element.previousElementSibling) writer.separateCells();
  // Word fills an empty paragraph with one no-break space.
  if (isBlock && context.spaces === "collapse" && isFiller(element)) writer.breakLine();
  else readChildren(element, context, writer);
  if (isBlock) writer.endBlock();
}

/** Word and Safari write tabs and runs of spaces as no-break spaces. */
function disguisedSpace(element: Element, style: Map<string, string>): string | undefined {
  if (style.has("mso-tab-count")) {
    const count = Math.min(parseInt(style.get("mso-tab-count")!) || 1, element.textContent!.length || 1);
    return "\t".repeat(Math.max(count, 1));
  }
  const isSpaceRun = style.has("mso-spacerun") || element.classList.contains("Apple-converted-space");
  return isSpaceRun ? element.textContent!.replace(/\s/g, " ") : undefined;
}

function spacesIn(tag: string, style: Map<string, string>): Context["spaces"] | undefined {
  const value = style.get("white-space-collapse") ?? style.get("white-space");
  if (value === undefined) return tag === "pre" ? "keep" : undefined;
  if (value === "pre-line" || value === "preserve-breaks") return "keep lines";
  return value.startsWith("pre") || value === "break-spaces" ? "keep" : "collapse";
}

function isFiller(block: Element): boolean {
  return block.childElementCount <= 1 && block.localName === "p" && block.textContent === "\u00A0";
}

function isCell(element: Element | null): boolean {
  return element?.localName === "td" || element?.localName === "th";
}

/** Word and Google Docs wrap each cell's text in a paragraph, which must not break the row. */
function isWholeCell(block: Element): boolean {
  return (
    block.localName === "p" && isCell(block.parentElement) && block.parentElement!.childElementCount === 1
  );
}
