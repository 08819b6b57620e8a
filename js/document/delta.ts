// Reading a Quill delta into a patch and the formats to lay over its result.

import { checkCount, checkString, invalid, isRecord } from "../values/arguments.js";
import { VarveError } from "../values/errors.js";
import { checkAttributes } from "../values/json.js";
import { Patch } from "../patch/patch.js";
import type { Attributes, Edit } from "../values/types.js";
import { RichEdit } from "./rich-edit.js";

/** @internal */
export function readDelta(delta: unknown, length: number): RichEdit {
  const steps = isRecord(delta) ? delta.ops : delta;
  if (!Array.isArray(steps))
    throw invalid("a delta", "an array of steps, or an object with one as `ops`", delta);
  const edits: Edit[] = [];
  const marks: Parameters<RichEdit["setMarks"]>[] = [];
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
    const attributes = checkAttributes(step.attributes ?? {}) as Attributes;
    const start = newOffset;
    newOffset += text.length + passed;
    if (kind === "insert" || Object.keys(attributes).length > 0)
      marks.push([{ start, end: newOffset }, attributes, kind === "insert"]);
  }
  const edit = new RichEdit(Patch.fromEdits(length, edits));
  for (const format of marks) edit.setMarks(...format);
  return edit;
}
