// The styles of pasted HTML. It is never put on the page, so the browser will not compute them.

/** By property, in lower case. */
export type Declarations = Map<string, string>;

/** What a style sheet may set. Excel, for one, formats its cells only through classes. */
const SHEET_PROPERTIES = ["font-weight", "font-style", "text-decoration-line"];

export class HtmlStyles {
  readonly #fromSheets = new Map<Element, Declarations>();

  constructor(root: Element) {
    const rules = Array.from(root.querySelectorAll("style"), parseRules).flat();
    for (const { selectorText, style } of rules.sort((a, b) => specificity(a) - specificity(b))) {
      const properties = SHEET_PROPERTIES.filter((name) => style.getPropertyValue(name));
      for (const element of properties.length > 0 ? select(root, selectorText) : []) {
        const declarations = this.#fromSheets.get(element) ?? new Map<string, string>();
        for (const name of properties) declarations.set(name, style.getPropertyValue(name));
        this.#fromSheets.set(element, declarations);
      }
    }
  }

  /** The attribute is parsed here, since `element.style` leaves out Word's own properties. */
  of(element: Element): Declarations {
    const declarations = new Map(this.#fromSheets.get(element));
    for (const declaration of element.getAttribute("style")?.toLowerCase().split(";") ?? []) {
      const [property, value] = declaration.split(":");
      const name = property!.trim().replace(/^text-decoration$/, "text-decoration-line");
      if (value) declarations.set(name, value.replace("!important", "").trim());
    }
    return declarations;
  }
}

/** A constructed sheet that nothing adopts styles nothing and fetches nothing. */
function parseRules(style: Element): CSSStyleRule[] {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(style.textContent);
  return Array.from(sheet.cssRules).filter((rule) => rule instanceof CSSStyleRule);
}

/** Near enough for the plain selectors that office programs write: ids outrank classes, and classes tags. */
function specificity({ selectorText }: CSSStyleRule): number {
  const [first = ""] = selectorText.split(",");
  return 100 * first.split("#").length + first.split(/[.[]/).length;
}

function select(root: Element, selector: string): Iterable<Element> {
  try {
    return root.querySelectorAll(selector);
  } catch {
    // A sheet can declare namespaces, which a query cannot.
    return [];
  }
}
