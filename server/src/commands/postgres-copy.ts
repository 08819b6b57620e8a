// Copying every row between PostgreSQL and a SQLite file.

import { tmpdir } from "node:os";
import pg from "pg";
import { connectionConfig, migrate, openingError, readVersion } from "../storage/postgres/database.js";
import { FIRST_TABLES, insertInto, type Row, TABLES, toParameters } from "../storage/statements.js";
import type { Logger } from "../types.js";
import { withDatabase, withScratchFile } from "./files.js";

const BIGINT = 20;
/** A snapshot may be tens of megabytes, so those are fetched few at a time. */
const FETCHED_ROWS: Record<string, number> = { varve_snapshots: 8, varve_set_aside: 8 };
const INSERTED = { rows: 1000, bytes: 8 * 2 ** 20 };

/** As of one instant, while servers go on writing. */
export function copyFromPostgres(url: string, path: string): Promise<void> {
  return inTransaction(url, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", async (client) => {
    const version = await readVersion(client);
    await withDatabase(
      path,
      async (file) => {
        file.migrate(version);
        file.exec("BEGIN");
        for (const table of version === 1 ? FIRST_TABLES : TABLES) {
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

/** Replaces everything with what `prepare` puts in a file. Running servers wait, and then load their documents anew. */
export function copyToPostgres(
  prepare: (path: string) => Promise<void>,
  url: string,
  log: Logger,
): Promise<void> {
  return withScratchFile(tmpdir(), async (path) => {
    await prepare(path);
    await migrate(url, log).catch((cause: unknown) => Promise.reject(openingError(cause)));
    // A server reads the first of these tables before it touches another, so neither can hold what the other waits for.
    await inTransaction(url, `BEGIN; TRUNCATE ${TABLES.join(", ")}`, (client) =>
      withDatabase(path, async (file) => {
        for (const table of TABLES) {
          for (const rows of inGroups(file.iterate(`SELECT * FROM ${table}`))) {
            await client.query(insertInto(table, rows), toParameters(rows));
          }
        }
      }),
    );
  });
}

async function inTransaction(
  url: string,
  begin: string,
  body: (client: pg.Client) => Promise<void>,
): Promise<void> {
  const client = new pg.Client({ ...connectionConfig(url), query_timeout: undefined });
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
