// What a room is asked to do, and by whom.

import type { Refusal } from "../refusal.js";
import type { Receipt } from "../storage/store.js";
import type { Replica } from "./replica.js";

/** A connection that a room keeps up to date. */
export interface Member {
  readonly id: string;
  /** Whether it is told when the history's edition changes. */
  readonly followsHistory: boolean;
  send(message: Uint8Array): void;
  refuse(refusal: Refusal): void;
}

export interface Task {
  /** Runs before the turn's entries are stored. It may throw for bad input, having changed nothing. */
  edit?(replica: Replica): void | Promise<void>;
  /** Its edit may wait for a job, so it takes a turn of its own. */
  isSlow?: boolean;
  /** Erases the document, whatever state it is in. It must be slow too. */
  isDeletion?: boolean;
  /** The edit is skipped if there is a receipt for this key. */
  idempotency?: Omit<Receipt, "revision">;
  /** Is acknowledged, and is not sent its own change, unless the edit finds that it `needsOwnChange`. */
  sender?: Member;
  needsOwnChange?: boolean;
  /** Runs once the entries are stored and broadcast. The document stays as it is until this has settled. */
  finish?(replica: Replica): void | Promise<void>;
  /** Gets the revision that holds the edit, once that is stored. */
  onStored?(revision: number): void;
  fail(refusal: Refusal): void;
}
