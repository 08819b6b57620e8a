// Copying every row between PostgreSQL and a SQLite file.

import { tmpdir } from "node:os";
import type pg from "pg";
import { loadDriver } from "../storage/drivers.js";
import {
  connectionConfig,
  LOCK_SCHEMA,
  migrateTo,
  openingError,
  readSchemaVersion,
  readVersion,
} from "../storage/postgres/database.js";
import { insertInto, type Row, tablesOf, toParameters } from "../storage/statements.js";
import { withDatabase, withScratchFile } from "./files.js";

const BIGINT = 20;
/** A snapshot may be tens of megabytes, so those are fetched few at a time. */
const FETCHED_ROWS: Record<string, number> = { varve_snapshots: 8, varve_set_aside: 8 };
const INSERTED = { rows: 1000, bytes: 8 * 2 ** 20 };
/** A URL may give a server another name, so its last query counts too. */
const OTHER_SERVERS = `
  SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()
  AND (application_name = 'varve-server' OR query LIKE '%varve\\_%')`;

/** As of one instant, while servers go on writing. */
export function copyFromPostgres(url: string, path: string): Promise<void> {
  return inTransaction(url, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", async (client) => {
    const version = await readVersion(client);
    await withDatabase(
      path,
      async (file) => {
        file.migrate(version);
        file.exec("BEGIN");
        for (const table of tablesOf(version)) {
          await client.query(`DECLARE rows CURSOR FOR SELECT * FROM ${table}`);
          const fetch = async () =>
            (await client.query<Row>(`FETCH ${FETCHED_ROWS[table] ?? 500} FROM rows`)).rows;
          for (let rows; (rows = await fetch()).length > 0;) {
            for (const row of rows) file.run(insertInto(table, [row]), toParameters([row]));
          }
          await client.query("CLOSE rows");
        }
        file.exec("COMMIT");
      },
      { isNew: true },
    );
  });
}

/**
 * Replaces everything with what `prepare` puts in a file, in that file's schema. Running servers wait, and then load
 * their documents anew. They keep the schema that they have, and it resolves to true if that took a migration.
 */
export function copyToPostgres(prepare: (path: string) => Promise<void>, url: string): Promise<boolean> {
  return withScratchFile(tmpdir(), async (path) => {
    await prepare(path);
    return withDatabase(path, async (file) => {
      const { version } = file;
      await inTransaction(url, `BEGIN; ${LOCK_SCHEMA}`, async (client) => {
        const present = await readSchemaVersion(client);
        if (present > version && (await client.query(OTHER_SERVERS)).rowCount) file.migrate(present);
        if (present > file.version)
          await client.query(`DROP TABLE varve_schema, ${tablesOf(present).join(", ")}`);
        await migrateTo(file.version, client);
        const tables = tablesOf(file.version);
        // A server reads the first of these tables before it touches another, so neither can hold what the other waits for.
        await client.query(`TRUNCATE ${tables.join(", ")}`);
        for (const table of tables) {
          for (const rows of inGroups(file.iterate(`SELECT * FROM ${table}`))) {
            await client.query(insertInto(table, rows), toParameters(rows));
          }
        }
      });
      return file.version > version;
    });
  });
}

async function inTransaction(
  url: string,
  begin: string,
  body: (client: pg.Client) => Promise<void>,
): Promise<void> {
  const client = new (loadDriver("pg").Client)({ ...connectionConfig(url), query_timeout: undefined });
  client.setTypeParser(BIGINT, Number);
  client.on("error", () => {});
  await client.connect().catch((cause: unknown) => Promise.reject(openingError(cause)));
  try {
    await client.query(begin);
    await body(client);
    await client.query("COMMIT");
  } finally {
    await client.end();
  }
}

function* inGroups(rows: Iterable<Row>): Generator<Row[]> {
  let [group, bytes]: [Row[], number] = [[], 0];
  for (const row of rows) {
    group.push(row);
    for (const value of Object.values(row)) bytes += Object(value).byteLength ?? 0;
    if (group.length < INSERTED.rows && bytes < INSERTED.bytes) continue;
    yield group;
    [group, bytes] = [[], 0];
  }
  if (group.length > 0) yield group;
}
