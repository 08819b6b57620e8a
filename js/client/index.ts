// `varve/client`: live editing through a Varve server.

import { Document, VarveError } from "../api.js";
import { GRANTED } from "../protocol/messages.js";
import {
  checkOptionalCount,
  checkOptionalString,
  checkOptions,
  checkString,
  invalid,
} from "../values/arguments.js";
import { LiveConnection } from "./connection.js";
import type { Connection, ConnectOptions } from "./types.js";

export type * from "./types.js";

/** Keeps `doc` in step with the document at `url`, `ws://host:port/docs/ID`, until the connection is closed. */
export function connect(doc: Document, url: string, options?: ConnectOptions): Connection {
  if (!(doc instanceof Document)) throw invalid("doc", "a Document", doc);
  const {
    token,
    initial,
    access = "write",
    minRetryMs,
    maxRetryMs,
    WebSocket: Socket = globalThis.WebSocket,
  } = checkOptions(options);
  if (typeof Socket !== "function") {
    const advice = 'pass the class from the package "ws" as the option WebSocket';
    throw new VarveError("INVALID_ARGUMENT", `there is no WebSocket class here; ${advice}`);
  }
  if (!GRANTED.includes(access)) throw invalid("access", `one of ${GRANTED.join(", ")}`, access);
  return new LiveConnection(doc, {
    access,
    url: socketUrl(checkString("url", url)),
    Socket: Socket as typeof WebSocket,
    token: typeof token === "function" ? token : checkOptionalString("token", token),
    initial: checkInitial(initial),
    minRetryMs: Math.max(1, checkOptionalCount("minRetryMs", minRetryMs) ?? 250),
    maxRetryMs: checkOptionalCount("maxRetryMs", maxRetryMs) ?? 10_000,
  });
}

function checkInitial(initial: ConnectOptions["initial"]): ConnectOptions["initial"] {
  if (!Array.isArray(initial)) return checkOptionalString("initial", initial);
  new Document(initial).free();
  return initial;
}

/** Takes http and https too, so that a server's own URL will do. */
function socketUrl(url: string): string {
  const withScheme = url.replace(/^http/i, "ws");
  if (/^wss?:\/\/[^#]+$/i.test(withScheme) && isUrl(withScheme)) return withScheme;
  throw invalid("url", "like ws://host:port/docs/ID", url);
}

/** `URL.canParse` is newer than the oldest browsers that are supported. */
function isUrl(text: string): boolean {
  try {
    return Boolean(new URL(text));
  } catch {
    return false;
  }
}
