import type { Access, BlockInput, Cursor, DocumentHistory, VarveError } from "../api.js";

/** A range that follows the text. `head` is the end that moves. */
export type Selection = { anchor: Cursor; head: Cursor };

/** What others see of this user. It is never stored. */
export type Presence = { name?: string; color?: string; selections?: Selection[] };

/** Another connection to the same document. */
export type Peer = {
  id: string;
  name: string;
  /** Always `#rrggbb`. */
  color: string;
  /** One on text that has yet to arrive is held back until it has. */
  selections: Selection[];
};

/** How a connection stands. After "offline" it tries again by itself, and after "refused" it does not. */
export type Status = "connecting" | "syncing" | "synced" | "offline" | "refused" | "closed";

/** What `on` can listen for, and what the listener gets. */
export interface ConnectionEvents {
  /** The status changed. */
  status: Status;
  /** The server grants another access than the connection had. */
  access: Connection["access"];
  /** Somebody came or left, or changed their presence. */
  peers: Peer[];
  /** Somebody named or unnamed a version of the shared history, or versions were forgotten. */
  pins: undefined;
  /** Something went wrong. The status says whether the connection goes on. */
  error: VarveError;
}

/**
 * A copy of the server's history, whose serials are revisions. It can be read, and given to `doc.restore` as
 * `from`. Its `pin`, `unpin`, `forget` and `thin` throw INVALID_ARGUMENT, since they would change the copy alone.
 */
export type SharedHistory = DocumentHistory & {
  /** Gives the memory back now, without waiting for garbage collection. */
  free(): void;
  /** `free`, for `using history = …`. */
  [Symbol.dispose](): void;
};

/** How `connect` reaches the server. */
export interface ConnectOptions {
  /** A function is called for each attempt to connect, so that it can renew the token. */
  token?: string | (() => string | Promise<string>);
  /** The text or blocks that the server starts the document with, if it is new. */
  initial?: string | readonly BlockInput[];
  /** What to assume until the server has said, so that what is typed before then is not refused. Default: "write". */
  access?: Connection["access"];
  /** The WebSocket class, where there is no global one, as in Node 20. */
  WebSocket?: unknown;
  /** The wait before the first retry. It doubles with each failure. Default: 250. */
  minRetryMs?: number;
  /** The longest wait between retries. Default: 10,000. */
  maxRetryMs?: number;
}

/** A document's tie to a server. It reconnects by itself until it is closed or refused. */
export interface Connection {
  /** How it stands now. */
  readonly status: Status;
  /** The other connections to the document. Empty while offline. */
  readonly peers: Peer[];
  /** What the server allowed when it was last reached. Until then, it is the option `access`. */
  readonly access: "read" | Access;
  /** Whether that is "read" or "comment", so that the text cannot be edited at all. */
  readonly readOnly: boolean;
  /** False if the server, when last reached, did not let this client read the shared history. */
  readonly hasHistory: boolean;
  /** Resolves once caught up, with every local edit so far stored on the server. Rejects if refused or closed. */
  synced(): Promise<void>;
  /**
   * The server's history as of now, with this client's edits so far. Like `synced`, it waits while offline. The
   * connection keeps a copy from the first call on, so later ones download only what has changed.
   *
   * @throws FORBIDDEN if the grant says `history: false`, and UNSUPPORTED_PROTOCOL if the server is too old.
   * @example
   * const shared = await connection.sharedHistory();
   * doc.restore(shared.landmarks()[0].serial, { from: shared });
   */
  sharedHistory(): Promise<SharedHistory>;
  /**
   * Names a version for everybody, and resolves to its revision once that is stored. By default it is the state
   * once this client's edits so far are stored.
   *
   * @throws as `sharedHistory` does, READ_ONLY for a reader, and VERSION_UNAVAILABLE if it is not kept.
   */
  pin(label: string, revision?: number): Promise<number>;
  /**
   * Takes a version's name away for everybody.
   *
   * @throws as `sharedHistory` does, and READ_ONLY for a reader.
   */
  unpin(revision: number): Promise<void>;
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
  /** Ends it for good, without waiting. To be sure of the last edits, `await synced()` first. */
  close(): void;
}
