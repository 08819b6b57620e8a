// Reading HTML as a reader would see it: its text, its lines, and the formats that the editor has.

import { type Attributes, type Delta, VarveError } from "../../api.js";
import { invalid } from "../shared/binding.js";
import { DeltaWriter } from "./delta-writer.js";
import { marksOf } from "./html-marks.js";
import { type Declarations, HtmlStyles } from "./html-styles.js";
import { parseHTML } from "./parse-html.js";

/** In UTF-16 units. */
const MAX_HTML_LENGTH = 20_000_000;

const BLOCKS = new Set(
  `address article aside blockquote caption center dd details div dl dt fieldset figcaption figure footer form
   h1 h2 h3 h4 h5 h6 header hr li main mtr nav ol p pre section summary table tr ul`.split(/\s+/),
);
const CELLS = new Set(["td", "th", "mtd"]);
const NOT_TEXT = new Set(
  "head style title template select textarea audio video rp annotation mphantom".split(" "),
);

type Context = { styles: HtmlStyles; attributes: Attributes; spaces: "collapse" | "keep lines" | "keep" };

/** The text of some HTML, with its bold, italic, underline, strike, code and safe links. It needs a DOM. */
export function fromHTML(html: string): Delta {
  if (typeof html !== "string") throw invalid(`fromHTML takes a string, not ${typeof html}`);
  if (html.length > MAX_HTML_LENGTH) {
    const message = `the HTML has ${html.length} units, over the limit of ${MAX_HTML_LENGTH}`;
    throw new VarveError("LIMIT_EXCEEDED", message);
  }
  const writer = new DeltaWriter();
  const root = parseHTML(html);
  if (root) readChildren(root, { styles: new HtmlStyles(root), attributes: {}, spaces: "collapse" }, writer);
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
  const style = outer.styles.of(element);
  const isHidden = element.hasAttribute("hidden") || style.get("display") === "none";
  // Word writes out each list item's bullet, in a symbol font.
  if (isHidden || NOT_TEXT.has(tag) || style.get("mso-list") === "ignore" || repeatsFormula(element)) return;
  if (tag === "br") {
    if (!element.classList.contains("Apple-interchange-newline")) writer.breakLine();
    return;
  }

  const attributes = marksOf(element, style, outer.attributes);
  const disguised = disguisedSpace(element, style);
  if (disguised !== undefined) return writer.write(disguised, attributes);

  const isBlock = BLOCKS.has(tag) || (tag === "math" && element.getAttribute("display") === "block");
  const context = { ...outer, attributes, spaces: spacesIn(tag, style) ?? outer.spaces };
  if (CELLS.has(tag))
    return writer.writeCell(!element.previousElementSibling, () => readChildren(element, context, writer));
  if (isBlock) writer.endBlock();
  // Word fills an empty paragraph with one no-break space.
  if (isBlock && context.spaces === "collapse" && isFiller(element)) writer.breakLine();
  else readChildren(element, context, writer);
  if (isBlock) writer.endBlock();
}

/** Word and Safari write tabs and runs of spaces as no-break spaces. */
function disguisedSpace(element: Element, style: Declarations): string | undefined {
  if (style.has("mso-tab-count")) {
    const count = Math.min(parseInt(style.get("mso-tab-count")!) || 1, element.textContent!.length || 1);
    return "\t".repeat(Math.max(count, 1));
  }
  const isSpaceRun = style.has("mso-spacerun") || element.classList.contains("Apple-converted-space");
  return isSpaceRun ? element.textContent!.replace(/\s/g, " ") : undefined;
}

function spacesIn(tag: string, style: Declarations): Context["spaces"] | undefined {
  const value = style.get("white-space-collapse") ?? style.get("white-space");
  if (value === undefined) return tag === "pre" ? "keep" : undefined;
  if (value === "pre-line" || value === "preserve-breaks") return "keep lines";
  return value.startsWith("pre") || value === "break-spaces" ? "keep" : "collapse";
}

function isFiller(block: Element): boolean {
  return block.childElementCount <= 1 && block.localName === "p" && block.textContent === "\u00A0";
}

/** KaTeX and MathJax give each formula twice: as MathML, and beside it as a drawing made of letters. */
function repeatsFormula(element: Element): boolean {
  const siblings = [element.previousElementSibling, element.nextElementSibling];
  return (
    element.getAttribute("aria-hidden") === "true" &&
    siblings.some((sibling) => sibling?.firstElementChild?.localName === "math")
  );
}
