// Who gets in: the checks that HTTP requests and WebSockets share.

import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { checkId, describeFault, Refusal } from "../refusal.js";
import { isLoopback, type Settings } from "../settings.js";
import type { Attempt } from "../types.js";
import { ADMIN_PERMIT, type Permit, STANDARD_PERMIT, toPermit } from "./permit.js";
import { RateLimit } from "./rate-limit.js";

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

  /** Throws unless the attempt may at least read its document. One to list documents has no id. */
  async authorize({
    documentId: id,
    token,
    request,
  }: Omit<Attempt, "documentId"> & { documentId?: string }): Promise<Permit> {
    const { adminToken, authorize, isOpenToLoopbackOnly } = this.#settings;
    const documentId = id === undefined ? "" : checkId(id);
    if (adminToken !== undefined && isSecret(token, adminToken)) return ADMIN_PERMIT;
    checkToken(token, this.#settings.token);
    // An embedded service cannot know beforehand which addresses its application listens on.
    if (isOpenToLoopbackOnly && !isLoopback(request.socket.localAddress ?? "localhost")) {
      throw new Refusal(
        "FORBIDDEN",
        "on a public address, the server needs token, authorize or allowUnauthenticated",
      );
    }
    if (!authorize) return STANDARD_PERMIT;
    const permit = await this.#ask(authorize, { documentId, token, request });
    if (!permit) throw new Refusal("FORBIDDEN", "access to this document is denied");
    if (permit.expires > Date.now()) return permit;
    throw new Refusal(
      "EXPIRED",
      `the grant expired at ${permit.expires} milliseconds since 1970, which has passed`,
    );
  }

  /** Throws unless this is the admin token, or where there is none, the token. */
  checkOperator(token: string | undefined): void {
    checkToken(token, this.#settings.adminToken ?? this.#settings.token);
  }

  /** Forgets the addresses that have been quiet. */
  sweep(): void {
    for (const [address, rate] of this.#rates) if (rate.isFull) this.#rates.delete(address);
  }

  async #ask(authorize: NonNullable<Settings["authorize"]>, attempt: Attempt): Promise<Permit | undefined> {
    try {
      const grant = await authorize(attempt);
      return grant ? toPermit(grant) : undefined;
    } catch (error) {
      // The app's own error may well quote the token.
      const report = describeFault(error);
      const redacted = attempt.token ? report.replaceAll(attempt.token, "[token]") : report;
      this.#settings.log.error({ document: attempt.documentId, error: redacted }, "authorize failed");
      throw new Refusal("INTERNAL", "the server could not check access; its log has the cause");
    }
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

function checkToken(given: string | undefined, secret: string | undefined): void {
  if (secret !== undefined && !isSecret(given, secret))
    throw new Refusal("UNAUTHORIZED", "the token is missing or wrong");
}

function isSecret(given: string | undefined, secret: string): boolean {
  return timingSafeEqual(digest(secret), digest(given ?? ""));
}

function digest(secret: string): Buffer {
  return createHash("sha256").update(secret).digest();
}

function quote(header: string): string {
  return JSON.stringify(header.slice(0, 200));
}
