import { checkBytes, invalid } from "../values/arguments.js";
import { engine } from "../wasm/engine.js";

/** One change with the effect of all these, in which a run of typing takes little more than its text. */
export function combineChanges(changes: readonly Uint8Array[]): Uint8Array {
  if (!Array.isArray(changes)) throw invalid("changes", "an array", changes);
  const lengths = Uint32Array.from(changes, (change) => checkBytes("a change", change).length);
  const all = new Uint8Array(lengths.reduce((sum, length) => sum + length, 0));
  let offset = 0;
  for (const change of changes as readonly Uint8Array[]) {
    all.set(change, offset);
    offset += change.length;
  }
  return engine().combineChanges(checkBytes("the changes together", all), lengths);
}
