import { type AllowAddress, imageAddress, linkAddress } from "../blocks/addresses.js";
import { textOf } from "../blocks/attributes.js";
import { deltaText } from "../blocks/delta.js";
import { type Inline, MARK_TAGS, type Run, nestMarks, runsByLine } from "../blocks/inline.js";
import type { TreeNode } from "../blocks/tree.js";
import { writableTree } from "../blocks/writable.js";
import type { BlockInput } from "../values/blocks.js";
import type { Attributes } from "../values/types.js";
import { blockElement, type HtmlAttributes } from "./block-element.js";
import { ADDRESS_ATTRIBUTE, EXTRAS_ATTRIBUTE, TYPE_ATTRIBUTE, VERBATIM_ATTRIBUTE } from "./extras.js";

/** What `toHTML` takes. */
export interface ToHTMLOptions {
  /**
   * Whether a link with another scheme than http, https, mailto and tel can be followed. It is never asked about one
   * that could run a script. Default: none can.
   */
  allowLink?: (href: string) => boolean;
}

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\0": "\uFFFD",
};
/** White space that HTML would drop or shorten, or that Word would mean as an empty line. */
const COLLAPSIBLE = /^ | $| {2}|[\t\f]|^\u00A0$/;

/**
 * Writes blocks as a fragment of HTML. It needs no DOM. Text is escaped, and an address that could run a
 * script is left out, so the result is safe to show whoever wrote the document.
 *
 * ```js
 * toHTML([{ type: "heading", attributes: { level: 1 }, delta: [{ insert: "Monday" }] }]); // <h1>Monday</h1>
 * ```
 *
 * @throws `INVALID_ARGUMENT` if `blocks` is not shaped like the result of `doc.blocks()`.
 */
export function toHTML(blocks: readonly BlockInput[], options?: ToHTMLOptions): string {
  return writableTree(blocks)
    .map((node) => nodeHTML(node, options?.allowLink))
    .join("");
}

/** @internal */
export function nodeHTML(node: TreeNode, allowLink?: AllowAddress): string {
  const { tag, attributes, shows = [], inner, checked } = blockElement(node);
  const own = { ...attributes, ...extras(node.attributes, ...shows) };
  if ("children" in node) {
    const content = node.children.map((child) => nodeHTML(child, allowLink)).join("");
    // A task's box is for people, and goes on the line of their text.
    const box = `<input type="checkbox" disabled${checked ? " checked" : ""}>`;
    return element(tag, own, checked === undefined ? content : content.replace(/^(<p\b[^>]*>)?/, `$1${box}`));
  }
  const lines = runsByLine(node);
  if (inner) {
    const unmarked = lines.map((runs) => runs.map(({ insert }) => inlineHTML(insert)).join(""));
    return element(tag, own, element(inner.tag, inner.attributes ?? {}, joinLines(unmarked, "\n")));
  }
  const style = lines.some(hasCollapsibleSpace) && "white-space:pre-wrap";
  const content = joinLines(
    lines.map((runs) =>
      nestMarks(runs)
        .map((inline) => inlineHTML(inline, allowLink))
        .join(""),
    ),
    "<br>",
  );
  if (tag !== "hr") return element(tag, { style, ...own }, content);
  // A peer may have typed on a rule's line.
  return startTag(tag, own) + (lines.flat().length > 0 ? element("p", { style }, content) : "");
}

/**
 * An empty last line shows only if it has a break of its own.
 * @internal
 */
export function joinLines(lines: string[], lineBreak: string): string {
  return lines.join(lineBreak) + (lines.at(-1) === "" ? lineBreak : "");
}

function hasCollapsibleSpace(runs: Run[]): boolean {
  return COLLAPSIBLE.test(deltaText(runs));
}

/** @internal */
export function inlineHTML(node: Inline, allowLink?: AllowAddress): string {
  if (typeof node === "string") return escape(node);
  if ("verbatim" in node) return element("span", { [VERBATIM_ATTRIBUTE]: "" }, escape(node.verbatim));
  if ("mark" in node) {
    const address = node.mark === "link" && textOf(node.value);
    const name = linkAddress(node.value, allowLink) ? "href" : ADDRESS_ATTRIBUTE;
    return element(
      MARK_TAGS[node.mark],
      { [name]: address },
      node.children.map((child) => inlineHTML(child, allowLink)).join(""),
    );
  }
  const { type, attributes } = node;
  if (type !== "image") return element("span", { [TYPE_ATTRIBUTE]: type, ...extras(attributes) }, "");
  const own = {
    src: textOf(attributes.src),
    alt: textOf(attributes.alt),
    title: textOf(attributes.title) || undefined,
  };
  const others = extras(attributes, ...Object.keys(own));
  if (imageAddress(own.src)) return startTag("img", { ...own, ...others });
  return element("span", { [ADDRESS_ATTRIBUTE]: own.src, title: own.title, ...others }, escape(own.alt));
}

function extras(attributes: Attributes, ...written: string[]): HtmlAttributes {
  const others = Object.entries(attributes).filter(
    ([key, value]) => value !== null && !written.includes(key),
  );
  return { [EXTRAS_ATTRIBUTE]: others.length > 0 && JSON.stringify(Object.fromEntries(others)) };
}

function element(tag: string, attributes: HtmlAttributes, content: string): string {
  return `${startTag(tag, attributes)}${content}</${tag}>`;
}

function startTag(tag: string, attributes: HtmlAttributes): string {
  const written = Object.entries(attributes).filter(([, value]) => value !== false && value !== undefined);
  return `<${tag}${written.map(([name, value]) => ` ${name}="${escape(String(value))}"`).join("")}>`;
}

/** Line ends are in attributes only. */
function escape(text: string): string {
  // oxlint-disable-next-line no-control-regex
  return text.replace(/[&<>"\0\r\n]/g, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}
