import type { IncomingMessage, ServerResponse } from "node:http";

export interface ServerOptions extends Partial<Limits> {
  /** Default: 127.0.0.1. Any but a loopback address needs `token`, `authorize` or `allowUnauthenticated`. */
  host?: string;
  /** 0 picks a free one. Default: 8470. */
  port?: number;
  /** The folder for the SQLite database. Default: `.varve-data`. */
  data?: string;
  /** A PostgreSQL URL, in place of `data`. Any number of servers can share it. */
  databaseUrl?: string;
  /** A secret that every client and request must present. */
  token?: string;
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
  /** Default: lines of JSON on standard error. */
  logger?: Logger;
  /** For the default logger. Default: "warn". */
  logLevel?: LogLevel;
}

export interface Limits {
  /** How many recent changes of a document serve returning clients and late HTTP edits. */
  ringSize: number;
  /** The largest WebSocket message or HTTP body. */
  maxMessageBytes: number;
  /** The longest text, in UTF-16 units. */
  maxDocumentLength: number;
  /** A document that takes this much storage, with its history and formatting, accepts no more changes. */
  maxDocumentBytes: number;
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
}

export interface Attempt {
  documentId: string;
  /** The client's `token` option, or the bearer token of an HTTP request. */
  token: string | undefined;
  /** The HTTP request, or the one that opened the WebSocket. */
  request: IncomingMessage;
}

export interface Grant {
  access: "read" | "write";
  /** Credited with every edit and shown to peers, whatever name the client gives. */
  author?: string;
}

export type Verdict = Grant | false | null | undefined;

export type LogLevel = "debug" | "info" | "warn" | "error" | "silent";

/** A pino logger is one. */
export type Logger = Record<Exclude<LogLevel, "silent">, (fields: object, message: string) => void>;

export interface Server {
  /** `http://HOST:PORT` */
  readonly url: string;
  readonly port: number;
  /** How many documents are in memory, and how many WebSockets are open. */
  stats(): { documents: number; connections: number };
  /** Stores and acknowledges what has arrived, then ends all connections. Safe to call twice. */
  close(): Promise<void>;
}
