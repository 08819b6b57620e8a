// Putting database files in place so that a crash leaves either the old or the new.

import { closeSync, existsSync, fsyncSync, mkdtempSync, openSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { DATABASE_FILE, SqliteDatabase } from "../storage/sqlite/database.js";

/** Gives `use` a path in a new folder inside `parent`, and removes that folder afterwards. */
export async function withScratchFile<T>(parent: string, use: (path: string) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(parent, ".varve-scratch-"));
  try {
    return await use(join(folder, DATABASE_FILE));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Opening a file that is not there would make it. */
export async function withDatabase<T>(
  path: string,
  use: (database: SqliteDatabase) => T | Promise<T>,
  { isNew = false } = {},
): Promise<T> {
  if (!isNew && !existsSync(path)) throw new Error(`there is no database at ${path}`);
  const database = new SqliteDatabase(path);
  try {
    return await use(database);
  } finally {
    database.close();
  }
}

export function moveDurably(from: string, to: string): void {
  flush(from);
  renameSync(from, to);
  // Windows cannot open a folder.
  if (process.platform !== "win32") flush(dirname(to));
}

/** The folder must be locked. Returns where its database went, with its log, if it had one. */
export function replaceDatabase(folder: string, replacement: string): string | undefined {
  const path = join(folder, DATABASE_FILE);
  const aside = join(folder, `replaced-${new Date().toISOString().replaceAll(":", "")}.db`);
  const hadDatabase = existsSync(path);
  for (const suffix of ["-wal", ""]) if (existsSync(path + suffix)) renameSync(path + suffix, aside + suffix);
  rmSync(`${path}-shm`, { force: true });
  moveDurably(replacement, path);
  return hadDatabase ? aside : undefined;
}

function flush(path: string): void {
  const file = openSync(path, process.platform === "win32" ? "r+" : "r");
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}
