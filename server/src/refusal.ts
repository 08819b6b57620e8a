// Why the server turns something down, in the same terms for HTTP and WebSocket.

import { VarveError } from "varve";
import { ProtocolError } from "../../js/protocol/messages.js";
import type { Logger } from "./types.js";

/** The core's other codes are all the sender's fault, and get 400. */
const HTTP_STATUS: Record<string, number> = {
  UNAUTHORIZED: 401,
  EXPIRED: 401,
  FORBIDDEN: 403,
  READ_ONLY: 403,
  HOST_NOT_ALLOWED: 403,
  ORIGIN_NOT_ALLOWED: 403,
  NOT_FOUND: 404,
  VERSION_UNAVAILABLE: 404,
  METHOD_NOT_ALLOWED: 405,
  TIMED_OUT: 408,
  OUTSIDE_WINDOW: 409,
  NO_SINGLE_MATCH: 409,
  DELETED: 410,
  MESSAGE_TOO_LARGE: 413,
  LIMIT_EXCEEDED: 413,
  KEY_REUSED: 422,
  JOB_OUT_OF_MEMORY: 422,
  JOB_OUT_OF_TIME: 422,
  RATE_LIMITED: 429,
  INTERNAL: 500,
  STORAGE_FAILED: 503,
  SERVER_FULL: 503,
  SHUTTING_DOWN: 503,
};

const PASSING = new Set([
  "EXPIRED",
  "TIMED_OUT",
  "RATE_LIMITED",
  "TOO_SLOW",
  "MISSING_DEPENDENCY",
  "RELOADED",
  "INTERNAL",
  "STORAGE_FAILED",
  "SERVER_FULL",
  "SHUTTING_DOWN",
]);

const FATAL_CAUSES: Record<string, string> = {
  OUT_OF_MEMORY: "ran out of memory for documents",
  CRASHED: "had to restart its core",
};

/** Its message goes to the client and the log, so it must never hold a token. */
export class Refusal extends VarveError {
  /** Undefined for an error that is the server's own fault. */
  static ofInput(error: unknown): Refusal | undefined {
    if (error instanceof Refusal) return error;
    const isInput = isBadInput(error) || error instanceof ProtocolError;
    return isInput ? new Refusal(error.code, error.message) : undefined;
  }

  /** Logs an error that is the server's own fault, and keeps its details from the client. */
  static of(error: unknown, log: Logger): Refusal {
    const refusal = Refusal.ofInput(error);
    if (refusal) return refusal;
    log.error({ error: describeFault(error) }, "internal error");
    const what = (error instanceof VarveError && FATAL_CAUSES[error.code]) || "failed";
    return new Refusal("INTERNAL", `the server ${what}; its log has the cause`);
  }

  get httpStatus(): number {
    return HTTP_STATUS[this.code] ?? 400;
  }

  /** Whether a client should connect again by itself. */
  get isPassing(): boolean {
    return PASSING.has(this.code);
  }
}

/** What is stored cannot be read. That is no fault of whoever asked for it. */
export class DamagedError extends Error {}

/** Whether the core turned down what it was given. A fatal error says nothing of that: the same bytes may be sound. */
export function isBadInput(error: unknown): error is VarveError {
  return error instanceof VarveError && !error.isFatal;
}

export function invalid(message: string): Refusal {
  return new Refusal("INVALID_ARGUMENT", message);
}

export function checkId(id: unknown): string {
  if (typeof id === "string" && /^[\w-]{1,128}$/.test(id)) return id;
  throw new Refusal("INVALID_ID", "a document's id, as in /docs/ID, is 1 to 128 of A-Z, a-z, 0-9, _ and -");
}

export function deletedRefusal(): Refusal {
  return new Refusal("DELETED", "this document has been deleted");
}

export function storageRefusal(): Refusal {
  return new Refusal("STORAGE_FAILED", "the server could not use its storage; its log has the cause");
}

export function readOnlyRefusal(): Refusal {
  return new Refusal("READ_ONLY", "this document may be read but not edited");
}

export function shutdownRefusal(): Refusal {
  return new Refusal("SHUTTING_DOWN", "the server is shutting down");
}

/** With its stack, for an error in the server's or the application's code. */
export function describeFault(error: unknown): string {
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}

/** The message alone: a database error's other fields can quote the data. */
export function describeError(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(describeError).join("; ");
  return error instanceof Error ? error.message : String(error);
}
