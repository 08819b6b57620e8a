// Folding the log into a snapshot.

import { countCombinable, type Document, type DocumentOptions } from "../api.js";
import { combined } from "../protocol/ledger.js";
import { type Head, type LogEntry, readLog, type Transaction } from "./database.js";
import { replay } from "./load.js";

/** The log is folded once it outweighs both this and the snapshot, so folding costs O(1) per byte written. */
const MIN_FOLD_BYTES = 64 * 1024;
/** About what a record takes beside its change. */
const RECORD_BYTES = 64;

export function weigh(entries: LogEntry[]): number {
  return entries.reduce((sum, { change }) => sum + change.length + RECORD_BYTES, 0);
}

export function isFoldDue(logBytes: number, head: Head): boolean {
  return logBytes > Math.max(MIN_FOLD_BYTES, head.snapshotBytes);
}

/**
 * The snapshot with the log replayed, and then changed by `amend`. Undefined if an entry builds on one that its tab
 * has yet to store.
 */
export async function saveStored(
  transaction: Transaction,
  head: Head,
  options: DocumentOptions,
  amend?: (stored: Document) => void,
): Promise<Uint8Array | undefined> {
  const { doc } = await replay(transaction, head, options);
  try {
    if (doc.waitingChanges > 0) return undefined;
    amend?.(doc);
    return doc.save();
  } finally {
    doc.free();
  }
}

/** `save` must hold the whole log, whose last key is `last`. Returns the new head, for the caller to store. */
export async function fold(
  transaction: Transaction,
  head: Head,
  save: Uint8Array,
  last: number,
): Promise<Head> {
  const log = transaction.objectStore("log");
  const unsent = head.sync ? await readLog(transaction, head.sync.through) : [];
  await Promise.all([transaction.objectStore("saves").put(save, "snapshot"), log.clear()]);
  const folded = { folded: last, snapshotBytes: save.length, edition: head.edition };
  if (unsent.length === 0) return { ...folded, sync: head.sync };

  // What the server has yet to get stays behind in few entries, until comparing whole states would be cheaper.
  const batches = new Map<number, LogEntry>();
  while (unsent.length > 0) {
    const batch = unsent.splice(0, countCombinable(unsent.map(({ change }) => change)));
    batches.set(batch.at(-1)!.key, combined(batch));
  }
  if (weigh([...batches.values()]) > Math.max(4 * MIN_FOLD_BYTES, save.length)) return folded;
  await Promise.all(Array.from(batches, ([key, batch]) => log.put(batch, key)));
  return { ...folded, sync: head.sync };
}
