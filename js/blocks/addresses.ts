// Which addresses a document keeps, and which of those may be live. Relative ones are both.

import type { Json } from "../values/types.js";

/** An application's own verdict on an address that is kept, but would not be live. */
export type AllowAddress = (address: string) => boolean;

const LINK_SCHEMES = /^(https?|mailto|tel):/;
/** SVG is left out, since it can hold scripts. */
const IMAGE_SCHEMES = /^(https?:|blob:|data:image\/(png|jpeg|gif|webp|avif|bmp)[;,])/i;
/** These can run a script, or name a file on the writer's computer. Any other may be some application's own. */
const NEVER = /^(javascript|vbscript|livescript|data|blob|file|filesystem|view-source|jar):/;

/** The address of a link, if it may be followed. */
export function linkAddress(value: Json | undefined, allow?: AllowAddress): string | undefined {
  return allowed(value, LINK_SCHEMES, allow);
}

/** The address of a picture, if it may be loaded. */
export function imageAddress(value: Json | undefined, allow?: AllowAddress): string | undefined {
  return allowed(value, IMAGE_SCHEMES, allow);
}

/** For storing an address, where nothing follows or loads it. */
export const TO_KEEP: AllowAddress = () => true;

function allowed(value: Json | undefined, schemes: RegExp, allow?: AllowAddress): string | undefined {
  if (typeof value !== "string") return undefined;
  // Browsers ignore this white space, and a line end would break an address in Markdown.
  const address = value.replace(/[\t\n\r]/g, "").trim();
  const whole = address && resolved(address);
  return whole && (schemes.test(whole) || (!NEVER.test(whole) && allow?.(address))) ? address : undefined;
}

/** By the platform's parser, so that no spelling of a scheme means one thing here and another in a browser. */
function resolved(address: string): string | undefined {
  try {
    return new URL(address, "https://base.invalid").href;
  } catch {
    return undefined;
  }
}
