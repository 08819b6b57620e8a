// The content of a line, by offset.

import type { BlockDelta, BlockInput } from "../values/blocks.js";
import type { TextRange } from "../values/types.js";

type Delta = NonNullable<BlockInput["delta"]>;
export type EmbedInput = Exclude<Delta[number]["insert"], string>;

/** What stands for an embed in the text. */
export const EMBED = "\uFFFC";

export function deltaText(delta: Delta = [], embedAs: (embed: EmbedInput) => string = () => EMBED): string {
  return delta.map(({ insert }) => (typeof insert === "string" ? insert : embedAs(insert))).join("");
}

/** Each piece with its range, if the first is at `start`. */
export function placed<Piece extends Delta[number]>(
  start: number,
  delta: readonly Piece[],
): [TextRange, Piece][] {
  return delta.map((piece) => [
    { start, end: (start += typeof piece.insert === "string" ? piece.insert.length : 1) },
    piece,
  ]);
}

/** The part of a line's content that lies in a range of the document. */
export function sliceLine(line: { start: number; delta: BlockDelta }, range: TextRange): BlockDelta {
  return placed(line.start, line.delta).flatMap(([{ start, end }, piece]) => {
    const [from, to] = [Math.max(start, range.start), Math.min(end, range.end)];
    if (from >= to) return [];
    const { insert } = piece;
    return typeof insert === "string" ? { ...piece, insert: insert.slice(from - start, to - start) } : piece;
  });
}
