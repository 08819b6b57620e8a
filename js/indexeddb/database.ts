// The layout in IndexedDB, as docs/protocol.md describes it: one database for each name.

import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from "idb";
import { VarveError } from "../api.js";
import type { Unsent } from "../protocol/ledger.js";
import type { Position } from "../protocol/messages.js";

const LAYOUT_VERSION = 1;

/** One change. Its key orders it among those of all tabs. */
export type LogEntry = Unsent;

/** The server at `position` has all that was stored up to the key `through`, and has nothing that is not stored. */
export interface SyncRecord {
  url: string;
  position: Position;
  through: number;
}

export interface Head {
  /** The snapshot holds the log up to this key. */
  folded: number;
  snapshotBytes: number;
  sync?: SyncRecord;
  /** How often versions have been named, unnamed or forgotten. Absent means never. */
  edition?: number;
}

interface Layout extends DBSchema {
  head: { key: "head"; value: Head };
  saves: { key: "snapshot" | "undo"; value: Uint8Array };
  log: { key: number; value: LogEntry };
}

const STORES = ["head", "saves", "log"] as const;

export type Database = IDBPDatabase<Layout>;
export type Transaction = IDBPTransaction<Layout, typeof STORES, "readwrite">;

export function databaseName(name: string): string {
  return `varve:${name}`;
}

interface Opening {
  /** Whether to make the database if there is none. */
  create: boolean;
  /** Another tab wants to delete or upgrade it. */
  onVersionChange(): void;
  /** The browser has closed the connection. */
  onClose(): void;
}

/** Undefined if there is no such database, and it was not to be made. */
export async function openDatabase(name: string, opening: Opening): Promise<Database | undefined> {
  let isMissing = false;
  try {
    return await openDB<Layout>(databaseName(name), LAYOUT_VERSION, {
      upgrade(database, oldVersion, _newVersion, transaction) {
        isMissing = oldVersion === 0 && !opening.create;
        if (isMissing) {
          transaction.done.catch(() => {});
          return transaction.abort();
        }
        database.createObjectStore("head");
        database.createObjectStore("saves");
        database.createObjectStore("log", { autoIncrement: true });
      },
      blocking: opening.onVersionChange,
      terminated: opening.onClose,
    });
  } catch (error) {
    if (isMissing) return undefined;
    throw error;
  }
}

/**
 * Runs `body` in one transaction, which starts before this returns. If `body` throws, none of it happened. Nor did
 * it if `signal` is aborted before the transaction is told to commit.
 */
export async function transact<T>(
  database: Database,
  durability: IDBTransactionDurability,
  body: (transaction: Transaction) => Promise<T>,
  signal: AbortSignal,
): Promise<T> {
  const transaction = database.transaction(STORES, "readwrite", { durability });
  // If `body` throws at once, nothing else would wait for the abort.
  transaction.done.catch(() => {});
  const abort = () => {
    try {
      transaction.abort();
    } catch {
      // It is committing, or has ended.
    }
  };
  signal.addEventListener("abort", abort);
  try {
    const ended = Promise.all([body(transaction), transaction.done]);
    if (signal.aborted) abort();
    return (await ended)[0];
  } catch (error) {
    // When a transaction aborts, its requests say only that. It alone knows why.
    const cause = transaction.error ?? error;
    abort();
    throw cause;
  } finally {
    signal.removeEventListener("abort", abort);
  }
}

/** The entries after a key, with their keys. */
export async function readLog(
  transaction: Transaction,
  after: number,
): Promise<(LogEntry & { key: number })[]> {
  const [log, range] = [transaction.objectStore("log"), IDBKeyRange.lowerBound(after, true)];
  const [keys, entries] = await Promise.all([log.getAllKeys(range), log.getAll(range)]);
  return entries.map((entry, index) => ({ ...entry, key: keys[index] as number }));
}

export function storageError(cause: unknown): VarveError {
  if (cause instanceof VarveError) return cause;
  const { name, message } = cause as Error;
  if (name === "QuotaExceededError") {
    return new VarveError("QUOTA_EXCEEDED", "the browser has no room left for this site's data", { cause });
  }
  if (name === "VersionError") {
    return new VarveError("NEWER_FORMAT", "a newer release stored this document", { cause });
  }
  return new VarveError("STORAGE_FAILED", `IndexedDB failed: ${message}`, { cause });
}
