// What the server needs of a database. docs/protocol.md has the schemas.

import type { PeerUpdate, Position } from "../../../js/protocol/messages.js";

export const SCHEMA_VERSION = 1;

/** One revision in a document's log. */
export interface Entry extends Position {
  time: number;
  change: Uint8Array;
}

export interface Snapshot extends Position {
  save: Uint8Array;
}

/** What is stored beyond some position. */
export interface Update {
  /** True if the log does not hold that position. Then this is all there is, not just what follows. */
  isWhole: boolean;
  snapshot?: Snapshot;
  /** Ascending. The first may be older than the snapshot. */
  entries: Entry[];
}

/** What one server tells the others on its database. Any notice may be lost. */
export type Notice =
  | { type: "revision"; document: string; revision: number }
  | { type: "peer"; document: string; peer: PeerUpdate }
  | { type: "roll-call"; document: string };

export interface Cluster {
  publish(notice: Notice): void;
  /** `onGap` is called when notices may have been missed. */
  listen(onNotice: (notice: Notice) => void, onGap: () => void): void;
}

export interface Store {
  /** Present if other servers may write to the same database. */
  readonly cluster?: Cluster;
  read(document: string, after: Position | undefined): Promise<Update>;
  /**
   * Keeps other writers out, gives `extend` what they wrote beyond `after`, and appends the entries that it
   * returns. Resolves once those are durable.
   */
  append(document: string, after: Position | undefined, extend: (update: Update) => Entry[]): Promise<void>;
  /** In one step, replaces the snapshot and drops the entries before revision `keepFrom`. */
  fold(document: string, snapshot: Snapshot, keepFrom: number): Promise<void>;
  close(): Promise<void>;
}

export function checkSchemaVersion(version: number): void {
  if (version === SCHEMA_VERSION) return;
  throw new Error(`the database has schema version ${version}; this release reads version ${SCHEMA_VERSION}`);
}
