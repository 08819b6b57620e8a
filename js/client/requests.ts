// Requests about the shared history. They go one at a time, and again after a lost connection, which is safe
// since making one twice changes nothing more.

import { VarveError } from "../api.js";
import { type HistoryRequest, ProtocolError, type Reply, type Welcome } from "../protocol/messages.js";
import { Throttle } from "../protocol/throttle.js";

interface Pending {
  request: HistoryRequest;
  resolve(reply: Reply): void;
  reject(error: VarveError): void;
}

/** The core's limit is 1,024 bytes. This keeps a label far past it from costing the connection. */
const MAX_LABEL_LENGTH = 1024;

export class Requests {
  readonly #send: (request: HistoryRequest) => void;
  readonly #messages = new Throttle(() => this.#sendNext());
  readonly #queue: Pending[] = [];
  /** Set while connected. */
  #serverVersion: number | undefined;
  #isAwaitingReply = false;

  constructor(send: (request: HistoryRequest) => void) {
    this.#send = send;
  }

  ask(request: HistoryRequest): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (request.type === "pin" && request.label.length > MAX_LABEL_LENGTH) {
        throw new VarveError("LIMIT_EXCEEDED", `a label is over the limit of ${MAX_LABEL_LENGTH} bytes`);
      }
      this.#queue.push({ request, resolve, reject });
      this.#messages.request();
    });
  }

  start({ version = 1 }: Welcome, intervalMs: number): void {
    this.#serverVersion = version;
    this.#messages.intervalMs = intervalMs;
    if (this.#queue.length > 0) this.#messages.request();
  }

  stop(): void {
    this.#serverVersion = undefined;
    this.#isAwaitingReply = false;
    this.#messages.cancel();
  }

  answer(reply: Reply): void {
    const { error } = reply;
    if (!this.#isAwaitingReply) throw new ProtocolError("no request awaits a reply");
    this.#isAwaitingReply = false;
    const pending = this.#queue.shift();
    if (error) pending?.reject(new VarveError(error.code, error.message));
    else pending?.resolve(reply);
    if (this.#queue.length > 0) this.#messages.request();
  }

  rejectAll(error: VarveError): void {
    for (const { reject } of this.#queue.splice(0)) reject(error);
  }

  #sendNext(): void {
    const [next] = this.#queue;
    if (!next || this.#isAwaitingReply || this.#serverVersion === undefined) return;
    if (this.#serverVersion === 1) {
      return this.rejectAll(
        new VarveError("UNSUPPORTED_PROTOCOL", "the server is too old to share its history"),
      );
    }
    this.#isAwaitingReply = true;
    this.#send(next.request);
  }
}
