// What the server needs of a database. docs/protocol.md has the schemas.

import type { PeerUpdate, Position } from "../../../js/protocol/messages.js";
import type { ListedDocument } from "../types.js";

export const SCHEMA_VERSION = 3;

/** One revision in a document's log. */
export interface Entry extends Position {
  time: number;
  /** Whether the version before it is kept as a landmark. */
  landmark: boolean;
  change: Uint8Array;
}

export interface Snapshot extends Position {
  save: Uint8Array;
}

/** What a server holds of a document. The edition is a random number that changes with its pins and forgetting. */
export interface Held extends Position {
  edition: number;
}

/** Proof that a request with an idempotency key was carried out. Both strings are hashes. */
export interface Receipt {
  key: string;
  request: string;
  revision: number;
}

/** What is stored beyond what a server holds. */
export interface Update {
  /** True if that is not in the log, or is of another edition. Then this is all there is, not just what follows. */
  isWhole: boolean;
  isDeleted: boolean;
  edition: number;
  snapshot?: Snapshot;
  /** Ascending. The first may be older than the snapshot. */
  entries: Entry[];
}

/** What one transaction does to one document, in the order of these fields. */
export interface Write {
  /** First empties the snapshot and the log: for good, or into the table of rows that were set aside. */
  clear?: "delete" | "set aside";
  entries: Entry[];
  receipts: Receipt[];
  /** Replaces the snapshot and drops the entries before `keepFrom`. `isErasing` also leaves no trace of them. */
  fold?: { snapshot: Snapshot; keepFrom: number; isErasing: boolean };
  edition?: number;
  /** The JSON of all the document's properties, if the entries have changed any. */
  properties?: string;
}

/** A listed document, with the JSON of its properties. */
export type Listed = Omit<ListedDocument, "properties"> & { json: string };

export interface WriteRequest {
  document: string;
  held: Held | undefined;
  /** The keys whose receipts `prepare` needs. */
  keys: string[];
  /** Whether `prepare` may take so long that other documents should not wait for it. */
  isSlow: boolean;
  /** Called if another server keeps it waiting. */
  onBlocked?(): void;
  prepare(update: Update, receipts: Receipt[]): Promise<Write>;
}

/** What one server tells the others on its database. Any notice may be lost. */
export type Notice =
  | { type: "revision"; document: string; revision: number }
  | { type: "edition"; document: string }
  | { type: "peer"; document: string; peer: PeerUpdate }
  | { type: "roll-call"; document: string }
  | { type: "reauthorize"; document?: string };

export interface Cluster {
  /** Whether notices are known not to arrive, though the database takes them. */
  readonly isDeaf: boolean;
  publish(notice: Notice): void;
  /** Resolves once the database has taken the notice, and rejects if it could not. */
  publishSurely(notice: Notice): Promise<void>;
  /** `onGap` is called when notices may have been missed. */
  listen(onNotice: (notice: Notice) => void, onGap: () => void): void;
}

export interface Store {
  /** A larger change would hold up the others, so it is best stored within a snapshot. */
  readonly maxRowBytes: number;
  /** Present if other servers may write to the same database. */
  readonly cluster?: Cluster;
  read(document: string, held: Held | undefined): Promise<Update>;
  /**
   * Keeps other writers out, gives `prepare` what they wrote, and stores what it returns. Resolves once that is
   * durable. A document has one write at a time.
   */
  write(request: WriteRequest): Promise<void>;
  /** The documents whose ids come after `after`, in the order of their bytes. */
  list(after: string, limit: number): Promise<Listed[]>;
  /** Rejects unless a write would work now. */
  probe(): Promise<void>;
  close(): Promise<void>;
}

export function isEmptyWrite({ clear, entries, receipts, fold }: Write): boolean {
  return !clear && !fold && entries.length + receipts.length === 0;
}

export function checkSchemaVersion(version: number): void {
  if (version >= 1 && version <= SCHEMA_VERSION) return;
  throw new Error(
    `the database has schema version ${version}; this release reads up to version ${SCHEMA_VERSION}`,
  );
}
