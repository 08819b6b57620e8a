// Running one test on both databases.

import { join } from "node:path";
import { after, before, test } from "node:test";
import Database from "libsql";
import { startServer, temporaryFolder } from "./harness.js";
import { query, startPostgres } from "./postgres.js";

/**
 * Returns a `test` whose body gets a storage: its `options` and `flags` for a server, `sql` to query it with the
 * tables' PostgreSQL names, and `start`. That gives two servers on PostgreSQL, and the one server twice on SQLite.
 */
export function onBothDatabases() {
  let postgres;
  before(async () => (postgres = await startPostgres()));
  after(() => postgres.remove());
  return Object.assign(
    (name, body) => {
      test(`${name}, on SQLite`, (t) => body(t, sqliteStorage(t)));
      test(`${name}, on PostgreSQL`, async (t) =>
        body(t, postgresStorage(t, await postgres.createDatabase())));
    },
    { createDatabase: () => postgres.createDatabase() },
  );
}

export function sqliteStorage(t) {
  const data = temporaryFolder(t);
  return {
    data,
    options: { data },
    flags: ["--data", data],
    start: async (options) => Array(2).fill(await startServer(t, { data, ...options })),
    async sql(text) {
      const database = new Database(join(data, "varve.db"));
      try {
        const sql = text.replaceAll("varve_", "").replace(/'\\x(\w*)'/g, "x'$1'");
        database.exec("PRAGMA busy_timeout = 10000");
        return sql.startsWith("SELECT") ? database.prepare(sql).all() : database.exec(sql);
      } finally {
        database.close();
      }
    },
  };
}

function postgresStorage(t, databaseUrl) {
  return {
    options: { databaseUrl },
    flags: ["--database-url", databaseUrl],
    start: (options) => Promise.all([1, 2].map(() => startServer(t, { databaseUrl, ...options }))),
    sql: (text) => query(databaseUrl, text),
  };
}
