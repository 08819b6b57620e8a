// The history that the panel shows: the server's while that can be reached, and otherwise this device's.

import type { Document, DocumentHistory, RestoreOptions } from "../api.js";
import type { Connection, SharedHistory } from "../client/types.js";
import { isOnline } from "./watch.js";

/** A version, or with offsets a passage of it. */
export type Restorable = { serial: number } & Omit<RestoreOptions, "from">;

export class HistorySource {
  readonly doc: Document;
  readonly #connection: Connection | undefined;
  #shared: SharedHistory | undefined;
  /** Counts calls of `load`, so that the answer to an earlier one is dropped. */
  #loads = 0;
  /** The reader's choice. */
  wantsShared = true;

  constructor(doc: Document, connection: Connection | undefined) {
    this.doc = doc;
    this.#connection = connection;
  }

  get history(): DocumentHistory {
    return this.#shared ?? this.doc.history;
  }

  /** Whether there is a server, and it lets this client see its history. */
  get hasShared(): boolean {
    return this.#connection?.hasHistory === true;
  }

  /** The two histories count their serials differently. */
  get isShared(): boolean {
    return this.#shared !== undefined;
  }

  /** Whether `load` will ask the server. */
  get canFetch(): boolean {
    return this.wantsShared && this.hasShared && isOnline(this.#connection);
  }

  /** Whether the shared history is showing, and lacks names that were given on this device, as when offline. */
  get hidesNames(): boolean {
    if (!this.#shared) return false;
    const shared = new Set(this.#shared.versions().map(({ label }) => label));
    return this.doc.history.versions().some(({ label }) => label !== undefined && !shared.has(label));
  }

  /** Fetches the shared history as of now, if it is wanted and to be had. False if a later call took over. */
  async load(): Promise<boolean> {
    const load = ++this.#loads;
    // This device's history is still of use, whatever kept the server from answering.
    const shared = this.canFetch ? await this.#connection?.sharedHistory().catch(() => {}) : undefined;
    if (load !== this.#loads) {
      shared?.free();
      return false;
    }
    this.#shared?.free();
    this.#shared = shared ?? undefined;
    return true;
  }

  /** Without a serial, names the present. Returns the serial. */
  async pin(label: string, serial: number | undefined): Promise<number> {
    return this.#shared ? this.#connection!.pin(label, serial) : this.doc.history.pin(label, serial);
  }

  async unpin(serial: number): Promise<void> {
    await (this.#shared ? this.#connection! : this.doc.history).unpin(serial);
  }

  /** False if the text had it all already. */
  restore({ serial, ...passage }: Restorable, into = this.doc): boolean {
    const before = into.serial;
    into.restore(serial, { ...passage, from: this.history });
    return into.serial !== before;
  }

  close(): void {
    this.#loads++;
    this.#shared?.free();
    this.#shared = undefined;
  }
}
