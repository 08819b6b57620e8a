import type { CoreDocument } from "../../../pkg/varve.js";
import { propertiesOf } from "../../blocks/properties.js";
import { reusesId } from "../../blocks/tree.js";
import type { BlockInput } from "../../values/blocks.js";
import type { Properties } from "../../values/types.js";
import { engine } from "../../wasm/engine.js";
import { groupingOf } from "../options.js";
import { propertyEntries } from "../properties.js";
import { readBlocks } from "./read.js";
import { planUpdate } from "./update.js";

/**
 * @internal A save that holds these blocks and no history. Its ids follow from the content alone, as those of
 * an initial text do, so two documents that start from equal blocks merge to one copy. That holds across releases,
 * so neither the first edit nor the text that stands for it may ever change.
 */
export function initialSave(blocks: readonly BlockInput[], maxLength: number | undefined): Uint8Array {
  let count = 0;
  const newId = () => `i${++count}`;
  const edit = planUpdate(blocks, undefined, (given) => given ?? newId());
  const encoded = edit.encode();
  const core = engine().CoreDocument.createFor(JSON.stringify([edit.patch, [...encoded[2]], encoded[3]]), {
    maxLength,
  });
  try {
    core.apply(...encoded, groupingOf(undefined), 0);
    // Blocks that were put together from several conversions use some "~" ids twice. A second edit parts those.
    if (blocks.some((block, index) => reusesId(blocks[index - 1], block))) {
      const length = core.length();
      const present = {
        length,
        slice: core.slice.bind(core),
        blocks: (start = 0, end = length) => readBlocks(core.lines(start, end)),
      };
      core.apply(...planUpdate(blocks, present, newId).encode(), groupingOf(undefined), 0);
    }
    const properties = propertiesOf(blocks);
    if (properties) addProperties(core, properties);
    return core.save(false, false, false, 3);
  } finally {
    core.free();
  }
}

/** They get ids of their own, so that those of the text are the same as in a release that drops them. */
function addProperties(core: CoreDocument, properties: Properties): void {
  const sorted = Object.entries(properties).sort(([a], [b]) => (a < b ? -1 : 1));
  const entries = propertyEntries(Object.fromEntries(sorted));
  const holder = engine().CoreDocument.createFor(JSON.stringify({ entries }), {});
  try {
    holder.setProperties(entries, groupingOf(undefined), 0);
    core.merge(holder, undefined, false, false, 0);
  } finally {
    holder.free();
  }
}
