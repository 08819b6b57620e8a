// Keeping a document in step with a server, over one link after another.

import { type Document, VarveError } from "../api.js";
import { checkOptionalString } from "../values/arguments.js";
import { Emitter } from "./emitter.js";
import { type Batch, Ledger } from "../protocol/ledger.js";
import { type Failure, Link } from "./link.js";
import { fitPresence, mergePresence, Peers } from "./presence.js";
import {
  BATCH_OVERHEAD,
  type ClientMessage,
  ProtocolError,
  type ServerMessage,
  type Welcome,
  type WirePresence,
} from "../protocol/messages.js";
import { Throttle } from "../protocol/throttle.js";
import type { Connection, ConnectionEvents, ConnectOptions, Peer, Presence, Status } from "./types.js";

export interface ConnectionSettings extends Pick<ConnectOptions, "token" | "initial"> {
  url: string;
  Socket: typeof WebSocket;
  minRetryMs: number;
  maxRetryMs: number;
}

type Waiter = { resolve(): void; reject(error: VarveError): void };

const PRESENCE_INTERVAL_MS = 50;
/** In silent heartbeats. */
const PATIENCE = { least: 2, most: 32 };

export class LiveConnection implements Connection {
  readonly #doc: Document;
  readonly #settings: ConnectionSettings;
  readonly #ledger: Ledger;
  readonly #peers: Peers;
  readonly #events = new Emitter<ConnectionEvents>("status", "peers", "error");
  readonly #batches = new Throttle(() => this.#sendBatch());
  readonly #presences = new Throttle(() => this.#sendPresence());
  #presence: WirePresence;
  #status: Status = "connecting";
  #readOnly = false;

  #link: Link | undefined;
  /** Set once the server has welcomed the present link. */
  #welcome: Pick<Welcome, "id" | "terms"> | undefined;
  /** The batch in flight, and how many of the waiters its acknowledgement answers. */
  #inFlight: { batch: Batch; answers: number } | undefined;
  readonly #waiters: Waiter[] = [];

  /** Attempts that have failed since the last that worked. */
  #failures = 0;
  /** It doubles after a timeout, so that a large document gets through a slow network in the end. */
  #patience = PATIENCE.least;
  #lastError: VarveError | undefined;
  #retryTimer: ReturnType<typeof setTimeout> | undefined;
  readonly #retryNow = () => this.#retryTimer !== undefined && this.reconnect();

