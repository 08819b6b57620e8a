// Which elements show which blocks. This only describes them; `arrange.ts` makes the DOM match.

import { alignmentOf, headingLevel, languageOf, listStart, spanOf } from "../../../blocks/attributes.js";
import type { Shape } from "../../../blocks/shapes.js";
import type { Container, Leaf, TreeNode } from "../../../blocks/tree.js";
import { repairedTree } from "../../../blocks/writable.js";
import { TYPE_ATTRIBUTE } from "../../../html/extras.js";

/** One line of the text, and the element that holds it. */
export type Line = { readonly key: number; element: HTMLElement; shape: Shape };

/** An attribute that is false or undefined is removed. */
export type ElementAttributes = Record<string, string | number | false | undefined>;

/** The element of a line, or one around or beside lines. The latter is kept for as long as its key is. */
export type ElementPlan = { tag: string; attributes: ElementAttributes } & (
  { line: Line } | { key: string; children: ElementPlan[] }
);

type Entry = Shape & { line: Line };

export const LINE_CLASS = "varve-line";

/** The elements for some whole top-level blocks. */
export function planElements(lines: Line[], paragraphTag: string): ElementPlan[] {
  const plan = (node: TreeNode<Entry>): ElementPlan =>
    "lines" in node ? planLeaf(node, paragraphTag) : planContainer(node, node.children.map(plan));
  return repairedTree(lines.map((line) => ({ ...line.shape, line }))).map(plan);
}

function planLeaf({ type, attributes, lines }: Leaf<Entry>, paragraphTag: string): ElementPlan {
  const { line } = lines[0]!;
  const part = (tag: string, attributes: ElementAttributes, children: ElementPlan[]) =>
    keyed(`line ${line.key}`, tag, attributes, children);
  const rows = () => lines.map(({ line }) => ({ tag: "span", attributes: { class: LINE_CLASS }, line }));

  if (type === "codeBlock") {
    const language = languageOf(attributes);
    const code = part("code", { class: !!language && `language-${language}` }, rows());
    return part("pre", { spellcheck: "false" }, [code]);
  }
  // The rule's line gives the caret a place, and shows whatever a plain editor has typed there.
  if (type === "horizontalRule")
    return part("div", { class: "varve-rule" }, [part("hr", { contenteditable: "false" }, []), ...rows()]);

  const tag = type === "heading" ? `h${headingLevel(attributes)}` : paragraphTag;
  const own = { class: undefined, [TYPE_ATTRIBUTE]: type !== "heading" && type !== "paragraph" && type };
  return lines.length > 1 ? part(tag, own, rows()) : { tag, attributes: own, line };
}

function planContainer({ type, id, attributes }: Container<Entry>, children: ElementPlan[]): ElementPlan {
  const part = (tag: string, own: ElementAttributes = {}, inner = children) =>
    keyed(`${type} ${id}`, tag, own, inner);
  switch (type) {
    case "blockquote":
      return part("blockquote");
    case "bulletList":
      return part("ul");
    case "orderedList":
      return part("ol", { start: listStart(attributes) !== 1 && listStart(attributes) });
    case "listItem":
      return part("li");
    case "taskList":
      return part("ul", { "data-type": type });
    case "taskItem": {
      const checked = attributes.checked === true;
      const box = { type: "checkbox", contenteditable: "false", tabindex: -1, "aria-label": "Done" };
      const own = { "data-type": type, "data-checked": String(checked) };
      return part("li", own, [part("input", { ...box, checked: checked && "" }, []), ...children]);
    }
    case "table":
      return part("table", {}, [part("tbody")]);
    case "tableRow":
      return part("tr");
    case "tableCell":
    case "tableHeader": {
      const [colspan, rowspan] = [attributes.colspan, attributes.rowspan]
        .map(spanOf)
        .map((span) => span > 1 && span);
      return part(type === "tableCell" ? "td" : "th", { colspan, rowspan, align: alignmentOf(attributes) });
    }
    default:
      return part("div", { class: "varve-container", [TYPE_ATTRIBUTE]: type });
  }
}

function keyed(owner: string, tag: string, attributes: ElementAttributes, children: ElementPlan[]) {
  return { key: `${tag} ${owner}`, tag, attributes, children };
}
