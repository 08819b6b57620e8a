import type { Settings } from "../settings.js";
import type { Store } from "./store.js";

export type StorageSettings = Pick<Settings, "databaseUrl" | "data" | "heartbeatMs" | "log">;

/** Only the driver in use is loaded. */
export async function openStore({ databaseUrl, data, heartbeatMs, log }: StorageSettings): Promise<Store> {
  if (databaseUrl)
    return (await import("./postgres/store.js")).PostgresStore.open(databaseUrl, heartbeatMs, log);
  return (await import("./sqlite/store.js")).SqliteStore.open(data, log);
}
