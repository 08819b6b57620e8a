// Turning a ledger's progress with the server into a record that stays true whichever tab wrote it.

import type { Ledger } from "../protocol/ledger.js";
import type { Head, SyncRecord } from "./database.js";

export interface ProgressPlan {
  sync: SyncRecord | undefined;
  /** Call it once the transaction has committed: the keys of one that aborts are given out again. */
  confirm(): void;
}

export class Progress {
  readonly #ledger: Ledger;
  /** Ascending: when the ledger was at `editCount`, the document held the log up to `key`. */
  #checkpoints: { editCount: number; key: number }[] = [];

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  /** Call it when the document holds just what is stored, whose last key is `key`. */
  plan(head: Head, key: number): ProgressPlan {
    const ledger = this.#ledger;
    const { url, position, editCount } = ledger;
    const checkpoints = [...this.#checkpoints, { editCount, key }];
    const confirmed = checkpoints.findLast((checkpoint) => ledger.isConfirmed(checkpoint.editCount));
    const open = checkpoints.filter((checkpoint) => !ledger.isConfirmed(checkpoint.editCount));
    // Offline they would pile up, and a batch confirms many at once anyway.
    const kept = open.length > 2 ? [...open.slice(0, 1), ...open.slice(-1)] : open;
    const confirm = () => void (this.#checkpoints = kept);

    // Entries up to here may have been dropped, so a record that falls short of it could not list the unsent.
    const floor = head.sync?.through ?? head.folded;
    if (!url || !position || !confirmed || confirmed.key < floor) return { sync: head.sync, confirm };
    return { sync: { url, position, through: confirmed.key }, confirm };
  }
}
