import type { Point } from "./dom-text.js";

/** One for all measuring: until a range is collected, every change to the DOM has to update it. */
let range: Range | undefined;

/** Where a caret would be drawn, in the viewport. */
export function caretRect({ node, offset }: Point): DOMRect {
  range ??= new Range();
  range.setStart(node, offset);
  range.collapse(true);
  // Outside text a range has no box, but the <br> or the embed beside it has.
  const beside = (node.childNodes[offset] ?? node.lastChild) as Element | null;
  const rects = beside ? beside.getClientRects?.() : range.getClientRects();
  const { left, right, y, height } = rects?.[rects.length - 1] ?? range.getBoundingClientRect();
  const x = beside && offset === node.childNodes.length ? right : left;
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
    const { x, y, height } = isViewport ? new DOMRect() : box.getBoundingClientRect();
    // A box scrolls in its own pixels, which a transform or a zoom makes differ from the viewport's.
    const scale = height / (box as HTMLElement).offsetHeight || 1;
    const [left, top] = [(caret.x - x) / scale - box.clientLeft, (caret.y - y) / scale - box.clientTop];
    box.scrollBy({
      left: overshoot(left, left + 1, box.clientWidth),
      top: overshoot(top, top + caret.height / scale, box.clientHeight),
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
