// Flat lines as a tree of containers, which is how documents are drawn and written.

import type { BlockInput, BlockParentInput } from "../values/blocks.js";
import type { Attributes } from "../values/types.js";
import { sameJson } from "./same-json.js";

/** A paragraph, heading or the like: one line, and the lines that continue it. */
export type Leaf<Line = BlockInput> = { type: string; attributes: Attributes; lines: Line[] };

export type Container<Line = BlockInput> = {
  type: string;
  id?: string;
  attributes: Attributes;
  children: TreeNode<Line>[];
};

export type TreeNode<Line = BlockInput> = Leaf<Line> | Container<Line>;

/** Without an id, these hold one block each. */
const ITEMS = new Set(["listItem", "taskItem", "tableCell", "tableHeader"]);

/**
 * Groups lines by their parents. The leaves hold the given objects, each once and in order. Nothing is
 * repaired. A line continues the leaf above only if it has that leaf's type and containers.
 */
export function blockTree<Line extends BlockInput>(lines: Iterable<Line>): TreeNode<Line>[] {
  const roots: TreeNode<Line>[] = [];
  const open: Container<Line>[] = [];
  const innermost = () => open.at(-1)?.children ?? roots;
  for (const line of lines) {
    const { type = "paragraph", attributes = {}, parents = [], continues } = line;
    const firstNew = parents.findIndex(
      (parent, depth) => !isIn(open[depth], parent, !continues && depth === parents.length - 1),
    );
    open.length = firstNew < 0 ? parents.length : firstNew;
    for (const { type, id, attributes = {} } of parents.slice(open.length)) {
      const container = { type, ...(id !== undefined && { id }), attributes, children: [] };
      innermost().push(container);
      open.push(container);
    }
    const above = innermost().at(-1);
    if (continues && above && "lines" in above && above.type === type) above.lines.push(line);
    else innermost().push({ type, attributes, lines: [line] });
  }
  return roots;
}

function isIn<Line>(above: Container<Line> | undefined, parent: BlockParentInput, startsBlock: boolean) {
  if (!above) return false;
  if (parent.id !== undefined) return parent.id === above.id;
  if (startsBlock && ITEMS.has(parent.type)) return false;
  return parent.type === above.type && sameJson(parent.attributes ?? {}, above.attributes);
}
