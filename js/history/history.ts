import type { CoreDocument, CoreHistory, CoreVersion } from "../../pkg/varve.js";
import { readBlocks } from "../document/blocks/read.js";
import { readProperties } from "../document/properties.js";
import { Patch } from "../patch/patch.js";
import { checkBytes, checkSerial, checkString, invalid } from "../values/arguments.js";
import type { Block } from "../values/blocks.js";
import type { Delta, Properties } from "../values/types.js";
import { engine } from "../wasm/engine.js";
import { Handle } from "../wasm/handle.js";
import { type HistoryOptions, historyOptions } from "./options.js";
import { Versions } from "./versions.js";

/**
 * A version history that thins with age, for any editor that yields strings.
 *
 * @example
 * const history = new History(editor.value);
 * editor.oninput = () => history.push(editor.value);
 */
export class History extends Versions {
  #handle: Handle<CoreHistory>;
  #text: string | undefined;

  /** Starts with `initial` as serial 0. */
  constructor(initial = "", options?: HistoryOptions) {
    super();
    const core = engine().CoreHistory.create(checkString("initial", initial), historyOptions(options));
    this.#handle = new Handle("history", core);
  }

  /**
   * Opens what `dehydrate` gave. It keeps the period that it was made with.
   *
   * @throws DAMAGED for other bytes, and NEWER_FORMAT for those of a later release.
   */
  static rehydrate(bytes: Uint8Array, options?: HistoryOptions): History {
    const core = engine().CoreHistory.rehydrate(checkBytes("bytes", bytes), historyOptions(options));
    const history = new History();
    history.free();
    history.#handle = new Handle("history", core);
    return history;
  }

  /** The present and all kept versions, as compressed, checksummed bytes. */
  dehydrate(): Uint8Array {
    return this.core.dehydrate();
  }

  /** The latest state. */
  override get text(): string {
    const { core } = this;
    return (this.#text ??= core.text());
  }

  /**
   * Records a new state and returns its serial. An unchanged state records nothing.
   *
   * @throws LENGTH_MISMATCH for a patch that is not for the latest state.
   */
  push(state: string | Patch): number {
    if (typeof state !== "string" && !(state instanceof Patch))
      throw invalid("state", "a string or a Patch", state);
    const { patch, isExact } =
      typeof state === "string"
        ? Patch.diffFromWellFormed(this.text, state)
        : { patch: state, isExact: false };
    const serial = this.core.push(...patch.encode(), Date.now());
    this.#text = isExact ? (state as string) : undefined;
    return serial;
  }

  /** Gives the memory back now, without waiting for garbage collection. Safe to call twice. */
  free(): void {
    this.#handle.free();
    this.#text = undefined;
  }

  /** `free`, for `using history = …`. */
  [Symbol.dispose](): void {
    this.free();
  }

  /** @internal */
  protected get core(): CoreHistory {
    return this.#handle.core;
  }

  /** @internal */
  protected drop(serials: Float64Array, before: number): void {
    this.core.forget(serials, before);
  }
}

/** A document's versions. Every serial in its window of recent changes can be read and pinned too. */
export class DocumentHistory extends Versions {
  readonly #handle: Handle<CoreDocument>;
  readonly #announce: () => void;

  /** @internal */
  constructor(handle: Handle<CoreDocument>, announce: () => void) {
    super();
    this.#handle = handle;
    this.#announce = announce;
  }

  /** A version's text with its marks, as `doc.toDelta()` gave it then. */
  deltaAt(serial: number): Delta {
    return this.core.deltaAt(checkSerial("serial", serial)) as Delta;
  }

  /** A version's lines with their structure, as `doc.blocks()` gave them then. */
  blocksAt(serial: number): Block[] {
    return readBlocks(this.core.linesAt(checkSerial("serial", serial)));
  }

  /** A version's properties, as `doc.properties` gave them then. */
  propertiesAt(serial: number): Properties {
    return readProperties(this.core.propertiesAt(checkSerial("serial", serial)));
  }

  /**
   * A name for a version that every tab and replica shares, unlike its serial. It follows from what the version
   * holds, so one that an undo leads back to can have it again.
   *
   * @example other.history.serialOf(doc.history.idAt(serial))
   */
  idAt(serial: number): string {
    const id = this.versionIds().get(checkSerial("serial", serial));
    // Only a version that is not kept has none, and reading that says why.
    return id ?? this.textAt(serial);
  }

  /** The serial of the newest kept version with this id, if this replica has one. */
  serialOf(id: string): number | undefined {
    checkString("id", id);
    return [...this.versionIds()].find(([, other]) => other === id)?.[0];
  }

  /** @internal Whether a span was added, changed or removed between two versions, which `compare` does not show. */
  haveSpansChanged(older: number, newer: number): boolean {
    return this.core.haveSpansChanged(older, newer);
  }

  /** @internal The id of each version that can be read, by serial, newest first. */
  versionIds(): Map<number, string> {
    return new Map(this.core.versionIds() as [number, string][]);
  }

  /** @internal */
  restorable(serial: number): CoreVersion {
    return this.core.restorable(checkSerial("serial", serial));
  }

  /** @internal */
  protected get core(): CoreDocument {
    return this.#handle.core;
  }

  /** @internal */
  protected drop(serials: Float64Array, before: number): void {
    this.core.forget(serials, before, Date.now());
    this.#announce();
  }
}
