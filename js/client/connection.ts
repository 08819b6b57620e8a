// Keeping a document in step with a server, over one link after another.

import { type Blocks, type Document, VarveError } from "../api.js";
import {
  type ClientMessage,
  PROTOCOL_VERSION,
  ProtocolError,
  type ServerMessage,
  type Welcome,
  type WirePresence,
} from "../protocol/messages.js";
import { LEDGER, Ledger, type Resumable } from "../protocol/ledger.js";
import { Throttle } from "../protocol/throttle.js";
import { checkOptionalString, checkSerial, checkString } from "../values/arguments.js";
import { Emitter } from "./emitter.js";
import { type Failure, Link } from "./link.js";
import { fitPresence, mergePresence, Peers } from "./presence.js";
import { Requests } from "./requests.js";
import { HistoryCopy } from "./shared-history.js";
import type {
  Connection,
  ConnectionEvents,
  ConnectOptions,
  Peer,
  Presence,
  SharedHistory,
  Status,
} from "./types.js";
import { Uploads } from "./uploads.js";

export interface ConnectionSettings extends Pick<ConnectOptions, "token" | "initial"> {
  access: Connection["access"];
  url: string;
  Socket: typeof WebSocket;
  minRetryMs: number;
  maxRetryMs: number;
}

const PRESENCE_INTERVAL_MS = 50;
/** In silent heartbeats. */
const PATIENCE = { least: 2, most: 32 };

export class LiveConnection implements Connection {
  readonly #doc: Document;
  readonly #settings: ConnectionSettings;
  readonly #ledger: Ledger;
  readonly #peers: Peers;
  readonly #events = new Emitter<ConnectionEvents>("status", "peers", "error", "pins", "access");
  readonly #uploads: Uploads;
  readonly #requests = new Requests((message) => this.#link?.send(message));
  readonly #history = new HistoryCopy(this.#requests);
  readonly #presences = new Throttle(() => this.#sendPresence());
  #presence: WirePresence;
  #status: Status = "connecting";
  #access: Connection["access"];
  #hasHistory = true;
  #edition: number | undefined;

  #link: Link | undefined;
  /** Set once the server has welcomed the present link. */
  #welcome: Pick<Welcome, "id" | "terms"> | undefined;

  /** Attempts that have failed since the last that worked. */
  #failures = 0;
  /** It doubles after a timeout, so that a large document gets through a slow network in the end. */
  #patience = PATIENCE.least;
  #lastError: VarveError | undefined;
  #retryTimer: ReturnType<typeof setTimeout> | undefined;
  readonly #retryNow = () => this.#retryTimer !== undefined && this.reconnect();

