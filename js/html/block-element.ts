// Which element stands for which block. HTML text, the editor's view and the history's all start from this.

import { alignmentOf, headingLevel, languageOf, listStart, spanOf } from "../blocks/attributes.js";
import type { TreeNode } from "../blocks/tree.js";
import { TYPE_ATTRIBUTE } from "./extras.js";

/** Those that are false or undefined are left out. */
export type HtmlAttributes = Record<string, string | number | false | undefined>;

export interface BlockElement {
  tag: string;
  attributes?: HtmlAttributes;
  /** The block's attributes that the element stands for. */
  shows?: string[];
  /** One more element, around the content. */
  inner?: BlockElement;
  /** For a task, whether the box at its start is ticked. */
  checked?: boolean;
}

const CONTAINER_TAGS = new Map([
  ["blockquote", "blockquote"],
  ["bulletList", "ul"],
  ["listItem", "li"],
  ["table", "table"],
  ["tableRow", "tr"],
]);

export function blockElement(node: TreeNode<unknown>): BlockElement {
  const { type, attributes } = node;
  if ("lines" in node) {
    if (type === "heading") return { tag: `h${headingLevel(attributes)}`, shows: ["level"] };
    if (type === "horizontalRule") return { tag: "hr" };
    if (type !== "codeBlock")
      return { tag: "p", attributes: { [TYPE_ATTRIBUTE]: type !== "paragraph" && type } };
    const language = languageOf(attributes);
    return {
      tag: "pre",
      shows: ["language"],
      inner: { tag: "code", attributes: { class: !!language && `language-${language}` } },
    };
  }
  switch (type) {
    case "orderedList":
      return {
        tag: "ol",
        attributes: { start: listStart(attributes) !== 1 && listStart(attributes) },
        shows: ["start"],
      };
    // Tiptap reads these data attributes.
    case "taskList":
      return { tag: "ul", attributes: { "data-type": type } };
    case "taskItem": {
      const checked = attributes.checked === true;
      return {
        tag: "li",
        attributes: { "data-type": type, "data-checked": String(checked) },
        shows: ["checked"],
        checked,
      };
    }
    case "tableCell":
    case "tableHeader": {
      const [colspan, rowspan] = [attributes.colspan, attributes.rowspan]
        .map(spanOf)
        .map((span) => span > 1 && span);
      const own = { colspan, rowspan, align: alignmentOf(attributes) };
      return { tag: type === "tableCell" ? "td" : "th", attributes: own, shows: Object.keys(own) };
    }
    default:
      return {
        tag: CONTAINER_TAGS.get(type) ?? "div",
        attributes: { [TYPE_ATTRIBUTE]: !CONTAINER_TAGS.has(type) && type },
      };
  }
}

export function setAttributes(element: Element, attributes: HtmlAttributes = {}): void {
  for (const name of Object.keys(attributes)) {
    const value = attributes[name];
    if (value === false || value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
}
