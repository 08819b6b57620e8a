// Makes the DOM match a plan, with the elements that it has. What is already in its place is not moved, so
// that pictures, scroll anchors and spelling marks stay.

import { type HtmlAttributes, setAttributes } from "../../../html/block-element.js";
import { type ElementPlan, type Line, LINE_CLASS } from "./block-elements.js";

const keys = new WeakMap<Node, string>();
const lines = new WeakMap<Node, Line>();

/** The line that this very node is the element of. */
export function lineOf(node: Node): Line | undefined {
  const line = lines.get(node);
  return line?.element === node ? line : undefined;
}

export function setLineElement(line: Line, element: HTMLElement): void {
  line.element = element;
  lines.set(element, line);
}

/** Forgets a line that the text no longer has. */
export function removeLine({ element }: Line): void {
  lines.delete(element);
  element.remove();
}

/** The top-level elements for `plans`. Elements in `old` are used again; the caller puts the result in place. */
export function arrange(page: Document, plans: ElementPlan[], old: Node[]): HTMLElement[] {
  const spare = new Map<string, HTMLElement[]>();
  const collect = (node: Node) => {
    const key = keys.get(node);
    if (key === undefined) return;
    if (!spare.get(key)?.push(node as HTMLElement)) spare.set(key, [node as HTMLElement]);
    node.childNodes.forEach(collect);
  };
  old.forEach(collect);

  const build = (plan: ElementPlan): HTMLElement => {
    if ("line" in plan) return withAttributes(retag(plan.line, plan.tag), plan.attributes);
    const element = spare.get(plan.key)?.shift() ?? page.createElement(plan.tag);
    keys.set(element, plan.key);
    setChildren(element, plan.children.map(build));
    return withAttributes(element, plan.attributes);
  };
  return plans.map(build);
}

function retag(line: Line, tag: string): HTMLElement {
  const old = line.element;
  if (old.localName === tag) return old;
  setLineElement(line, old.ownerDocument.createElement(tag));
  while (old.firstChild) line.element.append(old.firstChild);
  return line.element;
}

function withAttributes(element: HTMLElement, attributes: HtmlAttributes): HTMLElement {
  setAttributes(element, attributes);
  // Not in the style sheet, so that the lines stay apart once the binding is destroyed.
  if (attributes.class === LINE_CLASS) element.style.display = "block";
  // A box that has been clicked no longer follows its attribute.
  if ("checked" in attributes) (element as HTMLInputElement).checked = element.hasAttribute("checked");
  return element;
}

function setChildren(parent: HTMLElement, children: HTMLElement[]): void {
  const wanted = new Set<Node>(children);
  for (const child of Array.from(parent.childNodes)) if (!wanted.has(child)) child.remove();
  let next = parent.firstChild;
  for (const child of children) {
    if (child === next) next = child.nextSibling;
    else parent.insertBefore(child, next);
    // Only top-level elements choose a direction. It would hide their text from the choice.
    child.removeAttribute("dir");
  }
}
