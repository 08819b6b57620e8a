import { once } from "node:events";
import { join } from "node:path";
import { SQLite } from "@hocuspocus/extension-sqlite";
import { Server } from "@hocuspocus/server";

/** With its default delays: it saves a document 2 s after the last edit, and at least every 10 s. */
export async function startServer(folder) {
  const extensions = [new SQLite({ database: join(folder, "hocuspocus.db") })];
  const { httpServer } = new Server({ extensions });
  // Its own `listen` binds every interface, whatever address it is given.
  await once(httpServer.listen(0, "127.0.0.1"), "listening");
  return httpServer.address().port;
}
