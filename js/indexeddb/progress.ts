// Turning a ledger's progress with the server into a record that stays true whichever tab wrote it.

import type { Ledger } from "../protocol/ledger.js";
import type { Head, SyncRecord } from "./database.js";

export class Progress {
  readonly #ledger: Ledger;
  /** Ascending: when the ledger was at `mark`, the document held the log up to `key`. */
  #checkpoints: { mark: number; key: number }[] = [];

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  /** Call it when the document holds just what is stored, whose last key is `key`. */
  record(head: Head, key: number): SyncRecord | undefined {
    const ledger = this.#ledger;
    const { url, position, mark } = ledger;
    this.#checkpoints.push({ mark, key });
    const confirmed = this.#checkpoints.findLast((checkpoint) => ledger.isConfirmed(checkpoint.mark));
    const open = this.#checkpoints.filter((checkpoint) => !ledger.isConfirmed(checkpoint.mark));
    // Offline they would pile up, and a batch confirms many at once anyway.
    this.#checkpoints = open.length > 2 ? [...open.slice(0, 1), ...open.slice(-1)] : open;

    // Entries up to here may have been dropped, so a record that falls short of it could not list the unsent.
    const floor = head.sync?.through ?? head.folded;
    if (!url || !position || !confirmed || confirmed.key < floor) return head.sync;
    return { url, position, through: confirmed.key };
  }

  /** The keys of a transaction that aborted will be given out again. */
  forget(): void {
    this.#checkpoints = [];
  }
}
