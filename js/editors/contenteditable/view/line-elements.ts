// The editor's DOM: one element for each line, inside the elements of its blocks.

import { sameJson } from "../../../blocks/same-json.js";
import { PARAGRAPH, type Shape } from "../../../blocks/shapes.js";
import { replaceItems } from "../../shared/arrays.js";
import type { LineEdit, Position } from "../../shared/shown-text.js";
import { arrange, lineOf, removeLine, setLineElement } from "./arrange.js";
import { type Line, planElements } from "./block-elements.js";
import { columnOf, type Point, pointAt, pointBeside, textOf } from "./dom-text.js";
import { setDirection } from "./render.js";
import { Sections } from "./sections.js";

/** From `first` to `last`, both included. */
export type LineRange = { first: number; last: number };

/** Some lines that the browser or a script has changed, and the nodes that now show them. */
export type Damage = LineRange & { nodes: Node[] };

export class LineElements {
  readonly #root: HTMLElement;
  readonly #paragraphTag: string;
  readonly #sections: Sections;
  #lines: Line[];
  /** The lines whose content is to be drawn again. */
  readonly #stale = new Set<Line>();
  /** The lines whose element may be missing, of the wrong kind or in the wrong place. */
  readonly #misplaced = new Set<Line>();
  #nextKey = 0;
  /** The line last looked for. The next is nearly always beside it. */
  #recent = 0;

  constructor(root: HTMLElement, count: number, paragraphTag: string) {
    this.#root = root;
    this.#paragraphTag = paragraphTag;
    this.#sections = new Sections(root);
    root.replaceChildren();
    this.#lines = this.#createLines(count);
  }

  at(line: number): HTMLElement {
    return this.#lines[line]!.element;
  }

  shapeAt(line: number): Shape {
    return this.#lines[line]!.shape;
  }

  isInLine(node: Node): boolean {
    return this.#lineAround(node) !== undefined;
  }

