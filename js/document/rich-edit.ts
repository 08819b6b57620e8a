// The one form in which edits of text, marks, blocks and embeds reach the core.

import { EMBED, placed } from "../blocks/delta.js";
import type { Patch } from "../patch/patch.js";
import type { BlockFields, BlockInput, BlockParent } from "../values/blocks.js";
import type { Attributes, TextRange } from "../values/types.js";
import { blockEntries, embedEntries, prefixedEntries, sortedEntries } from "./blocks/fields.js";

/** Ranges that ascend, each with the keys and the JSON of the values that it is to have. */
class RangeValues {
  readonly numbers: number[] = [];
  readonly entries: string[] = [];

  /** If the entries are complete, all other keys go. */
  add(start: number, end: number, entries: string[], isComplete: boolean): void {
    if (start === end) return;
    this.numbers.push(start, end, Number(isComplete), entries.length);
    for (const entry of entries) this.entries.push(entry);
  }
}

/** @internal A patch, and then how parts of its result should be. The core writes only what differs. */
export class RichEdit {
  readonly patch: Patch;
  /** Whether it gives the block of each line that the patch adds. If not, each takes after the line that it splits. */
  readonly knowsBlocks: boolean;
  readonly #marks = new RangeValues();
  /** Record 0 is the first line's, so a unit's record is one further on than the unit. */
  readonly #records = new RangeValues();

  constructor(patch: Patch, { knowsBlocks = false } = {}) {
    this.patch = patch;
    this.knowsBlocks = knowsBlocks;
  }

  /** For the line at `start`. Blocks and embeds are given in the order of the text. */
  setBlock(
    start: number,
    fields: BlockFields,
    parents: readonly BlockParent[] | undefined,
    isComplete = true,
  ): this {
    this.#records.add(start, start + 1, blockEntries(fields, parents), isComplete);
    return this;
  }

  /** Without a type, it changes only the attributes that are named. */
  setEmbed(index: number, embed: { type?: string; attributes?: Attributes }): this {
    const [isComplete, attributes] = ["type" in embed, embed.attributes ?? {}];
    this.#records.add(
      index + 1,
      index + 2,
      isComplete ? embedEntries(embed.type, attributes) : prefixedEntries(attributes),
      isComplete,
    );
    return this;
  }

  /** Marks are given in the order of the text too. */
  setMarks({ start, end }: TextRange, attributes: Attributes, isComplete = true): this {
    this.#marks.add(start, end, sortedEntries(attributes), isComplete);
    return this;
  }

  /** Gives a line's text, from `start` on, just the marks and embeds of `delta`. */
  setContent(start: number, delta: BlockInput["delta"] = []): this {
    for (const [range, { insert, attributes }] of placed(start, delta)) {
      this.setMarks(range, attributes ?? {});
      if (typeof insert !== "string")
        this.setEmbed(range.start, { type: insert.type, attributes: insert.attributes });
      else if (insert.includes(EMBED)) this.#records.add(range.start + 1, range.end + 1, [], true);
    }
    return this;
  }

  /** As the core's `apply` takes it. */
  encode(): [
    shape: Uint32Array,
    text: string,
    formats: Uint32Array,
    entries: string[],
    markCount: number,
    knowsBlocks: boolean,
  ] {
    const [marks, records] = [this.#marks, this.#records];
    const formats = Uint32Array.from(marks.numbers.concat(records.numbers));
    return [
      ...this.patch.encode(),
      formats,
      marks.entries.concat(records.entries),
      marks.numbers.length / 4,
      this.knowsBlocks,
    ];
  }
}
