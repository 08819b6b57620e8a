// A line's structure without its content, and what the vocabulary's containers are.

import type { Block, BlockParent } from "../values/blocks.js";
import { sameJson } from "./same-json.js";

export type Shape = Pick<Block, "type" | "attributes" | "parents" | "continues">;

/** The type of a line that has been given none. */
export const PLAIN_TYPE = "paragraph";
export const PARAGRAPH: Shape = { type: PLAIN_TYPE, attributes: {}, parents: [] };

/** The type of each list's items. */
export const ITEM_TYPES = new Map([
  ["bulletList", "listItem"],
  ["orderedList", "listItem"],
  ["taskList", "taskItem"],
]);

export function shapeOf({ type, attributes, parents, continues }: Shape): Shape {
  return continues ? { type, attributes, parents, continues } : { type, attributes, parents };
}

export function isSameShape(a: Shape, b: Shape): boolean {
  return sameJson(shapeOf(a), shapeOf(b));
}

/** Whether it is what a line with no record is. */
export function isPlain({ type, attributes, parents, continues }: Shape): boolean {
  return type === "paragraph" && parents.length === 0 && !continues && Object.keys(attributes).length === 0;
}

export function isItem(parent: BlockParent | undefined): boolean {
  return parent?.type === "listItem" || parent?.type === "taskItem";
}

export function isTablePart({ type }: BlockParent): boolean {
  return /^table(Row|Cell|Header)?$/.test(type);
}