  /** A point between lines goes to the nearest in the same element. Undefined outside the editor. */
  positionOf(point: Point): Position | undefined {
    if (!this.#root.contains(point.node)) return undefined;
    const around = this.#lineAround(point.node);
    if (around) return { line: this.#indexOf(around), column: columnOf(around.element, point) };
    const { node, offset } = point;
    const children = Array.from(node.childNodes);
    const after = firstLineIn(children.slice(offset), false);
    if (after) return { line: this.#indexOf(after), column: 0 };
    const before = firstLineIn(children.slice(0, offset), true);
    if (before) return { line: this.#indexOf(before), column: textOf(before.element).length };
    return this.positionOf(pointBeside(node, 0));
  }

  pointAt({ line, column }: Position): Point {
    return pointAt(this.at(line), column);
  }

  showAround(positions: Position[]): void {
    this.#sections.showAround(positions.map(({ line }) => this.at(line)));
  }

  /** Adds and removes lines to suit an edit. Those that it touches are stale until drawn. */
  reshape({ start, end, text }: LineEdit): void {
    const added = this.#createLines(text.split("\n").length - 1);
    const old = this.#lines.slice(start.line, end.line + 1);
    // Lines put in above one leave it its element, to which the browser may have anchored the scroll.
    const isAbove = start.column === 0 && end.column === 0 && (text === "" || text.endsWith("\n"));
    const kept = isAbove ? old.pop()! : old.shift()!;
    this.#stale.add(kept);
    if (old.length + added.length === 0) return;
    this.#misplaced.add(kept);
    for (const line of old) {
      removeLine(line);
      this.#stale.delete(line);
      this.#misplaced.delete(line);
    }
    const lines = isAbove ? [...added, kept] : [kept, ...added];
    this.#lines = replaceItems(this.#lines, start.line, end.line + 1, lines);
  }

  /** Notes what must be drawn again. A change outside the lines' elements puts the whole structure in doubt. */
  noteDamage(records: MutationRecord[]): Damage {
    let [first, last, isStructural] = [Infinity, -1, false];
    for (const { target } of records) {
      const line = this.#lineAround(target);
      isStructural ||= !line;
      if (!line) continue;
      this.#stale.add(line);
      const index = this.#indexOf(line);
      [first, last] = [Math.min(first, index), Math.max(last, index)];
    }
    if (!isStructural)
      return { first, last, nodes: this.#lines.slice(first, last + 1).map(({ element }) => element) };
    for (const line of this.#lines) {
      this.#misplaced.add(line);
      // Nothing has watched it since it was taken out.
      if (!this.#root.contains(line.element)) this.#stale.add(line);
    }
    return { first: 0, last: this.#lines.length - 1, nodes: Array.from(this.#root.childNodes) };
  }

  markStale({ first, last }: LineRange): void {
    for (let line = first; line <= last; line++) this.#stale.add(this.#lines[line]!);
  }

  /** The stale lines, with neighbours joined. */
  staleRanges(): LineRange[] {
    const ranges: LineRange[] = [];
    for (const line of this.#indexesOf(this.#stale)) {
      const range = ranges.at(-1);
      if (range?.last === line - 1) range.last = line;
      else ranges.push({ first: line, last: line });
    }
    return ranges;
  }

  setShape(index: number, shape: Shape): void {
    const line = this.#lines[index]!;
    if (!this.#misplaced.has(line) && !sameJson(line.shape, shape)) this.#misplaced.add(line);
    line.shape = shape;
  }

  /** Call it once the stale lines are drawn. False if no element had to be looked at. */
  finishDrawing(): boolean {
    const isRearranged = this.#misplaced.size > 0;
    let done = 0;
    for (const index of this.#indexesOf(this.#misplaced)) {
      if (index < done) continue;
      let start = index;
      while (!this.#isBetweenBlocks(start)) start--;
      for (done = index + 1; !this.#isBetweenBlocks(done);) done++;
      this.#arrange(start, done);
    }
    for (const line of this.#stale)
      if (!this.#misplaced.has(line)) setDirection(this.#sections.blockOf(line.element));
    this.#stale.clear();
    this.#misplaced.clear();
    return isRearranged;
  }

  /** Whether one top-level block is known to end above this line, and another to start with it. */
  #isBetweenBlocks(index: number): boolean {
    const [above, below] = [this.#lines[index - 1], this.#lines[index]];
    if (!above || !below) return true;
    const isSettled = !this.#misplaced.has(above) && !this.#misplaced.has(below);
    return isSettled && this.#blockAt(index - 1) !== this.#blockAt(index);
  }

  #blockAt(index: number): HTMLElement | undefined {
    const line = this.#lines[index];
    return line && this.#sections.blockOf(line.element);
  }

  #arrange(start: number, end: number): void {
    const above = this.#blockAt(start - 1);
    const old = this.#sections.between(above, this.#blockAt(end));
    const plans = planElements(this.#lines.slice(start, end), this.#paragraphTag);
    this.#sections.replace(above, old, () => {
      const blocks = arrange(this.#root.ownerDocument, plans, old);
      blocks.forEach(setDirection);
      return blocks;
    });
  }

  #createLines(count: number): Line[] {
    return Array.from({ length: count }, () => {
      const element = this.#root.ownerDocument.createElement(this.#paragraphTag);
      const line = { key: this.#nextKey++, element, shape: PARAGRAPH };
      setLineElement(line, element);
      this.#stale.add(line);
      this.#misplaced.add(line);
      return line;
    });
  }

  /** The outermost, since a browser that joins two lines may put one inside the other. */
  #lineAround(node: Node | null): Line | undefined {
    let line: Line | undefined;
    for (; node && node !== this.#root; node = node.parentNode) line = lineOf(node) ?? line;
    return line;
  }

  /** In order. */
  #indexesOf(lines: Set<Line>): number[] {
    if (lines.size <= 4) return Array.from(lines, (line) => this.#indexOf(line)).sort((a, b) => a - b);
    const indexes: number[] = [];
    this.#lines.forEach((line, index) => lines.has(line) && indexes.push(index));
    return indexes;
  }

  #indexOf(line: Line): number {
    const near = [0, 1, -1, 2, -2].find((step) => this.#lines[this.#recent + step] === line);
    return (this.#recent = near === undefined ? this.#lines.indexOf(line) : this.#recent + near);
  }
}

function firstLineIn(nodes: Node[], isFromEnd: boolean): Line | undefined {
  for (const node of isFromEnd ? nodes.toReversed() : nodes) {
    const line = lineOf(node) ?? firstLineIn(Array.from(node.childNodes), isFromEnd);
    if (line) return line;
  }
  return undefined;
}
