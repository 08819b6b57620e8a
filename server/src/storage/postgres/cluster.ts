// Notices between the servers on one database, by LISTEN and NOTIFY.

import { randomUUID } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import pg from "pg";
import { describeError } from "../../refusal.js";
import type { Logger } from "../../types.js";
import type { Cluster, Notice } from "../store.js";
import { encodeNotices, NoticeReader } from "./notices.js";

/** The name carries the version of the notices' format. */
const CHANNEL = "varve_2";
const NOTIFY = `SELECT pg_notify('${CHANNEL}', unnest($1::text[]))`;
const RECONNECT_MS = 250;

export class PostgresCluster implements Cluster {
  readonly #node = randomUUID();
  readonly #config: pg.ClientConfig;
  readonly #pool: pg.Pool;
  readonly #log: Logger;
  readonly #probe: NodeJS.Timeout;
  #client: pg.Client | undefined;
  #reconnection: NodeJS.Timeout | undefined;
  #isClosed = false;
  #onNotice: (notice: Notice) => void = () => {};
  #onGap = () => {};
  /** Notices by subject. A later one replaces an earlier, which bounds the queue. */
  readonly #outbox = new Map<string, Notice>();
  #sending: Promise<void> | undefined;

  constructor(config: pg.ClientConfig, pool: pg.Pool, heartbeatMs: number, log: Logger) {
    this.#config = config;
    this.#pool = pool;
    this.#log = log;
    // A connection that only listens would never find out that it is dead.
    this.#probe = setInterval(() => this.#send(), heartbeatMs);
  }

  async connect(): Promise<void> {
    const client = new pg.Client(this.#config);
    client.on("error", (error) => this.#lose(client, error));
    const reader = new NoticeReader(this.#node);
    client.on("notification", ({ payload = "" }) => this.#hear(reader.read(payload)));
    try {
      await client.connect();
      // Notices are not worth a flush, during which nobody else on the database could notify.
      await client.query("SET synchronous_commit = off");
      await client.query(`LISTEN ${CHANNEL}`);
      if (!this.#isClosed) this.#client = client;
    } finally {
      if (this.#client !== client) await client.end();
    }
  }

  listen(onNotice: (notice: Notice) => void, onGap: () => void): void {
    this.#onNotice = onNotice;
    this.#onGap = onGap;
  }

  publish(notice: Notice): void {
    if (!this.#client) return;
    const subject = notice.type === "peer" ? notice.peer.id : `${notice.type} ${notice.document}`;
    this.#outbox.set(subject, notice);
    this.#send();
  }

  async publishSurely(notice: Notice): Promise<void> {
    await this.#pool.query(NOTIFY, [encodeNotices(this.#node, [notice])]);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#probe);
    clearTimeout(this.#reconnection);
    await this.#sending;
    const client = this.#client;
    this.#client = undefined;
    await client?.end();
  }

  #send(): void {
    if (this.#client) this.#sending ??= this.#drainOutbox(this.#client);
  }

  async #drainOutbox(client: pg.Client): Promise<void> {
    try {
      do {
        // The documents of one commit publish one after another, and should share one notification.
        await setImmediate();
        const payloads = encodeNotices(this.#node, [...this.#outbox.values()]);
        this.#outbox.clear();
        await client.query(NOTIFY, [payloads]);
      } while (this.#outbox.size > 0);
    } catch (error) {
      this.#lose(client, error);
    }
    this.#sending = undefined;
  }

  #hear(notices: Notice[] | undefined): void {
    if (!notices) this.#log.warn({}, "ignored a malformed notification");
    for (const notice of notices ?? []) this.#onNotice(notice);
  }

  #lose(client: pg.Client, error: unknown): void {
    if (client !== this.#client) return;
    this.#client = undefined;
    void client.end();
    this.#log.warn({ error: describeError(error) }, "lost the database's notifications");
    this.#reconnectSoon();
  }

  #reconnectSoon(): void {
    if (this.#isClosed) return;
    this.#reconnection = setTimeout(() => {
      this.connect().then(this.#onGap, () => this.#reconnectSoon());
    }, RECONNECT_MS);
  }
}
