// A page that goes takes its unfinished transactions with it. Only localStorage can be written before that, so
// edits still on their way to the database are copied there, for the next opening to find.

import { VarveError } from "../api.js";
import { fromBase64, toBase64 } from "../protocol/base64.js";
import { databaseName, type LogEntry } from "./database.js";

const VERSION = 1;

export type Rescued = { entries: LogEntry[]; undo: Uint8Array | undefined };
type Stored = { version: number; entries: { change: string; time: number }[]; undo?: string };

/** One tab's copy. */
export class Rescue {
  readonly #name: string;
  #key: string | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  /** As far as there is room. Each copy has a new key, as another tab may be about to remove the last. */
  hold(entries: LogEntry[], undo: Uint8Array): void {
    const key = prefixOf(this.#name) + crypto.getRandomValues(new Uint32Array(2)).join("");
    const bare: Stored = {
      version: VERSION,
      entries: entries.map(({ change, time }) => ({ change: toBase64(change), time })),
    };
    const write = (stored: Stored) =>
      tryStorage((storage) => (storage.setItem(key, JSON.stringify(stored)), true));
    if (!write({ ...bare, undo: toBase64(undo) }) && !write(bare)) return;
    this.release();
    this.#key = key;
  }

  release(): void {
    if (this.#key) removeRescues([this.#key]);
    this.#key = undefined;
  }
}

export function rescueKeys(name: string): string[] {
  const prefix = prefixOf(name);
  return tryStorage((storage) => Object.keys(storage).filter((key) => key.startsWith(prefix))) ?? [];
}

export function removeRescues(keys: string[]): void {
  tryStorage((storage) => keys.forEach((key) => storage.removeItem(key)));
}

/** Undefined if its tab has released it meanwhile. */
export function readRescue(key: string): Rescued | undefined {
  const json = tryStorage((storage) => storage.getItem(key));
  if (!json) return undefined;
  try {
    const { version, entries, undo } = JSON.parse(json) as Stored;
    if (version > VERSION) throw new VarveError("NEWER_FORMAT", "a newer release left edits in localStorage");
    return {
      entries: entries.map(({ change, time }) => ({ change: fromBase64(change), time })),
      undo: undo === undefined ? undefined : fromBase64(undo),
    };
  } catch (cause) {
    if (cause instanceof VarveError) throw cause;
    throw new VarveError("DAMAGED", "edits left in localStorage cannot be read", { cause });
  }
}

/** Quoted, so that no name's prefix starts another's. */
function prefixOf(name: string): string {
  return `${databaseName(JSON.stringify(name))}:`;
}

/** Workers have no localStorage, and a page's may be full or forbidden. */
function tryStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
