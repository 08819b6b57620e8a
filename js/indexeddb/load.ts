// Building a document from what is stored.

import { type BlockInput, Document, type DocumentOptions, VarveError } from "../api.js";
import type { Bookmark } from "../protocol/ledger.js";
import { type Head, type LogEntry, readLog, type Transaction } from "./database.js";
import type { RescuedHistory } from "./rescue.js";

export interface Loaded {
  doc: Document;
  /** The last key of the log. */
  seen: number;
  /** The entries that the snapshot does not hold. */
  replayed: LogEntry[];
  bookmark?: Bookmark;
  isNew?: boolean;
  edition: number;
  /** Set if the history is one that a page left behind, and has yet to be stored. */
  rescued?: RescuedHistory;
  /** What that history brought that the log lacks. */
  unstored?: LogEntry;
}

/** Stores a new document if there is none. Two tabs that try at once take turns, so both get the same one. */
export async function load(
  transaction: Transaction,
  initial: string | readonly BlockInput[],
  options: DocumentOptions,
  rescued: RescuedHistory | undefined,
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
    return { doc, seen: 0, replayed: [], isNew: true, edition: 0 };
  }
  const bookmark = await readBookmark(transaction, head);
  const loaded = await replay(transaction, head, options);
  if (rescued) takeRescued(loaded, rescued, options);
  if (undo) loaded.doc.loadUndo(undo);
  if (loaded.unstored) bookmark?.unsent.push(loaded.unstored);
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
  for (const { change, time, landmark } of replayed) doc.receive(change, { time, landmark });
  return { doc, seen: replayed.at(-1)?.key ?? head.folded, replayed, edition: head.edition ?? 0 };
}

/** Goes on from the rescued history. One that cannot be opened is left to the keeper, which reports it. */
function takeRescued(loaded: Loaded, rescued: RescuedHistory, options: DocumentOptions): void {
  const stored = loaded.doc;
  try {
    loaded.doc = Document.load(rescued.save, options);
  } catch (error) {
    if (error instanceof VarveError && !error.isFatal) return;
    throw error;
  }
  const change = loaded.doc.changeFor(stored);
  loaded.doc.merge(stored);
  stored.free();
  Object.assign(loaded, {
    rescued,
    edition: rescued.edition,
    unstored: change && { change, time: Date.now() },
  });
}

async function readBookmark(transaction: Transaction, { sync }: Head): Promise<Bookmark | undefined> {
  if (!sync) return undefined;
  const unsent = await readLog(transaction, sync.through);
  return { url: sync.url, position: sync.position, unsent };
}
