// A connection to the database that outlasts the browser's closing it. Safari closes every connection when its
// storage process dies, with nothing deleted. Clearing a site's data looks the same, until it is opened again.

import { VarveError } from "../api.js";
import { runAgainIfCached } from "./cached-page.js";
import { type Database, openDatabase, type Transaction, transact } from "./database.js";

export class DatabaseHandle {
  /** Called when the browser has closed or broken the connection. The next transaction opens another. */
  onInterrupted = (): void => {};
  /** Called when the database has been deleted or upgraded from outside. */
  onLost = (): void => this.close();
  readonly #name: string;
  #database: Database | undefined;
  #opening: Promise<Database> | undefined;
  #hasOpened = false;
  #isWorking = false;
  #isClosed = false;

  constructor(name: string) {
    this.#name = name;
  }

  /**
   * Runs `body` in one transaction. While the connection is open, that starts before this returns. If the page goes
   * into the back/forward cache before it commits, `body` is run again on the page's return.
   */
  transact<T>(
    durability: IDBTransactionDurability,
    body: (transaction: Transaction) => Promise<T>,
  ): Promise<T> {
    return runAgainIfCached(async (signal) => {
      const database = this.#database ?? (await (this.#opening ??= this.#open()));
      try {
        const result = await transact(database, durability, body, signal);
        this.#isWorking = true;
        return result;
      } catch (error) {
        // No event may follow: WebKit can break a connection without one, and none comes once we have closed it.
        if (/^(InvalidState|Unknown)Error$/.test((error as Error).name)) this.#drop(database);
        throw error;
      }
    });
  }

  close(): void {
    this.#isClosed = true;
    this.#database?.close();
  }

  async #open(): Promise<Database> {
    try {
      const database: Database | undefined = await openDatabase(this.#name, {
        // Making it anew would bring back what the user has cleared.
        create: !this.#hasOpened,
        onVersionChange: () => this.onLost(),
        onClose: () => database && this.#drop(database),
      });
      if (!database) {
        this.onLost();
        throw storageLost();
      }
      if (this.#isClosed) database.close();
      this.#hasOpened = true;
      return (this.#database = database);
    } finally {
      this.#opening = undefined;
    }
  }

  #drop(database: Database): void {
    database.close();
    if (this.#database !== database) return;
    this.#database = undefined;
    // Once for a run of failures, or a database that stays broken would be opened again without end.
    if (this.#isWorking) this.onInterrupted();
    this.#isWorking = false;
  }
}

export function storageLost(): VarveError {
  return new VarveError("STORAGE_LOST", "the stored document was deleted or upgraded from outside");
}
