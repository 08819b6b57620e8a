// Why the server turns something down, in the same terms for HTTP and WebSocket.

import { VarveError } from "varve";
import { ProtocolError } from "../../js/protocol/messages.js";
import type { Logger } from "./types.js";

/** The core's other codes are all the sender's fault, and get 400. */
const HTTP_STATUS: Record<string, number> = {
  UNAUTHORIZED: 401,
  FORBIDDEN: 403,
  READ_ONLY: 403,
  HOST_NOT_ALLOWED: 403,
  ORIGIN_NOT_ALLOWED: 403,
  NOT_FOUND: 404,
  VERSION_UNAVAILABLE: 404,
  METHOD_NOT_ALLOWED: 405,
  TIMED_OUT: 408,
  OUTSIDE_WINDOW: 409,
  MESSAGE_TOO_LARGE: 413,
  LIMIT_EXCEEDED: 413,
  RATE_LIMITED: 429,
  INTERNAL: 500,
  STORAGE_FAILED: 503,
  SHUTTING_DOWN: 503,
};

const PASSING = new Set([
  "TIMED_OUT",
  "RATE_LIMITED",
  "TOO_SLOW",
  "MISSING_DEPENDENCY",
  "RELOADED",
  "INTERNAL",
  "STORAGE_FAILED",
  "SHUTTING_DOWN",
]);

/** Its message goes to the client and the log, so it must never hold a token. */
export class Refusal extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }

  /** Undefined for an error that is the server's own fault. */
  static ofInput(error: unknown): Refusal | undefined {
    if (error instanceof Refusal) return error;
    const isInput = error instanceof VarveError || error instanceof ProtocolError;
    return isInput ? new Refusal(error.code, error.message) : undefined;
  }

  /** Logs an error that is the server's own fault, and keeps its details from the client. */
  static of(error: unknown, log: Logger): Refusal {
    const refusal = Refusal.ofInput(error);
    if (!refusal)
      log.error({ error: error instanceof Error ? error.stack : String(error) }, "internal error");
    return refusal ?? new Refusal("INTERNAL", "the server failed; its log has the cause");
  }

  get httpStatus(): number {
    return HTTP_STATUS[this.code] ?? 400;
  }

  /** Whether a client should connect again by itself. */
  get isPassing(): boolean {
    return PASSING.has(this.code);
  }
}

export function readOnlyRefusal(): Refusal {
  return new Refusal("READ_ONLY", "this document may be read but not edited");
}

export function shutdownRefusal(): Refusal {
  return new Refusal("SHUTTING_DOWN", "the server is shutting down");
}

/** The message alone: a database error's other fields can quote the data. */
export function describeError(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(describeError).join("; ");
  return error instanceof Error ? error.message : String(error);
}
