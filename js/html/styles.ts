// The little CSS that says what text means. It is parsed here, since browsers drop Word's own properties.

import { type HtmlElement, classesOf, isElement, textIn } from "./elements.js";

/** Values by property, in lower case. */
export type Style = ReadonlyMap<string, string>;

const MEANINGFUL =
  /^(font(-weight|-style|-family|-size)?|color|background(-color)?|list-style(-type)?|text-(decoration(-line)?|align)|vertical-align|white-space(-collapse)?|display|mso-(element|special-character|list|spacerun|tab-count))$/;
const CLASS_SELECTOR = /^[\w-]*\.[\w-]+$/;
/** Longer than any value that means something. A class's values are looked at for each of its elements. */
const MAX_VALUE_LENGTH = 200;

/** Knows the rules for `.class` and `tag.class`, by which Word and Excel set bold and lists. */
export class Styles {
  readonly #rules = new Map<string, Style>();

  constructor(root: HtmlElement) {
    this.#collect(root);
  }

  of(element: HtmlElement): Style {
    const classes = this.#rules.size > 0 ? classesOf(element) : [];
    const selectors = ["", element.tag].flatMap((tag) =>
      classes.map((name) => `${tag}.${name}`.toLowerCase()),
    );
    const style = new Map(selectors.flatMap((selector) => [...(this.#rules.get(selector) ?? [])]));
    return declare(style, element.attribute("style") ?? "");
  }

  #collect(element: HtmlElement): void {
    if (element.tag === "style") this.#addSheet(textIn(element));
    else for (const child of element.children) if (isElement(child)) this.#collect(child);
  }

  #addSheet(sheet: string): void {
    const css = sheet.replace(/\/\*[^]*?(\*\/|$)|<!--|-->/g, "").toLowerCase();
    let depth = 0;
    let selectors = "";
    for (const [, text, brace] of css.matchAll(/([^{}]*)([{}]|$)/g)) {
      if (brace === "{" && depth++ === 0) selectors = text!.slice(text!.lastIndexOf(";") + 1);
      // Rules inside @media and the like may not apply, and are skipped.
      if (brace === "}" && depth > 0 && --depth === 0) this.#addRule(selectors, text!);
    }
  }

  #addRule(selectors: string, declarations: string): void {
    const style = declare(new Map(), declarations);
    // A rule that is not understood here may show the element again, and its text would be lost.
    style.delete("display");
    for (const selector of selectors.split(",").map((part) => part.trim())) {
      if (!CLASS_SELECTOR.test(selector)) continue;
      this.#rules.set(selector, new Map([...(this.#rules.get(selector) ?? []), ...style]));
    }
  }
}

function declare(style: Map<string, string>, declarations: string): Map<string, string> {
  for (const declaration of declarations.toLowerCase().split(";")) {
    const [name, value] = declaration.split(":", 2).map((part) => part.replace("!important", "").trim());
    if (value && value !== "inherit" && MEANINGFUL.test(name!))
      style.set(name!, value.slice(0, MAX_VALUE_LENGTH));
  }
  return style;
}
