// Making a table rectangular, as prosemirror-tables needs. One user's new row lacks another's new column.

import type { NodePlan } from "./node-plan.js";

/** Shortens spans that collide or overhang, and adds an empty cell for each hole. */
export function squareTable(plans: NodePlan[]): void {
  joinStrayCells(plans);
  const rows = plans.filter(({ node, children }) => children && node.type.spec.tableRole === "row");
  /** For each column, the first row in which it is free. */
  const freeFrom: number[] = [];
  const filled = rows.map((row, y) => {
    const isTaken = (x: number) => (freeFrom[x] ?? 0) > y;
    let x = 0;
    for (const cell of row.children!) {
      while (isTaken(x)) x++;
      const { type, attrs, content, marks } = cell.node;
      const rowspan = Math.min(attrs.rowspan ?? 1, rows.length - y);
      let colspan = 0;
      for (; colspan < (attrs.colspan ?? 1) && !isTaken(x); colspan++) freeFrom[x++] = y + rowspan;
      if (colspan < attrs.colspan || rowspan < attrs.rowspan) {
        const colwidth = attrs.colwidth?.slice(0, colspan) ?? null;
        cell.node = type.create({ ...attrs, colspan, rowspan, colwidth }, content, marks);
      }
    }
    return freeFrom.filter((from) => from > y).length;
  });
  for (const [y, { node: row, children }] of rows.entries()) {
    const holes = Math.max(1, freeFrom.length) - filled[y]!;
    const node =
      holes > 0 && (children!.at(-1)?.node.type ?? row.type.contentMatch.defaultType)?.createAndFill();
    if (node) for (let count = holes; count > 0; count--) children!.push({ node });
  }
}

/**
 * A new row and a new first or last column go in at one place in the text, in either order. So the row may cut the
 * column's cell off from its own row. That cell then fills the hole in the new row instead.
 */
function joinStrayCells(rows: NodePlan[]): void {
  const seen = new Map<string | undefined, NodePlan>();
  const joined: NodePlan[] = [];
  for (const row of rows.splice(0)) {
    const earlier = row.parent && seen.get(row.parent.id);
    const index = earlier ? joined.lastIndexOf(earlier) : -1;
    const isEarlierStray = index >= 0 && earlier!.children!.length < row.children!.length;
    const host = index < 0 ? undefined : isEarlierStray ? joined[index + 1] : joined.at(-1);
    if (host?.parent && !isEarlierStray) host.children = host.children!.concat(row.children!);
    else {
      if (host?.parent) host.children = joined.splice(index, 1)[0]!.children!.concat(host.children!);
      joined.push(row);
      seen.set(row.parent?.id, row);
    }
  }
  for (const row of joined) rows.push(row);
}
