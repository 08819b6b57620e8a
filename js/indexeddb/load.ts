// Building a document from what is stored.

import { Document, type DocumentOptions, VarveError } from "../api.js";
import type { Bookmark } from "../protocol/ledger.js";
import { type Head, type LogEntry, readLog, type Transaction } from "./database.js";

export interface Loaded {
  doc: Document;
  /** The last key of the log. */
  seen: number;
  /** The entries that the snapshot does not hold. */
  replayed: LogEntry[];
  bookmark?: Bookmark;
  isNew?: boolean;
}

/** Stores a new document if there is none. Two tabs that try at once take turns, so both get the same one. */
export async function load(
  transaction: Transaction,
  initial: string,
  options: DocumentOptions,
): Promise<Loaded> {
  const [heads, saves] = [transaction.objectStore("head"), transaction.objectStore("saves")];
  const [head, undo] = await Promise.all([heads.get("head"), saves.get("undo")]);
  if (!head) {
    const doc = new Document(initial, options);
    const save = doc.save();
    await Promise.all([
      saves.add(save, "snapshot"),
      heads.add({ folded: 0, snapshotBytes: save.length }, "head"),
    ]);
    return { doc, seen: 0, replayed: [], isNew: true };
  }
  const bookmark = await readBookmark(transaction, head);
  const loaded = await replay(transaction, head, options);
  if (undo) loaded.doc.loadUndo(undo);
  return { ...loaded, bookmark };
}

export async function replay(
  transaction: Transaction,
  head: Head,
  options?: DocumentOptions,
): Promise<Loaded> {
  const [snapshot, replayed] = await Promise.all([
    transaction.objectStore("saves").get("snapshot"),
    readLog(transaction, head.folded),
  ]);
  if (!snapshot) throw new VarveError("DAMAGED", "the stored document has lost its snapshot");
  const doc = Document.load(snapshot, options);
  for (const { change, time } of replayed) doc.receive(change, { time });
  return { doc, seen: replayed.at(-1)?.key ?? head.folded, replayed };
}

async function readBookmark(transaction: Transaction, { sync }: Head): Promise<Bookmark | undefined> {
  if (!sync) return undefined;
  const unsent = await readLog(transaction, sync.through);
  return { url: sync.url, position: sync.position, unsent: unsent.map(({ change }) => change) };
}
