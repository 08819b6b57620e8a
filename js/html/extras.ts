// Types and attributes that HTML has no words for travel in data attributes, so that a copy pastes whole.

import { fitsDocument } from "../blocks/limits.js";
import type { Attributes } from "../values/types.js";
import type { HtmlElement } from "./elements.js";
import type { Typed } from "./block-builder.js";

export const TYPE_ATTRIBUTE = "data-varve-type";
export const EXTRAS_ATTRIBUTE = "data-varve-attributes";
/** On a <span>, for text with the mark `verbatim`. */
export const VERBATIM_ATTRIBUTE = "data-varve-verbatim";
/** In place of `href` or `src`, for an address that is kept but must not be live. */
export const ADDRESS_ATTRIBUTE = "data-varve-address";
/** At three bytes a unit, within a document's limit of 1,024 bytes on names. */
const MAX_NAME_LENGTH = 341;

/** The attributes that an element has by its nature, after any others that `toHTML` gave it. */
export function withExtras(element: HtmlElement | undefined, own: Attributes): Attributes {
  const json = element?.attribute(EXTRAS_ATTRIBUTE);
  if (!json) return own;
  try {
    const extras = Object.entries<Attributes[string]>({ ...JSON.parse(json), ...own });
    const all = Object.fromEntries(extras.filter(([key, value]) => isName(key) && value !== null));
    return json.startsWith("{") && fitsDocument(all) ? all : own;
  } catch {
    return own;
  }
}

/** A line's type on a <p>, a container's on a <div>, or an embed's on a <span>. */
export function customType(element: HtmlElement): Typed | undefined {
  const type = element.attribute(TYPE_ATTRIBUTE) ?? "";
  // A picture comes only from an <img>, whose address is checked.
  return isName(type) && type !== "image" ? { type, attributes: withExtras(element, {}) } : undefined;
}

function isName(name: string): boolean {
  return name !== "" && name.length <= MAX_NAME_LENGTH && name.isWellFormed();
}
