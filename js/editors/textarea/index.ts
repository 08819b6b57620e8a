// varve/textarea

import type { Document } from "../../api.js";
import { type Binding, type BindingOptions, checkArguments } from "../shared/binding.js";
import { TextareaBinding } from "./binding.js";

export type { Binding, BindingOptions };

/** Shows the document in the textarea, in place of what it held, and keeps the two in step. */
export function bindTextarea(
  doc: Document,
  element: HTMLTextAreaElement,
  options: BindingOptions = {},
): Binding {
  checkArguments(doc, element?.localName === "textarea", "a <textarea> element");
  return new TextareaBinding(doc, element, options);
}
