import { createRequire } from "node:module";
import type { Settings } from "../settings.js";
import type { Store } from "./store.js";

export type StorageSettings = Pick<Settings, "databaseUrl" | "data" | "heartbeatMs" | "log">;

/** Only the driver in use is loaded. */
export async function openStore({ databaseUrl, data, heartbeatMs, log }: StorageSettings): Promise<Store> {
  if (databaseUrl) {
    checkDriver("pg");
    return (await import("./postgres/store.js")).PostgresStore.open(databaseUrl, heartbeatMs, log);
  }
  checkDriver("libsql");
  return (await import("./sqlite/store.js")).SqliteStore.open(data, log);
}

/** The drivers are optional, so that an install for the browser has none. */
export function checkDriver(name: "libsql" | "pg"): void {
  try {
    createRequire(import.meta.url).resolve(name);
  } catch (cause) {
    const database = name === "pg" ? "PostgreSQL" : "SQLite";
    throw new Error(`the ${database} driver is not installed; run "npm install ${name}"`, { cause });
  }
}
