// Lines of a comparison as elements. `toHTML` writes the blocks around them, and their text is put in as nodes.

import type { Embed } from "../api.js";
import { textOf } from "../blocks/attributes.js";
import { type Inline, MARK_TAGS, nestMarks, runsByLine } from "../blocks/inline.js";
import { toHTML } from "../html/to-html.js";
import type { Change, Line, Part } from "./comparison.js";
import { type Context, inColorOf } from "./context.js";
import { create, fragment } from "./dom.js";

const KIND_TAGS = { inserted: "ins", deleted: "del", formatted: "mark" } as const;
/** `toHTML` writes an embed of an unknown type as an empty <span>, and writes no other. */
const PLACEHOLDER = [{ insert: { type: "line" } }];

/** `onChange` is told each element that shows a part of a change. */
export function drawLines(
  context: Context,
  lines: Line[],
  onChange: (change: Change, element: HTMLElement) => void,
): DocumentFragment {
  const blocks = parse(toHTML(lines.map(({ block }) => ({ ...block, delta: PLACEHOLDER }))));
  for (const [index, placeholder] of blocks.querySelectorAll("span").entries()) {
    const { block, parts, opening } = lines[index]!;
    const nodes = parts.flatMap((part) => {
      if (!part.change) return drawText(context, part);
      const element = drawChanged(context, part, part.change);
      if (!element.hasChildNodes()) return [];
      onChange(part.change, element);
      return element;
    });
    const holder = placeholder.parentElement!;
    placeholder.replaceWith(fragment(nodes));
    holder.dir = "auto";
    // `toHTML` took the placeholder for text on the rule's line, and gave it a paragraph under the rule.
    if (block.type !== "horizontalRule" || block.start < block.end) continue;
    const rule = holder.previousElementSibling;
    holder.remove();
    if (!rule || !opening?.change) continue;
    const element = drawChanged(context, { ...opening, delta: [] }, opening.change);
    rule.replaceWith(element);
    element.replaceChildren(rule);
    onChange(opening.change, element);
  }
  for (const box of blocks.querySelectorAll("input")) box.ariaLabel = box.parentElement!.textContent;
  return blocks;
}

function drawChanged(context: Context, part: Part, { stretches }: Change): HTMLElement {
  const element = create(
    KIND_TAGS[part.kind as keyof typeof KIND_TAGS],
    {},
    fragment(drawText(context, part)),
  );
  element.part.add(part.kind);
  // A line end is drawn only where the change would otherwise not be seen.
  if (part.delta.length === 0 && stretches.every(({ text }) => /^[\r\n]*$/.test(text))) element.append("¶");
  if (part.kind === "formatted") return element;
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
  if (!("mark" in inline)) return drawEmbed(context, inline);
  const children = fragment(inline.children.map((child) => drawInline(context, child)));
  if (inline.mark !== "link") return create(MARK_TAGS[inline.mark], {}, children);
  return create("a", { href: textOf(inline.value), target: "_blank", rel: "noopener noreferrer" }, children);
}

function drawEmbed(context: Context, { type, attributes }: Embed): HTMLElement {
  const [src, alt] = [textOf(attributes.src), textOf(attributes.alt)];
  if (type === "image" && context.allowImage(src)) return create("img", { loading: "lazy", src, alt });
  return create("span", { className: "embed" }, alt || type);
}

type Policy = { createHTML(html: string): string };
let policy: Policy | undefined;

/** A page that enforces Trusted Types takes markup only from a policy. */
function parse(html: string): DocumentFragment {
  const { trustedTypes } = globalThis as {
    trustedTypes?: { createPolicy(name: string, rules: Policy): Policy };
  };
  const rules = { createHTML: (written: string) => written };
  policy ??= trustedTypes?.createPolicy("varve-history", rules) ?? rules;
  return document.importNode(create("template", { innerHTML: policy.createHTML(html) }).content, true);
}
