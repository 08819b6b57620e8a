import type { IncomingMessage, Server as HttpServer, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import type { BlockInput, Document, Properties } from "varve";

/** How a server or a service is set up. An unknown name is an error. */
export interface ServerOptions extends Partial<Limits> {
  /** Default: 127.0.0.1. Any but a loopback address needs `token`, `authorize` or `allowUnauthenticated`. */
  host?: string;
  /** 0 picks a free one. Default: 8470. */
  port?: number;
  /** A path such as "/sync" that all routes are under. Default: none. */
  basePath?: string;
  /** The folder for the SQLite database. Default: `.varve-data`. */
  data?: string;
  /** A PostgreSQL URL, in place of `data`. Any number of servers can share it. */
  databaseUrl?: string;
  /** A secret that every client and request must present. */
  token?: string;
  /** A secret that allows everything, listing, deleting and forgetting too, without asking `authorize`. */
  adminToken?: string;
  /** Decides each connection and HTTP request that has passed the `token` check. A falsy result refuses it. */
  authorize?: (attempt: Attempt) => Verdict | Promise<Verdict>;
  /** Lets anyone who can reach a public address read and write. */
  allowUnauthenticated?: boolean;
  /** Origins such as `https://example.com` whose pages may connect, beside the server's own. "*" allows all. */
  allowedOrigins?: readonly string[];
  /** Names that the server may be reached by, beside IP addresses, `localhost` and `host`. "*" allows all. */
  allowedHosts?: readonly string[];
  /** Gets requests that match no route, after the Host and Origin checks but with no check of a token. */
  onRequest?: (request: IncomingMessage, response: ServerResponse) => unknown;
  /**
   * Gives a new document its first content, before anybody sees it. If it throws or takes over `hookTimeoutMs`,
   * the document stays new, and clients try again.
   */
  onLoad?: (event: { documentId: string }) => FirstContent | Promise<FirstContent>;
  /**
   * Hears that this server has stored edits, once the document has been quiet for `storedDelayMs`, and at shutdown.
   * If it throws or takes over `hookTimeoutMs`, it is called again later.
   */
  onStored?: (event: { documentId: string; revision: number }) => unknown;
  /** Serves `GET /metrics` for Prometheus. It needs the admin token, or else the token, if there is one. */
  metrics?: boolean;
  /** Default: lines of JSON on standard error. */
  logger?: Logger;
  /** For the default logger. Default: "warn". */
  logLevel?: LogLevel;
}

/** A text, blocks, or a saved document. With nothing, the document starts empty. */
export type FirstContent = string | readonly BlockInput[] | Uint8Array | null | undefined | void;

/** Bounds and intervals. `varve-server --help` lists the defaults. */
export interface Limits {
  /** How many recent changes of a document serve returning clients and late HTTP edits. */
  ringSize: number;
  /** How many landmarks the history of a document keeps. With 0 it keeps none, and so less deleted text. */
  keepLandmarks: number;
  /** The largest WebSocket message or HTTP body. */
  maxMessageBytes: number;
  /** The longest text, in UTF-16 units. */
  maxDocumentLength: number;
  /** A document's history thins to fit in this. If its text and pins alone take more, it can only shrink. */
  maxDocumentBytes: number;
  /** The most lines or elements that one write may become. JSON, and blocks that are read, may have 16 values for each. */
  maxParts: number;
  /** The budget for documents, connections and messages. Idle documents go as it nears, and new work is refused at it. */
  maxMemoryBytes: number;
  /** How many long jobs, such as converting a large document, run at once. As many brief ones run beside them. */
  maxJobs: number;
  /** The memory that one job may take beside its document, in the core and again in JavaScript. */
  maxJobBytes: number;
  /** How long one job may run. */
  maxJobMs: number;
  /** The largest presence, as JSON. */
  maxPresenceBytes: number;
  /** How much may wait to be sent to a slow reader. */
  maxBacklogBytes: number;
  /** For each connection. Twice as many may come in a burst. */
  messagesPerSecond: number;
  /** HTTP requests and new connections, for each address. Twice as many may come in a burst. */
  requestsPerSecond: number;
  /** A connection that is silent for two of these is dropped. */
  heartbeatMs: number;
  /** How long a document that nobody uses stays in memory. */
  idleMs: number;
  /** How long a document is quiet before `onStored` is called. Steady typing delays it five times that at most. */
  storedDelayMs: number;
  /** How long `onLoad`, `onStored`, and `authorize` when it is asked again, may take. */
  hookTimeoutMs: number;
}

/** What `authorize` is asked about. */
export interface Attempt {
  /** Empty for a request to list documents. */
  documentId: string;
  /** The client's `token` option, or the bearer token of an HTTP request. */
  token: string | undefined;
  /** The HTTP request, or the one that opened the WebSocket. */
  request: IncomingMessage;
}

/** What a connection or a request may do. */
export interface Grant {
  /**
   * Each allows more: "comment" to start threads, reply and change its own comments; "suggest" to make and withdraw
   * suggestions too; and "write" to edit, decide suggestions, and name and restore versions.
   */
  access: "read" | "comment" | "suggest" | "write";
  /** Credited with every edit and shown to peers, whatever name the client gives. */
  author?: string;
  /** With false it gets no deleted text and no versions, by any route. Default: true. */
  history?: boolean;
  /** When its connection ends and the client comes back with a fresh token: a Date, or milliseconds since 1970. */
  expires?: number | Date;
  /** Allows `GET /docs`, which lists every document. */
  list?: boolean;
  /** With write access, allows deleting the document. */
  delete?: boolean;
  /** With write access, allows erasing versions from its history. */
  forget?: boolean;
}

/** Anything but a grant is a refusal. */
export type Verdict = Grant | false | null | undefined;

/** The least that the default logger writes. */
export type LogLevel = "debug" | "info" | "warn" | "error" | "silent";

/** A pino logger is one. */
export type Logger = Record<Exclude<LogLevel, "silent">, (fields: object, message: string) => void>;

/** Which documents to list. */
export interface ListOptions {
  /** The last id of the page before. */
  after?: string;
  /** At most 10,000. Default: 100. */
  limit?: number;
}

/** How a service shares an HTTP server. */
export interface AttachOptions {
  /** With false, plain requests are left to the application, which passes them to `handleRequest`. Default: true. */
  requests?: boolean;
}

/** A stored document. */
export interface ListedDocument {
  /** The id in its address. */
  id: string;
  /** Its latest revision. */
  revision: number;
  /** When its last change was stored, in milliseconds since 1970. */
  time: number;
  /** Its title, tags and the like, if it has any. */
  properties?: Properties;
}

/**
 * The sync server without a listener. Every member works unbound. Those that take an id reject with a `VarveError`:
 * INVALID_ID, DELETED, STORAGE_FAILED, SERVER_FULL or SHUTTING_DOWN. They do not ask `authorize`.
 */
export interface Service {
  /**
   * Serves its routes and WebSockets on `server`, ahead of the application, and returns `server`. It closes upgrades
   * that nobody takes, and closing `server` closes the service.
   *
   * @example const server = service.attach(app.listen(3000));
   */
  attach<Host extends HttpServer>(this: void, server: Host, options?: AttachOptions): Host;
  /**
   * Answers a request for one of its routes, and returns true. For any other it calls `next`, and returns false.
   * Without `next`, an unknown path under the base path gets 404.
   */
  handleRequest(this: void, request: IncomingMessage, response: ServerResponse, next?: () => void): boolean;
  /** Takes an upgrade to `/docs/ID` under the base path, and returns true. `attach` also deals with the others. */
  handleUpgrade(this: void, request: IncomingMessage, socket: Duplex, head: Buffer): boolean;
  /**
   * Resolves to what `view` makes of the document as it is stored now. `doc` is a copy whose serial is the revision,
   * and it is freed once `view` is done.
   *
   * @example const text = await service.read("notes", (doc) => doc.text);
   */
  read<T>(this: void, id: string, view: (doc: Document) => T | Promise<T>): Promise<T>;
  /**
   * Makes all that `body` does to `doc` one change, and resolves once that is stored. If it throws, nothing changes.
   * No other edit comes between its reading and writing, unless it is async: then its change merges with those made
   * meanwhile, as an offline edit does.
   *
   * @throws what `body` throws, and LIMIT_EXCEEDED past one of the limits.
   * @example await service.edit("notes", (doc) => doc.insert(0, "Agenda\n"), { author: "Calendar" });
   */
  edit(
    this: void,
    id: string,
    body: (doc: Document) => unknown,
    options?: { author?: string },
  ): Promise<{ revision: number }>;
  /**
   * One page of the documents that have been edited and not deleted, by id. A page ends early once its properties
   * pass 8 MiB, so only an empty one is surely the last.
   */
  list(this: void, options?: ListOptions): Promise<ListedDocument[]>;
  /** Erases a document with its history. Its id stays refused, so that no returning client can bring it back. */
  delete(this: void, id: string): Promise<void>;
  /**
   * Asks `authorize` again for the open connections to one document, or to all. Those whose grant has changed must
   * connect anew. It resolves once this server has done so, and the others on its database have been told to.
   */
  reauthorize(this: void, id?: string): Promise<void>;
  /** Whether it can take new work and store it. `GET /health/ready` says the same. */
  isReady(this: void): Promise<boolean>;
  /** The metrics in Prometheus's text format, to serve beside your own. */
  metrics(this: void): Promise<string>;
  /** How many documents are in memory, and how many WebSockets are open. */
  stats(this: void): { documents: number; connections: number };
  /** Stores and acknowledges what has arrived, ends all connections, and calls `onStored` a last time. Safe to call twice. */
  close(this: void): Promise<void>;
}

/** A service with a listener of its own. */
export interface Server extends Service {
  /** `http://HOST:PORT`, without the base path. */
  readonly url: string;
  /** The port that it listens on. */
  readonly port: number;
}
