// From HTML to elements that are only ever read, and never put on the page.

import createPurifier, { type Config, type DOMPurify } from "dompurify";
import { VarveError } from "../../api.js";

type Policy = Config["TRUSTED_TYPES_POLICY"];
type PolicyFactory = { createPolicy(name: string, rules: Record<string, (text: string) => string>): Policy };

/** An instance of our own, since the page's may have settings and hooks. */
let purifier: DOMPurify | undefined;
let policy: Policy;

/** Gives the `<html>` element, or null if the page's Trusted Types allow no parsing. */
export function parseHTML(html: string): Element | null {
  if (!createPurifier.isSupported) throw new VarveError("DOM_UNAVAILABLE", "fromHTML needs a browser's DOM");
  if (!purifier) [purifier, policy] = [createPurifier(window), createPolicy()];
  return purifier.sanitize(html, {
    RETURN_DOM: true,
    WHOLE_DOCUMENT: true,
    USE_PROFILES: { html: true, mathMl: true },
    ADD_TAGS: ["semantics", "annotation"],
    // That check drops text that could turn into markup if the elements were written out again. They never are.
    SAFE_FOR_XML: false,
    ...(policy && { TRUSTED_TYPES_POLICY: policy }),
  }) as Element | null;
}

/** If the page does not allow this name, DOMPurify tries its own. */
function createPolicy(): Policy {
  try {
    const { trustedTypes } = globalThis as { trustedTypes?: PolicyFactory };
    return trustedTypes?.createPolicy("varve", { createHTML: (html) => html, createScriptURL: () => "" });
  } catch {
    return undefined;
  }
}
