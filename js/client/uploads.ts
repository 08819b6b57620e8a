// Sending what the server lacks, one batch at a time, and telling those who wait for it to be stored.

import { VarveError } from "../api.js";
import type { UnsentBatch, Ledger } from "../protocol/ledger.js";
import { BATCH_OVERHEAD, type ClientMessage, type Welcome } from "../protocol/messages.js";
import { Throttle } from "../protocol/throttle.js";

interface Outlet {
  send(message: ClientMessage): void;
  refuse(error: VarveError): void;
}

interface Waiter {
  /** The ledger's edit count when it began to wait. */
  editCount: number;
  endsBatch: boolean;
  resolve(revision: number): void;
  reject(error: VarveError): void;
}

interface InFlight {
  batch: UnsentBatch;
  /** How many of the waiters its acknowledgement answers. */
  answers: number;
  /** The bytes of its change that have yet to go. Undefined once the last message has. */
  rest: Uint8Array | undefined;
}

/** Edits that reach the server within this long are simply dated by when they did. */
const PROMPT_MS = 60_000;

export class Uploads {
  readonly #ledger: Ledger;
  readonly #outlet: Outlet;
  readonly #messages = new Throttle(() => this.#sendNext());
  readonly #waiters: Waiter[] = [];
  /** Set while connected. */
  #server: { maxMessageBytes: number; takesParts: boolean } | undefined;
  #flight: InFlight | undefined;

  constructor(ledger: Ledger, outlet: Outlet) {
    this.#ledger = ledger;
    this.#outlet = outlet;
  }

  get isInFlight(): boolean {
    return this.#flight !== undefined;
  }

  /** Resolves to a revision that holds every edit so far. With `endsBatch`, later edits stay out of it. */
  stored({ endsBatch = false } = {}): Promise<number> {
    return new Promise((resolve, reject) => {
      this.#waiters.push({ editCount: this.#ledger.editCount, endsBatch, resolve, reject });
      this.advance();
    });
  }

  start({ terms, version = 1 }: Welcome, intervalMs: number): void {
    this.#server = { maxMessageBytes: terms.maxMessageBytes, takesParts: version > 1 };
    this.#messages.intervalMs = intervalMs;
  }

  stop(): void {
    this.#server = this.#flight = undefined;
    this.#messages.cancel();
  }

  advance(): void {
    if (this.#server && this.#hasMessage) this.#messages.request();
  }

  acknowledge(revision: number): void {
    if (!this.#flight) return;
    const { batch, answers } = this.#flight;
    this.#flight = undefined;
    this.#ledger.confirm(batch);
    for (const waiter of this.#waiters.splice(0, answers)) waiter.resolve(revision);
  }

  rejectAll(error: VarveError): void {
    for (const waiter of this.#waiters.splice(0)) waiter.reject(error);
  }

  get #hasMessage(): boolean {
    if (this.#flight) return this.#flight.rest !== undefined;
    return this.#ledger.hasUnsent || this.#waiters.length > 0;
  }

  #sendNext(): void {
    if (!this.#server || !this.#hasMessage) return;
    const { maxMessageBytes, takesParts } = this.#server;
    const room = maxMessageBytes - BATCH_OVERHEAD;
    try {
      this.#flight ??= this.#nextFlight(room);
    } catch (error) {
      // Joining edits takes memory, and a timer has no caller to throw to.
      if (error instanceof VarveError) return this.#outlet.refuse(error);
      throw error;
    }
    const flight = this.#flight;
    const { batch, rest } = flight;
    if (!rest || rest.length <= room) {
      flight.rest = undefined;
      this.#outlet.send({
        type: "batch",
        landmark: batch.landmark,
        age: ageOf(batch),
        payloads: rest ? [rest] : [],
      });
    } else if (batch.isOffline && takesParts) {
      // Offline edits may have been joined into one change, which cannot be taken apart again.
      flight.rest = rest.subarray(room);
      this.#outlet.send({ type: "part", payloads: [rest.subarray(0, room)] });
      this.advance();
    } else {
      const message = `an edit of ${rest.length + BATCH_OVERHEAD} bytes is over the server's limit of ${maxMessageBytes}`;
      this.#outlet.refuse(new VarveError("MESSAGE_TOO_LARGE", message));
    }
  }

  #nextFlight(maxBytes: number): InFlight {
    const batch = this.#ledger.nextBatch(
      maxBytes,
      this.#waiters.find(({ endsBatch }) => endsBatch)?.editCount,
    );
    const answers = this.#waiters.filter(({ editCount }) => editCount <= batch.through).length;
    return { batch, answers, rest: batch.change };
  }
}

/** Ages, and not times, since this clock may be wrong. */
function ageOf({ time = Date.now(), since = time }: UnsentBatch): [first: number, last: number] | undefined {
  const now = Date.now();
  return now - since >= PROMPT_MS ? [now - since, Math.max(0, now - time)] : undefined;
}
