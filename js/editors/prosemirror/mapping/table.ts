// Making a table rectangular, as prosemirror-tables needs. One user's new row lacks another's new column.

import type { Shape } from "./shape.js";

/** Shortens spans that collide or overhang, and adds an empty cell for each hole. */
export function squareTable(shapes: Shape[]): void {
  joinStrayCells(shapes);
  const rows = shapes.filter(({ node, children }) => children && node.type.spec.tableRole === "row");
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
 * A new last column and a new row both go after the last cell of the row above, in either order. If the row comes
 * first, that cell is cut off from its own row, and fills the hole in the new one instead.
 */
function joinStrayCells(rows: Shape[]): void {
  const seen = new Set<string>();
  let count = 0;
  for (const row of rows) {
    const id = row.parent?.id;
    const above = rows[count - 1]?.children;
    if (id !== undefined && seen.has(id) && above && row.children) above.push(...row.children);
    else rows[count++] = row;
    if (id !== undefined) seen.add(id);
  }
  rows.length = count;
}
