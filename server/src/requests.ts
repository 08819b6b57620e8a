// What HTTP requests and WebSocket upgrades have in common.

import { IncomingMessage } from "node:http";
import { Refusal } from "./refusal.js";
import type { Logger } from "./types.js";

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

/** The request's path. The query is never read or logged. */
export function pathOf(request: IncomingMessage): string {
  return request.url?.split("?", 1)[0] ?? "";
}

/** Only a denial is a warning, and only its reason is logged: the others' may quote the body. */
export function logRefusal(error: unknown, request: IncomingMessage, log: Logger): Refusal {
  const refusal = Refusal.of(error, log);
  const { httpStatus: status, code, message } = refusal;
  const fields = { method: request.method, path: pathOf(request).slice(0, 200), status, code };
  if (status === 401 || status === 403) log.warn({ ...fields, reason: message }, "request refused");
  else log.debug(fields, "request refused");
  return refusal;
}
