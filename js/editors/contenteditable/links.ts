import type { Json } from "../../api.js";

const SAFE_SCHEMES = new Set(["http:", "https:", "mailto:", "tel:"]);

/** The address of a link mark, unless following it could run a script. Relative ones are safe. */
export function safeHref(value: Json | undefined): string | undefined {
  if (typeof value !== "string" || value.trim() === "") return undefined;
  try {
    // The browser's own parser, so that no spelling of a scheme means one thing here and another there.
    return SAFE_SCHEMES.has(new URL(value, "https://base.invalid").protocol) ? value : undefined;
  } catch {
    return undefined;
  }
}
