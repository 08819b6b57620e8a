// The patch between the texts of two lists of blocks. The core matches lines; this tells it what sets them apart.

import { deltaText, EMBED } from "../../blocks/delta.js";
import { isProvisional, sharedDepth } from "../../blocks/tree.js";
import { Patch } from "../../patch/patch.js";
import { checkString, invalid, isRecord } from "../../values/arguments.js";
import type { BlockInput } from "../../values/blocks.js";
import { VarveError } from "../../values/errors.js";
import { canonicalJson } from "../../values/json.js";
import type { Edit } from "../../values/types.js";
import { engine } from "../../wasm/engine.js";

const PRIVATE_USE = { first: 0xe000, count: 0x1900 };

/** Edits of the lines of `before`, joined by LF. If `after` has the document's ids, lines are matched by those too. */
export function diffBlocks(before: readonly BlockInput[], after: readonly BlockInput[]): Edit[] {
  const hasIds = after.some(({ parents = [] }) => !isProvisional(parents.at(-1)?.id));
  const [labels, embeds] = [new Map([["", 0]]), new Map<string, number>()];
  const numberOf = (known: Map<string, number>, key: string) =>
    known.get(key) ?? known.set(key, known.size).size - 1;
  const [old, text] = [before, after].map((blocks) =>
    blocks
      .map(({ delta }) => deltaText(delta))
      .join("\n")
      .toWellFormed(),
  ) as [string, string];
  // Each distinct embed stands in as a character of its own, so that one picture is not taken for another.
  const standIn = (embed: object) => {
    const character = String.fromCharCode(
      PRIVATE_USE.first +
        (numberOf(embeds, canonicalJson("an embed", { attributes: {}, ...embed })) % PRIVATE_USE.count),
    );
    return old.includes(character) || text.includes(character) ? EMBED : character;
  };
  const encode = (blocks: readonly BlockInput[]): [string, Uint32Array] => {
    const lines = blocks.map(({ delta }) => deltaText(delta, standIn));
    const labelOf = (block: BlockInput, index: number) => {
      const { type = "paragraph", parents = [] } = block;
      if (hasIds) return parents.at(-1)?.id ?? "";
      return lines[index]
        ? ""
        : `${type} ${parents.length} ${sharedDepth(blocks[index - 1]?.parents ?? [], block)}`;
    };
    return [
      lines.join("\n").toWellFormed(),
      Uint32Array.from(blocks, (block, index) => numberOf(labels, labelOf(block, index))),
    ];
  };

  let shift = 0;
  return Patch.read(engine().diffLines(...encode(before), ...encode(after)))
    .edits()
    .flatMap(({ start, end, text: { length } }) => {
      const inserted = text.slice(start + shift, start + shift + length);
      shift += length - (end - start);
      // An embed that only has other attributes stays, and gets those.
      return inserted === old.slice(start, end) ? [] : { start, end, text: inserted };
    });
}

export function checkDelta({ delta = [] }: BlockInput, index: number): void {
  if (!Array.isArray(delta)) throw invalid(`the delta of block ${index}`, "an array", delta);
  for (const piece of delta as unknown[]) {
    if (!isRecord(piece)) throw invalid(`a piece of block ${index}`, "an object with insert", piece);
    if (isRecord(piece.insert) || !checkString(`the text of block ${index}`, piece.insert).includes("\n"))
      continue;
    throw new VarveError(
      "INVALID_ARGUMENT",
      `block ${index} holds a line end; give each line a block of its own`,
    );
  }
}
