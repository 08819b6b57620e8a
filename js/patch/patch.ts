import {
  checkCount,
  checkFlag,
  checkLength,
  checkOptions,
  checkString,
  invalid,
  isRecord,
} from "../values/arguments.js";
import { engine } from "../wasm/engine.js";
import { VarveError } from "../values/errors.js";
import { openTransfer, numberAt, takeEdits, takeRow } from "../wasm/transfer.js";
import { changedWindow } from "./trim.js";
import type { Edit, PatchStep, Side } from "../values/types.js";
import { splitsPair } from "../values/unicode.js";

/** What changed between two texts, by offset. An immutable value, which needs no freeing. */
export class Patch {
  /** The length of the text that this applies to. */
  readonly baseLength: number;
  /** Ascending, apart, and none empty. Not a `#` field, so that deep comparisons of patches see it. */
  private readonly ordered: readonly Edit[];

  private constructor(baseLength: number, edits: Edit[]) {
    this.baseLength = baseLength;
    this.ordered = edits;
  }

  /**
   * A patch from `before` to `after`, in near-linear time. Where the change could be in several places, it
   * ends at `caret`, an offset in `after`. Without one it goes between lines, or else between words.
   *
   * @example Patch.diff("the docs", "the detailed docs").edits() // [{ start: 4, end: 4, text: "detailed " }]
   */
  static diff(before: string, after: string, options?: { caret?: number }): Patch {
    return Patch.diffFromWellFormed(checkString("before", before).toWellFormed(), after, options).patch;
  }

  /**
   * A patch for a text of `baseLength` units. The edits may come in any order, and insertions at one offset
   * keep theirs.
   *
   * @throws INVALID_ARGUMENT if two edits overlap, and OUT_OF_RANGE if one lies outside the text.
   */
  static fromEdits(baseLength: number, edits: readonly Edit[]): Patch {
    checkLength("the text", checkCount("baseLength", baseLength));
    if (!Array.isArray(edits)) throw invalid("edits", "an array", edits);
    const checked: Edit[] = [];
    for (const edit of edits) checked.push(checkEdit(edit, baseLength));
    if (checked.length > 1) checked.sort((a, b) => a.start - b.start || a.end - b.end);

    const joined: Edit[] = [];
    for (const edit of checked) {
      const last = joined.at(-1);
      if (last && last.end > edit.start) {
        const ranges = `${last.start} to ${last.end} and ${edit.start} to ${edit.end}`;
        throw new VarveError("INVALID_ARGUMENT", `the edits of ${ranges} overlap`);
      }
      if (last?.end === edit.start) Object.assign(last, { end: edit.end, text: last.text + edit.text });
      else if (edit.start < edit.end || edit.text) joined.push(edit);
    }
    let length = baseLength;
    for (const edit of joined) {
      edit.text = edit.text.toWellFormed();
      length += edit.text.length - (edit.end - edit.start);
    }
    checkLength("the patched text", length);
    return new Patch(baseLength, joined);
  }

  /**
   * Reads what `toJSON` and textdiff-create write.
   *
   * @throws INVALID_ARGUMENT for anything else.
   */
  static fromJSON(steps: unknown): Patch {
    if (!Array.isArray(steps)) throw invalid("a patch's JSON", "an array of steps", steps);
    const edits: Edit[] = [];
    let offset = 0;
    for (const [index, step] of steps.entries()) {
      const [kind, value]: unknown[] = Array.isArray(step) && step.length === 2 ? step : [];
      const start = offset;
      if (kind === 1) {
        edits.push({ start, end: start, text: checkString(`the text of step ${index}`, value) });
      } else if (kind === 0 || kind === -1) {
        offset = checkLength("the text", offset + checkCount(`the length of step ${index}`, value));
        if (kind === -1) edits.push({ start, end: offset, text: "" });
      } else {
        throw invalid(`step ${index}`, "[0, length], [-1, length] or [1, text]", step);
      }
    }
    return Patch.fromEdits(offset, edits);
  }

  /** Whether this has no edits. */
  get isEmpty(): boolean {
    return this.ordered.length === 0;
  }

  /** The steps that textdiff-patch reads. */
  toJSON(): PatchStep[] {
    const steps: PatchStep[] = [];
    let offset = 0;
    for (const { start, end, text } of this.ordered) {
      if (start > offset) steps.push([0, start - offset]);
      if (end > start) steps.push([-1, end - start]);
      if (text) steps.push([1, text]);
      offset = end;
    }
    if (this.baseLength > offset) steps.push([0, this.baseLength - offset]);
    return steps;
  }

  /** A copy of the edits, in ascending order, with offsets in the old text. */
  edits(): Edit[] {
    return this.ordered.map(({ start, end, text }) => ({ start, end, text }));
  }

