// The attributes and styles that make an element an editor.

import { setDefaultAttributes } from "../shared/attributes.js";

const DEFAULTS = { role: "textbox", "aria-multiline": "true", tabindex: "0", translate: "no" };

/** Returns what puts the element's attributes back. */
export function prepareElement(element: HTMLElement): () => void {
  const restore = setDefaultAttributes(element, DEFAULTS, ["contenteditable", "aria-readonly"]);
  const absent = ["class", "style"].filter((name) => !element.hasAttribute(name));
  const { whiteSpace } = element.style;
  element.classList.add("varve-editor");
  // Unlike the rules, this goes along at once if the element is moved into a shadow root.
  element.style.whiteSpace = "pre-wrap";
  return () => {
    restore();
    element.classList.remove("varve-editor");
    element.style.whiteSpace = whiteSpace;
    for (const name of absent) if (!element.getAttribute(name)) element.removeAttribute(name);
  };
}

export function setEditable(element: HTMLElement, isEditable: boolean): void {
  element.contentEditable = String(isEditable);
  element.ariaReadOnly = String(!isEditable);
}
