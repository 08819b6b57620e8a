// Making, nesting and leaving lists. Only parents change, so a peer's typing in these lines survives.

import type { Attributes, Block, BlockParent, Document } from "../../../api.js";
import { MAX_PARENTS } from "../../../blocks/limits.js";
import { isItem, ITEM_TYPES } from "../../../blocks/shapes.js";
import { lineAbove, lineBelow, widen } from "../../../document/blocks/walk.js";
import {
  continues,
  isIn,
  itemDepth,
  linesBelow,
  listDepth,
  newItem,
  newParent,
  setParents,
} from "./structure.js";

/** `scope` says what changes its kind where a line is in a list already: all of that list, or the line's item. */
export function makeList(
  doc: Document,
  selected: Block[],
  { type, attributes }: { type: string; attributes: Attributes },
  scope: "list" | "item",
): void {
  const scopeOf = (line: Block, depth: number) => line.parents[scope === "list" ? depth - 1 : depth]?.id;
  const retyped = new Set(selected.map((line) => itemDepth(line) > 0 && scopeOf(line, itemDepth(line))));
  const lines = widen(doc, selected, (upper, lower) =>
    upper.parents.some((parent) => retyped.has(parent.id) && isIn(lower, parent)),
  );
  const below = lineBelow(doc, lines.at(-1)!)?.parents ?? [];
  let above = lineAbove(doc, lines[0]!)?.parents ?? [];
  /** A list of this type that the line touches, or else `fresh`. */
  const listAt = (parents: BlockParent[], depth: number, fresh: BlockParent) => {
    const neighbours = (attributes.start ?? 1) === 1 ? [above, below] : [above];
    const isBeside = (path: BlockParent[]) =>
      path[depth]?.type === type && path[depth - 1]?.id === parents[depth - 1]?.id;
    return neighbours.find(isBeside)?.[depth] ?? fresh;
  };

  for (const [index, line] of lines.entries()) {
    let parents = [...line.parents];
    for (const [depth, item] of line.parents.entries()) {
      const list = parents[depth - 1];
      if (!isItem(item) || !retyped.has(scopeOf(line, depth)) || !list || list.type === type) continue;
      if (!ITEM_TYPES.has(list.type)) continue;
      const fresh = scope === "list" ? { ...list, type, attributes } : newParent(type, attributes);
      parents.splice(depth - 1, 2, listAt(parents, depth - 1, fresh), asItemOf(type, item));
    }
    const isLoose =
      itemDepth(line) < 0 && selected[0]!.start <= line.start && line.start <= selected.at(-1)!.start;
    if (isLoose && continues(lines[index - 1], line)) parents = above;
    else if (isLoose && parents.length + 2 <= MAX_PARENTS)
      parents.push(
        listAt(parents, parents.length, newParent(type, attributes)),
        newItem(ITEM_TYPES.get(type)!),
      );
    setParents(doc, line, (above = parents));
  }
}

/** Puts the selected items under the item before them. False if there is none. */
export function indent(doc: Document, selected: Block[]): boolean {
  const { lines, depth } = wholeItems(doc, selected);
  const list = lines[0]?.parents[depth - 1];
  const above = list && lineAbove(doc, lines[0]!);
  if (!above || !isIn(above, list) || !isItem(above.parents[depth])) return false;
  if (lines.some(({ parents }) => parents.length + 2 > MAX_PARENTS)) return false;
  const present = above.parents[depth + 1];
  const sublist = present && ITEM_TYPES.has(present.type) ? present : newParent(list.type);
  for (const line of lines) {
    const [item, ...inner] = line.parents.slice(depth);
    setParents(doc, line, [
      ...above.parents.slice(0, depth + 1),
      sublist,
      asItemOf(sublist.type, item!),
      ...inner,
    ]);
  }
  return true;
}

/** Takes the selected items one level out, or out of their list. False if no item is selected. */
export function outdent(doc: Document, selected: Block[]): boolean {
  const { lines, depth } = wholeItems(doc, selected);
  if (lines.length === 0) return false;
  const around = lines[0]!.parents.slice(0, listDepth(lines[0]!, depth));
  const outerItem = around.at(-1);
  if (!isItem(outerItem)) {
    for (const line of lines) setParents(doc, line, [...around, ...line.parents.slice(depth + 1)]);
    return true;
  }
  // What followed the items inside the outer one now lies inside the last of them.
  const later = linesBelow(doc, lines.at(-1)!, (line) => isIn(line, outerItem));
  const pathOf = (line: Block) => around.with(-1, asItemOf(around.at(-2)?.type, line.parents[depth]!));
  for (const line of lines) setParents(doc, line, [...pathOf(line), ...line.parents.slice(depth + 1)]);
  const [lastPath, ownList] = [pathOf(lines.at(-1)!), lines.at(-1)!.parents[depth + 1]];
  for (const line of later) {
    const inner = line.parents.slice(around.length);
    if (ownList && ownList.type === inner[0]?.type) inner[0] = ownList;
    setParents(doc, line, [...lastPath, ...inner]);
  }
  return true;
}

/** All lines of the outermost selected items, in the first list that has any. */
function wholeItems(doc: Document, selected: Block[]): { lines: Block[]; depth: number } {
  const inItems = selected.filter((line) => itemDepth(line) >= 0);
  const depth = inItems.reduce((least, line) => Math.min(least, itemDepth(line)), Infinity);
  const first = inItems.find((line) => itemDepth(line) === depth);
  if (!first) return { lines: [], depth };
  const lines = selected.filter(
    ({ parents }) => isItem(parents[depth]) && parents[depth - 1]?.id === first.parents[depth - 1]?.id,
  );
  return {
    lines: widen(
      doc,
      lines,
      (upper, lower) => isIn(lower, upper.parents[depth]) && isItem(upper.parents[depth]),
    ),
    depth,
  };
}

function asItemOf(listType: string | undefined, item: BlockParent): BlockParent {
  const type = ITEM_TYPES.get(listType ?? "") ?? item.type;
  if (type === item.type) return item;
  const { checked: _, ...attributes } = item.attributes;
  return { ...item, type, attributes: type === "taskItem" ? { ...attributes, checked: false } : attributes };
}
