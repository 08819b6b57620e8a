import { checkBytes, checkByteCount, invalid } from "../values/arguments.js";
import { engine } from "../wasm/engine.js";

/**
 * One change with the effect of all these, in which a run of typing takes little more than its text.
 *
 * @throws DAMAGED if one of them is not a change.
 */
export function combineChanges(changes: readonly Uint8Array[]): Uint8Array {
  if (!Array.isArray(changes)) throw invalid("changes", "an array", changes);
  const all = Array.from(changes, (change) => checkBytes("a change", change));
  checkByteCount(
    "the changes together",
    all.reduce((sum, change) => sum + change.length, 0),
  );
  return engine().combineChanges(all);
}

/** @internal How many of the first changes can be combined, without a passage that they type and delete being lost. */
export function countCombinable(changes: Uint8Array[]): number {
  return changes.length > 1 ? engine().countCombinable(changes) : changes.length;
}
