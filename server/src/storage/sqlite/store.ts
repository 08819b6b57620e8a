// Storage in one SQLite file, for one server. The changes of all documents share each commit.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describeError } from "../../refusal.js";
import type { Logger } from "../../types.js";
import { Grouper } from "../grouper.js";
import {
  ADD_ENTRY,
  LIST,
  PROBE,
  READ_RECEIPT,
  statementsAfter,
  statementsBefore,
  toListed,
  toReceipt,
} from "../statements.js";
import {
  type Held,
  isEmptyWrite,
  type Listed,
  type Store,
  type Update,
  type Write,
  type WriteRequest,
} from "../store.js";
import { BUSY_TIMEOUT_MS, checkLogBelongs, codeOf, DATABASE_FILE, SqliteDatabase } from "./database.js";
import { FolderLock } from "./lock.js";
import { Scrubber } from "./scrubber.js";

const BUSY_RETRY_MS = 10;
/** No commit has more than one write of over this size, so that a keystroke waits for one at most. */
const LARGE_WRITE_BYTES = 2 ** 19;

export class SqliteStore implements Store {
  /** A row of the log is its own key, which SQLite reads whole each time that it passes. */
  readonly maxRowBytes = 4 * 2 ** 20;
  readonly #lock: FolderLock;
  readonly #database: SqliteDatabase;
  readonly #scrubber: Scrubber;
  readonly #commits = new Grouper<() => void>((steps) => this.#commit(steps));
  #lastLargeWrite: Promise<unknown> = Promise.resolve();

  static open(folder: string, log: Logger): SqliteStore {
    try {
      return new SqliteStore(folder, log);
    } catch (cause) {
      throw new Error(`could not open the data folder ${folder}: ${describeError(cause)}`, {
        cause,
      });
    }
  }

  private constructor(folder: string, log: Logger) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    this.#lock = new FolderLock(folder, log);
    try {
      this.#database = openForServing(join(folder, DATABASE_FILE));
      this.#lock.showDatabaseInUse();
      this.#scrubber = new Scrubber(this.#database, log);
    } catch (error) {
      this.#lock.release();
      throw error;
    }
  }

  async read(document: string, held: Held | undefined): Promise<Update> {
    // There is no other writer, so nothing lies beyond what this server holds.
    if (held) return { isWhole: false, isDeleted: false, edition: held.edition, entries: [] };
    return this.#database.readWhole(document);
  }

  async write({ document, held, keys, prepare }: WriteRequest): Promise<void> {
    const receipts = keys.flatMap((key) => this.#database.all(READ_RECEIPT, [document, key]).map(toReceipt));
    const write = await prepare(await this.read(document, held), receipts);
    if (isEmptyWrite(write)) return;
    const commit = () => this.#commits.add(() => this.#apply(document, write));
    await (isLarge(write) ? (this.#lastLargeWrite = this.#lastLargeWrite.then(commit, commit)) : commit());
    if (isErasing(write)) this.#scrubber.scrub();
  }

  async list(after: string, limit: number): Promise<Listed[]> {
    return this.#database.all(LIST, [after, limit]).map(toListed);
  }

  probe(): Promise<void> {
    return this.#commits.add(() => {
      this.#database.run(PROBE[0], [new Uint8Array()]);
      this.#database.run(PROBE[1]);
    });
  }

  async close(): Promise<void> {
    await this.#commits.drain();
    this.#scrubber.stop();
    try {
      // The driver closes a file only once its statements are collected, so it would leave the log behind.
      this.#database.checkpoint();
    } finally {
      this.#database.close();
      this.#lock.release();
    }
  }

  #apply(document: string, write: Write): void {
    const database = this.#database;
    for (const statement of statementsBefore(document, write)) database.run(...statement);
    for (const { revision, stamp, time, change, landmark } of write.entries) {
      database.run(ADD_ENTRY, [document, revision, stamp, time, change, Number(landmark)]);
    }
    for (const statement of statementsAfter(document, write)) database.run(...statement);
    if (isErasing(write)) this.#scrubber.noteErasure();
  }

  /** Waits for another program's write lock without holding up the reads. */
  async #commit(steps: (() => void)[]): Promise<void> {
    for (const deadline = performance.now() + BUSY_TIMEOUT_MS; ; await sleep(BUSY_RETRY_MS)) {
      try {
        return this.#database.transact(() => steps.forEach((step) => step()));
      } catch (error) {
        if (!codeOf(error).startsWith("SQLITE_BUSY") || performance.now() > deadline) throw error;
      }
    }
  }
}

/** Deleting a document overwrites all that it had. */
function isLarge({ clear, entries, fold }: Write): boolean {
  const bytes = entries.reduce((sum, { change }) => sum + change.length, fold?.snapshot.save.length ?? 0);
  return clear !== undefined || bytes > LARGE_WRITE_BYTES;
}

function isErasing({ clear, fold }: Write): boolean {
  return clear === "delete" || fold?.isErasing === true;
}

function openForServing(path: string): SqliteDatabase {
  checkLogBelongs(path);
  const database = new SqliteDatabase(path);
  try {
    database.verify();
    database.exec("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA secure_delete = ON");
    database.migrate();
    database.exec("PRAGMA journal_mode = WAL; PRAGMA busy_timeout = 0");
    // The first read in this mode makes the shared-memory file.
    void database.version;
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
