// Notices between the servers on one database, by LISTEN and NOTIFY.

import { randomUUID } from "node:crypto";
import pg from "pg";
import { isPeerUpdate } from "../../../js/protocol/messages.js";
import { type Check, count, object, string } from "../../../js/protocol/shapes.js";
import { describeError } from "../refusal.js";
import type { Logger } from "../types.js";
import type { Cluster, Notice } from "./store.js";

/** The name carries the version of the notices' format. */
export const CHANNEL = "varve_1";
const RECONNECT_MS = 250;

const NOTICES = new Map<unknown, Check>([
  ["revision", object({ document: string, revision: count })],
  ["peer", object({ document: string, peer: isPeerUpdate })],
  ["roll-call", object({ document: string })],
]);

export class PostgresCluster implements Cluster {
  readonly #node = randomUUID();
  readonly #config: pg.ClientConfig;
  readonly #log: Logger;
  readonly #probe: NodeJS.Timeout;
  #client: pg.Client | undefined;
  #reconnection: NodeJS.Timeout | undefined;
  #isClosed = false;
  #onNotice: (notice: Notice) => void = () => {};
  #onGap = () => {};
  /** Payloads by subject. A later one replaces an earlier, which bounds the queue. */
  readonly #outbox = new Map<string, string>();
  #sending: Promise<void> | undefined;

  constructor(config: pg.ClientConfig, heartbeatMs: number, log: Logger) {
    this.#config = config;
    this.#log = log;
    // A connection that only listens would never find out that it is dead.
    this.#probe = setInterval(() => this.#send(), heartbeatMs);
  }

  async connect(): Promise<void> {
    const client = new pg.Client(this.#config);
    client.on("error", (error) => this.#lose(client, error));
    client.on("notification", ({ payload }) => this.#hear(payload));
    try {
      await client.connect();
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

  encode(notice: Notice): string {
    return JSON.stringify({ node: this.#node, ...notice });
  }

  publish(notice: Notice): void {
    if (!this.#client) return;
    const subject = notice.type === "peer" ? notice.peer.id : `${notice.type} ${notice.document}`;
    this.#outbox.set(subject, this.encode(notice));
    this.#send();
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
        const payloads = [...this.#outbox.values()];
        this.#outbox.clear();
        await client.query(`SELECT pg_notify('${CHANNEL}', unnest($1::text[]))`, [payloads]);
      } while (this.#outbox.size > 0);
    } catch (error) {
      this.#lose(client, error);
    }
    this.#sending = undefined;
  }

  #hear(payload = ""): void {
    let notice: (Notice & { node: string }) | null = null;
    try {
      notice = JSON.parse(payload) as Notice & { node: string };
    } catch {
      // Reported below.
    }
    if (!notice || !NOTICES.get(notice.type)?.(notice))
      this.#log.warn({}, "ignored a malformed notification");
    else if (notice.node !== this.#node) this.#onNotice(notice);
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
