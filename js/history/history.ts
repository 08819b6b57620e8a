import type { CoreDocument, CoreHistory } from "../../pkg/varve.js";
import {
  checkBytes,
  checkOptionalCount,
  checkOptions,
  checkSerial,
  checkString,
  invalid,
} from "../values/arguments.js";
import { engine } from "../wasm/engine.js";
import { Handle } from "../wasm/handle.js";
import { Patch } from "../patch/patch.js";
import type { Delta, Stack, Version } from "../values/types.js";

/** The reading and pinning that a `History` and a document's history have in common. */
export abstract class Versions {
  /** @internal */
  protected abstract get core(): CoreHistory | CoreDocument;

  /** The latest state's serial. The initial state's is 0. */
  get serial(): number {
    return this.core.serial();
  }

  /** The latest state. */
  get text(): string {
    return this.core.text();
  }

  /** The versions that can be restored, oldest first, without serial 0. */
  versions(): Version[] {
    return JSON.parse(this.core.versions()) as Version[];
  }

  /** A serial that has been thinned away throws, naming its nearest neighbours. */
  textAt(serial: number): string {
    return this.core.textAt(checkSerial("serial", serial));
  }

  /** The difference between two versions, in either direction. */
  diff(from: number, to: number): Patch {
    return Patch.parse(this.core.diff(checkSerial("from", from), checkSerial("to", to)));
  }

  /** Names a version, by default the latest, and keeps it from thinning. Returns its serial. */
  pin(label: string, serial: number = this.serial): number {
    this.core.pin(checkSerial("serial", serial), checkString("label", label));
    return serial;
  }

  unpin(serial: number): void {
    this.core.unpin(checkSerial("serial", serial));
  }

  /** How many versions each stack holds. A history that was loaded or adopted keeps its own. */
  get period(): number {
    return this.core.period();
  }

  /** Stack 1 first. */
  stacks(): Stack[] {
    return JSON.parse(this.core.stacks()) as Stack[];
  }
}

/** A version history that thins with age, for any editor that yields strings. */
export class History extends Versions {
  #handle: Handle<CoreHistory>;
  #text: string | undefined;

  /** Each stack holds `period` versions, and is `period` times as coarse as the one before. */
  constructor(initial = "", options?: { period?: number }) {
    super();
    const period = checkOptionalCount("period", checkOptions(options).period);
    this.#handle = new Handle(
      "history",
      engine().CoreHistory.create(checkString("initial", initial), period),
    );
  }

  static rehydrate(bytes: Uint8Array): History {
    const core = engine().CoreHistory.rehydrate(checkBytes("bytes", bytes));
    const history = new History();
    history.free();
    history.#handle = new Handle("history", core);
    return history;
  }

  dehydrate(): Uint8Array {
    return this.core.dehydrate();
  }

  override get text(): string {
    const { core } = this;
    return (this.#text ??= core.text());
  }

  /** Records a new state and returns its serial. An unchanged state records nothing. */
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

  /** @internal */
  protected get core(): CoreHistory {
    return this.#handle.core;
  }
}

/** A document's versions. Every serial in its window of recent changes can be read and pinned too. */
export class DocumentHistory extends Versions {
  readonly #handle: Handle<CoreDocument>;

  /** @internal */
  constructor(handle: Handle<CoreDocument>) {
    super();
    this.#handle = handle;
  }

  /** A version with its formatting. */
  deltaAt(serial: number): Delta {
    return JSON.parse(this.core.deltaAt(checkSerial("serial", serial))) as Delta;
  }

  /** @internal */
  protected get core(): CoreDocument {
    return this.#handle.core;
  }
}
