// Finding the lines that two lists of blocks share at their ends, so that only the rest goes to the core.

import { sameJson } from "../../blocks/same-json.js";
import { PLAIN_TYPE } from "../../blocks/shapes.js";
import type { Block, BlockInput } from "../../values/blocks.js";
import type { Container } from "./parents.js";

/** How many lines to leave out at each end. One more is kept on each side, since new lines go beside that. */
export function commonEnds(
  before: Block[],
  after: readonly BlockInput[],
  paths: Container[][],
): [number, number] {
  const isSame = (old: number, index: number) =>
    isSameLine(before[old]!, after[index]!) &&
    paths[index]!.every(({ id }, depth) => {
      const stored = before[old]!.parents[depth]!.id;
      const wasShared = stored === before[old - 1]?.parents[depth]?.id;
      return (id ?? stored) === stored && wasShared === (paths[index]![depth] === paths[index - 1]?.[depth]);
    });
  const most = Math.min(before.length, after.length);
  let [prefix, suffix] = [0, 0];
  while (prefix < most && isSame(prefix, prefix)) prefix++;
  while (prefix + suffix < most && isSame(before.length - 1 - suffix, after.length - 1 - suffix)) suffix++;
  return [Math.max(0, prefix - 1), Math.max(0, suffix - 1)];
}

function isSameLine(
  old: Block,
  { type = PLAIN_TYPE, attributes = {}, parents = [], continues, delta = [] }: BlockInput,
): boolean {
  return (
    old.type === type &&
    Boolean(old.continues) === (continues ?? false) &&
    old.parents.length === parents.length &&
    sameJson(old.delta, delta as Block["delta"]) &&
    sameJson(old.attributes, attributes) &&
    parents.every(
      ({ type, attributes = {} }, depth) =>
        old.parents[depth]!.type === type && sameJson(old.parents[depth]!.attributes, attributes),
    )
  );
}
