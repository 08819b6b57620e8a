import { alignmentOf, headingLevel, languageOf, listStart, spanOf, textOf } from "../blocks/attributes.js";
import { type Inline, MARK_TAGS, type Run, nestMarks, runsByLine } from "../blocks/inline.js";
import type { Container, Leaf, TreeNode } from "../blocks/tree.js";
import { writableTree } from "../blocks/writable.js";
import type { BlockInput } from "../values/blocks.js";
import type { Attributes } from "../values/types.js";
import { EXTRAS_ATTRIBUTE, TYPE_ATTRIBUTE } from "./extras.js";

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\0": "\uFFFD",
};
/** @internal White space that HTML would drop or shorten, or that Word would mean as an empty line. */
export const COLLAPSIBLE = /^ | $| {2}|[\t\f]|^\u00A0$/;
const PLAIN_CONTAINERS = new Map([
  ["blockquote", "blockquote"],
  ["bulletList", "ul"],
  ["listItem", "li"],
  ["table", "table"],
  ["tableRow", "tr"],
]);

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
export function toHTML(blocks: readonly BlockInput[]): string {
  return writableTree(blocks).map(nodeHTML).join("");
}

/** @internal */
export function nodeHTML(node: TreeNode): string {
  return "lines" in node ? leafHTML(node) : containerHTML(node);
}

function containerHTML({ type, attributes, children }: Container): string {
  if (type === "taskItem") return taskHTML(attributes, children);
  const content = children.map(nodeHTML).join("");
  if (type === "taskList") return element("ul", { "data-type": type, ...extras(attributes) }, content);
  if (type === "orderedList") {
    const start = listStart(attributes);
    return element("ol", { start: start !== 1 && start, ...extras(attributes, "start") }, content);
  }
  if (type === "tableCell" || type === "tableHeader") {
    const [colspan, rowspan] = [attributes.colspan, attributes.rowspan]
      .map(spanOf)
      .map((span) => span > 1 && span);
    const own = { colspan, rowspan, align: alignmentOf(attributes) };
    return element(
      type === "tableCell" ? "td" : "th",
      { ...own, ...extras(attributes, ...Object.keys(own)) },
      content,
    );
  }
  const tag = PLAIN_CONTAINERS.get(type);
  return element(tag ?? "div", { [TYPE_ATTRIBUTE]: !tag && type, ...extras(attributes) }, content);
}

/** Tiptap reads the data attributes. The box is for people, and goes on the line of their text. */
function taskHTML(attributes: Attributes, children: TreeNode[]): string {
  const checked = attributes.checked === true;
  const box = `<input type="checkbox" disabled${checked ? " checked" : ""}>`;
  const content = children
    .map(nodeHTML)
    .join("")
    .replace(/^(<p\b[^>]*>)?/, `$1${box}`);
  const own = { "data-type": "taskItem", "data-checked": String(checked) };
  return element("li", { ...own, ...extras(attributes, "checked") }, content);
}

function leafHTML(leaf: Leaf): string {
  const { type, attributes } = leaf;
  const lines = runsByLine(leaf);
  if (type === "codeBlock") {
    const language = languageOf(attributes);
    const unmarked = lines.map((runs) => runs.map(({ insert }) => inlineHTML(insert)).join(""));
    const code = element("code", { class: !!language && `language-${language}` }, joinLines(unmarked, "\n"));
    return element("pre", extras(attributes, "language"), code);
  }
  const style = lines.some(hasCollapsibleSpace) && "white-space:pre-wrap";
  const content = joinLines(
    lines.map((runs) => nestMarks(runs).map(inlineHTML).join("")),
    "<br>",
  );
  if (type === "heading")
    return element(`h${headingLevel(attributes)}`, { style, ...extras(attributes, "level") }, content);
  if (type === "horizontalRule") {
    // A peer may have typed on a rule's line.
    return (
      startTag("hr", extras(attributes)) + (lines.flat().length > 0 ? element("p", { style }, content) : "")
    );
  }
  return element(
    "p",
    { style, [TYPE_ATTRIBUTE]: type !== "paragraph" && type, ...extras(attributes) },
    content,
  );
}

/**
 * An empty last line shows only if it has a break of its own.
 * @internal
 */
export function joinLines(lines: string[], lineBreak: string): string {
  return lines.join(lineBreak) + (lines.at(-1) === "" ? lineBreak : "");
}

function hasCollapsibleSpace(runs: Run[]): boolean {
  return COLLAPSIBLE.test(
    runs.map(({ insert }) => (typeof insert === "string" ? insert : "\uFFFC")).join(""),
  );
}

/** @internal */
export function inlineHTML(node: Inline): string {
  if (typeof node === "string") return escape(node);
  if ("mark" in node) {
    const href = node.mark === "link" && textOf(node.value);
    return element(MARK_TAGS[node.mark], { href }, node.children.map(inlineHTML).join(""));
  }
  const { type, attributes } = node;
  if (type !== "image") return element("span", { [TYPE_ATTRIBUTE]: type, ...extras(attributes) }, "");
  const own = {
    src: textOf(attributes.src),
    alt: textOf(attributes.alt),
    title: textOf(attributes.title) || undefined,
  };
  return startTag("img", { ...own, ...extras(attributes, ...Object.keys(own)) });
}

/** Those that are false or undefined are left out. */
type HtmlAttributes = Record<string, string | number | false | undefined>;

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

/** @internal Line ends are in attributes only. */
export function escape(text: string): string {
  // oxlint-disable-next-line no-control-regex
  return text.replace(/[&<>"\0\r\n]/g, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}
