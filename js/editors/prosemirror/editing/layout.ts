// Where each line of the editor is in the document, so that an edit on either side costs only what it touches.

import type { Node } from "prosemirror-model";
import type { BlockParentInput } from "../../../api.js";
import type { Shape } from "../../../blocks/shapes.js";
import { replaceItems } from "../../shared/arrays.js";
import { isOneBlock, type ViewLine } from "../mapping/flatten.js";
import { PrefixSums } from "./prefix-sums.js";

/** What a line of the editor stands for in the document. */
export interface Counterpart {
  /** The length of the line end before it. It is 0 for the first line, and for one that only the editor has. */
  lead: number;
  /** Undefined for an empty line that is there only because the schema demands it. */
  block: Shape | undefined;
  /** For each node around it, the container in the document, if there is one. */
  parents: readonly (BlockParentInput | undefined)[];
  /** It is a whole line in a textblock, so an edit of its text needs no other. */
  isRegular: boolean;
}

export interface Row extends Counterpart {
  /** In the document's units. */
  length: number;
  /** The positions from the end of the row above to the start of this one. */
  gap: number;
  /** In positions. */
  size: number;
  /** False for a rule, a block image or the like. */
  holdsText: boolean;
  /** The embeds that take more than one position. */
  wide: { column: number; size: number }[] | undefined;
}

/** Some top-level nodes, by index and by position, and their rows. All the ends are exclusive. */
export type Window = {
  first: number;
  last: number;
  from: number;
  to: number;
  firstRow: number;
  lastRow: number;
};

export class Layout {
  /** 1 while the document starts with a byte-order mark, which the editor does not show. */
  hidden = 0;
  /** For the ids of nodes that only this editor has. Without it, every new document would get the same. */
  readonly seed = Math.random();
  #rows: Row[] = [];
  #offsets = new PrefixSums(0, () => 0);
  #positions = new PrefixSums(0, () => 0);

  get count(): number {
    return this.#rows.length;
  }

  /** The length of the text that the editor shows. */
  get length(): number {
    return this.endOffset(this.count - 1);
  }

  row(index: number): Row {
    return this.#rows[index]!;
  }

  startOffset(index: number): number {
    return this.endOffset(index) - this.row(index).length;
  }

  endOffset(index: number): number {
    return this.hidden + this.#offsets.sum(index + 1);
  }

  startPosition(index: number): number {
    return this.#positions.sum(index + 1) - this.row(index).size;
  }

  /** The row that holds an offset, or else the next. */
  rowAtOffset(offset: number): number {
    let index = this.#offsets.reach(offset - this.hidden);
    while (index < this.count && !this.row(index).block) index++;
    return Math.min(index, this.count - 1);
  }

  /** The row that holds a position, or else the next. */
  rowAtPosition(position: number): number {
    return Math.min(this.#positions.reach(position), this.count - 1);
  }

  positionAt(offset: number): number {
    let index = this.rowAtOffset(offset);
    // After a block image, its line may go on in the next row.
    const next = this.#rows[index + 1];
    if (!this.row(index).holdsText && next?.block && next.lead === 0 && offset === this.endOffset(index))
      index++;
    const { length, wide = [] } = this.row(index);
    const column = Math.max(0, Math.min(offset - this.startOffset(index), length));
    const start = this.startPosition(index);
    return wide.reduce((at, embed) => (embed.column < column ? at + embed.size - 1 : at), start + column);
  }

  offsetAt(position: number): number {
    const index = this.rowAtPosition(position);
    const { size, wide = [] } = this.row(index);
    let column = Math.max(0, Math.min(position - this.startPosition(index), size));
    for (const embed of wide)
      if (embed.column < column) column = Math.max(embed.column + 1, column - embed.size + 1);
    return this.startOffset(index) + column;
  }

  /** Notes that text was typed or deleted in a row with no wide embed. */
  grow(index: number, units: number): void {
    this.row(index).length += units;
    this.row(index).size += units;
    this.#offsets.add(index, units);
    this.#positions.add(index, units);
  }

  /** Puts new lines in place of a window's rows. `growth` is how many positions the window has gained. */
  replace(
    { firstRow, lastRow }: Pick<Window, "firstRow" | "lastRow">,
    lines: ViewLine[],
    counterparts: Counterpart[],
    growth: number,
  ): void {
    let end = this.#positions.sum(firstRow);
    const rows = lines.map((line, index): Row => {
      const { lead, block, parents, isRegular } = counterparts[index]!;
      const [length, size, gap] = [line.text.length, line.end - line.start, line.start - end];
      end = line.end;
      return {
        lead,
        block,
        parents,
        isRegular,
        length,
        gap,
        size,
        holdsText: line.node.inlineContent,
        wide: size === length ? undefined : wideEmbeds(line),
      };
    });
    if (lastRow < this.count) this.row(lastRow).gap = this.startPosition(lastRow) + growth - end;
    const all = (this.#rows = replaceItems(this.#rows, firstRow, lastRow, rows));
    this.#offsets = new PrefixSums(all.length, (index) => all[index]!.lead + all[index]!.length);
    this.#positions = new PrefixSums(all.length, (index) => all[index]!.gap + all[index]!.size);
  }

  /** The top-level nodes from index `first` to `last`, and as many more as it takes to hold whole lines and containers, up to `limit`. */
  window(top: Node, first: number, last: number, limit = top.childCount): Window {
    if (isOneBlock(top))
      return {
        first: 0,
        last: top.childCount,
        from: 0,
        to: top.content.size,
        firstRow: 0,
        lastRow: this.count,
      };
    [first, last] = [Math.max(0, first), Math.min(last, top.childCount)];
    let from = 0;
    for (let index = 0; index < first; index++) from += top.child(index).nodeSize;
    let to = from;
    for (let index = first; index < last; index++) to += top.child(index).nodeSize;
    while (first > 0 && this.#joinsAbove(from)) from -= top.child(--first).nodeSize;
    while (last < limit && this.#joinsAbove(to)) to += top.child(last++).nodeSize;
    return { first, last, from, to, firstRow: this.#firstRowFrom(from), lastRow: this.#firstRowFrom(to) };
  }

  /** Whether the top-level nodes on either side of a position must be drawn together. */
  #joinsAbove(position: number): boolean {
    let index = this.#firstRowFrom(position);
    if (index === this.count) return false;
    const below = this.row(index);
    if (below.lead === 0) return true;
    while (!this.row(--index).block);
    const above = this.row(index);
    // A wrapper that the schema demanded may take in its neighbour.
    if ([above, below].some(({ parents }) => parents.length > 0 && !parents[0])) return true;
    const id = below.block!.parents![0]?.id;
    return id !== undefined && id === above.block!.parents![0]?.id;
  }

  #firstRowFrom(position: number): number {
    const index = this.#positions.reach(position);
    // A block image ends where the next node starts.
    return index < this.count && this.startPosition(index) < position ? index + 1 : index;
  }
}

function wideEmbeds({ runs }: ViewLine): Row["wide"] {
  let column = 0;
  return runs.flatMap(({ length, embed }) => {
    column += length;
    return embed && embed.nodeSize > 1 ? { column: column - 1, size: embed.nodeSize } : [];
  });
}
