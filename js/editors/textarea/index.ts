// varve/textarea

import type { Document } from "../../api.js";
import { type Binding, type BindingOptions, checkArguments } from "../shared/binding.js";
import { TextareaBinding, type TextareaOptions } from "./binding.js";

export type { Binding, BindingOptions, TextareaOptions };

/**
 * Shows the document in the textarea, in place of what it held, and keeps the two in step. A value that a script
 * sets is an edit only if the script then dispatches an `input` event. Throws `INVALID_ARGUMENT` if the element is
 * not a textarea or is already bound.
 */
export function bindTextarea(
  doc: Document,
  element: HTMLTextAreaElement,
  options: TextareaOptions = {},
): Binding {
  checkArguments(doc, element?.localName === "textarea", "a <textarea> element");
  return new TextareaBinding(doc, element, options);
}
