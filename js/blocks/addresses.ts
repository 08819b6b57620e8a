// Which addresses may be live. Relative ones may.

import type { Json } from "../values/types.js";

const LINK_SCHEMES = /^(https?|mailto|tel):/;
/** SVG is left out, since it can hold scripts. */
const IMAGE_SCHEMES = /^(https?:|blob:|data:image\/(png|jpeg|gif|webp|avif|bmp)[;,])/i;

/** The address of a link, unless following it could run a script. */
export function linkAddress(value: Json | undefined): string | undefined {
  return allowed(value, LINK_SCHEMES);
}

/** The address of a picture, unless it is a script or a file on somebody's computer. */
export function imageAddress(value: Json | undefined): string | undefined {
  return allowed(value, IMAGE_SCHEMES);
}

function allowed(value: Json | undefined, schemes: RegExp): string | undefined {
  if (typeof value !== "string") return undefined;
  // Browsers ignore this white space, and a line end would break an address in Markdown.
  const address = value.replace(/[\t\n\r]/g, "").trim();
  try {
    // The platform's parser, so that no spelling of a scheme means one thing here and another in a browser.
    return address && schemes.test(new URL(address, "https://base.invalid").href) ? address : undefined;
  } catch {
    return undefined;
  }
}
