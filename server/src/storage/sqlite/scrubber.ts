// Getting erased rows out of SQLite's files.
//
// SQLite zeroes a row that is deleted. But older copies of its page stay in the write-ahead log until that is emptied,
// and a row that was once moved may have left a copy in a page's unused space, which only rewriting the file removes.

import { describeError } from "../../refusal.js";
import type { Logger } from "../../types.js";
import type { SqliteDatabase } from "./database.js";

/** Rewriting stops all documents, so a larger file waits for the next start. */
const MAX_REWRITTEN_BYTES = 16 * 2 ** 20;
const RETRY_MS = 500;

export class Scrubber {
  readonly #database: SqliteDatabase;
  readonly #log: Logger;
  #retryTimer: NodeJS.Timeout | undefined;

  /** Finishes what the last server left undone. */
  constructor(database: SqliteDatabase, log: Logger) {
    this.#database = database;
    this.#log = log;
    this.scrub(Infinity);
  }

  /** Call it in the transaction that erases. */
  noteErasure(): void {
    this.#database.run("INSERT OR IGNORE INTO unscrubbed VALUES (1)");
  }

  scrub(maxBytes = MAX_REWRITTEN_BYTES): void {
    const database = this.#database;
    this.stop();
    try {
      const [due] = database.all(
        "SELECT page_count * page_size AS bytes FROM unscrubbed, pragma_page_count, pragma_page_size",
      );
      if (due && Number(due.bytes) <= maxBytes) database.exec("VACUUM; DELETE FROM unscrubbed");
      // A backup that is under way still reads the log.
      if (!database.checkpoint()) this.#retryTimer = setTimeout(() => this.scrub(), RETRY_MS).unref();
    } catch (error) {
      this.#log.warn(
        { error: describeError(error) },
        "erased text may stay in the database's files until the next start",
      );
    }
  }

  stop(): void {
    clearTimeout(this.#retryTimer);
  }
}
