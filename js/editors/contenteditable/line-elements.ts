// The editor's DOM: one element for each line.

import { replaceItems } from "../shared/arrays.js";
import type { LineEdit, Position } from "../shared/shown-text.js";
import { columnOf, type Point, pointAt } from "./dom-text.js";

/** From `first` to `last`, both included. */
export type LineRange = { first: number; last: number };

/** Some lines that the browser has changed, and the nodes that now stand in their place. */
export type Damage = LineRange & { nodes: Node[] };

export class LineElements {
  readonly #root: HTMLElement;
  #lines: HTMLElement[] = [];
  readonly #known = new WeakSet<Node>();
  /** The lines to draw again. */
  readonly #stale = new Set<HTMLElement>();
  /** The line last looked for. The next is nearly always beside it. */
  #recent = 0;

  constructor(root: HTMLElement, count: number) {
    this.#root = root;
    root.replaceChildren();
    this.#splice(0, 0, this.#insertBlank(count, null));
  }

  at(line: number): HTMLElement {
    return this.#lines[line]!;
  }

  /** Undefined outside the editor. */
  positionOf(point: Point): Position | undefined {
    if (point.node === this.#root) {
      if (point.offset < this.#lines.length) return { line: point.offset, column: 0 };
      return { line: this.#lines.length - 1, column: this.#lines.at(-1)!.textContent!.length };
    }
    const line = this.#lineAround(point.node);
    return line === undefined ? undefined : { line, column: columnOf(this.at(line), point) };
  }

  pointAt({ line, column }: Position): Point {
    return pointAt(this.at(line), column);
  }

  /** Adds and removes elements to suit an edit. The lines that it touches are stale until drawn. */
  reshape({ start, end, text }: LineEdit): void {
    const count = text.split("\n").length;
    const old = this.#lines.slice(start.line, end.line + 1);
    // Lines put in above one leave it its element, to which the browser may have anchored the scroll.
    const isAbove = start.column === 0 && end.column === 0 && (text === "" || text.endsWith("\n"));
    const kept = isAbove ? old.pop()! : old.shift()!;
    const added = this.#insertBlank(count - 1, isAbove ? kept : kept.nextSibling);
    for (const line of old) line.remove();
    this.#splice(start.line, end.line + 1, isAbove ? [...added, kept] : [kept, ...added]);
  }

  findDamage(records: MutationRecord[]): Damage {
    let [first, last] = [Infinity, -1];
    for (const { target, removedNodes, previousSibling, nextSibling } of records) {
      for (const node of target === this.#root ? [previousSibling, ...removedNodes, nextSibling] : [target]) {
        const line = this.#lineAround(node);
        if (line !== undefined) [first, last] = [Math.min(first, line), Math.max(last, line)];
      }
    }
    if (last < 0) [first, last] = [0, this.#lines.length - 1];
    const nodes = [];
    let node = first > 0 ? this.at(first - 1).nextSibling : this.#root.firstChild;
    for (; node && node !== this.#lines[last + 1]; node = node.nextSibling) nodes.push(node);
    return { first, last, nodes };
  }

  /** Makes the damage into `count` lines, and says whether the browser's elements would do for those. */
  repair({ first, last, nodes }: Damage, count: number): boolean {
    const isUsable = nodes.length === count && nodes.every(isPlainLine);
    if (!isUsable) for (const node of nodes) this.#root.removeChild(node);
    const lines = isUsable
      ? (nodes as HTMLElement[])
      : this.#insertBlank(count, this.#lines[last + 1] ?? null);
    this.#splice(first, last + 1, lines);
    return isUsable;
  }

  markStale({ first, last }: LineRange): void {
    for (let line = first; line <= last; line++) this.#stale.add(this.at(line));
  }

  /** The stale lines, with neighbours joined. */
  takeStale(): LineRange[] {
    if (this.#stale.size === 0) return [];
    const ranges: LineRange[] = [];
    for (const line of Array.from(this.#stale, (element) => this.#indexOf(element)).sort((a, b) => a - b)) {
      const range = ranges.at(-1);
      if (range?.last === line - 1) range.last = line;
      else ranges.push({ first: line, last: line });
    }
    this.#stale.clear();
    return ranges;
  }

  #splice(start: number, end: number, lines: HTMLElement[]): void {
    for (const line of this.#lines.slice(start, end)) {
      this.#known.delete(line);
      this.#stale.delete(line);
    }
    for (const line of lines) {
      this.#known.add(line);
      this.#stale.add(line);
    }
    this.#lines = replaceItems(this.#lines, start, end, lines);
  }

  #insertBlank(count: number, before: Node | null): HTMLElement[] {
    const page = this.#root.ownerDocument;
    return Array.from({ length: count }, () => this.#root.insertBefore(page.createElement("div"), before));
  }

  /** The outermost, since a browser that joins two lines may put one inside the other. */
  #lineAround(node: Node | null): number | undefined {
    let line: Node | undefined;
    for (; node && node !== this.#root; node = node.parentNode) if (this.#known.has(node)) line = node;
    return line && this.#indexOf(line as HTMLElement);
  }

  #indexOf(line: HTMLElement): number {
    const near = [0, 1, -1, 2, -2].find((step) => this.#lines[this.#recent + step] === line);
    return (this.#recent = near === undefined ? this.#lines.indexOf(line) : this.#recent + near);
  }
}

function isPlainLine(node: Node): boolean {
  return node.nodeName === "DIV" && (node as Element).getAttributeNames().every((name) => name === "dir");
}
