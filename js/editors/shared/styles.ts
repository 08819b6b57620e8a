// The bindings' default looks. No selector has any specificity, so any rule of the page's wins.

const SHARED_RULES = `
  :where(.varve-span) { background: var(--varve-span, rgb(255 200 0 / 0.3)); }
  :where(.varve-suggestion) {
    background: color-mix(in srgb, var(--varve-author) 14%, transparent);
    text-decoration: var(--varve-author) 2px; text-underline-offset: 0.2em; text-decoration-skip-ink: none;
  }
  :where(.varve-reformatted) { text-decoration-line: underline; text-decoration-style: dotted; }
  :where(.varve-inserted) { text-decoration-line: underline; text-decoration-style: solid; }
  :where(.varve-deleted) { text-decoration-line: line-through; text-decoration-style: solid; }
  :where(img.varve-suggestion, .varve-suggestion img) { outline: 3px solid var(--varve-author); }
  :where(img.varve-deleted, .varve-deleted img) { outline-style: dashed; opacity: 0.5; }
  :where(.varve-break)::after {
    content: "¶"; position: absolute; padding: 0 0.1em; background: inherit; text-decoration: inherit;
    color: color-mix(in srgb, var(--varve-author) 60%, currentColor); pointer-events: none;
  }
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

/** For each colour that a suggestion has had, its class. Monaco can draw with nothing else. */
const colorClasses = new Map<string, string>();

/** The class that sets `--varve-author`. Its rule is in a sheet from that sheet's next `follow` on. */
export function colorClass(color: string): string {
  // It goes into a style sheet, and may be a peer's.
  const safe = CSS.supports("color", color) ? color : "gray";
  return colorClasses.get(safe) ?? colorClasses.set(safe, `varve-author-${colorClasses.size}`).get(safe)!;
}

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

  /** Takes the rules to where the element is now, if it has been moved into or out of a shadow root. Adds new colours. */
  follow(): void {
    for (const [color, name] of colorClasses) this.ensure(`:where(.${name}) { --varve-author: ${color}; }`);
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
