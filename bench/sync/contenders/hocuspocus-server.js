import { once } from "node:events";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { Database } from "@hocuspocus/extension-database";
import { Server } from "@hocuspocus/server";

/**
 * With its default delays: it saves a document 2 s after the last edit, and at least every 10 s. It stores one row for
 * each, as its SQLite extension does, but through Node's own driver, which needs no compiler.
 */
export async function startServer({ data }) {
  const database = new DatabaseSync(join(data, "hocuspocus.db"));
  database.exec(
    "PRAGMA journal_mode = WAL; CREATE TABLE IF NOT EXISTS documents (name TEXT PRIMARY KEY, data BLOB)",
  );
  const select = database.prepare("SELECT data FROM documents WHERE name = ?");
  const upsert = database.prepare("INSERT OR REPLACE INTO documents VALUES (?, ?)");
  const storage = new Database({
    fetch: async ({ documentName }) => select.get(documentName)?.data ?? null,
    store: async ({ documentName, state }) => void upsert.run(documentName, state),
  });
  const { httpServer } = new Server({ extensions: [storage] });
  // Its own `listen` binds every interface, whatever address it is given.
  await once(httpServer.listen(0, "127.0.0.1"), "listening");
  return httpServer.address().port;
}
