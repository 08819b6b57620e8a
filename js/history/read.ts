// From what the core lists to what users get.

import { readBlockFields, readEmbed } from "../document/blocks/read.js";
import type { Attributes } from "../values/types.js";
import type { DeletedPassage, Difference, Landmark, Look } from "./types.js";

// As `src/wasm/history_views.rs` writes them. A record is undefined if it is plain.
type Pair = [] | [from: Attributes | undefined, to: Attributes | undefined];
type CoreLandmark = Landmark & { verdicts?: [author: string, isAccepted: boolean][] };
type CoreDifference = Difference & { changes?: [marks: Pair, block: Pair, embed: Pair, property: Pair] };
type CorePassage = Pick<DeletedPassage, "text" | "serial" | "time" | "author"> & {
  bounds: number[];
  embeds: [index: number, record: Attributes][];
  livesOn: boolean;
};

/** Without a query, less than this is a slip of the finger and no passage. */
const WORTH_LISTING = /\S[^]{2,}\S|\ufffc/;
const LONGEST_PHRASE = 40;

/** @internal The core gives a field that is not set as undefined. */
export function withoutUnset<T extends object>(view: T): T {
  const set = Object.entries(view).filter(([, value]) => value !== undefined);
  const isNote = (key: string) => key === "restored" || key === "offline";
  return Object.fromEntries(set.map(([key, value]) => [key, isNote(key) ? withoutUnset(value) : value])) as T;
}

/** @internal */
export function readLandmark({ verdicts, ...landmark }: CoreLandmark): Landmark {
  const byAuthor = new Map<string, NonNullable<Landmark["decided"]>[number]>();
  for (const [author, isAccepted] of verdicts ?? []) {
    if (!byAuthor.has(author)) byAuthor.set(author, { ...(author && { author }), accepted: 0, rejected: 0 });
    byAuthor.get(author)![isAccepted ? "accepted" : "rejected"]++;
  }
  return withoutUnset({ ...landmark, decided: verdicts && [...byAuthor.values()] });
}

/** @internal */
export function readDifference({ changes, ...piece }: CoreDifference): Difference {
  if (!changes) return withoutUnset(piece);
  const [marks, block, embed, property] = changes;
  const look = (side: number): Look => ({
    ...(marks.length > 0 && { attributes: marks[side] ?? {} }),
    ...(block.length > 0 && { block: readBlockFields(block[side] ?? {}) }),
    ...(embed[side] && { embed: readEmbed(embed[side]) }),
    ...(property.length > 0 && { properties: property[side] ?? {} }),
  });
  return withoutUnset({ ...piece, from: look(0), to: look(1) });
}

/** @internal Those that a search for `query` finds. */
export function readPassages(passages: CorePassage[], query: string): DeletedPassage[] {
  const pattern = new RegExp(query.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&"), "iu");
  const isWanted = ({ text, bounds, embeds, livesOn }: CorePassage) => {
    if (!query) return !livesOn && (bounds.length > 2 ? /\S/ : WORTH_LISTING).test(text);
    const described = embeds.flatMap(([, record]) => Object.values(readEmbed(record).attributes));
    return [text, ...described].some((value) => typeof value === "string" && pattern.test(value));
  };
  // A passage that was deleted again and again is listed once. A word that somebody searches for may have been in many places.
  const serials = new Map<string, number>();
  const isFirst = ({ text, serial, embeds }: CorePassage) => {
    const content = embeds.length > 0 ? JSON.stringify([text.trim(), embeds]) : text.trim();
    if (!serials.has(content)) serials.set(content, serial);
    return serials.get(content) === serial || (query !== "" && content.length < LONGEST_PHRASE);
  };
  return passages.filter((passage) => isWanted(passage) && isFirst(passage)).map(readPassage);
}

function readPassage({ text, serial, time, author, bounds, embeds }: CorePassage): DeletedPassage {
  const parts = bounds.flatMap((start, index) => (index % 2 ? [] : { start, end: bounds[index + 1]! }));
  return withoutUnset({
    text,
    serial,
    start: bounds[0]!,
    end: bounds.at(-1)!,
    parts: parts.length > 1 ? parts : undefined,
    embeds:
      embeds.length > 0 ? embeds.map(([index, record]) => ({ index, ...readEmbed(record) })) : undefined,
    time,
    author,
  });
}
