// Two versions merged into one list of lines, each with its block, and the changes between them.

import type { Block, BlockDelta, Difference, DocumentHistory } from "../api.js";
import { sliceLine } from "../blocks/delta.js";
import type { Restorable } from "./source.js";

type Kind = Difference["kind"];

/** A range of one version, and what happened to it. */
type Stretch = { kind: Kind; author: string; serial: number; start: number; end: number; text: string };

/** Neighbouring stretches that differ, which the reader steps through as one. */
export type Change = { stretches: Stretch[]; firstLine: number };

/** The part of a stretch that is on one line. Only its line end, if `delta` is empty. */
export type Part = { kind: Kind; author: string; change: Change | undefined; delta: BlockDelta };

/** `opening` is the part with the line end above, on which the block is stored. */
export type Line = { block: Block; parts: Part[]; opening: Part | undefined };

export type Comparison = { lines: Line[]; changes: Change[] };

/** What happened from the older version to the newer. */
export function compareVersions(history: DocumentHistory, older: number, newer: number): Comparison {
  let [oldOffset, newOffset] = [0, 0];
  const stretches = history.compare(older, newer).map(({ kind, text, author = "" }) => {
    const [serial, start] = kind === "deleted" ? [older, oldOffset] : [newer, newOffset];
    if (kind !== "inserted") oldOffset += text.length;
    if (kind !== "deleted") newOffset += text.length;
    return { kind, author, serial, start, end: start + text.length, text };
  });
  return merge(history, stretches);
}

/** One version, with one passage of it marked as deleted, if any. */
export function readVersion(
  history: DocumentHistory,
  { serial, start = 0, end = 0, author = "" }: Restorable & { author?: string },
): Comparison {
  const text = history.textAt(serial);
  const stretch = (kind: Kind, start: number, end: number) =>
    start < end ? [{ kind, author, serial, start, end, text: text.slice(start, end) }] : [];
  return merge(history, [
    ...stretch("same", 0, start),
    ...stretch("deleted", start, end),
    ...stretch("same", end, text.length),
  ]);
}

/** What restoring a change brings back: the text that it deleted, or else what it added, which may have gone since. */
export function passageOf({ stretches }: Change, present: number): Restorable | undefined {
  const deleted = stretches.filter(({ kind }) => kind === "deleted");
  const added = stretches.filter(({ kind, serial }) => kind === "inserted" && serial !== present);
  const chosen = deleted.length > 0 ? deleted : added;
  return chosen[0] && { serial: chosen[0].serial, start: chosen[0].start, end: chosen.at(-1)!.end };
}

function merge(history: DocumentHistory, stretches: Stretch[]): Comparison {
  const serials = new Set(stretches.map(({ serial }) => serial));
  const readers = new Map([...serials].map((serial) => [serial, new BlockReader(history.blocksAt(serial))]));
  const [lines, changes]: [Line[], Change[]] = [[], []];
  let change: Change | undefined;
  let claims: { block: Block; part: Part }[] = [];
  const endLine = () => {
    const opening = lines.at(-1)?.parts.at(-1);
    lines.push({ block: blockOf(claims), parts: claims.map(({ part }) => part), opening });
    claims = [];
  };
  for (const stretch of stretches) {
    const { kind, author } = stretch;
    if (kind === "same") change = undefined;
    else if (change && isFormatted(change.stretches[0]!) === isFormatted(stretch))
      change.stretches.push(stretch);
    else changes.push((change = { stretches: [stretch], firstLine: lines.length }));
    for (const { block, delta, endsLine } of readers.get(stretch.serial)!.read(stretch.start, stretch.end)) {
      claims.push({ block, part: { kind, author, change, delta } });
      if (endsLine) endLine();
    }
  }
  if (claims.length > 0) endLine();
  return { lines, changes };
}

function isFormatted({ kind }: Stretch): boolean {
  return kind === "formatted";
}

/** A line may hold text of both versions. It looks like the text that stays, or else like the text that went. */
function blockOf(claims: { block: Block; part: Part }[]): Block {
  const filled = claims.filter(({ part }) => part.delta.length > 0);
  return (filled.find(({ part }) => part.kind !== "deleted") ?? filled[0] ?? claims.at(-1)!).block;
}

/** Reads ranges of a version, in rising order, line by line. */
class BlockReader {
  readonly #blocks: Block[];
  #index = 0;

  constructor(blocks: Block[]) {
    this.#blocks = blocks;
  }

  *read(start: number, end: number) {
    const nextStart = () => this.#blocks[this.#index + 1]?.start ?? Infinity;
    while (nextStart() <= start) this.#index++;
    for (;;) {
      const block = this.#blocks[this.#index]!;
      const endsLine = nextStart() <= end;
      // An empty last line has no unit of its own, and may be a rule.
      const isEmptyLast = block.start === block.end && nextStart() === Infinity && block.type !== "paragraph";
      if (block.start < end || isEmptyLast) {
        yield { block, delta: sliceLine(block, { start, end }), endsLine };
      }
      if (!endsLine) return;
      this.#index++;
    }
  }
}