  constructor(doc: Resumable, settings: ConnectionSettings) {
    this.#doc = doc;
    this.#settings = settings;
    this.#access = settings.access;
    this.#peers = new Peers(doc);
    this.#presence = { name: doc.author, color: "", selections: [] };
    const stored = doc[LEDGER];
    this.#ledger = stored && !stored.onUnsent ? stored : new Ledger(doc);
    this.#ledger.pointAt(settings.url);
    this.#ledger.onUnsent = () => this.#advance();
    this.#uploads = new Uploads(this.#ledger, {
      send: (message) => this.#link?.send(message),
      refuse: (error) => this.#fail({ error, retry: false }),
    });
    globalThis.addEventListener?.("online", this.#retryNow);
    this.reconnect();
  }

  get status(): Status {
    return this.#status;
  }

  get peers(): Peer[] {
    return this.#peers.list;
  }

  get access(): Connection["access"] {
    return this.#access;
  }

  get readOnly(): boolean {
    return this.#access === "read" || this.#access === "comment";
  }

  get hasHistory(): boolean {
    return this.#hasHistory;
  }

  async synced(): Promise<void> {
    this.#checkUsable();
    await this.#uploads.stored();
  }

  async sharedHistory(): Promise<SharedHistory> {
    if (this.#status !== "synced") await this.synced();
    return this.#history.fetch(() => this.#checkUsable());
  }

  async pin(label: string, revision?: number): Promise<number> {
    checkString("label", label);
    this.#checkUsable();
    if (revision !== undefined) checkSerial("revision", revision);
    revision ??= await this.#uploads.stored({ endsBatch: true });
    this.#checkUsable();
    await this.#requests.ask({ type: "pin", revision, label });
    return revision;
  }

  async unpin(revision: number): Promise<void> {
    this.#checkUsable();
    await this.#requests.ask({ type: "unpin", revision: checkSerial("revision", revision) });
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
    this.#history.free();
    this.#rejectWaiters(new VarveError("CLOSED", "the connection has been closed"));
    this.#hangUp("closed");
  }

  async #hello(): Promise<ClientMessage> {
    const { token: source, initial } = this.#settings;
    const token = checkOptionalString("token", typeof source === "function" ? await source() : source);
    const { position } = this.#ledger;
    const content =
      typeof initial === "string"
        ? { initial }
        : { blocks: initial, properties: (initial as Blocks | undefined)?.properties };
    return { type: "hello", version: PROTOCOL_VERSION, token, position, ...(!position?.revision && content) };
  }

  // Taking a message calls the app's listeners, which may end the link. So `#welcome` is read afresh.
  #receive(message: ServerMessage): void {
    if (message.type === "heartbeat") return;
    if (message.type === "welcome") return this.#start(message);
    if (!this.#welcome) throw new ProtocolError(`a ${message.type} message came before the welcome`);
    if (message.type === "reply") this.#requests.answer(message);
    else if (message.type === "edition") this.#takeEdition(message.edition);
    else if (message.type === "peers") {
      const others = message.peers.filter(({ id }) => id !== this.#welcome?.id);
      for (const update of others) this.#peers.update(update);
      if (others.length > 0) this.#announcePeers();
    } else if (message.type === "changes") {
      if (message.ack && !this.#uploads.isInFlight)
        throw new ProtocolError("no batch awaits an acknowledgement");
      this.#ledger.takeChanges(message.payloads, message.position);
      if (message.ack && this.#welcome) {
        this.#uploads.acknowledge(message.position.revision);
        this.#recover();
        this.#advance();
      }
      if (this.#peers.retryEarly()) this.#announcePeers();
    }
  }

  #start(welcome: Welcome): void {
    const { id, author, readOnly, access = readOnly ? "read" : "write", terms, whole, edition } = welcome;
    if (this.#welcome) throw new ProtocolError("the server sent a second welcome");
    if (!whole && !this.#ledger.position) throw new ProtocolError("the welcome lacks the saved document");
    this.#welcome = { id, terms };
    const isNewAccess = access !== this.#access;
    this.#access = access;
    this.#hasHistory = edition !== undefined;
    if (author !== undefined) this.#doc.author = author;
    this.#link?.setHeartbeat(terms.heartbeatMs);
    // Batches use half of the server's rate limit at most, presence a quarter, and requests an eighth.
    this.#presences.intervalMs = Math.max(PRESENCE_INTERVAL_MS, 4000 / terms.messagesPerSecond);
    this.#uploads.start(welcome, 2000 / terms.messagesPerSecond);
    this.#requests.start(welcome, 8000 / terms.messagesPerSecond);

    this.#ledger.takeWelcome(welcome);
    if (isNewAccess) this.#events.emit("access", access);
    this.#patience = PATIENCE.least;
    if (!this.#ledger.hasUnsent) this.#recover();
    this.#presences.request();
    this.#advance();
    if (edition !== undefined) this.#takeEdition(edition);
  }

  /** The first edition is no news, but one that changed while this client was away is. */
  #takeEdition(edition: number): void {
    const isNews = (this.#edition ?? edition) !== edition;
    this.#edition = edition;
    if (isNews) this.#events.emit("pins", undefined);
  }

  #advance(): void {
    if (!this.#welcome) return;
    this.#uploads.advance();
    this.#setStatus(this.#ledger.hasUnsent ? "syncing" : "synced");
  }

  #checkUsable(): void {
    if (this.#status === "refused" || this.#status === "closed") throw this.#lastError;
  }

  #sendPresence(): void {
    if (!this.#welcome) return;
    const presence = fitPresence(this.#presence, this.#welcome.terms.maxPresenceBytes);
    this.#link?.send({ type: "presence", presence });
  }

  #fail({ error, retry }: Failure): void {
    // Comparing whole states finds what the ledger missed, and leaves out refused text that is since deleted.
    if (error.code === "MISSING_DEPENDENCY" || (!retry && this.#uploads.isInFlight)) this.#ledger.forget();
    if (error.code === "TIMED_OUT") this.#patience = Math.min(2 * this.#patience, PATIENCE.most);
    const isRepeat = retry && error.code === this.#lastError?.code;
    // Coming back with a fresh token is routine. A fresh token that has expired too is not.
    const isRenewal = error.code === "EXPIRED" && this.#welcome !== undefined;
    if (!isRenewal) this.#lastError = error;
    if (retry) this.#hangUp("offline", this.#nextRetryMs());
    else {
      this.#rejectWaiters(error);
      this.#hangUp("refused");
    }
    if (!isRepeat && !isRenewal) this.#events.emit("error", error);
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
    this.#link = this.#welcome = undefined;
    this.#uploads.stop();
    this.#requests.stop();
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
    this.#uploads.rejectAll(error);
    this.#requests.rejectAll(error);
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
