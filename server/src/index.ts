// `varve-server`: the sync server, for embedding.

import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { Gate } from "./gate.js";
import { WebSocketOrPlainRequest } from "./requests.js";
import { Rooms } from "./rooms.js";
import { handleRequest } from "./routes.js";
import { resolveSettings, type Settings } from "./settings.js";
import { Sockets } from "./sockets.js";
import type { Store } from "./storage/store.js";
import type { Server, ServerOptions } from "./types.js";

export type * from "./types.js";

/** Opens the storage and starts listening. */
export async function createServer(options: ServerOptions = {}): Promise<Server> {
  const settings = resolveSettings(options);
  const store = await openStore(settings);
  const [gate, rooms] = [new Gate(settings), new Rooms(store, settings)];
  const context = { settings, gate, rooms };
  const sockets = new Sockets(context);
  const http = createHttpServer(
    { IncomingMessage: WebSocketOrPlainRequest },
    (request, response) => void handleRequest(request, response, context),
  );
  http.on("upgrade", (request, stream, head) => sockets.upgrade(request, stream, head));
  try {
    await once(http.listen(settings.port, settings.host), "listening");
  } catch (error) {
    await store.close();
    throw error;
  }
  http.on("error", ({ message }) => settings.log.error({ error: message }, "could not accept a connection"));

  const heartbeat = setInterval(() => {
    rooms.heartbeat();
    gate.sweep();
  }, settings.heartbeatMs);

  async function close(): Promise<void> {
    clearInterval(heartbeat);
    const stopped = new Promise((resolve) => http.close(resolve));
    await rooms.drain();
    await sockets.close();
    http.closeAllConnections();
    await stopped;
    rooms.free();
    await store.close();
    settings.log.info({}, "stopped");
  }

  const { port } = http.address() as AddressInfo;
  const url = `http://${isIPv6(settings.host) ? `[${settings.host}]` : settings.host}:${port}`;
  settings.log.info({ url, storage: settings.databaseUrl ? "PostgreSQL" : "SQLite" }, "listening");
  let closing: Promise<void> | undefined;
  return {
    url,
    port,
    stats: () => ({ documents: rooms.size, connections: sockets.size }),
    close: () => (closing ??= close()),
  };
}

/** Only the driver in use is loaded. */
async function openStore({ databaseUrl, data, heartbeatMs, log }: Settings): Promise<Store> {
  if (databaseUrl)
    return (await import("./storage/postgres.js")).PostgresStore.open(databaseUrl, heartbeatMs, log);
  return (await import("./storage/sqlite.js")).SqliteStore.open(data);
}
