// The bindings' default looks. No selector has any specificity, so any rule of the page's wins.

const SHARED_RULES = `
  :where(.varve-span) { background: var(--varve-span, rgb(255 200 0 / 0.3)); }
  :where(.varve-caret) {
    position: absolute; width: 2px; margin-left: -1px; background: var(--varve-peer); pointer-events: none;
  }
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
