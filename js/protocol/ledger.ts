// What a document and one server are known to share, and what the server has yet to get.

import { combineChanges, type Document } from "../api.js";
import type { Position } from "./messages.js";

/** The oldest unsent changes, as one. */
export interface Batch {
  change: Uint8Array | undefined;
  /** How many unsent changes it holds. */
  size: number;
  /** Whether that was all of them. */
  isComplete: boolean;
}

/** Where a ledger left off before a reload. */
export interface Bookmark {
  url: string;
  position: Position;
  unsent: Uint8Array[];
}

/**
 * Whenever it has a position, the document holds all that the server had there, and all else that the
 * document holds is among the unsent changes.
 */
export class Ledger {
  /** Browser storage leaves a ledger here for a connection to take, and saves its progress. */
  static readonly stored = new WeakMap<Document, Ledger>();

  /** Called when the server has something more to get. Set while a connection uses this ledger. */
  onUnsent: (() => void) | undefined;
  /** Called when the position moves. */
  onProgress: (() => void) | undefined;

  readonly #doc: Document;
  readonly #unsubscribe: () => void;
  #url: string | undefined;
  #position: Position | undefined;
  #unsent: Uint8Array[];
  #mark: number;
  #confirmedMark = 0;

  constructor(doc: Document, bookmark?: Bookmark) {
    this.#doc = doc;
    this.#url = bookmark?.url;
    this.#position = bookmark?.position;
    this.#unsent = bookmark?.unsent ?? [];
    this.#mark = this.#unsent.length;
    this.#unsubscribe = doc.subscribeChanges(
      (change, { origin }) => origin === this || this.#add(change),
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

  /** Names the document's present content, for `isConfirmed`. */
  get mark(): number {
    return this.#mark;
  }

  /** Whether the server, at this ledger's position, has all that the document held at `mark`. */
  isConfirmed(mark: number): boolean {
    return this.#position !== undefined && mark <= this.#confirmedMark;
  }

  pointAt(url: string): void {
    if (url !== this.#url) this.forget();
    this.#url = url;
  }

  /** Makes the next connection start by comparing whole states. */
  forget(): void {
    this.#position = undefined;
    this.#unsent = [];
  }

  /** Merges the server's whole state, and works out afresh what the server lacks. */
  takeState(save: Uint8Array, position: Position): void {
    this.forget();
    this.#doc.merge(save, { adopt: true, origin: this });
    const missing = this.#doc.changeFor(save);
    this.#position = position;
    this.#unsent = missing ? [missing] : [];
    this.#confirmedMark = missing ? -1 : this.#mark;
    this.onProgress?.();
  }

  takeChanges(changes: Uint8Array[], position: Position): void {
    for (const change of changes) {
      // A change may release others that were waiting for it, and those did not come from the server.
      const origin = this.#doc.waitingChanges === 0 ? this : undefined;
      this.#doc.receive(change, { origin, wait: false });
    }
    this.#position = position;
    this.onProgress?.();
  }

  /** As many unsent changes as fit in `maxBytes`, and at least one if there are any. */
  nextBatch(maxBytes: number): Batch {
    let [size, bytes] = [0, 0];
    for (const change of this.#unsent) {
      bytes += change.length;
      if (size > 0 && bytes > maxBytes) break;
      size++;
    }
    const change = size > 1 ? combineChanges(this.#unsent.slice(0, size)) : this.#unsent[0];
    return { change, size, isComplete: size === this.#unsent.length };
  }

  confirm({ size }: Batch): void {
    this.#unsent.splice(0, size);
    this.#confirmedMark = this.#mark - this.#unsent.length;
  }

  /** Stops following the document, unless storage or a connection still needs that. */
  release(): void {
    if (!this.onUnsent && !this.onProgress) this.#unsubscribe();
  }

  #add(change: Uint8Array): void {
    this.#mark++;
    if (!this.#position) return;
    this.#unsent.push(change);
    this.onUnsent?.();
  }
}
