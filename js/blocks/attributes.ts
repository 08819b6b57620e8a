// The vocabulary's attributes as values that can be written. A peer may have set them to anything.

import type { Attributes, Json } from "../values/types.js";

export function textOf(value: Json | undefined): string {
  return typeof value === "string" ? value : "";
}

export function headingLevel({ level }: Attributes): number {
  return wholeNumber(level, 1, 6);
}

/** Markdown's numbers have at most nine digits. */
export const MAX_ITEM_NUMBER = 999_999_999;

export function listStart({ start }: Attributes): number {
  return wholeNumber(start, 0, MAX_ITEM_NUMBER);
}

export function spanOf(span: Json | undefined): number {
  return wholeNumber(span, 1, 1000);
}

/** One word, since it becomes a class. */
export function languageOf({ language }: Attributes): string {
  return /\S{1,100}/.exec(textOf(language))?.[0] ?? "";
}

export function alignmentOf({ align }: Attributes): "left" | "center" | "right" | undefined {
  return align === "left" || align === "center" || align === "right" ? align : undefined;
}

function wholeNumber(value: Json | undefined, min: number, max: number): number {
  return Number.isFinite(value) ? Math.min(Math.max(Math.trunc(value as number), min), max) : 1;
}
