// Storage in PostgreSQL, which any number of servers share. A lock for each document gives its changes one order.

import { createHash } from "node:crypto";
import pg from "pg";
import type { Position } from "../../../js/protocol/messages.js";
import { describeError } from "../refusal.js";
import type { Logger } from "../types.js";
import { CHANNEL, PostgresCluster } from "./postgres-cluster.js";
import {
  checkSchemaVersion,
  type Entry,
  SCHEMA_VERSION,
  type Snapshot,
  type Store,
  type Update,
} from "./store.js";

const TIMEOUT_MS = 30_000;

const SCHEMA = `
  CREATE TABLE varve_schema (version integer NOT NULL);
  CREATE TABLE varve_snapshots (
    document text PRIMARY KEY, revision bigint NOT NULL, stamp bigint NOT NULL, save bytea NOT NULL
  );
  CREATE TABLE varve_changes (
    document text, revision bigint, stamp bigint NOT NULL, time bigint NOT NULL, change bytea NOT NULL,
    PRIMARY KEY (document, revision)
  );
  INSERT INTO varve_schema VALUES (${SCHEMA_VERSION});`;

/** The entry at the position comes too, for its stamp, but without its change. */
const READ_FROM = `
  SELECT revision, stamp, time, CASE WHEN revision > $2 THEN change END AS change
  FROM varve_changes WHERE document = $1 AND revision >= $2 ORDER BY revision`;

/** One statement, so that no fold can come between the two tables. The snapshot is the row with no time. */
const READ_WHOLE = `
  SELECT revision, stamp, NULL AS time, save AS change FROM varve_snapshots WHERE document = $1
  UNION ALL SELECT revision, stamp, time, change FROM varve_changes WHERE document = $1
  ORDER BY revision`;

const APPEND = `
  WITH appended AS (
    INSERT INTO varve_changes SELECT $1, * FROM unnest($2::bigint[], $3::bigint[], $4::bigint[], $5::bytea[])
  ) SELECT pg_notify('${CHANNEL}', $6)`;

/** Does nothing if the snapshot is no newer than the stored one, or is of a log that a restore replaced. */
const FOLD = `
  WITH saved AS (
    INSERT INTO varve_snapshots
    SELECT document, revision, stamp, $4 FROM varve_changes WHERE document = $1 AND revision = $2 AND stamp = $3
    ON CONFLICT (document) DO UPDATE SET revision = excluded.revision, stamp = excluded.stamp, save = excluded.save
    WHERE varve_snapshots.revision < excluded.revision
    RETURNING document
  ) DELETE FROM varve_changes WHERE document IN (SELECT document FROM saved) AND revision < $5`;

type Row = { revision: string; stamp: string; time: string | null; change: Buffer };

export class PostgresStore implements Store {
  readonly cluster: PostgresCluster;
  readonly #pool: pg.Pool;

  private constructor(url: string, heartbeatMs: number, log: Logger) {
    const config = {
      connectionString: url,
      fallback_application_name: "varve-server",
      connectionTimeoutMillis: TIMEOUT_MS,
      query_timeout: TIMEOUT_MS,
      keepAlive: true,
    };
    this.#pool = new pg.Pool(config);
    this.#pool.on("error", (error) =>
      log.warn({ error: describeError(error) }, "lost a database connection"),
    );
    // A connection that breaks while in use also fails its next query, which is where that is handled.
    this.#pool.on("connect", (client) => client.on("error", () => {}));
    this.cluster = new PostgresCluster(config, heartbeatMs, log);
  }

  static async open(url: string, heartbeatMs: number, log: Logger): Promise<PostgresStore> {
    const store = new PostgresStore(url, heartbeatMs, log);
    try {
      await store.#whileLocked("the schema", prepareSchema);
      await store.cluster.connect();
      return store;
    } catch (cause) {
      await store.close();
      throw new Error(`could not open the PostgreSQL database: ${describeError(cause)}`, { cause });
    }
  }

  read(document: string, after: Position | undefined): Promise<Update> {
    return read(this.#pool, document, after);
  }

  append(document: string, after: Position | undefined, extend: (update: Update) => Entry[]): Promise<void> {
    return this.#whileLocked(document, async (client) => {
      const entries = extend(await read(client, document, after));
      const last = entries.at(-1);
      if (!last) return;
      const columns = (["revision", "stamp", "time", "change"] as const).map((name) =>
        entries.map((entry) => entry[name]),
      );
      const notice = this.cluster.encode({ type: "revision", document, revision: last.revision });
      await client.query(APPEND, [document, ...columns, notice]);
    });
  }

  async fold(document: string, { revision, stamp, save }: Snapshot, keepFrom: number): Promise<void> {
    await this.#pool.query(FOLD, [document, revision, stamp, save, keepFrom]);
  }

  async close(): Promise<void> {
    await Promise.all([this.cluster.close(), this.#pool.end()]);
  }

  /** One durable transaction under the lock of this name. A server that freezes in it loses the lock. */
  async #whileLocked(name: string, body: (client: pg.PoolClient) => Promise<void>): Promise<void> {
    const key = createHash("sha256").update(`varve ${name}`).digest().readIntBE(0, 6);
    const client = await this.#pool.connect();
    try {
      await client.query(`
        BEGIN ISOLATION LEVEL READ COMMITTED;
        SET LOCAL idle_in_transaction_session_timeout = ${TIMEOUT_MS / 2};
        SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off';
        SELECT pg_advisory_xact_lock(${key})`);
      await body(client);
      await client.query("COMMIT");
      client.release();
    } catch (error) {
      // Closing the connection rolls back, whatever state it is in.
      client.release(true);
      throw error;
    }
  }
}

async function prepareSchema(client: pg.PoolClient): Promise<void> {
  const tables = await client.query("SELECT 1 WHERE to_regclass('varve_schema') IS NOT NULL");
  if (tables.rowCount === 0) await client.query(SCHEMA);
  const { rows } = await client.query<{ version: number }>("SELECT version FROM varve_schema");
  checkSchemaVersion(rows[0]?.version ?? 0);
}

async function read(database: pg.Pool | pg.PoolClient, document: string, after?: Position): Promise<Update> {
  if (after) {
    const entries = (await database.query<Row>(READ_FROM, [document, after.revision])).rows.map(toEntry);
    const [first] = entries;
    if (after.revision === 0 && (!first || first.revision === 1)) return { isWhole: false, entries };
    const isInLog = first?.revision === after.revision && first.stamp === after.stamp;
    if (isInLog) return { isWhole: false, entries: entries.slice(1) };
  }
  const { rows } = await database.query<Row>(READ_WHOLE, [document]);
  const [saved] = rows.filter(({ time }) => time === null).map(toEntry);
  return {
    isWhole: true,
    snapshot: saved && { revision: saved.revision, stamp: saved.stamp, save: saved.change },
    entries: rows.filter(({ time }) => time !== null).map(toEntry),
  };
}

function toEntry({ revision, stamp, time, change }: Row): Entry {
  return { revision: Number(revision), stamp: Number(stamp), time: Number(time), change };
}
