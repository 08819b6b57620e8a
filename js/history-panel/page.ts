// The scrolling text of a comparison. In a long one, lines far from any change are folded away until asked for.

import { button, create, fragment, scrollWithin } from "../panels/dom.js";
import type { Change, Comparison, Line } from "./comparison.js";
import type { Context } from "./context.js";
import { drawLines } from "./draw-lines.js";

/** A text of up to this many lines is drawn whole. */
const SHORT_TEXT = 200;
/** Lines drawn on either side of a change: the fewer changes there are, the more. */
const CONTEXT = { least: 3, amongAll: 30 };
/** Drawing more at first would hold up the page. */
const MOST_AT_FIRST = 1000;
/** A fold would take as much room as fewer lines. */
const SHORTEST_FOLD = 4;

export class Page {
  readonly element: HTMLElement;
  readonly #context: Context;
  #lines: Line[] = [];
  #isShown: boolean[] = [];
  #elements = new Map<Change, HTMLElement[]>();
  #changes = new WeakMap<EventTarget, Change>();
  #current: Change | undefined;

  constructor(context: Context, onPick: (change: Change) => void) {
    this.#context = context;
    const properties = { className: "page", part: "preview", role: "region", tabIndex: 0 };
    this.element = create("div", { ...properties, ariaLabel: context.strings.preview });
    this.element.onclick = ({ target }) => {
      const changed = (target as Element).closest("ins, del, mark");
      if (changed) onPick(this.#changes.get(changed)!);
    };
  }

  show({ lines, changes }: Comparison): void {
    this.#lines = lines;
    this.#current = undefined;
    this.#isShown = lines.map(() => false);
    if (lines.length <= SHORT_TEXT || changes.length === 0) this.#unfold(0, SHORT_TEXT);
    const changed = lines.flatMap(({ parts }, index) => (parts.some(({ change }) => change) ? index : []));
    const around = Math.max(CONTEXT.least, Math.floor(CONTEXT.amongAll / changes.length));
    for (let next = 0, count = 0; next < changed.length && count < MOST_AT_FIRST; next++) {
      count += this.#unfold(changed[next]! - around, changed[next]! + around + 1);
    }
    this.#draw();
  }

  mark(change: Change | undefined): void {
    for (const element of this.#elementsOf(this.#current)) element.classList.remove("current");
    this.#current = change;
    for (const element of this.#elementsOf(change)) element.classList.add("current");
  }

  scrollTo(change: Change): void {
    if (!this.#elements.has(change)) {
      this.#unfold(change.firstLine - CONTEXT.least, change.firstLine + SHORT_TEXT);
      this.#draw();
    }
    const [first] = this.#elementsOf(change);
    if (first) scrollWithin(this.element, first, this.element.clientHeight / 4);
  }

  #elementsOf(change: Change | undefined): HTMLElement[] {
    return (change && this.#elements.get(change)) ?? [];
  }

  /** Widens the range to whole lists, tables and code blocks. Returns how many lines it newly shows. */
  #unfold(from: number, to: number): number {
    const [lines, isShown] = [this.#lines, this.#isShown];
    let [start, end] = [Math.max(0, from), Math.min(lines.length, to)];
    while (start > 0 && !isShown[start - 1] && belongsToAbove(lines, start)) start--;
    while (end < lines.length && !isShown[end] && belongsToAbove(lines, end)) end++;
    const count = isShown.slice(start, end).filter((shown) => !shown).length;
    isShown.fill(true, start, end);
    return count;
  }

  #draw(): void {
    this.#elements = new Map();
    const isShown = this.#isShown;
    const sections: Node[] = [];
    for (let start = 0, end = 0; start < isShown.length; start = end) {
      while (end < isShown.length && isShown[end] === isShown[start]) end++;
      const isFolded = !isShown[start] && end - start >= SHORTEST_FOLD;
      sections.push(isFolded ? this.#drawFold(start, end) : this.#drawSection(start, end));
    }
    const empty = create("p", { className: "note" }, this.#context.strings.emptyText);
    this.element.replaceChildren(sections.length > 0 ? fragment(sections) : empty);
    this.mark(this.#current);
  }

  #drawSection(start: number, end: number): Node {
    return drawLines(this.#context, this.#lines.slice(start, end), (change, element) => {
      this.#changes.set(element, change);
      if (!this.#elements.get(change)?.push(element)) this.#elements.set(change, [element]);
    });
  }

  #drawFold(start: number, end: number): Node {
    const count = Math.min(end - start, MOST_AT_FIRST);
    const unfold = () => {
      const { scrollTop } = this.element;
      this.#unfold(start, start + count);
      this.element.focus({ preventScroll: true });
      this.#draw();
      this.element.scrollTop = scrollTop;
    };
    return button(this.#context.strings.showLines(count), unfold, { className: "fold" });
  }
}

function belongsToAbove(lines: Line[], index: number): boolean {
  const { continues, parents } = lines[index]!.block;
  return continues ?? (parents[0] !== undefined && parents[0].id === lines[index - 1]!.block.parents[0]?.id);
}
