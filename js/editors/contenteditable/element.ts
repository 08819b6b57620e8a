// The attributes and styles that make an element an editor.

export const EDITOR_RULES = `
  :where(.varve-editor) { overflow-wrap: break-word; tab-size: 4; }
  /* The text would read back wrongly if the page let spaces collapse. */
  .varve-editor > div { white-space: pre-wrap !important; }`;

const DEFAULTS = { role: "textbox", "aria-multiline": "true", tabindex: "0", translate: "no" };
const TOUCHED = ["contenteditable", "aria-readonly", ...Object.keys(DEFAULTS)];

/** Returns what puts the element's attributes back. */
export function prepareElement(element: HTMLElement): () => void {
  const before = TOUCHED.map((name) => [name, element.getAttribute(name)] as const);
  const hadClass = element.hasAttribute("class");
  for (const [name, value] of Object.entries(DEFAULTS)) {
    if (!element.hasAttribute(name)) element.setAttribute(name, value);
  }
  element.classList.add("varve-editor");
  return () => {
    for (const [name, value] of before) {
      if (value === null) element.removeAttribute(name);
      else element.setAttribute(name, value);
    }
    element.classList.remove("varve-editor");
    if (!hadClass && !element.className) element.removeAttribute("class");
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
