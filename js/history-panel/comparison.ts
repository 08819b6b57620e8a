// Two versions merged into one list of lines, each with its block, and the changes between them.

import type {
  Block,
  BlockDelta,
  DeletedPassage,
  Difference,
  DocumentHistory,
  Embed,
  TextRange,
} from "../api.js";
import { sliceLine } from "../blocks/delta.js";
import type { Restorable } from "./history-source.js";

type Kind = Difference["kind"];

/** A range of one version, and what happened to it. */
export type PlacedDifference = Difference & { author: string; serial: number; start: number; end: number };

/** Neighbouring pieces that differ, which the reader steps through as one. */
export type Change = {
  differences: PlacedDifference[];
  firstLine: number;
  /** Those in its text, in order. */
  embeds: Embed[];
  /** What restoring it brings back, if anything. */
  passage?: Restorable;
};

/** The part of a difference that is on one line. Only its line end, if `delta` is empty. */
export type Part = {
  kind: Kind;
  author: string;
  moved?: true;
  change: Change | undefined;
  delta: BlockDelta;
};

/** `opening` is the part with the line end above, on which the block is stored. */
export type Line = { block: Block; parts: Part[]; opening: Part | undefined };

export type Comparison = { lines: Line[]; changes: Change[]; haveSpansChanged?: boolean };

/** What happened from the older version to the newer. */
export function compareVersions(history: DocumentHistory, older: number, newer: number): Comparison {
  const differences = placedDifferences(history, older, newer);
  const comparison = merge(
    differences.filter(({ to }) => !to?.properties),
    (serial) => history.blocksAt(serial),
  );
  const inOlder = new Map<PlacedDifference, TextRange>(
    differences.map((difference) => [difference, difference.oldRange]),
  );
  for (const change of comparison.changes) {
    const [first, last] = [change.differences[0]!, change.differences.at(-1)!];
    const isAddition = change.differences.every(({ kind }) => kind === "inserted");
    // An addition may have gone since. Text that was moved is not gone, and would only be doubled.
    if (change.differences.every(({ moved }) => moved) || (isAddition && newer === history.serial)) continue;
    change.passage = isAddition
      ? { serial: newer, start: first.start, end: last.end }
      : { serial: older, start: inOlder.get(first)!.start, end: inOlder.get(last)!.end };
  }
  // A property has no place in the text, so its change is only told in words.
  const ofProperties = differences.filter(({ to }) => to?.properties);
  const changes = [
    ...comparison.changes,
    ...ofProperties.map((difference) => ({ differences: [difference], firstLine: 0, embeds: [] })),
  ];
  return {
    ...comparison,
    changes,
    haveSpansChanged: changes.length === 0 && history.haveSpansChanged(older, newer),
  };
}

/** The pieces of a comparison, each with where it is, and where it is or would be in the older version. */
export function placedDifferences(
  history: DocumentHistory,
  older: number,
  newer: number,
): (PlacedDifference & { oldRange: TextRange })[] {
  let [oldOffset, newOffset] = [0, 0];
  return history.compare(older, newer).map((piece) => {
    const { kind, text, author = "" } = piece;
    const [serial, start, oldStart] =
      kind === "deleted" ? [older, oldOffset, oldOffset] : [newer, newOffset, oldOffset];
    if (kind !== "inserted") oldOffset += text.length;
    if (kind !== "deleted") newOffset += text.length;
    return {
      ...piece,
      author,
      serial,
      start,
      end: start + text.length,
      oldRange: { start: oldStart, end: oldOffset },
    };
  });
}

/** One version, with a passage of it marked as deleted, if one is given. */
export function readVersion(history: DocumentHistory, serial: number, passage?: DeletedPassage): Comparison {
  const [text, author] = [history.textAt(serial), passage?.author ?? ""];
  const ranges = passage ? (passage.parts ?? [passage]) : [];
  const cuts = [0, ...ranges.flatMap(({ start, end }) => [start, end]), text.length];
  const differences = cuts.slice(1).flatMap((end, index): PlacedDifference[] => {
    const [start, kind] = [cuts[index]!, index % 2 ? "deleted" : "same"] as const;
    return start < end ? [{ kind, author, serial, start, end, text: text.slice(start, end) }] : [];
  });
  const comparison = merge(differences, () => history.blocksAt(serial), { isOneChange: true });
  for (const change of comparison.changes) {
    const { start, end, parts } = passage!;
    change.passage = { serial, start, end, ...(parts && { parts }) };
  }
  return comparison;
}

/** `blocksOf` gives a version's lines: at least those that its differences touch. */
export function merge(
  differences: PlacedDifference[],
  blocksOf: (serial: number) => Block[],
  { isOneChange = false } = {},
): Comparison {
  const serials = new Set(differences.map(({ serial }) => serial));
  const readers = new Map([...serials].map((serial) => [serial, new BlockReader(blocksOf(serial))]));
  const [lines, changes]: [Line[], Change[]] = [[], []];
  let change: Change | undefined;
  let claims: { block: Block; part: Part }[] = [];
  const endLine = () => {
    const opening = lines.at(-1)?.parts.at(-1);
    lines.push({ block: blockOf(claims), parts: claims.map(({ part }) => part), opening });
    claims = [];
  };
  for (const difference of differences) {
    const { kind, author, moved } = difference;
    const open = isOneChange ? changes[0] : change;
    if (kind === "same") change = undefined;
    else if (open && isAlike(open.differences[0]!, difference)) (change = open).differences.push(difference);
    else changes.push((change = { differences: [difference], firstLine: lines.length, embeds: [] }));
    for (const { block, delta, endsLine } of readers
      .get(difference.serial)!
      .read(difference.start, difference.end)) {
      claims.push({ block, part: { kind, author, moved, change, delta } });
      for (const { insert } of delta) if (typeof insert !== "string") change?.embeds.push(insert);
      if (endsLine) endLine();
    }
  }
  if (claims.length > 0) endLine();
  return { lines, changes };
}

/** Formatting is a change of its own, and so is a move. */
function isAlike(a: PlacedDifference, b: PlacedDifference): boolean {
  return (a.kind === "formatted") === (b.kind === "formatted") && a.moved === b.moved;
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
