// A page that goes takes its unfinished transactions with it. Only localStorage can be written before that, so
// edits still on their way to the database are copied there, for the next opening to find.

import { VarveError } from "../api.js";
import { fromBase64, toBase64 } from "../protocol/base64.js";
import { databaseName, type LogEntry } from "./database.js";
import type { Amendments } from "./history-watch.js";

const VERSION = 2;

/** A history whose pins or forgetting were not stored yet: the saved document, and how it came to differ. */
export type RescuedHistory = Amendments & { save: Uint8Array };
export type RescueCopy = { entries: LogEntry[]; undo?: Uint8Array; history?: RescuedHistory };

interface Stored {
  version: number;
  entries: (Omit<LogEntry, "change"> & { change: string })[];
  undo?: string;
  history?: Amendments & { save: string };
}

/** One tab's copy. */
export class Rescue {
  readonly #name: string;
  #key: string | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  /** As far as there is room. Each copy has a new key, as another tab may be about to remove the last. */
  hold({ entries, undo, history }: RescueCopy): void {
    const key = prefixOf(this.#name) + crypto.getRandomValues(new Uint32Array(2)).join("");
    const bare: Stored = {
      version: VERSION,
      entries: entries.map((entry) => ({ ...entry, change: toBase64(entry.change) })),
    };
    const write = (stored: Stored) =>
      tryStorage((storage) => (storage.setItem(key, JSON.stringify(stored)), true));
    const withUndo: Stored = { ...bare, undo: undo && toBase64(undo) };
    const copies = [withUndo, bare];
    if (history) copies.unshift({ ...withUndo, history: { ...history, save: toBase64(history.save) } });
    if (!copies.some(write)) return;
    this.release();
    this.#key = key;
  }

  /** Leaves the present copy to the next opening, whatever is held or released later. */
  leave(): void {
    this.#key = undefined;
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
export function readRescue(key: string): RescueCopy | undefined {
  const json = tryStorage((storage) => storage.getItem(key));
  if (!json) return undefined;
  try {
    const { version, entries, undo, history } = JSON.parse(json) as Stored;
    if (version > VERSION) throw new VarveError("NEWER_FORMAT", "a newer release left edits in localStorage");
    return {
      entries: entries.map((entry) => ({ ...entry, change: fromBase64(entry.change) })),
      undo: undo === undefined ? undefined : fromBase64(undo),
      history: history && { ...history, save: fromBase64(history.save) },
    };
  } catch (cause) {
    if (cause instanceof VarveError) throw cause;
    throw new VarveError("DAMAGED", "edits left in localStorage cannot be read", { cause });
  }
}

/** The history that a page left behind, if one did. A copy that cannot be read is reported when it is taken in. */
export function rescuedHistory(name: string): RescuedHistory | undefined {
  const histories = rescueKeys(name).flatMap((key) => tryStorage(() => readRescue(key)?.history) ?? []);
  return histories.sort((a, b) => b.edition - a.edition)[0];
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
