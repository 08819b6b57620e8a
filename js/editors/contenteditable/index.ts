// varve/contenteditable

import type { Document } from "../../api.js";
import { checkArguments } from "../shared/binding.js";
import { RichTextBinding } from "./binding.js";
import type { ActiveBlock, ContentEditableBinding, ContentEditableOptions } from "./types.js";

export type { Format } from "../shared/formats.js";
export type { Selection } from "../shared/selection.js";
export { fromHTML, toHTML } from "./transfer/flat-html.js";
export type { ActiveBlock, ContentEditableBinding, ContentEditableOptions };

/**
 * Makes the element a rich text editor of the document, in place of what it held.
 *
 * @throws INVALID_ARGUMENT if the element cannot hold others, or is already bound.
 * @example const binding = bindContentEditable(doc, document.querySelector("#editor"), { blocks: true })
 */
export function bindContentEditable(
  doc: Document,
  element: HTMLElement,
  options: ContentEditableOptions = {},
): ContentEditableBinding {
  const isContainer = typeof element?.isContentEditable === "boolean" && !element.matches("input, textarea");
  checkArguments(doc, isContainer, "an HTML element that can hold others, such as a <div>");
  return new RichTextBinding(doc, element, options);
}
