// Lines of a comparison as elements.

import type { Block, Embed } from "../api.js";
import { imageAddress, linkAddress } from "../blocks/addresses.js";
import { textOf } from "../blocks/attributes.js";
import { type Inline, MARK_TAGS, nestMarks, runsByLine } from "../blocks/inline.js";
import type { TreeNode } from "../blocks/tree.js";
import { repairedTree } from "../blocks/writable.js";
import { type BlockElement, blockElement, setAttributes } from "../html/block-element.js";
import { inColorOf } from "../panels/context.js";
import { create, fragment } from "../panels/dom.js";
import type { Change, Line, Part } from "./comparison.js";
import type { Context } from "./context.js";

const KIND_TAGS = { inserted: "ins", deleted: "del", formatted: "mark" } as const;

/** `onChange` is told each element that shows a part of a change. */
export function drawLines(
  context: Context,
  lines: Line[],
  onChange: (change: Change, element: HTMLElement) => void,
): DocumentFragment {
  const drawPart = (part: Part) => {
    if (!part.change) return drawText(context, part);
    const element = drawChanged(context, part, part.change);
    if (!element.hasChildNodes()) return [];
    onChange(part.change, element);
    return element;
  };
  const draw = (node: TreeNode<Block & { line: Line }>): HTMLElement[] => {
    const plan = blockElement(node);
    const [{ tag, inner, checked }, element] = [plan, createElement(plan)];
    if ("children" in node) {
      element.append(fragment(node.children.flatMap(draw)));
      if (checked === undefined) return [element];
      const box = create("input", { type: "checkbox", disabled: true, defaultChecked: checked });
      const holder = element.firstElementChild?.localName === "p" ? element.firstElementChild : element;
      holder.prepend(Object.assign(box, { ariaLabel: holder.textContent }));
      return [element];
    }

    const holder = inner ? element.appendChild(createElement(inner)) : tag === "hr" ? create("p") : element;
    holder.dir = "auto";
    const { block, opening } = node.lines[0]!.line;
    if (tag === "hr" && node.lines.length === 1 && block.start === block.end) {
      if (!opening?.change) return [element];
      const changed = drawChanged(context, { ...opening, delta: [] }, opening.change);
      changed.replaceChildren(element);
      onChange(opening.change, changed);
      return [changed];
    }
    for (const [index, { line }] of node.lines.entries())
      holder.append(index === 0 ? "" : inner ? "\n" : create("br"), fragment(line.parts.flatMap(drawPart)));
    return tag === "hr" ? [element, holder] : [element];
  };
  return fragment(repairedTree(lines.map((line) => ({ ...line.block, line }))).flatMap(draw));
}

function createElement({ tag, attributes }: BlockElement): HTMLElement {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  return element;
}

function drawChanged(context: Context, part: Part, { differences }: Change): HTMLElement {
  const element = create(
    KIND_TAGS[part.kind as keyof typeof KIND_TAGS],
    {},
    fragment(drawText(context, part)),
  );
  element.part.add(part.kind);
  if (part.moved) element.part.add("moved");
  // A line end is drawn only where the change would otherwise not be seen.
  if (part.delta.length === 0 && differences.every(({ text }) => /^[\r\n]*$/.test(text))) element.append("¶");
  element.title = part.author;
  return inColorOf(context, part.author, element);
}

function drawText(context: Context, { delta }: Part): (Node | string)[] {
  const runs = runsByLine({ type: "paragraph", attributes: {}, lines: [{ delta }] });
  // A carriage return alone breaks a line without starting a block.
  const inlines = runs.flatMap((line, index) => [...(index > 0 ? ["\n"] : []), ...nestMarks(line)]);
  return inlines.map((inline) => drawInline(context, inline));
}

function drawInline(context: Context, inline: Inline): Node | string {
  if (typeof inline === "string") return inline;
  if ("verbatim" in inline) return inline.verbatim;
  if (!("mark" in inline)) return drawEmbed(context, inline);
  const children = fragment(inline.children.map((child) => drawInline(context, child)));
  if (inline.mark !== "link") return create(MARK_TAGS[inline.mark], {}, children);
  const href = linkAddress(inline.value);
  return href ? create("a", { href, target: "_blank", rel: "noopener noreferrer" }, children) : children;
}

export function drawEmbed(context: Context, { type, attributes }: Embed): HTMLElement {
  const [src, alt] = [imageAddress(attributes.src), textOf(attributes.alt)];
  if (type === "image" && src && context.allowImage(src)) return create("img", { loading: "lazy", src, alt });
  return create("span", { className: "embed" }, alt || type);
}
