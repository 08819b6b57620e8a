// Storage in PostgreSQL, which any number of servers share. A lock for each document gives its changes one order.
//
// The documents that are waiting share one transaction. That takes only the locks that are free, and the other documents
// try again with the next. One that keeps failing queues for its lock alone. So a lock that another server sits on holds
// up no other document, and a busy server cannot keep it from the others.

import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { Grouper } from "../grouper.js";
import type { StorageSettings } from "../open.js";
import {
  ADD_ENTRY,
  LIST,
  PROBE,
  READ_RECEIPT,
  type Row,
  statementsAfter,
  statementsBefore,
  toBytes,
  toListed,
  toReceipt,
} from "../statements.js";
import {
  type Held,
  isEmptyWrite,
  type Listed,
  type Receipt,
  type Store,
  type Update,
  type Write,
  type WriteRequest,
} from "../store.js";
import { PostgresCluster } from "./cluster.js";
import {
  connectionConfig,
  createPool,
  keepingAlive,
  lockKey,
  migrate,
  openingError,
  transact,
} from "./database.js";
import { type Reader, readNews, readWhole } from "./reading.js";

/** For the keystrokes of large documents, beside one connection for each job's slot. */
const SPARE_SLOW_CONNECTIONS = 4;
/** When this many documents are queueing for their locks, the others go on trying. */
const QUEUEING_CONNECTIONS = 4;
/** A job may hold a lock, so a writer gives up only well after one must have ended. */
const LOCK_MS = { beforeQueueing: 50, inQueue: 10_000, betweenTries: 100, beyondJobs: 30_000 };
const LOCK_NOT_AVAILABLE = "55P03";
const ADD_ENTRIES = `
  INSERT INTO varve_changes
  SELECT * FROM unnest($1::text[], $2::bigint[], $3::bigint[], $4::bigint[], $5::bytea[], $6::bigint[])`;

/** A request on its way through a transaction. With neither a write nor a failure, it did not get its lock. */
interface Writer extends WriteRequest {
  key: number;
  write?: Write;
  failure?: { error: unknown };
}

