// Reading HTML as lines of formatted text, for an editor without blocks. What an element means is decided in
// js/html; this only lays the text out flat.

import type { Attributes, Delta } from "../../../api.js";
import { type HtmlElement, type HtmlNode, isElement, textIn } from "../../../html/elements.js";
import { copyDOM } from "../../../html/from-dom.js";
import type { Place } from "../../../html/lines.js";
import { marksOf } from "../../../html/marks.js";
import { disguisedSpaces, isBlock, isLineBreak, isShown, spacesIn } from "../../../html/meaning.js";
import { type Style, Styles } from "../../../html/styles.js";
import { invalid } from "../../shared/binding.js";
import { DeltaWriter } from "./delta-writer.js";
import { parseHTML } from "./parse-html.js";

type Context = Pick<Place, "marks" | "spaces"> & { styles: Styles; writer: DeltaWriter };

const CELL = /^(t[dh]|mtd)$/;

/**
 * The text of some HTML, with its bold, italic, underline, strike, code and safe links. `varve/html` also keeps
 * its structure.
 *
 * @throws DOM_UNAVAILABLE outside a browser, and LIMIT_EXCEEDED past 20 million units.
 */
export function fromHTML(html: string): Delta {
  if (typeof html !== "string") throw invalid(`fromHTML takes a string, not ${typeof html}`);
  const root = copyDOM(parseHTML(html));
  const writer = new DeltaWriter();
  readChildren(root, { styles: new Styles(root), writer, marks: {}, spaces: "collapse" });
  return writer.finish();
}

function readChildren({ children }: HtmlElement, context: Context): void {
  const firstElement = children.find(isElement);
  for (const [index, node] of children.entries()) {
    if (isElement(node)) readElement(node, children[index - 1], node === firstElement, context);
    else readText(node, context);
  }
}

function readText(text: string, { marks, spaces, writer }: Context): void {
  for (const [index, line] of (spaces === "collapse" ? [text] : text.split("\n")).entries()) {
    if (index > 0) writer.breakLine();
    if (spaces === "keep") writer.write(line, marks);
    else writer.writeCollapsing(line, marks);
  }
}

function readElement(
  element: HtmlElement,
  before: HtmlNode | undefined,
  isFirst: boolean,
  outer: Context,
): void {
  const { tag } = element;
  const { styles, writer } = outer;
  const style = styles.of(element);
  // Word writes out each list item's bullet, in a symbol font.
  if (!isShown(element, style, before) || style.get("mso-list") === "ignore") return;
  if (isLineBreak(element)) return writer.breakLine();

  const marks = flatMarksOf(element, style, outer.marks);
  const disguised = disguisedSpaces(element, style);
  if (disguised) return writer.write(disguised, marks);

  const context = { ...outer, marks, spaces: spacesIn(style) ?? (tag === "pre" ? "keep" : outer.spaces) };
  if (CELL.test(tag)) return writer.writeCell(isFirst, () => readChildren(element, context));
  const isLine =
    isBlock(element) || tag === "mtr" || (tag === "math" && element.attribute("display") === "block");
  if (isLine) writer.endBlock();
  // Word fills an empty paragraph with one no-break space.
  if (tag === "p" && context.spaces === "collapse" && textIn(element) === "\u00A0") writer.breakLine();
  else readChildren(element, context);
  if (isLine) writer.endBlock();
}

/** Without blocks, a code block is text in the code format. Only the six formats are read, from their own tags. */
function flatMarksOf(element: HtmlElement, style: Style, inherited: Attributes): Attributes {
  const tag = element.tag === "pre" ? "code" : element.tag.replace(/^(cite|dfn|var|ins|h[1-6]|th)$/, "div");
  const { subscript: _sub, superscript: _sup, ...marks } = marksOf({ ...element, tag }, style, inherited);
  return marks;
}
