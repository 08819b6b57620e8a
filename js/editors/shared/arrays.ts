/** Spreading many more arguments than this overflows the stack. */
const MAX_ARGUMENTS = 10_000;

/** `splice` for any number of items. Use the result: it may or may not be `array` itself. */
export function replaceItems<T>(array: T[], start: number, end: number, items: T[]): T[] {
  if (items.length > MAX_ARGUMENTS) return array.slice(0, start).concat(items, array.slice(end));
  array.splice(start, end - start, ...items);
  return array;
}
