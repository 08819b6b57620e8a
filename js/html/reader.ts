// Reads a tree of elements as somebody looking at the page would: its text, its marks and its structure.

import { imageAddress, TO_KEEP } from "../blocks/addresses.js";
import { alignmentOf, spanOf } from "../blocks/attributes.js";
import { MAX_PARENTS, READ_LIMITS, fitsDocument } from "../blocks/limits.js";
import type { Block } from "../values/blocks.js";
import type { Attributes } from "../values/types.js";
import {
  type HtmlElement,
  type HtmlNode,
  firstContent,
  isElement,
  numberIn,
  tagSet,
  textIn,
} from "./elements.js";
import { ADDRESS_ATTRIBUTE, customType, withExtras } from "./extras.js";
import { BlockBuilder, type TextContext, type Typed } from "./block-builder.js";
import { type SourceList, itemParents, listItem, onlyHoldsSublist, openList, wordItem } from "./lists.js";
import type { Loss } from "./losses.js";
import { addressOf, marksOf } from "./marks.js";
import { spellOutMath } from "./math.js";
import {
  disguisedSpaces,
  hasClass,
  hasLooks,
  isBlock,
  isLineBreak,
  isParagraphBreak,
  isReviewersComment,
  isShown,
  MEDIA_TAGS,
  spacesIn,
} from "./meaning.js";
import { type Style, Styles } from "./styles.js";

/** These give a line even when they are empty. */
const SHOWN_EMPTY = tagSet("blockquote h1 h2 h3 h4 h5 h6 hr li pre td th");

type Context = TextContext & {
  /** The list or table whose items or cells come next. */
  list?: SourceList;
  /** Null in a table that is only layout. */
  table?: Typed | null;
  row?: Typed;
  isMath?: boolean;
  isInItem?: boolean;
  /** Google Docs strikes a ticked task through, which is only how it looks. */
  isTicked?: boolean;
};

export function readTree(
  root: HtmlElement,
  onLoss: (loss: Loss) => void,
  maxLines = READ_LIMITS.parts,
): Block[] {
  return new Reader(root, onLoss, maxLines).read();
}

class Reader {
  readonly #root: HtmlElement;
  readonly #styles: Styles;
  readonly #builder: BlockBuilder;
  readonly #onLoss: (loss: Loss) => void;
  /** For the rows that a DOM has outside any table. */
  readonly #looseTable: Typed = { type: "table", attributes: {} };

  constructor(root: HtmlElement, onLoss: (loss: Loss) => void, maxLines: number) {
    this.#onLoss = onLoss;
    this.#builder = new BlockBuilder(maxLines);
    this.#root = root;
    this.#styles = new Styles(root);
  }

  read(): Block[] {
    this.#children(this.#root.children, { parents: [], marks: {}, spaces: "collapse" });
    return this.#builder.finish();
  }

