// What the readers take, and what a document takes from them.

import { checkString } from "../values/arguments.js";
import { VarveError } from "../values/errors.js";
import { attributeEntries } from "../values/json.js";

export const MAX_PARENTS = 32;
export const MAX_PROPERTIES = 256;
/** In UTF-16 units. */
const MAX_SOURCE_LENGTH = 20_000_000;
/** A few characters can stand for a line, a cell or an element, and each takes far more memory than they do. */
const MAX_PARTS = 1_000_000;

/** What one reading may come to: elements or lines, table cells, units of text, and elements inside one another. */
export type ReadLimits = { parts: number; cells: number; length: number; depth: number };

export const READ_LIMITS: ReadLimits = {
  parts: MAX_PARTS,
  cells: Infinity,
  length: Infinity,
  depth: Infinity,
};

/** Returns a function that adds to a count, and throws as soon as that passes `limit`. */
export function counter(parts: string, limit: number): (amount: number) => void {
  let count = 0;
  return (amount) => {
    if ((count += amount) > limit) throw tooMany(parts, limit);
  };
}

/** An address or a style that is written once may be repeated on any number of elements. */
export function attributeCounter(parts: number): (length: number) => void {
  return counter("units of attributes", Math.max(64 * parts, MAX_SOURCE_LENGTH));
}

/** The text of a file, without its byte-order mark. */
export function checkSource(name: string, value: unknown): string {
  const source = checkString(name, value);
  if (source.length > MAX_SOURCE_LENGTH) throw tooMany("units", MAX_SOURCE_LENGTH);
  return source.replace(/^\uFEFF/, "");
}

/** `parts` names what was counted, such as "table cells". */
export function tooMany(parts: string, limit: number): VarveError {
  return new VarveError("LIMIT_EXCEEDED", `the input is over the limit of ${limit} ${parts}`);
}

/** Whether a document takes these attributes. Its limit counts bytes of UTF-8. */
export function fitsDocument(attributes: unknown): boolean {
  try {
    attributeEntries(attributes);
  } catch {
    return false;
  }
  const json = JSON.stringify(attributes);
  return json.length < 2 ** 14 || new TextEncoder().encode(json).length <= 2 ** 16;
}
