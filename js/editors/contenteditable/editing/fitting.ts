// The structure that new lines get where they are put in. Enter and a paste follow the same rules.

import type { BlockParent, Document } from "../../../api.js";
import { isItem, isTablePart, ITEM_TYPES, PARAGRAPH, type Shape, shapeOf } from "../../../blocks/shapes.js";
import { lineAbove, lineBelow } from "../../../document/blocks/walk.js";
import type { JoinedRange } from "./joining.js";
import { contentStart, continues, isFixed, isIn, newItem, newParent } from "./structure.js";

/** The shape of each resulting line, and whether a line end must part the new lines from the text on each side. */
export type Fit = { shapes: Shape[]; breaksBefore: boolean; breaksAfter: boolean };

/** `incoming` has one shape for each new line. A bare paragraph takes after the line that it lands in. */
export function fit(doc: Document, joined: JoinedRange, incoming: Shape[], startsWithText: boolean): Fit {
  const { shape: target } = joined;
  const unbroken = (shapes: Shape[]) => ({ shapes, breaksBefore: false, breaksAfter: false });
  if (target.type === "codeBlock")
    return unbroken(incoming.map((_, index) => (index > 0 ? { ...target, continues: true } : target)));

  const isOnRule = target.type === "horizontalRule";
  const hasHead = isOnRule || joined.start > contentStart(joined.first);
  const hasTail = joined.end < joined.last.end;
  const [first, last] = [incoming[0]!, incoming.at(-1)!];
  if (incoming.length === 1 && !isSolid(first) && (hasHead || hasTail) && !isOnRule)
    return unbroken([target]);

  const breaksBefore = hasHead && (!blendsWith(first, target) || (isOnRule && startsWithText));
  const takesTail = blendsWith(last, target) || (hasHead && !isSolid(last) && last.type !== "codeBlock");
  const breaksAfter = hasTail && !takesTail;
  const lines = [...(breaksBefore ? [PARAGRAPH] : []), ...incoming, ...(breaksAfter ? [PARAGRAPH] : [])];

  // One line is the target itself: the last if its text is only pushed down, or else the first.
  const isPushedDown = !hasHead && hasTail && startsItsBlock(doc, joined);
  const firstOrNone = hasHead || isBare(lines[0]!) ? 0 : -1;
  const own = isPushedDown ? lines.findLastIndex((line) => !line.continues) : firstOrNone;
  const shapes = place(lines, target, own);
  // Both halves of a split heading are headings.
  const isSplit = hasTail || continues(joined.last, lineBelow(doc, joined.last));
  if (isSplit && !isPushedDown && !isOnRule && isBare(lines.at(-1)!))
    shapes.push({ ...shapes.pop()!, type: target.type, attributes: copiedAttributes(target) });
  return { shapes, breaksBefore, breaksAfter };
}

/** For a line that takes after this one. An `id` names one block. */
function copiedAttributes({ attributes }: Shape): Shape["attributes"] {
  return Object.fromEntries(Object.entries(attributes).filter(([key]) => key !== "id"));
}

function isBare({ type, parents }: Shape): boolean {
  return type === "paragraph" && parents.length === 0;
}

/** Whether other text must stay off its line. */
function isSolid({ type, parents }: Shape): boolean {
  return type === "horizontalRule" || parents.some(isFixed);
}

/** Whether it loses nothing by sharing a line with the target's text. */
function blendsWith(line: Shape, target: Shape): boolean {
  if (isBare(line)) return true;
  const around = target.parents.slice(target.parents.length - line.parents.length);
  return (
    line.type === target.type &&
    line.attributes.level === target.attributes.level &&
    line.parents.length <= 2 &&
    line.parents.every(({ type }, depth) => type === around[depth]?.type) &&
    !isSolid(line)
  );
}

function startsItsBlock(doc: Document, { first, shape }: JoinedRange): boolean {
  const holder = shape.parents.at(-1);
  return !shape.continues && !(isItem(holder) && isIn(lineAbove(doc, first), holder));
}

/** Puts lines in the target's containers. Their own containers get new ids. */
function place(lines: Shape[], target: Shape, own: number): Shape[] {
  const known = new Map<string, BlockParent>();
  for (const [depth, { id }] of (lines[own]?.parents ?? []).entries())
    known.set(id, target.parents.at(depth - lines[own]!.parents.length)!);
  const renew = (parent: BlockParent) => {
    if (!known.has(parent.id)) known.set(parent.id, newParent(parent.type, parent.attributes));
    return known.get(parent.id)!;
  };

  const isInTable = target.parents.some(isTablePart);
  const holder = target.parents.at(-1);
  let base = target.parents;
  const parentsFor = ({ parents }: Shape): BlockParent[] => {
    const inner = parents.filter((parent) => !(isInTable && isTablePart(parent))).map(renew);
    const outermost = inner[0]?.type;
    if (!isItem(holder))
      return [...base, ...inner.slice(outermost === "blockquote" && holder?.type === outermost ? 1 : 0)];
    // In a list, each new block is an item, and the items of a new list go beside the target.
    if (outermost === undefined) return (base = base.with(-1, newItem(holder!.type)));
    if (!ITEM_TYPES.has(outermost)) return [...base, ...inner];
    return outermost === base.at(-2)?.type
      ? [...base.slice(0, -1), ...inner.slice(1)]
      : [...base.slice(0, -2), ...inner];
  };

  let above = target;
  return lines.map((line, index) => {
    if (index === own) return (above = target);
    if (line.continues && index > 0 && above.type !== "horizontalRule") return { ...above, continues: true };
    const attributes = isBare(line) && target.type === "paragraph" ? copiedAttributes(target) : {};
    const parents = parentsFor(line);
    return (above = shapeOf({ type: line.type, attributes: { ...attributes, ...line.attributes }, parents }));
  });
}
