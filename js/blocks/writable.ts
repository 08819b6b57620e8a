// Any blocks as a tree that HTML and Markdown can express: lists hold items, tables rows, and rows cells.

import { invalid, isRecord } from "../values/arguments.js";
import type { BlockInput } from "../values/blocks.js";
import { MAX_PARENTS } from "./limits.js";
import { type Container, type TreeNode, blockTree } from "./tree.js";

const LIST_ITEMS = ["listItem", "taskItem"];
/** What a container may hold. Anything else in it is wrapped in the first of these. */
const CHILD_TYPES = new Map([
  ["bulletList", LIST_ITEMS],
  ["orderedList", LIST_ITEMS],
  ["taskList", LIST_ITEMS.toReversed()],
  ["table", ["tableRow"]],
  ["tableRow", ["tableCell", "tableHeader"]],
]);
/** What a container is wrapped in when it stands alone. */
const PARENT_TYPES = new Map([
  ["listItem", "bulletList"],
  ["taskItem", "taskList"],
  ["tableRow", "table"],
  ["tableCell", "tableRow"],
  ["tableHeader", "tableRow"],
]);

export function checkBlocks(blocks: readonly BlockInput[]): void {
  checkList("blocks", blocks, checkBlock);
}

export function writableTree(blocks: readonly BlockInput[]): TreeNode[] {
  checkBlocks(blocks);
  const shallow = blocks.map((block) => ({ ...block, parents: block.parents?.slice(0, MAX_PARENTS) }));
  return repairedTree(shallow);
}

/** `blockTree`, with the containers added that a list, a table or one of their parts lacks. */
export function repairedTree<Line extends BlockInput>(lines: Line[]): TreeNode<Line>[] {
  return repair(blockTree(lines)) as TreeNode<Line>[];
}

export function isList(node: TreeNode): node is Container {
  return "children" in node && CHILD_TYPES.get(node.type)?.includes("listItem") === true;
}

function repair(nodes: TreeNode[], parentType = ""): TreeNode[] {
  const allowed = CHILD_TYPES.get(parentType);
  const repaired: TreeNode[] = [];
  let wrapper: Container | undefined;
  for (const node of nodes) {
    const type = wrapperType(node, allowed);
    const above = repaired.at(-1);
    if (!type) repaired.push(node);
    else if (above && above === wrapper && wrapper.type === type && !allowed) wrapper.children.push(node);
    else if (above && above === wrapper && PARENT_TYPES.get(node.type) === type) wrapper.children.push(node);
    // A list directly in a list is indented under the item before it.
    else if (above && isList(node) && LIST_ITEMS.includes(type)) (above as Container).children.push(node);
    else repaired.push((wrapper = { type, attributes: {}, children: [node] }));
  }
  for (const node of repaired) if ("children" in node) node.children = repair(node.children, node.type);
  return repaired;
}

function wrapperType(node: TreeNode, allowed: string[] | undefined): string | undefined {
  const type = "children" in node ? node.type : "";
  if (allowed) return allowed.includes(type) ? undefined : allowed[0];
  const parent = PARENT_TYPES.get(type);
  return parent && (PARENT_TYPES.get(parent) ?? parent);
}

type Fields = Record<string, unknown>;

function checkList(name: string, list: unknown, check: (name: string, item: Fields) => void): void {
  if (!Array.isArray(list)) throw invalid(name, "an array", list);
  for (const [index, item] of list.entries()) {
    if (!isRecord(item)) throw invalid(`${name}[${index}]`, "an object", item);
    check(`${name}[${index}]`, item);
  }
}

function checkBlock(name: string, block: Fields): void {
  const { type = "paragraph", attributes, parents = [], delta = [] } = block;
  // Otherwise `doc.toDelta()` would be taken for empty lines.
  if ("insert" in block) throw invalid(name, "a block, as from doc.blocks(), and not a delta's step", block);
  checkTyped(name, { type, attributes });
  checkList(`${name}.parents`, parents, checkTyped);
  checkList(`${name}.delta`, delta, (name, { insert, attributes }) => {
    checkAttributes(name, attributes);
    if (isRecord(insert)) checkTyped(`${name}.insert`, insert);
    else if (typeof insert !== "string") throw invalid(`${name}.insert`, "a string or an embed", insert);
  });
}

function checkTyped(name: string, { type, attributes }: Fields): void {
  if (typeof type !== "string") throw invalid(`${name}.type`, "a string", type);
  checkAttributes(name, attributes);
}

function checkAttributes(name: string, attributes: unknown = {}): void {
  if (!isRecord(attributes)) throw invalid(`${name}.attributes`, "an object", attributes);
}
