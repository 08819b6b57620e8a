import type { Document } from "../api.js";
import type { Transaction } from "./database.js";

/** Stacks larger than this are written once a second, not with every keystroke. */
const SMALL_BYTES = 16 * 1024;
const LARGE_INTERVAL_MS = 1000;

/** Stores the undo and redo stacks beside the log. */
export class UndoWriter {
  isStale = false;
  readonly #doc: Document;
  #notBefore = 0;

  constructor(doc: Document) {
    this.#doc = doc;
  }

  /** Failure shows in the transaction. */
  write(transaction: Transaction, { isUrgent }: { isUrgent: boolean }): void {
    if (!this.isStale || (!isUrgent && performance.now() < this.#notBefore)) return;
    const stacks = this.#doc.saveUndo();
    this.isStale = false;
    this.#notBefore = stacks.length > SMALL_BYTES ? performance.now() + LARGE_INTERVAL_MS : 0;
    const written = transaction.objectStore("saves").put(stacks, "undo");
    Promise.all([written, transaction.done]).catch(() => (this.isStale = true));
  }
}
