// Cutting a patch at whole words, so that each edit can be read and decided by itself.

import { EMBED } from "../blocks/delta.js";
import { Patch } from "../patch/patch.js";
import type { Edit } from "../values/types.js";

/** How far a word's edge is looked for. Finding it takes time in proportion to the text that is given. */
const REACH = 64;

/** The same change to `before`. No edit starts or ends inside a word, and edits of neighbouring words are one. */
export function inWholeWords(patch: Patch, before: string): Edit[] {
  const [after, segmenter] = [patch.apply(before), new Intl.Segmenter("und", { granularity: "word" })];
  /** How much of a word lies on each side of an offset. */
  const wordAround = (text: string, offset: number): [left: number, right: number] => {
    const start = Math.max(0, offset - REACH);
    const word = segmenter.segment(text.slice(start, offset + REACH)).containing(offset - start);
    const left = word?.isWordLike ? offset - start - word.index : 0;
    return left > 0 && word!.segment.isWellFormed() ? [left, word!.segment.length - left] : [0, 0];
  };

  const joined: { start: number; end: number; newStart: number; newEnd: number }[] = [];
  let shift = 0;
  for (const { start, end, text } of narrowed(patch, before)) {
    const [newStart, newEnd] = [start + shift, start + shift + text.length];
    const left = Math.max(wordAround(before, start)[0], wordAround(after, newStart)[0]);
    const right = Math.max(wordAround(before, end)[1], wordAround(after, newEnd)[1]);
    shift = newEnd - end;
    const [last, ends] = [joined.at(-1), { end: end + right, newEnd: newEnd + right }];
    if (last && /^ ?$/.test(before.slice(last.end, Math.max(0, start - left)))) Object.assign(last, ends);
    else joined.push({ start: start - left, newStart: newStart - left, ...ends });
  }
  return joined.map(({ start, end, newStart, newEnd }) => ({
    start,
    end,
    text: after.slice(newStart, newEnd),
  }));
}

/** Without what each edit keeps of the text that it replaces. */
export function narrowed(patch: Patch, before: string): Edit[] {
  return patch.edits().flatMap(({ start, end, text }) => {
    const old = before.slice(start, end);
    // One embed stands for another in the text, and is replaced all the same.
    const inner =
      old === text && text.includes(EMBED)
        ? [{ start: 0, end: old.length, text }]
        : Patch.diff(old, text).edits();
    return inner.map((edit) => ({ ...edit, start: start + edit.start, end: start + edit.end }));
  });
}
