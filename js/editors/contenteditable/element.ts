// The attributes and styles that make an element an editor.

import { setDefaultAttributes } from "../shared/attributes.js";

export const EDITOR_RULES = `
  :where(.varve-editor) { overflow-wrap: break-word; tab-size: 4; }
  /* The text would read back wrongly if the page let spaces collapse. */
  .varve-editor > div { white-space: pre-wrap !important; }
  /* A direction that the page has given the editor holds for every line. */
  :where(.varve-editor:is([dir="ltr" i], [dir="rtl" i]) > div) { direction: inherit; unicode-bidi: isolate; }`;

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

/** In editable text a click only places the caret, so Ctrl or Command with a click follows a link. */
export function openLinkUnder(event: MouseEvent): void {
  const link = (event.target as Element).closest<HTMLAnchorElement>(".varve-editor a[href]");
  if (!link || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  open(link.href, "_blank", "noopener,noreferrer");
}