  constructor(doc: Document, settings: ConnectionSettings) {
    this.#doc = doc;
    this.#settings = settings;
    this.#peers = new Peers(doc);
    this.#presence = { name: doc.author, color: "", selections: [] };
    const stored = Ledger.stored.get(doc);
    this.#ledger = stored && !stored.onUnsent ? stored : new Ledger(doc);
    this.#ledger.pointAt(settings.url);
    this.#ledger.onUnsent = () => this.#advance();
    globalThis.addEventListener?.("online", this.#retryNow);
    this.reconnect();
  }

  get status(): Status {
    return this.#status;
  }

  get peers(): Peer[] {
    return this.#peers.list;
  }

  get readOnly(): boolean {
    return this.#readOnly;
  }

  synced(): Promise<void> {
    if (this.#status === "refused" || this.#status === "closed") return Promise.reject(this.#lastError);
    return new Promise((resolve, reject) => {
      this.#waiters.push({ resolve, reject });
      this.#batches.request();
    });
  }

  setPresence(presence: Presence): void {
    this.#presence = mergePresence(this.#presence, presence);
    if (this.#welcome) this.#presences.request();
  }

  on<Event extends keyof ConnectionEvents>(
    event: Event,
    listener: (value: ConnectionEvents[Event]) => void,
  ): () => void {
    return this.#events.on(event, listener);
  }

  disconnect(): void {
    if (this.#status !== "closed") this.#hangUp("offline");
  }

  reconnect(): void {
    if (this.#link || this.#status === "closed") return;
    this.#cancelRetry();
    if (this.#status === "refused") this.#lastError = undefined;
    this.#link = new Link({
      url: this.#settings.url,
      Socket: this.#settings.Socket,
      patience: this.#patience,
      hello: () => this.#hello(),
      onMessage: (message) => this.#receive(message),
      onFailure: (failure) => this.#fail(failure),
    });
    this.#setStatus("connecting");
  }

  close(): void {
    if (this.#status === "closed") return;
    globalThis.removeEventListener?.("online", this.#retryNow);
    this.#ledger.onUnsent = undefined;
    this.#ledger.release();
    this.#rejectWaiters(new VarveError("CLOSED", "the connection has been closed"));
    this.#hangUp("closed");
  }

  async #hello(): Promise<ClientMessage> {
    const { token: source, initial } = this.#settings;
    const token = checkOptionalString("token", typeof source === "function" ? await source() : source);
    const { position } = this.#ledger;
    return { type: "hello", token, position, initial: position?.revision ? undefined : initial };
  }

  // Taking a message calls the app's listeners, which may end the link. So `#welcome` is read afresh.
  #receive(message: ServerMessage): void {
    if (message.type === "heartbeat") return;
    if (message.type === "welcome") return this.#start(message);
    if (!this.#welcome) throw new ProtocolError(`a ${message.type} message came before the welcome`);
    if (message.type === "peers") {
      const others = message.peers.filter(({ id }) => id !== this.#welcome?.id);
      for (const update of others) this.#peers.update(update);
      if (others.length > 0) this.#announcePeers();
    } else if (message.type === "changes") {
      if (message.ack && !this.#inFlight) throw new ProtocolError("no batch awaits an acknowledgement");
      this.#ledger.takeChanges(message.payloads, message.position);
      if (message.ack) this.#acknowledge();
      if (this.#peers.retryEarly()) this.#announcePeers();
    }
  }

  #start({ id, author, readOnly, terms, position, whole, payloads }: Welcome): void {
    if (this.#welcome) throw new ProtocolError("the server sent a second welcome");
    if (!whole && !this.#ledger.position) throw new ProtocolError("the welcome lacks the saved document");
    this.#welcome = { id, terms };
    this.#readOnly = readOnly;
    if (author !== undefined) this.#doc.author = author;
    this.#link?.setHeartbeat(terms.heartbeatMs);
    // Together these use three quarters of the server's rate limit at most.
    this.#batches.intervalMs = 2000 / terms.messagesPerSecond;
    this.#presences.intervalMs = Math.max(PRESENCE_INTERVAL_MS, 4000 / terms.messagesPerSecond);

    if (whole) this.#ledger.takeState(payloads[0] as Uint8Array, position);
    else this.#ledger.takeChanges(payloads, position);
    this.#patience = PATIENCE.least;
    if (!this.#ledger.hasUnsent) this.#recover();
    this.#presences.request();
    this.#advance();
  }

  #acknowledge(): void {
    if (!this.#inFlight) return;
    const { batch, answers } = this.#inFlight;
    this.#inFlight = undefined;
    this.#ledger.confirm(batch);
    for (const waiter of this.#waiters.splice(0, answers)) waiter.resolve();
    this.#recover();
    this.#advance();
  }

  #advance(): void {
    if (!this.#welcome) return;
    if (this.#needsBatch) this.#batches.request();
    this.#setStatus(this.#ledger.hasUnsent ? "syncing" : "synced");
  }

  get #needsBatch(): boolean {
    return !this.#inFlight && (this.#ledger.hasUnsent || this.#waiters.length > 0);
  }

  #sendBatch(): void {
    if (!this.#welcome || !this.#needsBatch) return;
    const { maxMessageBytes } = this.#welcome.terms;
    const batch = this.#ledger.nextBatch(maxMessageBytes - BATCH_OVERHEAD);
    this.#inFlight = { batch, answers: batch.isComplete ? this.#waiters.length : 0 };
    const bytes = (batch.change?.length ?? 0) + BATCH_OVERHEAD;
    if (bytes > maxMessageBytes) {
      const message = `an edit of ${bytes} bytes is over the server's limit of ${maxMessageBytes}`;
      return this.#fail({ error: new VarveError("MESSAGE_TOO_LARGE", message), retry: false });
    }
    this.#link?.send({ type: "batch", payloads: batch.change ? [batch.change] : [] });
  }

  #sendPresence(): void {
    if (!this.#welcome) return;
    const presence = fitPresence(this.#presence, this.#welcome.terms.maxPresenceBytes);
    this.#link?.send({ type: "presence", presence });
  }

  #fail({ error, retry }: Failure): void {
    // Comparing whole states finds what the ledger missed, and leaves out refused text that is since deleted.
    if (error.code === "MISSING_DEPENDENCY" || (!retry && this.#inFlight)) this.#ledger.forget();
    if (error.code === "TIMED_OUT") this.#patience = Math.min(2 * this.#patience, PATIENCE.most);
    const isRepeat = retry && error.code === this.#lastError?.code;
    this.#lastError = error;
    if (retry) this.#hangUp("offline", this.#nextRetryMs());
    else {
      this.#rejectWaiters(error);
      this.#hangUp("refused");
    }
    if (!isRepeat) this.#events.emit("error", error);
  }

  /** Exponential backoff. The jitter keeps a restarted server's clients from all returning at once. */
  #nextRetryMs(): number {
    const { minRetryMs, maxRetryMs } = this.#settings;
    return Math.min(maxRetryMs, minRetryMs * 2 ** this.#failures++) * (0.5 + Math.random() / 2);
  }

  #recover(): void {
    this.#failures = 0;
    if (this.#welcome) this.#lastError = undefined;
  }

  #hangUp(status: Status, retryMs?: number): void {
    this.#link?.close();
    this.#link = this.#welcome = this.#inFlight = undefined;
    this.#batches.cancel();
    this.#presences.cancel();
    this.#cancelRetry();
    if (retryMs !== undefined) this.#retryTimer = setTimeout(() => this.reconnect(), retryMs);
    const hadPeers = this.#peers.clear();
    this.#setStatus(status);
    if (hadPeers) this.#announcePeers();
  }

  #cancelRetry(): void {
    clearTimeout(this.#retryTimer);
    this.#retryTimer = undefined;
  }

  #rejectWaiters(error: VarveError): void {
    this.#lastError = error;
    for (const waiter of this.#waiters.splice(0)) waiter.reject(error);
  }

  #setStatus(status: Status): void {
    if (status === this.#status) return;
    this.#status = status;
    this.#events.emit("status", status);
  }

  #announcePeers(): void {
    this.#events.emit("peers", this.#peers.list);
  }
}
