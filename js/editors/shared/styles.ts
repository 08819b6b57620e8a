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
  readonly #element: HTMLElement;
  readonly #base: string;
  readonly #rules = new Set<string>();
  #adopted: { root: DocumentOrShadowRoot; sheet: CSSStyleSheet } | undefined;

  constructor(element: HTMLElement, rules: string) {
    this.#element = element;
    this.#base = SHARED_RULES + rules;
    this.follow();
  }

  /** Takes the rules to where the element is now, if it has been moved into or out of a shadow root. */
  follow(): void {
    const [node, page] = [this.#element.getRootNode(), this.#element.ownerDocument];
    const root = "adoptedStyleSheets" in node ? (node as ShadowRoot) : page;
    if (root === this.#adopted?.root) return;
    this.dispose();
    const sheet = new (page.defaultView ?? window).CSSStyleSheet();
    sheet.replaceSync(this.#base + [...this.#rules].join(""));
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    this.#adopted = { root, sheet };
  }

  ensure(rule: string): void {
    if (this.#rules.has(rule)) return;
    this.#rules.add(rule);
    this.#adopted?.sheet.insertRule(rule);
  }

  dispose(): void {
    if (!this.#adopted) return;
    const { root, sheet } = this.#adopted;
    root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet);
    this.#adopted = undefined;
  }
}
