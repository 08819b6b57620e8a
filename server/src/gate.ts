// Who gets in: the checks that HTTP requests and WebSockets share.

import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { RateLimit } from "./rate-limit.js";
import { Refusal } from "./refusal.js";
import type { Settings } from "./settings.js";
import type { Attempt, Grant } from "./types.js";

/** The core's limit on a name. */
const MAX_AUTHOR_BYTES = 1024;

export class Gate {
  readonly #settings: Settings;
  readonly #rates = new Map<string | undefined, RateLimit>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Throws unless the request's rate, Host and Origin are all allowed. */
  admit(request: IncomingMessage): void {
    const { host = "", origin } = request.headers;
    this.#checkRate(request.socket.remoteAddress);
    if (!this.#isAllowedHost(host)) {
      throw new Refusal("HOST_NOT_ALLOWED", `the host ${quote(host)} is not allowed; see --allow-host`);
    }
    if (origin !== undefined && !this.#isAllowedOrigin(origin, host)) {
      throw new Refusal(
        "ORIGIN_NOT_ALLOWED",
        `the origin ${quote(origin)} is not allowed; see --allow-origin`,
      );
    }
  }

  /** Throws unless the attempt may at least read its document. */
  async authorize(attempt: Attempt): Promise<Grant> {
    const { token, authorize } = this.#settings;
    if (!/^[\w-]{1,128}$/.test(attempt.documentId)) {
      throw new Refusal(
        "INVALID_ID",
        "the path must be /docs/ID, with an id of 1 to 128 of A-Z, a-z, 0-9, _ and -",
      );
    }
    if (token !== undefined && !timingSafeEqual(digest(token), digest(attempt.token ?? ""))) {
      throw new Refusal("UNAUTHORIZED", "the token is missing or wrong");
    }
    if (!authorize) return { access: "write" };
    try {
      const grant = await authorize(attempt);
      if (grant) return checkGrant(grant);
    } catch (error) {
      // The app's own error may well quote the token.
      const report = error instanceof Error ? (error.stack ?? error.message) : String(error);
      const redacted = attempt.token ? report.replaceAll(attempt.token, "[token]") : report;
      this.#settings.log.error({ document: attempt.documentId, error: redacted }, "authorize failed");
      throw new Refusal("INTERNAL", "the server could not check access; its log has the cause");
    }
    throw new Refusal("FORBIDDEN", "access to this document is denied");
  }

  /** Forgets the addresses that have been quiet. */
  sweep(): void {
    for (const [address, rate] of this.#rates) if (rate.isFull) this.#rates.delete(address);
  }

  #checkRate(address: string | undefined): void {
    const { requestsPerSecond } = this.#settings;
    const rate = this.#rates.get(address) ?? new RateLimit(requestsPerSecond);
    this.#rates.set(address, rate);
    if (!rate.tryTake()) throw new Refusal("RATE_LIMITED", `over ${requestsPerSecond} requests a second`);
  }

  /** DNS rebinding needs a name that the attacker controls, so an address is always safe. */
  #isAllowedHost(host: string): boolean {
    const { allowedHosts } = this.#settings;
    const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(host.toLowerCase()) ?? [];
    const name = bracketed ?? plain;
    if (name === undefined) return false;
    return (
      isIP(name) > 0 || name === "localhost" || allowedHosts.includes(name) || allowedHosts.includes("*")
    );
  }

  #isAllowedOrigin(origin: string, host: string): boolean {
    const { allowedOrigins } = this.#settings;
    const isOwn = origin === `http://${host}` || origin === `https://${host}`;
    return isOwn || allowedOrigins.includes(origin) || allowedOrigins.includes("*");
  }
}

function checkGrant({ access, author }: Grant): Grant {
  const isAuthor = typeof author === "string" && Buffer.byteLength(author) <= MAX_AUTHOR_BYTES;
  if ((access === "read" || access === "write") && (author === undefined || isAuthor))
    return { access, author };
  throw new TypeError(
    `a grant's access is "read" or "write", and its author at most ${MAX_AUTHOR_BYTES} bytes`,
  );
}

function digest(secret: string): Buffer {
  return createHash("sha256").update(secret).digest();
}

function quote(header: string): string {
  return JSON.stringify(header.slice(0, 200));
}
