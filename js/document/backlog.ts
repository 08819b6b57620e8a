// Queueing splices while nobody looks, so that the core can make a long run of them at once.

import type { CoreDocument } from "../../pkg/varve.js";
import { RunClock } from "./run-clock.js";

/** Each splice is its start, its end, the length of its text, and its time from the epoch. */
const FIELDS = 4;
/** How many buried splices gather before they are handed over. */
const BATCH = 4096;
/** A window or period deeper than this, or more queued text, would hold too much memory here. */
const MAX_DEPTH = 1 << 16;
const MAX_UNITS = 1 << 20;
const FIRST_SURROGATE = 0xd800;
const SURROGATE = /[\ud800-\udfff]/;

/** @internal Takes only splices that cannot fail, so that an error is always thrown by the call at fault. */
export class Backlog {
  readonly #core: CoreDocument;
  readonly #maxLength: number;
  /** A splice is buried once this many have followed it: no version or recent change can show it. */
  readonly #depth: number;
  readonly #clock = new RunClock();
  #splices = new Int32Array(16 * FIELDS);
  #units = new Uint16Array(32);
  #count = 0;
  #unitCount = 0;
  /** The text's length after all that is queued. */
  #length: number;
  #mayHoldPairs: boolean;
  /** Where the last splice ended, which is known not to be inside a pair. */
  #caret: number;

  private constructor(core: CoreDocument, caret: number, terms: Uint32Array) {
    const [length = 0, maxLength = 0, mayHoldPairs, depth = 0] = terms;
    this.#core = core;
    this.#caret = caret;
    this.#length = length;
    this.#maxLength = maxLength;
    this.#mayHoldPairs = mayHoldPairs === 1;
    this.#depth = depth;
  }

  /** Undefined if the document's edits cannot queue now. `caret` is where its last splice ended. */
  static open(core: CoreDocument, caret: number): Backlog | undefined {
    const terms = core.backlogTerms();
    const backlog = terms.length > 0 ? new Backlog(core, caret, terms) : undefined;
    return backlog && backlog.#depth <= MAX_DEPTH ? backlog : undefined;
  }

  /** Returns false, having queued nothing, if only the core can tell whether the splice is sound. */
  offer(start: number, end: number, text: string): boolean {
    const length = this.#length - (end - start) + text.length;
    const elapsed = this.#clock.elapsed();
    if (end > this.#length || length > this.#maxLength || (elapsed | 0) !== elapsed) return false;
    if (this.#mayHoldPairs && (start !== this.#caret || end !== start)) return false;
    if (text.length === 0 && start === end) return true;
    if (text.length > 0 && !this.#append(text)) return false;

    const at = this.#count++ * FIELDS;
    if (at === this.#splices.length) this.#splices = grown(this.#splices, new Int32Array(2 * at));
    const splices = this.#splices;
    splices[at] = start;
    splices[at + 1] = end;
    splices[at + 2] = text.length;
    splices[at + 3] = elapsed;
    this.#length = length;
    this.#caret = start + text.length;
    if (this.#count === this.#depth + BATCH) this.#handOverBuried();
    return true;
  }

  /** Makes all that is queued. The backlog is of no use afterwards. */
  flush(): void {
    this.#make(this.#count, this.#unitCount, Math.max(0, this.#count - this.#depth));
  }

  #append(text: string): boolean {
    const start = this.#unitCount;
    const end = start + text.length;
    if (end > this.#units.length) {
      if (end > MAX_UNITS) return false;
      this.#units = grown(this.#units, new Uint16Array(2 * end));
    }
    const units = this.#units;
    let allBits = 0;
    for (let at = start; at < end; at++) allBits |= units[at] = text.charCodeAt(at - start);
    if (allBits >= FIRST_SURROGATE && SURROGATE.test(text)) {
      if (!text.isWellFormed()) return false;
      this.#mayHoldPairs = true;
    }
    this.#unitCount = end;
    return true;
  }

  #handOverBuried(): void {
    let units = this.#unitCount;
    for (let index = BATCH; index < this.#count; index++)
      units -= this.#splices[index * FIELDS + 2] as number;
    this.#make(BATCH, units, BATCH);
    this.#splices.copyWithin(0, BATCH * FIELDS, this.#count * FIELDS);
    this.#units.copyWithin(0, units, this.#unitCount);
    this.#count -= BATCH;
    this.#unitCount -= units;
  }

  #make(count: number, units: number, buried: number): void {
    this.#core.spliceAll(
      this.#splices.subarray(0, count * FIELDS),
      this.#units.subarray(0, units),
      buried,
      this.#clock.epoch,
    );
  }
}

function grown<Numbers extends Int32Array | Uint16Array>(old: Numbers, larger: Numbers): Numbers {
  larger.set(old);
  return larger;
}
