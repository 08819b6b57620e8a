// Reading a Quill delta into a patch and the formats to lay over its result.

import { checkCount, checkString, invalid, isRecord } from "../values/arguments.js";
import { VarveError } from "../values/errors.js";
import { attributeEntries } from "../values/json.js";
import { Patch } from "../patch/patch.js";
import type { Edit } from "../values/types.js";

/** @internal `formats` and `entries` are laid out as the core's `applyFormatted` takes them. */
export function readDelta(
  delta: unknown,
  length: number,
): { patch: Patch; formats: Uint32Array; entries: string[] } {
  const steps = isRecord(delta) ? delta.ops : delta;
  if (!Array.isArray(steps))
    throw invalid("a delta", "an array of steps, or an object with one as `ops`", delta);
  const edits: Edit[] = [];
  const formats: number[] = [];
  const entries: string[] = [];
  let oldOffset = 0;
  let newOffset = 0;

  for (const [index, step] of steps.entries()) {
    const name = `step ${index} of the delta`;
    const kinds = isRecord(step)
      ? ["insert", "retain", "delete"].filter((kind) => step[kind] !== undefined)
      : [];
    const [kind] = kinds;
    if (!kind || kinds.length > 1)
      throw invalid(name, "an object with one of insert, retain and delete", step);
    if (isRecord(step[kind])) {
      throw new VarveError(
        "INVALID_ARGUMENT",
        `${name} is an embed; use insertEmbed or updateBlocks for those`,
      );
    }
    const text = kind === "insert" ? checkString(name, step.insert) : "";
    const passed = kind === "insert" ? 0 : checkCount(name, step[kind]);
    if (oldOffset + passed > length) {
      throw new VarveError(
        "LENGTH_MISMATCH",
        `${name} reaches ${oldOffset + passed}, in a text of length ${length}`,
      );
    }
    if (kind !== "retain") edits.push({ start: oldOffset, end: oldOffset + passed, text });
    oldOffset += passed;
    if (kind === "delete") continue;

    // Inserted text has exactly its attributes. Retained text changes only those that are named.
    const attributes = attributeEntries(step.attributes ?? {});
    const start = newOffset;
    newOffset += text.length + passed;
    if (start < newOffset && (kind === "insert" || attributes.length > 0)) {
      formats.push(start, newOffset, Number(kind === "insert"), attributes.length);
      for (const entry of attributes) entries.push(entry);
    }
  }
  return { patch: Patch.fromEdits(length, edits), formats: Uint32Array.from(formats), entries };
}
