import type { Formatters } from "./dates.js";
import { create } from "./dom.js";
import type { CommonStrings } from "./strings.js";

/** What every part of a panel draws with. */
export interface PanelContext<Strings extends CommonStrings = CommonStrings> {
  strings: Strings;
  formats: Formatters;
  /** A CSS colour. Text without an author has "". */
  colorOf(author: string): string;
}

/** "Yesterday 21:40". */
export function momentOf({ strings, formats }: PanelContext, time: number): string {
  return strings.moment(formats.day(time), formats.time(time));
}

/** Gives the element its author's colour, for the style sheet to use. */
export function inColorOf(context: PanelContext, author: string, element: HTMLElement): HTMLElement {
  element.style.setProperty("--author", context.colorOf(author));
  return element;
}

export function authorTag(context: PanelContext, author: string, text = author): HTMLElement {
  return inColorOf(context, author, create("bdi", { className: "author" }, text));
}