  /**
   * The text after this patch.
   *
   * @throws LENGTH_MISMATCH if `text` is not `baseLength` long, and SPLIT_SURROGATE if an edit cuts a character.
   */
  apply(text: string): string {
    if (checkString("text", text).length !== this.baseLength) {
      const message = `the patch is for a text of length ${this.baseLength}, not ${text.length}`;
      throw new VarveError("LENGTH_MISMATCH", message);
    }
    for (const offset of this.ordered.flatMap(({ start, end }) => [start, end])) {
      if (splitsPair(text, offset)) {
        throw new VarveError("SPLIT_SURROGATE", `offset ${offset} is inside a surrogate pair`);
      }
    }
    const whole = text.toWellFormed();
    let result = "";
    let offset = 0;
    for (const edit of this.ordered) {
      result += whole.slice(offset, edit.start) + edit.text;
      offset = edit.end;
    }
    return result + whole.slice(offset);
  }

  /**
   * One patch with the effect of this and then `next`. Associative.
   *
   * @throws LENGTH_MISMATCH unless `next` is for the text that this one gives.
   */
  compose(next: Patch): Patch {
    return Patch.read(engine().composePatches(...this.encode(), ...checkPatch("next", next).encode()));
  }

  /**
   * This patch, moved onto the result of the concurrent patch `over`. What `over` inserted in a deleted
   * range survives. At one offset its text goes first, unless `first` is set. Both orders converge:
   * `a.compose(b.transform(a))` equals `b.compose(a.transform(b, { first: true }))`.
   */
  transform(over: Patch, options?: { first?: boolean }): Patch {
    const side = sideOfInsertions(checkOptions(options).first);
    return Patch.read(engine().transformPatch(...this.encode(), ...checkPatch("over", over).encode(), side));
  }

  /**
   * The patch that leads back to `before`, the text that this one applies to.
   *
   * @throws LENGTH_MISMATCH if `before` is not `baseLength` long.
   */
  invert(before: string): Patch {
    return Patch.read(engine().invertPatch(...this.encode(), checkString("before", before)));
  }

  /**
   * Where an offset is afterwards. One in replaced text goes to the end of the replacement. Where text is
   * inserted at the offset, `side` says which neighbour it stays with.
   *
   * @throws OUT_OF_RANGE for an offset past `baseLength`.
   */
  mapOffset(offset: number, side: Side = "after"): number {
    checkCount("offset", offset, this.baseLength);
    if (side !== "before" && side !== "after") throw invalid("side", '"before" or "after"', side);
    let shift = 0;
    for (const { start, end, text } of this.ordered) {
      if (start > offset || (start === offset && side === "before")) break;
      if (offset < end) return start + shift + text.length;
      shift += text.length - (end - start);
    }
    return offset + shift;
  }

  /** @internal Also says whether the result is `after` itself, with no lone surrogate replaced. */
  static diffFromWellFormed(before: string, after: string, options?: { caret?: number }) {
    const { caret } = checkOptions(options);
    checkString("text", after);
    if (caret !== undefined) checkCount("caret", caret, after.length);
    const { prefix, suffix, isPlaced } = changedWindow(before, after, caret);
    const end = before.length - suffix;
    const inserted = after.slice(prefix, after.length - suffix);
    const isExact = inserted.isWellFormed();

    let edits: Edit[] = [];
    if (!isPlaced) {
      const inner = Patch.read(engine().diffTexts(before.slice(prefix, end), inserted)).ordered;
      edits = inner.map((edit) => ({ start: prefix + edit.start, end: prefix + edit.end, text: edit.text }));
    } else if (prefix < end || inserted) {
      edits = [{ start: prefix, end, text: isExact ? inserted : inserted.toWellFormed() }];
    }
    return { patch: new Patch(before.length, edits), isExact };
  }

  /** @internal The patch that the core left at this address. */
  static read(address: number): Patch {
    openTransfer(address);
    return Patch.take();
  }

  /** @internal The next patch of the transfer that is open. */
  static take(): Patch {
    const row = takeRow();
    return new Patch(numberAt(row, 0), takeEdits(numberAt(row, 1)));
  }

  /** @internal The edit, if there is just one. */
  get onlyEdit(): Edit | undefined {
    return this.ordered.length === 1 ? this.ordered[0] : undefined;
  }

  /** @internal The old length, then each edit's start, end and inserted length; and all inserted text. */
  encode(): [shape: Uint32Array, inserted: string] {
    const shape = [this.baseLength];
    let inserted = "";
    for (const { start, end, text } of this.ordered) {
      shape.push(start, end, text.length);
      inserted += text;
    }
    return [Uint32Array.from(shape), inserted];
  }
}

/** @internal */
export function checkPatch(name: string, value: unknown): Patch {
  if (!(value instanceof Patch)) throw invalid(name, "a Patch", value);
  return value;
}

/** @internal Where a patch's text goes among text that another inserted at the same offset. */
export function sideOfInsertions(first: unknown): Side {
  return checkFlag("first", first, false) ? "before" : "after";
}

function checkEdit(edit: unknown, baseLength: number): Edit {
  if (!isRecord(edit)) throw invalid("an edit", "an object with start, end and text", edit);
  const end = checkCount("an edit's end", edit.end, baseLength);
  return {
    start: checkCount("an edit's start", edit.start, end),
    end,
    text: checkString("an edit's text", edit.text),
  };
}
