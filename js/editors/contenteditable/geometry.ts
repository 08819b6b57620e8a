import type { Point } from "./dom-text.js";

/** One for all measuring: until a range is collected, every change to the DOM has to update it. */
let range: Range | undefined;

/** Where a caret would be drawn, in the viewport. */
export function caretRect({ node, offset }: Point): DOMRect {
  range ??= new Range();
  range.setStart(node, offset);
  range.collapse(true);
  // In an empty line a range has no box, but the <br> has.
  const rects = node.firstChild ? (node.firstChild as Element).getClientRects?.() : range.getClientRects();
  const { x, y, height } = rects?.[rects.length - 1] ?? range.getBoundingClientRect();
  // Or else it would keep the editor from being collected.
  range.setEnd(document, 0);
  return new DOMRect(x, y, 0, height);
}

/** Scrolls whatever holds the point by as little as brings it into view. */
export function reveal(point: Point, element: HTMLElement): void {
  const page = element.ownerDocument;
  for (let box: Element | null = element; box; box = parentOf(box)) {
    const isViewport = box === page.scrollingElement;
    if (!isViewport && !/auto|scroll/.test(getComputedStyle(box).overflow)) continue;
    const caret = caretRect(point);
    const { x, y } = isViewport ? new DOMRect() : box.getBoundingClientRect();
    box.scrollBy({
      left: overshoot(caret.left - x - box.clientLeft, caret.right + 1 - x - box.clientLeft, box.clientWidth),
      top: overshoot(caret.top - y - box.clientTop, caret.bottom - y - box.clientTop, box.clientHeight),
      behavior: "instant",
    });
  }
}

function overshoot(start: number, end: number, size: number): number {
  return start < 0 ? Math.floor(start) : Math.ceil(Math.max(0, end - size));
}

function parentOf(element: Element): Element | null {
  return element.parentElement ?? (element.getRootNode() as Partial<ShadowRoot>).host ?? null;
}
