// From the core's lines to blocks. Peers can write any JSON in a field, so what is not well formed reads as unset.

import { isRecord } from "../../values/arguments.js";
import type { Block, BlockDelta, BlockParent } from "../../values/blocks.js";
import type { Attributes } from "../../values/types.js";
import { ATTRIBUTE_PREFIX, MAX_PARENTS, PLAIN_TYPE } from "./fields.js";

type Piece = { insert: string; attributes?: Attributes; record?: Attributes };
type Line = { start: number; end: number; record?: Attributes; delta: Piece[] };

/** @internal */
export function readBlocks(lines: unknown[]): Block[] {
  return (lines as Line[]).map(({ start, end, record = {}, delta }) => ({
    start,
    end,
    type: typeof record.type === "string" ? record.type : PLAIN_TYPE,
    attributes: attributesOf(record),
    parents: Array.isArray(record.parents) ? record.parents.filter(isParent).slice(0, MAX_PARENTS) : [],
    ...(record.continues === true && { continues: true }),
    delta: delta.map(readPiece),
  }));
}

function readPiece({ record, ...piece }: Piece): BlockDelta[number] {
  if (typeof record?.type !== "string") return piece;
  return { ...piece, insert: { type: record.type, attributes: attributesOf(record) } };
}

function attributesOf(record: Attributes): Attributes {
  const entries = Object.entries(record).filter(([key]) => key.startsWith(ATTRIBUTE_PREFIX));
  return Object.fromEntries(entries.map(([key, value]) => [key.slice(ATTRIBUTE_PREFIX.length), value]));
}

function isParent(value: unknown): value is BlockParent {
  return (
    isRecord(value) &&
    typeof value.type === "string" &&
    typeof value.id === "string" &&
    isRecord(value.attributes)
  );
}
