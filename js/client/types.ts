import type { Cursor, VarveError } from "../api.js";

export type Selection = { anchor: Cursor; head: Cursor };

/** What others see of this user. It is never stored. */
export type Presence = { name?: string; color?: string; selections?: Selection[] };

export type Peer = {
  id: string;
  name: string;
  /** Always `#rrggbb`. */
  color: string;
  /** One on text that has yet to arrive is held back until it has. */
  selections: Selection[];
};

export type Status = "connecting" | "syncing" | "synced" | "offline" | "refused" | "closed";

export interface ConnectionEvents {
  status: Status;
  peers: Peer[];
  error: VarveError;
}

export interface ConnectOptions {
  /** A function is called for each attempt to connect, so that it can renew the token. */
  token?: string | (() => string | Promise<string>);
  /** The text that the server starts the document with, if it is new. */
  initial?: string;
  /** The WebSocket class, where there is no global one, as in Node 20. */
  WebSocket?: unknown;
  /** The wait before the first retry. It doubles with each failure. Default: 250. */
  minRetryMs?: number;
  /** The longest wait between retries. Default: 10,000. */
  maxRetryMs?: number;
}

export interface Connection {
  readonly status: Status;
  readonly peers: Peer[];
  /** Whether the server, when last reached, allowed reading only. */
  readonly readOnly: boolean;
  /** Resolves once caught up, with every local edit so far stored on the server. Rejects if refused or closed. */
  synced(): Promise<void>;
  /** Merges the given fields into this user's presence. */
  setPresence(presence: Presence): void;
  /** Returns a function that stops the listener. */
  on<Event extends keyof ConnectionEvents>(
    event: Event,
    listener: (value: ConnectionEvents[Event]) => void,
  ): () => void;
  /** Goes offline, and stays so until `reconnect`. */
  disconnect(): void;
  /** Tries to connect now, after `disconnect`, a refusal or a lost connection. */
  reconnect(): void;
  close(): void;
}