  #children(nodes: HtmlNode[], context: Context): void {
    for (const [index, node] of nodes.entries()) {
      const [before, after] = [nodes[index - 1], nodes[index + 1]];
      if (isElement(node)) this.#element(node, before, context);
      else if (/[^ \t\n]/.test(node) || !(isBlock(before) || isBlock(after)))
        this.#builder.text(node, context);
    }
  }

  #element(element: HtmlElement, before: HtmlNode | undefined, outer: Context): void {
    const { tag } = element;
    const style = this.#styles.of(element);
    if (MEDIA_TAGS.has(tag)) this.#onLoss("media");
    if (isReviewersComment(element, style)) return this.#onLoss("comments");
    if (!isShown(element, style, before)) return;
    if (hasLooks(element, style)) this.#onLoss("style");
    const link = tag === "a" ? addressOf(element) : undefined;
    if (tag === "a" && element.attribute("href") && !link) this.#onLoss("address");
    if (tag === "a" && element.attribute("title")) this.#onLoss("linkTitle");
    if (isParagraphBreak(element)) this.#breakParagraph(outer);
    const isBullet = style.get("mso-list") === "ignore";
    if (isBullet && outer.isInItem) return;

    const context = { ...outer, marks: marksOf(element, style, outer.marks, link) };
    if (context.isTicked) delete context.marks.strike;
    if (context.leaf?.type !== "codeBlock") context.spaces = spacesIn(style) ?? outer.spaces;
    context.isMath ||= tag === "math";

    const embed = tag === "span" && customType(element);
    const spaces = disguisedSpaces(element, style);
    if (embed) this.#builder.insert(embed, context);
    else if (spaces) this.#builder.insert(spaces, context);
    // The number of a numbered heading, padded with no-break spaces.
    else if (isBullet) this.#builder.text(`${textIn(element).trim()} `, context);
    else if (tag === "img" || (tag === "span" && element.attribute(ADDRESS_ATTRIBUTE)))
      this.#image(element, context);
    else if (isLineBreak(element)) this.#builder.breakLine(context);
    else if (isBlock(element)) this.#block(element, style, context);
    else this.#children(context.isMath && tag[0] === "m" ? spellOutMath(element) : element.children, context);
  }

  #breakParagraph(context: Context): void {
    if (context.leaf?.type === "codeBlock") this.#builder.text("\n\n", context);
    else this.#builder.endBlock();
  }

  #block(element: HtmlElement, style: Style, outer: Context): void {
    this.#builder.endBlock();
    const context = { ...outer, ...this.#containersOf(element, style, outer) };
    // In a heading or a code block, a paragraph is only layout.
    const leaf = leafOf(element);
    if (leaf && (leaf.type !== "paragraph" || !outer.leaf)) context.leaf = leaf;
    if (leaf?.type === "codeBlock") context.spaces = "keep";

    const countBefore = this.#builder.count;
    this.#children(element.children, context);
    if (this.#builder.count === countBefore && SHOWN_EMPTY.has(element.tag))
      this.#builder.emptyBlock(context);
    this.#builder.endBlock();
  }

  #containersOf(element: HtmlElement, style: Style, outer: Context): Partial<Context> {
    const { tag } = element;
    const typed = (type: string, own: Attributes = {}) => ({ type, attributes: withExtras(element, own) });
    const inside = (parents: readonly Typed[]) => {
      const fits = parents.length <= MAX_PARENTS && parents !== outer.parents;
      if (!fits) this.#onLoss("nesting");
      return { parents: fits ? parents : outer.parents, list: undefined };
    };
    // Some pages lay out code and its line numbers with lists and tables.
    if (outer.leaf?.type === "codeBlock") return {};
    if (tag === "ul" || tag === "ol" || tag === "menu") return { list: openList(element, outer.list) };
    if (tag === "blockquote") return inside([...outer.parents, typed("blockquote")]);
    if (tag === "table")
      return { table: element.attribute("role") === "presentation" ? null : typed("table") };
    if (tag === "tr")
      return { row: typed("tableRow"), ...(outer.table === undefined && { table: this.#looseTable }) };
    if ((tag === "td" || tag === "th") && outer.table && outer.row) {
      const cell = typed(tag === "th" ? "tableHeader" : "tableCell", cellAttributes(element, style));
      return inside([...outer.parents, outer.table, outer.row, cell]);
    }
    const custom = tag === "div" && customType(element);
    if (custom) return inside([...outer.parents, custom]);

    if (tag === "li" && outer.list && onlyHoldsSublist(element, style)) return {};

    const item =
      tag === "li" ? listItem(element, outer.list) : tag === "p" && wordItem(element, style, this.#styles);
    if (!item) return {};
    const parents = itemParents(element, item, outer.parents, this.#builder.lastParents);
    return { ...inside(parents), isInItem: true, isTicked: element.attribute("aria-checked") === "true" };
  }

  #image(element: HtmlElement, context: Context): void {
    // Google Docs draws a task's box as a picture.
    if (element.attribute("aria-roledescription") === "checkbox") return;
    const given = element.attribute("src") ?? element.attribute(ADDRESS_ATTRIBUTE);
    const src = imageAddress(given, TO_KEEP);
    const [alt, title] = [element.attribute("alt") ?? textIn(element), element.attribute("title")];
    const own = src && { src, alt, ...(title && { title }) };
    if (own && fitsDocument(own))
      return this.#builder.insert({ type: "image", attributes: withExtras(element, own) }, context);
    if (given) this.#onLoss("address");
    this.#builder.text(alt, context);
  }
}

function leafOf(element: HtmlElement): Typed | undefined {
  const { tag } = element;
  const typed = (type: string, own: Attributes = {}) => ({ type, attributes: withExtras(element, own) });
  if (/^h[1-6]$/.test(tag)) return typed("heading", { level: Number(tag[1]) });
  if (tag === "hr") return typed("horizontalRule");
  if (tag === "pre") {
    const code = firstContent(element);
    const classes = `${isElement(code) ? code.attribute("class") : ""} ${element.attribute("class")}`;
    const language = /(?:^|\s)lang(?:uage)?-(\S{1,100})/.exec(classes)?.[1];
    return typed("codeBlock", withExtras(isElement(code) ? code : undefined, language ? { language } : {}));
  }
  // Word on the web writes headings as paragraphs with a role.
  if (element.attribute("role") === "heading") {
    return typed("heading", { level: Math.min(numberIn(element, "aria-level") || 2, 6) });
  }
  if (hasClass(element, "MsoTitle") || isDocsTitle(element)) return typed("heading", { level: 1 });
  return tag === "p" ? (customType(element) ?? typed("paragraph")) : undefined;
}

/** Google Docs' download names each heading by an id that starts so. */
function isDocsTitle(element: HtmlElement): boolean {
  return (
    element.tag === "p" && hasClass(element, "title") && element.attribute("id")?.startsWith("h.") === true
  );
}

function cellAttributes(cell: HtmlElement, style: Style): Attributes {
  const attributes: Attributes = {};
  for (const name of ["colspan", "rowspan"]) {
    const span = spanOf(numberIn(cell, name));
    if (span > 1) attributes[name] = span;
  }
  const align = alignmentOf({
    align: style.get("text-align") ?? cell.attribute("align")?.toLowerCase() ?? null,
  });
  if (align) attributes.align = align;
  return attributes;
}
