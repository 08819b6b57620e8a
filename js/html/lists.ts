// List items. Pages nest them, but Word and Google Docs write them one after another, each with a level.

import { MAX_PARENTS } from "../blocks/limits.js";
import {
  type HtmlElement,
  type HtmlNode,
  classesOf,
  firstContent,
  isElement,
  numberIn,
  textIn,
} from "./elements.js";
import { withExtras } from "./extras.js";
import type { Typed } from "./block-builder.js";
import type { Style, Styles } from "./styles.js";

/** A <ul> or <ol>. Its level is over 1 if it lies directly in another. */
export type SourceList = { element?: HtmlElement; level: number; nextNumber?: number };

export type Item = {
  level: number;
  /** Equal for the items of one list. */
  listKey: unknown;
  /** It starts another list, though its key is that of the one above. */
  isFirst?: boolean;
  listElement?: HtmlElement;
  /** In a numbered list. */
  number?: number;
  /** In a checklist. */
  checked?: boolean;
};

type ListContainer = Typed & Partial<Pick<Item, "level" | "listKey">>;

export function openList(element: HtmlElement, outer: SourceList | undefined): SourceList {
  const nextNumber = element.tag === "ol" ? (numberIn(element, "start") ?? 1) : undefined;
  return { element, level: (outer?.level ?? 0) + 1, nextNumber };
}

export function listItem(element: HtmlElement, list: SourceList = { level: 1 }): Item {
  // Quill writes every kind of list as an <ol>.
  const isNumbered = list.nextNumber !== undefined && element.attribute("data-list") !== "bullet";
  const number = isNumbered ? (numberIn(element, "value") ?? list.nextNumber!) : undefined;
  if (number !== undefined) list.nextNumber = number + 1;
  const indent = Number(/\bql-indent-(\d)/.exec(element.attribute("class") ?? "")?.[1] ?? 0);
  // Google Docs' download and Notion's export have a list element for each level or item, and name the list by a class.
  const classes = list.element?.attribute("class") ?? "";
  const [, docsList, docsLevel] = /\blst-(\w+)-(\d)\b/.exec(classes) ?? [];
  const notionList = /\b(bulleted-list|to-do-list|toggle|numbered-list)\b/.exec(classes)?.[1];
  return {
    // Word on the web has attributes of its own, and puts each item in a list element of its own.
    level:
      numberIn(element, "data-aria-level") ??
      numberIn(element, "aria-level") ??
      list.level + indent + Number(docsLevel ?? 0),
    listKey: element.attribute("data-listid") ?? docsList ?? notionList ?? list.element,
    isFirst: notionList !== undefined && number === 1,
    listElement: list.element,
    number,
    checked: checkedState(element),
  };
}

/** Evernote puts a sublist in an item of its own, which has no marker. */
export function onlyHoldsSublist(item: HtmlElement, style: Style): boolean {
  const isList = (node: HtmlNode) =>
    isElement(node) ? node.tag === "ul" || node.tag === "ol" : node.trim() === "";
  const hasNoMarker = /\bnone\b/.test(style.get("list-style-type") ?? style.get("list-style") ?? "");
  return hasNoMarker && item.children.some(isElement) && item.children.every(isList);
}

/** A paragraph that Word shows as an item. Only its written-out bullet tells which kind of list it is in. */
export function wordItem(element: HtmlElement, style: Style, styles: Styles): Item | undefined {
  const [, listKey, level] = /^(l\d+)\s+level(\d+)/.exec(style.get("mso-list") ?? "") ?? [];
  if (!level) return undefined;
  const bullet = wordBullet(element, styles).trim().slice(0, 40);
  const isNumbered = /\d|^\(?\p{L}+[.)]$/u.test(bullet);
  const number = isNumbered ? Number(bullet.match(/\d{1,9}/g)?.at(-1) ?? 1) : undefined;
  return { level: Number(level), listKey, number };
}

function wordBullet(element: HtmlElement, styles: Styles): string {
  for (const child of element.children.filter(isElement)) {
    if (child.tag === "p") break;
    const bullet = styles.of(child).get("mso-list") === "ignore" ? textIn(child) : wordBullet(child, styles);
    if (bullet) return bullet;
  }
  return "";
}

function checkedState(item: HtmlElement): boolean | undefined {
  const state =
    item.attribute("aria-checked") ?? item.attribute("data-checked") ?? item.attribute("data-list");
  if (state === "true" || state === "checked" || state === "") return true;
  if (state === "false" || state === "unchecked") return false;
  for (let node = firstContent(item); isElement(node) && node.tag !== "li"; node = firstContent(node)) {
    const isBox = node.tag === "input" && node.attribute("type")?.toLowerCase() === "checkbox";
    if (isBox) return node.attribute("checked") !== undefined;
    // Notion draws a box of its own.
    const drawn = /\bcheckbox-(on|off)\b/.exec(node.attribute("class") ?? "")?.[1];
    if (drawn) return drawn === "on";
  }
  return classesOf(item).includes("task-list-item") ? false : undefined;
}

/**
 * The parents of an item's lines: those `around` its element, the items of the line `above` that have a lower
 * level, its list and itself. A task after a plain item starts a new list, since a list holds only one kind.
 */
export function itemParents(
  element: HtmlElement,
  { level, listKey, isFirst, listElement, number, checked }: Item,
  around: readonly Typed[],
  above: readonly ListContainer[],
): readonly Typed[] {
  const open = above[around.length - 1] === around.at(-1) ? above : [];
  let depth = around.length;
  while ((open[depth]?.level ?? level) < level && depth + 4 <= MAX_PARENTS) depth += 2;
  if (depth + 2 > MAX_PARENTS) return around;

  const isTask = checked !== undefined;
  const type = isTask ? "taskList" : number === undefined ? "bulletList" : "orderedList";
  let list = open[depth];
  // The nested bullets under one item are one list, however many elements they came in.
  const isOtherList = list?.listKey !== listKey && (level === 1 || type === "orderedList");
  if (list?.level === undefined || list.type !== type || isOtherList || isFirst) {
    const attributes = withExtras(listElement, type === "orderedList" ? { start: number! } : {});
    list = { type, attributes, level, listKey };
  }
  const item = {
    type: isTask ? "taskItem" : "listItem",
    attributes: withExtras(element, isTask ? { checked } : {}),
  };
  return [...around, ...open.slice(around.length, depth), list, item];
}
