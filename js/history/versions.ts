import type { CoreDocument, CoreHistory } from "../../pkg/varve.js";
import { Patch } from "../patch/patch.js";
import {
  checkCount,
  checkFunction,
  checkOptions,
  checkSerial,
  checkString,
  checkTime,
  invalid,
} from "../values/arguments.js";
import { reportUncaught, VarveError } from "../values/errors.js";
import type { Stack, Version } from "../values/types.js";
import { readDifference, readLandmark, readPassages } from "./read.js";
import type { DeletedPassage, Difference, ForgetOptions, HistoryEvent, Landmark } from "./types.js";

/**
 * What a `History` and a document's history have in common. A member that takes a serial throws
 * VERSION_UNAVAILABLE, naming the nearest, if that version is not kept.
 */
export abstract class Versions {
  readonly #listeners = new Set<(event: HistoryEvent) => void>();

  /** @internal */
  protected abstract get core(): CoreHistory | CoreDocument;

  /** @internal Drops the versions with these serials, which ascend, or without any all `before` one. */
  protected abstract drop(serials: Float64Array, before: number): void;

  /** The latest state's serial. The initial state's is 0. */
  get serial(): number {
    return this.core.serial();
  }

  /** The latest state. */
  get text(): string {
    return this.core.text();
  }

  /** How many versions each stack holds. A history that was loaded or adopted keeps its own. */
  get period(): number {
    return this.core.period();
  }

  /** The versions that people come back for, with the pins and the present, oldest first. Show these. */
  landmarks(): Landmark[] {
    return this.core.landmarks().map(readLandmark);
  }

  /** The versions that the stacks and pins hold, oldest first, without serial 0. */
  versions(): Version[] {
    return this.core.versions() as Version[];
  }

  /** The serials in each stack, stack 1 first. */
  stacks(): Stack[] {
    return this.core.stacks() as Stack[];
  }

  /**
   * The serial of the newest readable version that was made at or before `time`: 0 if there is no other.
   *
   * @throws VERSION_UNAVAILABLE if all that old has been forgotten.
   * @example history.textAt(history.versionAt(Date.now() - 24 * 3600_000)) // this time yesterday
   */
  versionAt(time: number | Date): number {
    const serial = this.core.versionAt(checkTime("time", time));
    if (serial !== undefined) return serial;
    throw new VarveError(
      "VERSION_UNAVAILABLE",
      `every version up to the time ${Number(time)} has been forgotten`,
    );
  }

  /** The text of a version. */
  textAt(serial: number): string {
    return this.core.textAt(checkSerial("serial", serial));
  }

  /** The smallest patch from one version to another, in either direction. For people, use `compare`. */
  diff(from: number, to: number): Patch {
    return Patch.read(this.core.diff(checkSerial("from", from), checkSerial("to", to)));
  }

  /**
   * What changed from one version to another, and by whom: pieces in reading order, cut at whole words.
   *
   * @example history.compare(3, 7) // [{ kind: "same", text: "The " }, { kind: "deleted", text: "cat", author: "A" }, …]
   */
  compare(from: number, to: number): Difference[] {
    return this.core.compare(checkSerial("from", from), checkSerial("to", to)).map(readDifference);
  }

  /**
   * Passages that a kept version has and the present lacks, in whole words, newest first: those whose text or embeds
   * contain `query`, whatever its case, or else all with four characters or an embed. Text that was moved is left out.
   */
  findDeleted(query = ""): DeletedPassage[] {
    checkString("query", query);
    return readPassages(this.core.findDeleted(), query);
  }

  /** Names a version, by default the latest, and keeps it from thinning. Returns its serial. */
  pin(label: string, serial: number = this.serial): number {
    this.core.pin(checkSerial("serial", serial), checkString("label", label));
    this.#announce("pin");
    return serial;
  }

  /** Takes a version's name away, so that it may thin. One that has none stays as it is. */
  unpin(serial: number): void {
    this.core.unpin(checkSerial("serial", serial));
    this.#announce("unpin");
  }

  /**
   * Drops one version, or all `before` a serial or a time, pinned or not, so that what only they held is in no
   * later save. A number greater than the next serial is a time. Undo stacks and peers keep what they have.
   *
   * @throws INVALID_ARGUMENT for the latest serial, since the present cannot be forgotten.
   * @example history.forget({ before: history.serial }) // all but the present
   */
  forget(which: ForgetOptions): void {
    const { before, serial } = checkOptions(which);
    if ((before === undefined) === (serial === undefined)) {
      throw invalid("what to forget", "an object with either before or serial", which);
    }
    if (serial !== undefined) this.drop(Float64Array.of(checkSerial("serial", serial)), 0);
    else if (typeof before === "number" && before <= this.serial + 1)
      this.drop(new Float64Array(), checkSerial("before", before));
    else this.drop(new Float64Array(), this.core.firstSince(checkTime("before", before)));
    this.#announce("forget");
  }

  /** @internal `forget` for many versions at once. */
  forgetEach(serials: number[]): void {
    if (serials.length > 0) this.drop(Float64Array.from(serials).sort(), 0);
  }

  /**
   * Drops versions that are not pinned, those that hold the most for the longest first, until the rest hold at
   * most `maxUnits` of deleted text. If any must go, the window of recent changes starts afresh.
   */
  thin(maxUnits: number): void {
    this.core.thin(checkCount("maxUnits", maxUnits));
    this.#announce("thin");
  }

  /**
   * Calls `listener` after each `pin`, `unpin`, `forget` and `thin`, which change the history without an edit.
   * Returns a function that stops it.
   */
  subscribe(listener: (event: HistoryEvent) => void): () => void {
    checkFunction("listener", listener);
    const subscription = (event: HistoryEvent) => listener(event);
    this.#listeners.add(subscription);
    return () => void this.#listeners.delete(subscription);
  }

  #announce(type: HistoryEvent["type"]): void {
    for (const listener of Array.from(this.#listeners)) {
      try {
        listener({ type });
      } catch (error) {
        reportUncaught(error);
      }
    }
  }
}
