// One SQLite file, and the shared SQL in its dialect.

import { closeSync, openSync, readSync, statSync } from "node:fs";
import type Database from "libsql";
import { describeError } from "../../refusal.js";
import { loadDriver } from "../drivers.js";
import {
  firstSchema,
  migrationToVersion2,
  migrationToVersion3,
  type Row,
  toBytes,
  toEntry,
} from "../statements.js";
import { checkSchemaVersion, SCHEMA_VERSION, type Update } from "../store.js";

export const DATABASE_FILE = "varve.db";
/** How long to wait for another program that holds the write lock. */
export const BUSY_TIMEOUT_MS = 10_000;

const TABLE_OPTIONS = { plain: "STRICT", keyed: "STRICT, WITHOUT ROWID" };

/** It has a row while erased text may linger in the file's unused space. */
const ERASURES = "CREATE TABLE unscrubbed (one INTEGER PRIMARY KEY) STRICT";

export class MalformedError extends Error {
  constructor(detail: string) {
    super(
      `the database is malformed (${detail}). Use "varve-server restore" or "varve-server check --repair"`,
    );
  }
}

export class SqliteDatabase {
  readonly #database: Database.Database;
  readonly #statements = new Map<string, Database.Statement<unknown[]>>();

  constructor(path: string) {
    this.#database = new (loadDriver("libsql"))(path);
    // By default this driver keeps temporary files in memory, and rewriting the database makes one as large as it.
    this.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}; PRAGMA temp_store = FILE`);
  }

  get version(): number {
    return Number(this.all("PRAGMA user_version")[0]?.user_version);
  }

  exec(sql: string): void {
    this.#database.exec(translate(sql));
  }

  all(sql: string, parameters: unknown[] = []): Row[] {
    return this.#use(sql, (statement) => statement.all(parameters) as Row[]);
  }

  /** Row by row, for a table that may not fit in memory. */
  iterate(sql: string, parameters: unknown[] = []): Iterable<Row> {
    return this.#database.prepare(translate(sql)).iterate(parameters) as Iterable<Row>;
  }

  run(sql: string, parameters: unknown[] = []): void {
    this.#use(sql, (statement) => statement.run(parameters));
  }

  transact(body: () => void): void {
    try {
      this.#database.exec("BEGIN IMMEDIATE");
      body();
      this.#database.exec("COMMIT");
    } catch (error) {
      // A full disk has already rolled back.
      if (this.#database.inTransaction) this.#database.exec("ROLLBACK");
      throw error;
    }
  }

  /** Reads every page. Throws MalformedError if the file is not a sound database. */
  verify(): void {
    let verdict: unknown;
    try {
      verdict = this.all("PRAGMA quick_check(1)")[0]?.quick_check;
    } catch (error) {
      if (!/^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error))) throw error;
      verdict = describeError(error);
    }
    if (verdict !== "ok") throw new MalformedError(String(verdict).split("\n")[1] ?? String(verdict));
  }

  /** Makes the tables, or brings those of an earlier release up to date, in one transaction. */
  migrate(target = SCHEMA_VERSION): void {
    const { version } = this;
    if (version !== 0) checkSchemaVersion(version);
    if (version === target) return;
    this.transact(() => {
      if (version === 0) this.exec(firstSchema(TABLE_OPTIONS));
      if (version < 2 && target >= 2) this.exec(`${migrationToVersion2(TABLE_OPTIONS)} ${ERASURES}`);
      if (version < 3 && target >= 3) this.exec(migrationToVersion3(TABLE_OPTIONS));
      this.exec(`PRAGMA user_version = ${target}`);
    });
  }

  readWhole(document: string): Update {
    const readHead = "SELECT edition, deleted FROM varve_documents WHERE document = $1";
    const [head] = this.version > 1 ? this.all(readHead, [document]) : [];
    const [saved] = this.all("SELECT revision, stamp, save FROM varve_snapshots WHERE document = $1", [
      document,
    ]);
    const rows = this.all("SELECT * FROM varve_changes WHERE document = $1 ORDER BY revision", [document]);
    return {
      isWhole: true,
      isDeleted: head?.deleted === 1,
      edition: Number(head?.edition ?? 0),
      snapshot: saved && {
        revision: Number(saved.revision),
        stamp: Number(saved.stamp),
        save: toBytes(saved.save),
      },
      entries: rows.map(toEntry),
    };
  }

  /** Moves the write-ahead log into the file and empties it. False if a reader is in the way. */
  checkpoint(): boolean {
    return this.all("PRAGMA wal_checkpoint(TRUNCATE)")[0]?.busy === 0;
  }

  close(): void {
    this.#statements.clear();
    this.#database.close();
  }

  #use<T>(sql: string, use: (statement: Database.Statement<unknown[]>) => T): T {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.#database.prepare(translate(sql))));
    try {
      return use(statement);
    } catch (error) {
      // A statement that failed cannot be trusted to run again.
      this.#statements.delete(sql);
      throw error;
    }
  }
}

/**
 * SQLite would apply the log of a server that was killed to a backup that was copied over its database, and ruin
 * it. A backup is not in write-ahead mode, which is how that shows.
 */
export function checkLogBelongs(path: string): void {
  const sizeOf = (file: string) => statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  if (sizeOf(path) === 0 || sizeOf(`${path}-wal`) === 0) return;
  const [file, writeVersion] = [openSync(path, "r"), Buffer.alloc(1)];
  try {
    readSync(file, writeVersion, { position: 18 });
  } finally {
    closeSync(file);
  }
  if (writeVersion[0] !== 1) return;
  throw new Error(
    `${DATABASE_FILE} has been replaced, but the old database's write-ahead log is still there and would make it ` +
      `malformed. Use "varve-server restore", or remove ${DATABASE_FILE}-wal and ${DATABASE_FILE}-shm`,
  );
}

export function codeOf(error: unknown): string {
  return String((error as { code?: unknown }).code);
}

function translate(sql: string): string {
  return sql
    .replace(/\bvarve_|COLLATE "C"/g, "")
    .replace(/\$(\d)/g, "?$1")
    .replace(/\bbigint\b/g, "INTEGER")
    .replace(/\bbytea\b/g, "BLOB");
}
