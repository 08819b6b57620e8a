// The bindings' default looks. No selector has any specificity, so any rule of the page's wins.

import type { Peer } from "../../client/types.js";

/** The room that a name needs, in pixels. With less above its caret or to the right, it goes elsewhere. */
export const FLAG = { height: 11, width: 80 };

const SHARED_RULES = `
  :where(.varve-span) { background: var(--varve-span, rgb(255 200 0 / 0.3)); }
  :where(.varve-caret) { width: 2px; margin-left: -1px; background: var(--varve-peer); pointer-events: none; }
  :where(.varve-caret > span) {
    position: absolute; left: 0; bottom: calc(100% - 2px); max-width: 12em; padding: 0 4px;
    overflow: hidden; text-overflow: ellipsis; white-space: nowrap; user-select: none;
    border-radius: 3px; background: var(--varve-peer); font: 600 10px/13px system-ui, sans-serif;
  }
  :where(.varve-caret-at-top > span) { top: calc(100% - 2px); bottom: auto; }
  :where(.varve-caret-at-right > span) { right: 0; left: auto; }`;

/** A constructed sheet, which a content security policy allows and a shadow root can have. */
export class Styles {
  readonly #root: DocumentOrShadowRoot;
  readonly #sheet: CSSStyleSheet;
  readonly #rules = new Set<string>();

  constructor(element: HTMLElement, rules: string) {
    const root = element.getRootNode();
    this.#root = "adoptedStyleSheets" in root ? (root as ShadowRoot) : element.ownerDocument;
    this.#sheet = new (element.ownerDocument.defaultView ?? window).CSSStyleSheet();
    this.#sheet.replaceSync(SHARED_RULES + rules);
    this.#root.adoptedStyleSheets = [...this.#root.adoptedStyleSheets, this.#sheet];
  }

  ensure(rule: string): void {
    if (this.#rules.has(rule)) return;
    this.#rules.add(rule);
    this.#sheet.insertRule(rule);
  }

  dispose(): void {
    this.#root.adoptedStyleSheets = this.#root.adoptedStyleSheets.filter((sheet) => sheet !== this.#sheet);
  }
}

/** Six hex digits. Checked here as well, since it goes into a style sheet and the connection may be anyone's. */
export function peerColor({ color }: Peer): string {
  return /^#[\da-f]{6}$/i.test(color) ? color.slice(1).toLowerCase() : "808080";
}

/** A peer's caret, with the name on a flag. */
export function createCaret(page: Document, peer: Peer): HTMLElement {
  const color = peerColor(peer);
  const caret = page.createElement("div");
  caret.className = "varve-caret";
  caret.ariaHidden = "true";
  caret.style.setProperty("--varve-peer", `#${color}`);
  if (peer.name) {
    const flag = caret.appendChild(page.createElement("span"));
    flag.textContent = peer.name;
    flag.style.color = isLight(color) ? "black" : "white";
  }
  return caret;
}

function isLight(color: string): boolean {
  const channel = (index: number) => parseInt(color.slice(index, index + 2), 16);
  return 0.299 * channel(0) + 0.587 * channel(2) + 0.114 * channel(4) > 150;
}
