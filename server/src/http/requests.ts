// What HTTP requests and WebSocket upgrades have in common.

import { IncomingMessage } from "node:http";
import type { Context } from "../context.js";
import { Refusal } from "../refusal.js";

/**
 * Some HTTP clients, such as Java's, offer to upgrade every request to HTTP/2. Node would send those to the
 * WebSocket handler, and it decides by this field.
 */
export class WebSocketOrPlainRequest extends IncomingMessage {
  // Declared only, since the base class sets `upgrade` before any field of this one would exist.
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    return this.offersUpgrade && this.headers.upgrade?.toLowerCase() === "websocket";
  }

  set upgrade(isOffered: boolean) {
    this.offersUpgrade = isOffered;
  }
}

export interface Location {
  /** Below the base path. */
  path: string;
  /** It is never logged. */
  query: URLSearchParams;
}

/** Undefined if the request is not under the base path. */
export function locate(
  request: IncomingMessage & { originalUrl?: string },
  basePath: string,
): Location | undefined {
  // Express takes the path that a handler is mounted on out of `url`.
  const url = [request.url, request.originalUrl].find(
    (candidate) => !basePath || candidate?.startsWith(`${basePath}/`),
  );
  if (url === undefined) return undefined;
  const path = withoutQuery(url);
  return { path: path.slice(basePath.length), query: new URLSearchParams(url.slice(path.length)) };
}

export function bearerToken(request: IncomingMessage): string | undefined {
  return /^Bearer +(.+)$/i.exec(request.headers.authorization ?? "")?.[1];
}

/** Only a denial is a warning, and only its reason is logged: the others' may quote the body. */
export function noteRefusal(
  error: unknown,
  request: IncomingMessage,
  { settings, metrics }: Context,
): Refusal {
  const { log } = settings;
  const refusal = Refusal.of(error, log);
  const { httpStatus: status, code, message } = refusal;
  const fields = {
    method: request.method,
    path: withoutQuery(request.url ?? "").slice(0, 200),
    status,
    code,
  };
  if (status === 401 || status === 403) log.warn({ ...fields, reason: message }, "request refused");
  else log.debug(fields, "request refused");
  metrics.countRefusal(code);
  return refusal;
}

function withoutQuery(url: string): string {
  return url.split("?", 1)[0] ?? "";
}
