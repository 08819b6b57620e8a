// Connecting to PostgreSQL, its transactions and locks, and the schema.

import { createHash } from "node:crypto";
import type pg from "pg";
import { describeError } from "../../refusal.js";
import type { Logger } from "../../types.js";
import { loadDriver } from "../drivers.js";
import { firstSchema, migrationToVersion2, migrationToVersion3 } from "../statements.js";
import { checkSchemaVersion, SCHEMA_VERSION } from "../store.js";

const TIMEOUT_MS = 30_000;
/** PostgreSQL ends a transaction that is silent for this long. */
const IDLE_MS = 25_000;
const NO_OPTIONS = { plain: "", keyed: "" };

/** Without a default, a server of the first release that is still running can store nothing. */
const TO_VERSION_2 = `
  ${migrationToVersion2(NO_OPTIONS)}
  ALTER TABLE varve_changes ALTER COLUMN landmark DROP DEFAULT;
  CREATE INDEX varve_documents_in_order ON varve_documents (document COLLATE "C")`;

export const LOCK_SCHEMA = `SELECT pg_advisory_xact_lock(${lockKey("the schema")})`;

export function connectionConfig(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    fallback_application_name: "varve-server",
    connectionTimeoutMillis: TIMEOUT_MS,
    query_timeout: TIMEOUT_MS,
    keepAlive: true,
  };
}

export function createPool(config: pg.PoolConfig, log: Logger): pg.Pool {
  const pool = new (loadDriver("pg").Pool)(config);
  pool.on("error", (error) => log.warn({ error: describeError(error) }, "lost a database connection"));
  // A connection that breaks while in use also fails its next query, which is where that is handled.
  pool.on("connect", (client) => client.on("error", () => {}));
  return pool;
}

/** The key of the advisory lock of this name. */
export function lockKey(name: string): number {
  return createHash("sha256").update(`varve ${name}`).digest().readIntBE(0, 6);
}

/**
 * One durable transaction that starts with the query `locking`, whose rows `body` gets. A server that freezes in it
 * loses its locks.
 */
export async function transact<T>(
  pool: pg.Pool,
  locking: string,
  body: (client: pg.PoolClient, rows: Record<string, unknown>[]) => Promise<T>,
): Promise<T> {
  const client = await pool.connect();
  try {
    const results = (await client.query(`
      BEGIN ISOLATION LEVEL READ COMMITTED;
      SET LOCAL idle_in_transaction_session_timeout = ${IDLE_MS};
      SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off';
      ${locking}`)) as unknown as pg.QueryResult[];
    const result = await body(client, results.at(-1)?.rows ?? []);
    await client.query("COMMIT");
    client.release();
    return result;
  } catch (error) {
    // Closing the connection rolls back, whatever state it is in.
    client.release(true);
    throw error;
  }
}

/** Shows the database that this server is alive while `work` keeps its transaction waiting, however long that is. */
export async function keepingAlive<T>(client: pg.ClientBase, work: Promise<T>): Promise<T> {
  // A broken connection also fails the transaction's next query.
  const timer = setInterval(() => void client.query("SELECT 1").catch(() => {}), IDLE_MS / 5);
  try {
    return await work;
  } finally {
    clearInterval(timer);
  }
}

/** Makes the tables, or brings those of an earlier release up to date. It may take long, so it has no time limit. */
export async function migrate(url: string, log: Logger): Promise<void> {
  const pool = createPool({ ...connectionConfig(url), query_timeout: undefined }, log);
  try {
    await transact(pool, LOCK_SCHEMA, (client) => migrateTo(SCHEMA_VERSION, client));
  } finally {
    await pool.end();
  }
}

/** Call it under `LOCK_SCHEMA`. */
export async function migrateTo(target: number, client: pg.ClientBase): Promise<void> {
  const version = await readSchemaVersion(client);
  if (version === 0) {
    await client.query(`
      CREATE TABLE varve_schema (version integer NOT NULL); INSERT INTO varve_schema VALUES (1);
      ${firstSchema(NO_OPTIONS)}`);
  }
  if (version < 2 && target >= 2) await client.query(TO_VERSION_2);
  if (version < 3 && target >= 3) await client.query(migrationToVersion3(NO_OPTIONS));
  if (version < target) await client.query("UPDATE varve_schema SET version = $1", [target]);
}

/** 0 for a database without the tables. */
export async function readSchemaVersion(client: pg.ClientBase): Promise<number> {
  const tables = await client.query("SELECT 1 WHERE to_regclass('varve_schema') IS NOT NULL");
  return tables.rowCount === 0 ? 0 : readVersion(client);
}

export async function readVersion(client: pg.ClientBase): Promise<number> {
  const { rows } = await client.query<{ version: number }>("SELECT version FROM varve_schema");
  const version = rows[0]?.version ?? 0;
  checkSchemaVersion(version);
  return version;
}

export function openingError(cause: unknown): Error {
  const isCertificate = /CERT|UNABLE_TO_VERIFY/.test(String((cause as { code?: unknown }).code));
  const advice = isCertificate
    ? ". Unlike psql, the driver verifies the certificate with sslmode=require. " +
      "Add sslrootcert=FILE to the URL to trust this one, or use sslmode=no-verify to encrypt without verifying"
    : "";
  return new Error(`could not open the PostgreSQL database: ${describeError(cause)}${advice}`, { cause });
}
