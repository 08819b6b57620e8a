// From what the core lists to what users get.

import { readBlockFields, readEmbed } from "../document/blocks/read.js";
import type { Attributes, TextRange } from "../values/types.js";
import type { DeletedPassage, Difference, Landmark, Look } from "./types.js";

// As `src/wasm/history_views.rs` writes them.
type Pair = [] | [from: Attributes, to: Attributes];
type CoreLandmark = Landmark & { verdicts?: { author?: string; isAccepted: boolean }[] };
type CoreDifference = Difference & { changes?: [marks: Pair, block: Pair, embed: Pair, property: Pair] };
type CorePassage = Pick<DeletedPassage, "text" | "serial" | "time" | "author"> & {
  parts: TextRange[];
  embeds: { index: number; record: Attributes }[];
  livesOn: boolean;
};

/** Without a query, less than this is a slip of the finger and no passage. */
const WORTH_LISTING = /\S[^]{2,}\S|\ufffc/;
const LONGEST_PHRASE = 40;

/** @internal */
export function readLandmark({ verdicts, ...landmark }: CoreLandmark): Landmark {
  if (!verdicts) return landmark;
  const byAuthor = new Map<string | undefined, NonNullable<Landmark["decided"]>[number]>();
  for (const { isAccepted, ...by } of verdicts) {
    if (!byAuthor.has(by.author)) byAuthor.set(by.author, { ...by, accepted: 0, rejected: 0 });
    byAuthor.get(by.author)![isAccepted ? "accepted" : "rejected"]++;
  }
  return { ...landmark, decided: [...byAuthor.values()] };
}

/** @internal */
export function readDifference({ changes, ...piece }: CoreDifference): Difference {
  if (!changes) return piece;
  const [marks, block, embed, property] = changes;
  const look = (side: number): Look => ({
    ...(marks[side] && { attributes: marks[side] }),
    ...(block[side] && { block: readBlockFields(block[side]) }),
    ...(Object.keys(embed[side] ?? {}).length > 0 && { embed: readEmbed(embed[side]!) }),
    ...(property[side] && { properties: property[side] }),
  });
  return { ...piece, from: look(0), to: look(1) };
}

/** @internal Those that a search for `query` finds. */
export function readPassages(passages: CorePassage[], query: string): DeletedPassage[] {
  const pattern = new RegExp(query.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&"), "iu");
  const isWanted = ({ text, parts, embeds, livesOn }: CorePassage) => {
    if (!query) return !livesOn && (parts.length > 1 ? /\S/ : WORTH_LISTING).test(text);
    const described = embeds.flatMap(({ record }) => Object.values(readEmbed(record).attributes));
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

function readPassage({ text, serial, time, author, parts, embeds }: CorePassage): DeletedPassage {
  return {
    text,
    serial,
    start: parts[0]!.start,
    end: parts.at(-1)!.end,
    ...(parts.length > 1 && { parts }),
    ...(embeds.length > 0 && {
      embeds: embeds.map(({ index, record }) => ({ index, ...readEmbed(record) })),
    }),
    time,
    ...(author && { author }),
  };
}
