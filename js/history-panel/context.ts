import type { Formats } from "./dates.js";
import type { HistoryStrings } from "./strings.js";

/** What every part of the panel draws with. */
export interface Context {
  strings: HistoryStrings;
  formats: Formats;
  /** A CSS colour. Text without an author has "". */
  colorOf(author: string): string;
  allowImage(address: string): boolean;
}

/** "Yesterday 21:40". */
export function momentOf({ strings, formats }: Context, time: number): string {
  return strings.moment(formats.day(time), formats.time(time));
}

/** The version of this time, which for the initial one is 0. */
export function versionOf(context: Context, time: number): string {
  return time === 0 ? context.strings.start : momentOf(context, time);
}

/** Gives the element its author's colour, for the style sheet to use. */
export function inColorOf(context: Context, author: string, element: HTMLElement): HTMLElement {
  element.style.setProperty("--author", context.colorOf(author));
  return element;
}