export class PostgresStore implements Store {
  /** Other servers read each change from its row. */
  readonly maxRowBytes = Infinity;
  readonly cluster: PostgresCluster;
  readonly #pool: pg.Pool;
  /** Slow writes keep a connection while they wait for their job, and must not take them all. */
  readonly #slowPool: pg.Pool;
  readonly #queueingPool: pg.Pool;
  #queueing = 0;
  readonly #reads = new Grouper(async (readers: (Reader & { news?: Update })[]) => {
    const news = await readNews(this.#pool, readers);
    readers.forEach((reader, index) => (reader.news = news[index]));
  });
  readonly #writes = new Grouper((writers: Writer[]) => this.#transact(writers, this.#pool));
  readonly #maxLockWaitMs: number;

  private constructor(url: string, { heartbeatMs, maxJobs, maxJobMs, log }: StorageSettings) {
    this.#maxLockWaitMs = 2 * maxJobMs + LOCK_MS.beyondJobs;
    this.#pool = createPool(connectionConfig(url), log);
    this.#slowPool = createPool({ ...connectionConfig(url), max: 2 * maxJobs + SPARE_SLOW_CONNECTIONS }, log);
    this.#queueingPool = createPool({ ...connectionConfig(url), max: QUEUEING_CONNECTIONS }, log);
    this.cluster = new PostgresCluster(connectionConfig(url), this.#pool, heartbeatMs, log);
  }

  static async open(url: string, settings: StorageSettings): Promise<PostgresStore> {
    const store = new PostgresStore(url, settings);
    try {
      await migrate(url, settings.log);
      await store.cluster.connect();
      await store.cluster.testHearing();
      return store;
    } catch (cause) {
      await store.close();
      throw openingError(cause);
    }
  }

  async read(document: string, held: Held | undefined): Promise<Update> {
    const reader: Reader & { news?: Update } = { document, held };
    if (held) await this.#reads.add(reader);
    return reader.news ?? readWhole(this.#pool, document);
  }

  async write(request: WriteRequest): Promise<void> {
    const writer: Writer = { ...request, key: lockKey(request.document) };
    for (const start = performance.now(); !writer.write && !writer.failure;)
      await this.#try(writer, performance.now() - start);
    if (writer.failure) throw writer.failure.error;

    // A transaction that notifies holds a lock on the whole cluster through its flush, so notices go apart.
    const { document, write } = writer;
    const revision = write?.entries.at(-1)?.revision;
    if (write?.edition !== undefined) this.cluster.publish({ type: "edition", document });
    else if (revision) this.cluster.publish({ type: "revision", document, revision });
  }

  async list(after: string, limit: number): Promise<Listed[]> {
    return (await this.#pool.query<Row>(LIST, [after, limit])).rows.map(toListed);
  }

  async probe(): Promise<void> {
    await this.#pool.query(`${PROBE[0].replace("$1", "''")}; ${PROBE[1]}`);
  }

  async close(): Promise<void> {
    await Promise.all([
      this.cluster.close(),
      this.#pool.end(),
      this.#slowPool.end(),
      this.#queueingPool.end(),
    ]);
  }

  async #try(writer: Writer, waitedMs: number): Promise<void> {
    if (waitedMs > this.#maxLockWaitMs)
      throw new Error("another server has kept the document's lock too long");
    if (waitedMs > LOCK_MS.beforeQueueing) {
      writer.onBlocked?.();
      if (this.#queueing < QUEUEING_CONNECTIONS) return this.#queue(writer);
      await sleep(LOCK_MS.betweenTries);
    }
    return writer.isSlow ? this.#transact([writer], this.#slowPool) : this.#writes.add(writer);
  }

  async #queue(writer: Writer): Promise<void> {
    const locking = `
      SET LOCAL lock_timeout = ${LOCK_MS.inQueue}; SELECT pg_advisory_xact_lock(${writer.key});
      SET LOCAL lock_timeout = DEFAULT; SELECT true AS got`;
    this.#queueing++;
    try {
      await this.#transact([writer], this.#queueingPool, locking);
    } catch (error) {
      if (writer.write || (error as { code?: unknown }).code !== LOCK_NOT_AVAILABLE) throw error;
    } finally {
      this.#queueing--;
    }
  }

  /** `locking` gives a row for each writer, which says whether it `got` its lock. */
  #transact(writers: Writer[], pool: pg.Pool, locking = tryingLocks(writers)): Promise<void> {
    return transact(pool, locking, async (client, rows) => {
      const locked = writers.filter((_, index) => rows[index]?.got);
      const news = await readNews(client, locked);
      for (const [index, writer] of locked.entries()) {
        const update = news[index] ?? (await readWhole(client, writer.document));
        const receipts = writer.keys.length > 0 ? await readReceipts(client, writer) : [];
        try {
          writer.write = await keepingAlive(client, writer.prepare(update, receipts));
        } catch (error) {
          writer.failure = { error };
        }
      }
      const writes = locked.flatMap(({ document, write }) =>
        write && !isEmptyWrite(write) ? { document, write } : [],
      );
      await apply(client, writes);
    });
  }
}

function tryingLocks(writers: Writer[]): string {
  return `SELECT pg_try_advisory_xact_lock(key) AS got FROM unnest('{${writers.map(({ key }) => key)}}'::bigint[]) AS key`;
}

async function readReceipts(client: pg.ClientBase, { document, keys }: Writer): Promise<Receipt[]> {
  const receipts: Receipt[] = [];
  for (const key of keys)
    receipts.push(...(await client.query<Row>(READ_RECEIPT, [document, key])).rows.map(toReceipt));
  return receipts;
}

async function apply(client: pg.ClientBase, writes: { document: string; write: Write }[]): Promise<void> {
  for (const { document, write } of writes) {
    for (const statement of statementsBefore(document, write)) await client.query(...statement);
  }
  const rows = writes.flatMap(({ document, write }) =>
    write.entries.map(({ revision, stamp, time, change, landmark }) => [
      document,
      revision,
      stamp,
      time,
      toBytes(change),
      Number(landmark),
    ]),
  );
  const columns = rows[0]?.map((_, column) => rows.map((row) => row[column]));
  // In an array a change is sent as text, which for a large one takes long to write.
  if (rows.length === 1) await client.query(ADD_ENTRY, rows[0]);
  else if (columns) await client.query(ADD_ENTRIES, columns);
  for (const { document, write } of writes) {
    for (const statement of statementsAfter(document, write)) await client.query(...statement);
  }
}
