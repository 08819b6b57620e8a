// What a document and one server are known to share, and what the server has yet to get.

import { combineChanges, countCombinable, type Document } from "../api.js";
import type { Position, Welcome } from "./messages.js";

export interface Unsent {
  change: Uint8Array;
  /** Whether the version before it is to be kept, as before a restore. */
  landmark?: boolean;
  /** When it was made. If it is many edits, `since` is when the first of them was. */
  time: number;
  since?: number;
}

/** The oldest unsent changes, as one. */
export interface UnsentBatch extends Partial<Unsent> {
  /** How many unsent changes it holds. */
  size: number;
  /** With it, the server has all that the document held at this edit count. */
  through: number;
  /** Whether it starts with work from before the present connection. */
  isOffline: boolean;
}

/** Where a ledger left off before a reload. */
export interface Bookmark {
  url: string;
  position: Position;
  unsent: Unsent[];
}

export const LEDGER = Symbol("ledger");

/** A stored document carries the ledger that is stored with it, so a connection resumes where the last one ended. */
export type Resumable = Document & { [LEDGER]?: Ledger };

/**
 * Whenever it has a position, the document holds all that the server had there, and all else that the
 * document holds is among the unsent changes.
 */
export class Ledger {
  /** Called when the server has something more to get. Set while a connection uses this ledger. */
  onUnsent: (() => void) | undefined;
  /** Called when the position moves. */
  onProgress: (() => void) | undefined;

  readonly #doc: Document;
  readonly #unsubscribe: () => void;
  #url: string | undefined;
  #position: Position | undefined;
  #unsent: Unsent[];
  /** When the edits were made that are unsent but not listed, since there is no position. */
  #unlisted: Pick<Unsent, "time" | "since"> | undefined;
  #editCount: number;
  #confirmedCount = 0;
  #offlineCount = 0;

  constructor(doc: Document, bookmark?: Bookmark) {
    this.#doc = doc;
    this.#url = bookmark?.url;
    this.#position = bookmark?.position;
    this.#unsent = bookmark?.unsent ?? [];
    this.#editCount = this.#unsent.length;
    this.#unsubscribe = doc.subscribeChanges(
      (change, { origin, landmark, amended }) =>
        (origin === this && !amended) || this.#add({ change, landmark, time: Date.now() }),
      { remote: true }, // What comes from another tab or transport must reach the server too.
    );
  }

  get url(): string | undefined {
    return this.#url;
  }

  get position(): Position | undefined {
    return this.#position;
  }

  get hasUnsent(): boolean {
    return this.#unsent.length > 0;
  }

  /** How many changes for the server it has seen. It names the document's present content, for `isConfirmed`. */
  get editCount(): number {
    return this.#editCount;
  }

  /** Whether the server, at this ledger's position, has all that the document held at `editCount`. */
  isConfirmed(editCount: number): boolean {
    return this.#position !== undefined && editCount <= this.#confirmedCount;
  }

  pointAt(url: string): void {
    if (url !== this.#url) this.forget();
    this.#url = url;
  }

  /** Makes the next connection start by comparing whole states. */
  forget(): void {
    this.#position = undefined;
    this.#unsent.splice(0).forEach((unsent) => this.#noteUnlisted(unsent));
  }

  /** Catches up at the start of a connection. What is unsent by then is offline work. */
  takeWelcome({ whole, payloads, position, readOnly }: Welcome): void {
    if (whole) this.#takeState(payloads[0] as Uint8Array, position, readOnly);
    else this.takeChanges(payloads, position, { landmark: this.hasUnsent });
    this.#offlineCount = this.#editCount;
    if (this.#unsent[0]) this.#unsent[0].landmark = true;
  }

  /** Merges the server's whole state, and works out afresh what the server lacks. */
  #takeState(save: Uint8Array, position: Position, isReader: boolean): void {
    // A reader that has made no edit can only hold what the server has lost, and may not send that back.
    const hasNothingToSend = isReader && this.#position !== undefined && !this.hasUnsent;
    this.forget();
    const { serial } = this.#doc;
    this.#doc.merge(save, { adopt: true, origin: this });
    const missing = hasNothingToSend ? undefined : this.#doc.changeFor(save);
    this.#position = position;
    this.#unsent = missing
      ? [{ change: missing, ...(this.#unlisted ?? { time: this.#timeOf(serial) }) }]
      : [];
    this.#unlisted = undefined;
    this.#confirmedCount = missing ? -1 : this.#editCount;
    this.onProgress?.();
  }

  #timeOf(serial: number): number {
    return this.#doc.history.versions().findLast((version) => version.serial <= serial)?.time ?? Date.now();
  }

  takeChanges(changes: Uint8Array[], position: Position, { landmark = false } = {}): void {
    for (const [index, change] of changes.entries()) {
      // A change may release others that were waiting for it, and those did not come from the server.
      const origin = this.#doc.waitingChanges === 0 ? this : undefined;
      this.#doc.receive(change, { origin, wait: false, landmark: landmark && index === 0 });
    }
    this.#position = position;
    this.onProgress?.();
  }

  /** The unsent changes up to `lastCount`, the next landmark or a deleted passage: as many as fit in `maxBytes`, or else one. */
  nextBatch(maxBytes: number, lastCount = Infinity): UnsentBatch {
    const start = this.#editCount - this.#unsent.length;
    const changes: Uint8Array[] = [];
    let bytes = 0;
    for (const { change, landmark } of this.#unsent) {
      bytes += change.length;
      if (changes.length > 0 && (bytes > maxBytes || landmark)) break;
      // A comparison of whole states gives one change for many edits, so offline work is never left out entirely.
      if (start + changes.length >= lastCount && (changes.length > 0 || start >= this.#offlineCount)) break;
      changes.push(change);
    }
    const size = countCombinable(changes);
    return {
      ...(size > 0 && combined(this.#unsent.slice(0, size))),
      size,
      through: start + size,
      isOffline: start < this.#offlineCount,
    };
  }

  confirm({ size }: UnsentBatch): void {
    this.#unsent.splice(0, size);
    this.#confirmedCount = this.#editCount - this.#unsent.length;
  }

  /** Stops following the document, unless storage or a connection still needs that. */
  release(): void {
    if (!this.onUnsent && !this.onProgress) this.#unsubscribe();
  }

  #add(unsent: Unsent): void {
    this.#editCount++;
    if (!this.#position) return this.#noteUnlisted(unsent);
    this.#unsent.push(unsent);
    this.onUnsent?.();
  }

  #noteUnlisted({ time, since = time }: Unsent): void {
    this.#unlisted = { time, since: this.#unlisted?.since ?? since };
  }
}

/** One or more as one. */
export function combined(unsent: Unsent[]): Unsent {
  const { change, landmark, time, since = time } = unsent[0]!;
  return {
    change: unsent.length > 1 ? combineChanges(unsent.map((each) => each.change)) : change,
    ...(landmark && { landmark }),
    time: unsent.at(-1)!.time,
    since,
  };
}
