// Placing the cards: level with their text where the panel is beside that, and otherwise as a list.

/** Where the caret would be drawn at an offset, in the viewport. */
export type RectAt = (offset: number) => { top: number; left: number };

/** @internal */
export type Placed = { element: HTMLElement; offset: number; isCurrent: boolean };

const GAP = 8;
/** Finding the places of more would slow the typing. */
const MOST_LEVELLED = 200;

/** @internal A card that stays is never taken out of the page, since that would cost it the focus. */
export function arrange(list: HTMLElement, cards: Placed[]): void {
  const wanted = new Set<Element>(cards.map(({ element }) => element));
  for (const child of Array.from(list.children)) if (!wanted.has(child)) child.remove();
  let next = list.firstElementChild;
  for (const { element, isCurrent } of cards) {
    if (element.ariaCurrent !== String(isCurrent)) element.ariaCurrent = String(isCurrent);
    if (element !== next && element.matches(":focus-within")) next = element;
    if (element === next) next = element.nextElementSibling;
    else list.insertBefore(element, next);
  }
}

/** @internal The current card is exactly level, and pushes the others away, if need be out of sight. */
export function level(
  panel: HTMLElement,
  list: HTMLElement,
  cards: Placed[],
  rectAt: RectAt | undefined,
): void {
  const rects = rectAt && cards.length <= MOST_LEVELLED ? cards.map(({ offset }) => rectAt(offset)) : [];
  const { left, right, top } = list.getBoundingClientRect();
  const isLevel = rects.length > 0 && rects.every((rect) => rect.left < left || rect.left > right);
  panel.classList.toggle("level", isLevel);
  if (!isLevel) return void (list.style.height = "");

  const heights = cards.map(({ element }) => element.offsetHeight + GAP);
  const tops = rects.map((rect) => Math.max(GAP / 2, rect.top - top - GAP));
  const current = cards.findIndex(({ isCurrent }) => isCurrent);
  for (let index = 1; index < tops.length; index++)
    if (index !== current) tops[index] = Math.max(tops[index]!, tops[index - 1]! + heights[index - 1]!);
  for (let index = current - 1; index >= 0; index--)
    tops[index] = Math.min(tops[index]!, tops[index + 1]! - heights[index]!);
  for (const [index, { element }] of cards.entries()) element.style.top = `${tops[index]}px`;
  list.style.height = `${tops.at(-1)! + heights.at(-1)!}px`;
}
