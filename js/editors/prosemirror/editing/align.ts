// Which characters and line ends an edit in the editor has kept.

import type { Mapping } from "prosemirror-transform";
import { type Edit, Patch } from "../../../api.js";
import { splitsPair } from "../../../values/unicode.js";
import type { ViewLine } from "../mapping/flatten.js";

/** A stretch of positions that steps have replaced, before and after. */
export type Replaced = { oldFrom: number; oldTo: number; newFrom: number; newTo: number };

/** Ascending and apart. `size` is that of the document before the steps. */
export function replacedRanges(size: number, { maps }: Mapping): Replaced[] {
  // Patches compose just as steps do, so each position stands in as a character.
  const patches = maps.map((map) => {
    const [base, edits] = [size, [] as Edit[]];
    map.forEach((start, end, from, to) => {
      edits.push({ start, end, text: " ".repeat(to - from) });
      size += to - from - (end - start);
    });
    return Patch.fromEdits(base, edits);
  });
  let shift = 0;
  return (composed(patches)?.edits() ?? []).map(({ start, end, text }) => {
    const newFrom = start + shift;
    shift += text.length - (end - start);
    return { oldFrom: start, oldTo: end, newFrom, newTo: end + shift };
  });
}

/** By halves, so that thousands of steps take n log n. */
function composed(patches: Patch[]): Patch | undefined {
  if (patches.length < 2) return patches[0];
  const middle = patches.length >> 1;
  return composed(patches.slice(0, middle))!.compose(composed(patches.slice(middle))!);
}

/** Some lines as one text, with a line feed before each. */
export class FlatText {
  readonly text: string;
  /** The index of each line's line feed, and then the length. */
  readonly feeds = [0];
  readonly #lines: ViewLine[];
  #line = 0;

  constructor(lines: ViewLine[]) {
    this.#lines = lines;
    this.text = lines.reduce((text, line) => `${text}\n${line.text}`, "").toWellFormed();
    for (const { text } of lines) this.feeds.push(this.feeds.at(-1)! + 1 + text.length);
  }

  /** How many characters come before a position. The positions asked for must ascend. */
  indexAt(position: number): number {
    while ((this.#lines[this.#line + 1]?.open ?? Infinity) < position) this.#line++;
    const { open, start, runs } = this.#lines[this.#line]!;
    let [index, rest] = [this.feeds[this.#line]! + Number(open < position), position - start];
    for (const { length, embed } of runs) {
      if (rest <= 0) break;
      index += Math.min(length, rest);
      rest -= embed?.nodeSize ?? length;
    }
    return index;
  }
}

/**
 * The patch between two texts. The steps say where it changed, and each such stretch is then compared, since a
 * command may well replace a node with a copy.
 */
export function align(before: FlatText, after: FlatText, ranges: Replaced[]): Patch {
  const cuts = ranges.flatMap(({ oldFrom, oldTo, newFrom, newTo }) => [
    [before.indexAt(oldFrom), after.indexAt(newFrom)] as const,
    [before.indexAt(oldTo), after.indexAt(newTo)] as const,
  ]);
  const edits: Edit[] = [];
  let [oldStart, newStart] = [0, 0];
  for (const [oldEnd, newEnd] of [...cuts, [before.text.length, after.text.length] as const]) {
    if (splitsPair(before.text, oldEnd) || splitsPair(after.text, newEnd)) continue;
    const [old, text] = [before.text.slice(oldStart, oldEnd), after.text.slice(newStart, newEnd)];
    for (const edit of old === text ? [] : Patch.diff(old, text).edits())
      edits.push({ start: oldStart + edit.start, end: oldStart + edit.end, text: edit.text });
    [oldStart, newStart] = [oldEnd, newEnd];
  }
  const guided = Patch.fromEdits(before.text.length, edits);
  // Some commands cut a node out and put it back nearby, which in the text is no move at all.
  const free = typedLength(guided) > 0 && edits.length > 1 ? Patch.diff(before.text, after.text) : guided;
  return typedLength(free) === 0 ? free : guided;
}

/** How much a patch inserts, not counting line feeds. */
function typedLength(patch: Patch): number {
  return patch.edits().reduce((length, { text }) => length + text.replaceAll("\n", "").length, 0);
}

/** For each character after the patch, its index before it, or -1 if it is new. */
export function keptIndexes(patch: Patch, length: number): Int32Array {
  const kept = new Int32Array(length).fill(-1);
  let [from, to] = [0, 0];
  for (const { start, end, text } of patch.edits()) {
    while (from < start) kept[to++] = from++;
    [from, to] = [end, to + text.length];
  }
  while (to < length) kept[to++] = from++;
  return kept;
}
