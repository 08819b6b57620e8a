// From the core's lines to blocks. Peers can write any JSON in a field, so what is not well formed reads as unset.

import { MAX_PARENTS } from "../../blocks/limits.js";
import { PLAIN_TYPE } from "../../blocks/shapes.js";
import { isRecord } from "../../values/arguments.js";
import type { Block, BlockDelta, BlockParent, Embed } from "../../values/blocks.js";
import type { Attributes, Json } from "../../values/types.js";
import { ATTRIBUTE_PREFIX } from "./fields.js";

// As `src/wasm/document/line_views.rs` writes them.
type Piece = [text: string, attributes: Attributes | 0, record: Attributes | 0];
type Line = [start: number, end: number, record: Attributes | 0, ...pieces: Piece[]];

/** @internal */
export function readBlocks(json: string): Block[] {
  return (JSON.parse(json) as Line[]).map((line) => {
    const { type, attributes, parents, continues } = readBlockFields(line[2] || {});
    const delta = (line.slice(3) as Piece[]).map(readPiece);
    const block: Block = { start: line[0], end: line[1], type, attributes, parents, delta };
    if (continues) block.continues = true;
    return block;
  });
}

/** @internal */
export function readBlockFields(
  record: Attributes,
): Pick<Block, "type" | "attributes" | "parents" | "continues"> {
  const fields = {
    type: typeof record.type === "string" ? record.type : PLAIN_TYPE,
    attributes: attributesOf(record),
    parents: Array.isArray(record.parents) ? record.parents.filter(isParent).slice(0, MAX_PARENTS) : [],
  };
  return record.continues === true ? { ...fields, continues: true } : fields;
}

/** @internal */
export function readEmbed(record: Attributes): Embed {
  return { type: typeof record.type === "string" ? record.type : "", attributes: attributesOf(record) };
}

function readPiece([text, attributes, record]: Piece): BlockDelta[number] {
  const insert = record && typeof record.type === "string" ? readEmbed(record) : text;
  return attributes ? { insert, attributes } : { insert };
}

function attributesOf(record: Attributes): Attributes {
  const keys = Object.keys(record).filter((key) => key.startsWith(ATTRIBUTE_PREFIX));
  if (keys.length === 0) return {};
  return Object.fromEntries(keys.map((key) => [key.slice(ATTRIBUTE_PREFIX.length), record[key] as Json]));
}

function isParent(value: unknown): value is BlockParent {
  return (
    isRecord(value) &&
    typeof value.type === "string" &&
    typeof value.id === "string" &&
    isRecord(value.attributes)
  );
}
