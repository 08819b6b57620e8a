// Storage in one SQLite file, for one server. The changes of all documents share each commit.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import type { Position } from "../../../js/protocol/messages.js";
import { describeError } from "../refusal.js";
import {
  checkSchemaVersion,
  type Entry,
  SCHEMA_VERSION,
  type Snapshot,
  type Store,
  type Update,
} from "./store.js";

/** Under load, a commit waits this long after the last, so that more changes share its flush to disk. */
const COMMIT_INTERVAL_MS = 8;

const SCHEMA = `
  CREATE TABLE snapshots (
    document TEXT PRIMARY KEY, revision INTEGER NOT NULL, stamp INTEGER NOT NULL, save BLOB NOT NULL
  ) STRICT;
  CREATE TABLE changes (
    document TEXT, revision INTEGER, stamp INTEGER NOT NULL, time INTEGER NOT NULL, change BLOB NOT NULL,
    PRIMARY KEY (document, revision)
  ) STRICT, WITHOUT ROWID;
  PRAGMA user_version = ${SCHEMA_VERSION};`;

const STATEMENTS = {
  readSnapshot: "SELECT revision, stamp, save FROM snapshots WHERE document = ?",
  readEntries: "SELECT revision, stamp, time, change FROM changes WHERE document = ? ORDER BY revision",
  writeSnapshot: "INSERT OR REPLACE INTO snapshots VALUES (?, ?, ?, ?)",
  writeEntry: "INSERT INTO changes VALUES (?, ?, ?, ?, ?)",
  dropEntries: "DELETE FROM changes WHERE document = ? AND revision < ?",
};

export class SqliteStore implements Store {
  readonly #lock: Database.Database;
  readonly #database: Database.Database;
  readonly #statements = new Map<keyof typeof STATEMENTS, Database.Statement<unknown[]>>();
  #group: { writes: (() => void)[]; committed: Promise<void> } | undefined;
  #lastCommit = -Infinity;

  static open(folder: string): SqliteStore {
    try {
      return new SqliteStore(folder);
    } catch (cause) {
      throw new Error(`could not open the data folder ${folder}: ${describeError(cause)}`, { cause });
    }
  }

  private constructor(folder: string) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    this.#lock = lockFolder(folder);
    try {
      this.#database = new Database(join(folder, "varve.db"));
      this.#prepareSchema();
    } catch (error) {
      this.#lock.close();
      throw error;
    }
  }

  async read(document: string, after: Position | undefined): Promise<Update> {
    return this.#read(document, after);
  }

  async append(document: string, after: Position | undefined, extend: (update: Update) => Entry[]) {
    const entries = extend(this.#read(document, after));
    if (entries.length === 0) return;
    return this.#commitSoon(() => {
      for (const { revision, stamp, time, change } of entries) {
        this.#statement("writeEntry").run([document, revision, stamp, time, change]);
      }
    });
  }

  fold(document: string, { revision, stamp, save }: Snapshot, keepFrom: number): Promise<void> {
    return this.#commitSoon(() => {
      this.#statement("writeSnapshot").run([document, revision, stamp, save]);
      this.#statement("dropEntries").run([document, keepFrom]);
    });
  }

  async close(): Promise<void> {
    try {
      // The driver closes a file only once its statements are collected, so it would leave the WAL behind.
      this.#database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    } finally {
      this.#database.close();
      this.#lock.close();
    }
  }

  #prepareSchema(): void {
    const [version] = this.#database.prepare("PRAGMA user_version").raw().get() as [number];
    if (version !== 0) checkSchemaVersion(version);
    this.#database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON");
    if (version === 0) this.#transact(() => this.#database.exec(SCHEMA));
  }

  #read(document: string, after: Position | undefined): Update {
    // There is no other writer, so nothing lies beyond a position that this server holds.
    if (after) return { isWhole: false, entries: [] };
    const [snapshot] = this.#statement("readSnapshot").all([document]) as Snapshot[];
    const entries = this.#statement("readEntries").all([document]) as Entry[];
    // The driver gives each blob as an ArrayBuffer.
    return {
      isWhole: true,
      snapshot: snapshot && { ...snapshot, save: new Uint8Array(snapshot.save) },
      entries: entries.map((entry) => ({ ...entry, change: new Uint8Array(entry.change) })),
    };
  }

  #commitSoon(write: () => void): Promise<void> {
    if (!this.#group) {
      const wait = this.#lastCommit + COMMIT_INTERVAL_MS - performance.now();
      const due = new Promise((resolve) => (wait > 0 ? setTimeout(resolve, wait) : setImmediate(resolve)));
      const writes: (() => void)[] = [];
      this.#group = { writes, committed: due.then(() => this.#commit(writes)) };
    }
    this.#group.writes.push(write);
    return this.#group.committed;
  }

  #commit(writes: (() => void)[]): void {
    this.#group = undefined;
    this.#transact(() => writes.forEach((write) => write()));
    this.#lastCommit = performance.now();
  }

  #transact(body: () => void): void {
    try {
      this.#database.exec("BEGIN IMMEDIATE");
      body();
      this.#database.exec("COMMIT");
    } catch (error) {
      // A statement that failed cannot be trusted to run again, and a full disk has already rolled back.
      this.#statements.clear();
      if (this.#database.inTransaction) this.#database.exec("ROLLBACK");
      throw error;
    }
  }

  #statement(name: keyof typeof STATEMENTS): Database.Statement<unknown[]> {
    const statement = this.#statements.get(name) ?? this.#database.prepare(STATEMENTS[name]);
    this.#statements.set(name, statement);
    return statement;
  }
}

/**
 * Holds SQLite's own lock on an empty file. The system releases it however the process ends, and the
 * database itself stays open to backup tools.
 */
function lockFolder(folder: string): Database.Database {
  const lock = new Database(join(folder, "varve.lock"));
  try {
    lock.exec("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE");
    return lock;
  } catch (cause) {
    lock.close();
    if ((cause as { code?: string }).code !== "SQLITE_BUSY") throw cause;
    throw new Error("another server is using it; to run several, use PostgreSQL", { cause });
  }
}
