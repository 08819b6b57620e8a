import type { BlockInput } from "../../values/blocks.js";
import { engine } from "../../wasm/engine.js";
import { planUpdate } from "./update.js";

/**
 * @internal A save that holds these blocks and no history. Its ids follow from the content alone, as those of
 * an initial text do, so two documents that start from equal blocks merge to one copy.
 */
export function initialSave(blocks: readonly BlockInput[], maxLength: number | undefined): Uint8Array {
  let count = 0;
  const { patch, formats, entries, markCount } = planUpdate(blocks, {
    text: "",
    blocks: () => [],
    newId: () => `i${++count}`,
  });
  const replica = engine().replicaOfText(JSON.stringify([patch, [...formats], entries]));
  const core = engine().CoreDocument.create("", replica, { maxLength });
  try {
    core.applyRich(...patch.encode(), formats, entries, markCount, 0);
    return core.save(false, false, false, false);
  } finally {
    core.free();
  }
}
