// Working out the edit that turns a document into a list of blocks.

import { Patch } from "../../patch/patch.js";
import { checkString, invalid, isRecord } from "../../values/arguments.js";
import type { Block, BlockInput, BlockParent } from "../../values/blocks.js";
import { VarveError } from "../../values/errors.js";
import type { Edit } from "../../values/types.js";
import { blockEntries, checkFields, embedEntries, sortedEntries } from "./fields.js";
import { identifyParents, needsIds } from "./parents.js";

const OBJECT = "\ufffc";

/** The patch for the text, then all marks and records of its result, laid out for the core's `applyRich`. */
export type RichUpdate = { patch: Patch; formats: Uint32Array; entries: string[]; markCount: number };

export interface Present {
  text: string;
  blocks(): Block[];
  newId(): string;
}

export function planUpdate(input: readonly BlockInput[], present: Present): RichUpdate {
  if (!Array.isArray(input)) throw invalid("blocks", "an array", input);
  const blocks: BlockInput[] =
    input.length > 0 ? Array.from(input, (block, index) => checkFields(`block ${index}`, block)) : [{}];
  const patch = diffLines(present.text, blocks.map(textOf).join("\n"));
  const text = patch.apply(present.text);
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const before = needsIds(blocks) ? present.blocks() : [];
  const parents = identifyParents(blocks, {
    present: parentsAfter(patch, before, starts),
    taken: new Set(before.flatMap((block) => block.parents.map(({ id }) => id))),
    newId: present.newId,
  });

  const [marks, records] = [new Formats(), new Formats()];
  for (const [index, block] of blocks.entries()) {
    let offset = starts[index] as number;
    // Record 0 is the first line's, so a unit's record is one further on than the unit.
    records.add(offset, offset + 1, blockEntries(block, parents[index]));
    for (const { insert, attributes } of block.delta ?? []) {
      const length = typeof insert === "string" ? insert.length : 1;
      marks.add(offset, offset + length, sortedEntries(attributes ?? {}));
      if (typeof insert !== "string")
        records.add(offset + 1, offset + 2, embedEntries(insert.type, insert.attributes ?? {}));
      else if (insert.includes(OBJECT)) records.add(offset + 1, offset + 1 + length, []);
      offset += length;
    }
  }
  const formats = Uint32Array.from(marks.numbers.concat(records.numbers));
  return {
    patch,
    formats,
    entries: marks.entries.concat(records.entries),
    markCount: marks.numbers.length / 4,
  };
}

class Formats {
  readonly numbers: number[] = [];
  readonly entries: string[] = [];

  add(start: number, end: number, entries: string[]): void {
    if (start === end) return;
    this.numbers.push(start, end, 1, entries.length);
    for (const entry of entries) this.entries.push(entry);
  }
}

function textOf({ delta = [] }: BlockInput, index: number): string {
  if (!Array.isArray(delta)) throw invalid(`the delta of block ${index}`, "an array", delta);
  const pieces = Array.from(delta, (piece: unknown) => {
    if (!isRecord(piece)) throw invalid(`a piece of block ${index}`, "an object with insert", piece);
    return isRecord(piece.insert) ? OBJECT : checkString(`the text of block ${index}`, piece.insert);
  });
  const text = pieces.join("");
  if (!text.includes("\n")) return text;
  throw new VarveError(
    "INVALID_ARGUMENT",
    `block ${index} holds a line end; give each line a block of its own`,
  );
}

/** A diff to `lines`, which are joined by LF. Line ends that stay keep their CR, and new ones follow the first. */
function diffLines(text: string, lines: string): Patch {
  const plain = text.replaceAll("\r\n", "\n");
  const edits = withTheirLineEnds(plain, Patch.diff(plain, lines).edits());
  if (plain.length === text.length) return Patch.fromEdits(text.length, edits);

  const returns = Array.from(text.matchAll(/\r\n/g), ({ index }, count) => index - count);
  const lineEnd = text.indexOf("\n") === text.indexOf("\r\n") + 1 ? "\r\n" : "\n";
  let passed = 0;
  const real = (offset: number) => {
    while ((returns[passed] ?? Infinity) < offset) passed++;
    return offset + passed;
  };
  const realEdits = edits.map((edit) => ({
    start: real(edit.start),
    end: real(edit.end),
    text: edit.text.replaceAll("\n", lineEnd),
  }));
  return Patch.fromEdits(text.length, realEdits);
}

/** A line's block is on the line end before it, so whole lines come and go with that one, not the next. */
function withTheirLineEnds(text: string, edits: Edit[]): Edit[] {
  return edits.map((edit) => {
    const { start, end } = edit;
    const isWholeLines =
      text[start - 1] === "\n" && text[end - 1] === "\n" && (!edit.text || edit.text.endsWith("\n"));
    return isWholeLines ? { start: start - 1, end: end - 1, text: `\n${edit.text}`.slice(0, -1) } : edit;
  });
}

/** For each line after the patch, the parents of the first line before it whose text ends up there. */
function parentsAfter(patch: Patch, before: Block[], starts: number[]): (BlockParent[] | undefined)[] {
  const found: (BlockParent[] | undefined)[] = [];
  const edits = patch.edits();
  let [next, shift, line] = [0, 0, 0];
  for (const { start, end, parents } of before) {
    let edit = edits[next];
    for (; edit && edit.end <= start && !(edit.start < start && edit.end === end); edit = edits[++next]) {
      shift += edit.text.length - (edit.end - edit.start);
    }
    const isGone = edit && edit.start <= start && edit.end >= end && edit.end - edit.start > end - start;
    if (isGone) continue;
    const offset = edit && edit.start < start ? edit.start + edit.text.length : start;
    while ((starts[line + 1] ?? Infinity) <= offset + shift) line++;
    found[line] ??= parents;
  }
  return found;
}
