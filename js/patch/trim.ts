// Finding what two states share at their ends. This is done here, with the engine's own string
// comparison, so that only the part that changed is ever copied into wasm.

import { splitsPair } from "../values/unicode.js";

/** Stretches this short are compared unit by unit. */
const SHORT = 32;
/** How far the window is widened in search of a line's end. */
const MOST_CONTEXT = 512;
const LINE_FEED = 10;

/**
 * How much to leave out at each end of both texts. `isPlaced` says that what is left is one insertion or
 * deletion in its right place. If not, the core must look at it, and gets whole lines so that it can choose.
 */
export function changedWindow(before: string, after: string, caret?: number) {
  const [prefix, suffix] = commonEnds(before, after, caret);
  const longer = before.length > after.length ? before : after;
  const isOneSided = prefix + suffix === Math.min(before.length, after.length);
  const couldBeEarlier =
    before.length !== after.length &&
    longer.charCodeAt(prefix - 1) === longer.charCodeAt(longer.length - suffix - 1);
  const isPlaced = isOneSided && (caret !== undefined || !couldBeEarlier);
  if (isPlaced || caret !== undefined) return { prefix, suffix, isPlaced };

  let [start, end] = [Math.max(0, prefix - 1), before.length - suffix];
  const [first, last] = [Math.max(0, start - MOST_CONTEXT), Math.min(before.length, end + MOST_CONTEXT)];
  while (start > first && before.charCodeAt(start - 1) !== LINE_FEED) start--;
  while (end < last && before.charCodeAt(end++) !== LINE_FEED);
  if (splitsPair(before, start)) start--;
  if (splitsPair(before, end)) end++;
  return { prefix: start, suffix: before.length - end, isPlaced };
}

/**
 * The lengths of the common prefix and suffix. They do not overlap, or split a pair in either text.
 * Where the change could be in several places, it ends at `caret` in the new text, or else as late as it can.
 */
function commonEnds(before: string, after: string, caret?: number): [prefix: number, suffix: number] {
  const shorter = Math.min(before.length, after.length);
  let suffix =
    caret === undefined ? 0 : commonSuffix(before, after, 0, Math.min(shorter, after.length - caret));
  let prefix = commonPrefix(before, after, shorter - suffix);
  if (splitsPair(before, prefix) || splitsPair(after, prefix)) prefix--;
  suffix = commonSuffix(before, after, suffix, shorter - prefix);
  if (splitsPair(before, before.length - suffix) || splitsPair(after, after.length - suffix)) suffix--;
  return [prefix, suffix];
}

function commonPrefix(a: string, b: string, limit: number): number {
  let known = 0;
  while (limit - known > SHORT) {
    const middle = (known + limit) >>> 1;
    if (a.slice(known, middle) === b.slice(known, middle)) known = middle;
    else limit = middle;
  }
  while (known < limit && a.charCodeAt(known) === b.charCodeAt(known)) known++;
  return known;
}

function commonSuffix(a: string, b: string, known: number, limit: number): number {
  const agreeUpTo = (length: number) =>
    a.slice(a.length - length, a.length - known) === b.slice(b.length - length, b.length - known);
  // After one insertion or deletion, all the rest agrees.
  if (agreeUpTo(limit)) return limit;
  while (limit - known > SHORT) {
    const middle = (known + limit) >>> 1;
    if (agreeUpTo(middle)) known = middle;
    else limit = middle;
  }
  while (known < limit && a.charCodeAt(a.length - 1 - known) === b.charCodeAt(b.length - 1 - known)) known++;
  return known;
}
