// Which elements show which blocks. This only describes them; `arrange.ts` makes the DOM match.

import type { Shape } from "../../../blocks/shapes.js";
import type { Container, Leaf, TreeNode } from "../../../blocks/tree.js";
import { repairedTree } from "../../../blocks/writable.js";
import { blockElement, type HtmlAttributes } from "../../../html/block-element.js";
import { TYPE_ATTRIBUTE } from "../../../html/extras.js";

/** One line of the text, and the element that holds it. */
export type Line = { readonly key: number; element: HTMLElement; shape: Shape };

/** The element of a line, or one around or beside lines. The latter is kept for as long as its key is. */
export type ElementPlan = { tag: string; attributes: HtmlAttributes } & (
  { line: Line } | { key: string; children: ElementPlan[] }
);

type Entry = Shape & { line: Line };

export const LINE_CLASS = "varve-line";

/** The elements for some whole top-level blocks. */
export function planElements(lines: Line[], paragraphTag: string): ElementPlan[] {
  const plan = (node: TreeNode<Entry>): ElementPlan =>
    "lines" in node ? planLeaf(node, paragraphTag) : planContainer(node, node.children.map(plan));
  return repairedTree(lines.map((line) => ({ line, ...line.shape }))).map(plan);
}

function planLeaf(leaf: Leaf<Entry>, paragraphTag: string): ElementPlan {
  const { line } = leaf.lines[0]!;
  const { tag, attributes, inner } = blockElement(leaf);
  const ownTag = tag === "p" ? paragraphTag : tag;
  const own = { class: undefined, [TYPE_ATTRIBUTE]: undefined, ...attributes };
  if (!inner && tag !== "hr" && leaf.lines.length === 1) return { tag: ownTag, attributes: own, line };

  const part = (tag: string, attributes: HtmlAttributes, children: ElementPlan[]) =>
    keyed(`line ${line.key}`, tag, attributes, children);
  const rows = leaf.lines.map(({ line }) => ({ tag: "span", attributes: { class: LINE_CLASS }, line }));
  if (inner) return part(tag, { spellcheck: "false" }, [part(inner.tag, inner.attributes ?? {}, rows)]);
  // The rule's line gives the caret a place, and shows whatever a plain editor has typed there.
  if (tag === "hr")
    return part("div", { class: "varve-rule" }, [part(tag, { contenteditable: "false" }, []), ...rows]);
  return part(ownTag, own, rows);
}

function planContainer(container: Container<Entry>, children: ElementPlan[]): ElementPlan {
  const { tag, attributes, checked } = blockElement(container);
  const part = (tag: string, own: HtmlAttributes = {}, inner = children) =>
    keyed(`${container.type} ${container.id}`, tag, own, inner);
  if (tag === "table") return part(tag, {}, [part("tbody")]);
  if (checked === undefined)
    return part(tag, { ...(tag === "div" && { class: "varve-container" }), ...attributes });
  const box = { type: "checkbox", contenteditable: "false", tabindex: -1, "aria-label": "Done" };
  return part(tag, attributes, [part("input", { ...box, checked: checked && "" }, []), ...children]);
}

function keyed(owner: string, tag: string, attributes: HtmlAttributes, children: ElementPlan[]) {
  return { key: `${tag} ${owner}`, tag, attributes, children };
}
