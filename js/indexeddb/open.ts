// Opening and deleting a stored document.

import { deleteDB } from "idb";
import { VarveError } from "../api.js";
import { isRecord, optional, string } from "../protocol/checks.js";
import { DatabaseHandle } from "./database-handle.js";
import { databaseName, storageError } from "./database.js";
import { Keeper } from "./keeper.js";
import { load } from "./load.js";
import { removeRescues, rescuedHistory, rescueKeys } from "./rescue.js";
import type { OpenOptions, StoredDocument } from "./types.js";

/** @internal The two entry points differ only in `awaitWasm`. */
export async function open(
  name: string,
  options: OpenOptions | undefined,
  awaitWasm: () => Promise<unknown>,
): Promise<StoredDocument> {
  check(string(name), "name must be a string");
  check(optional(isRecord)(options), "options must be an object");
  const { initial = "", ...documentOptions } = options ?? {};
  check(string(initial) || Array.isArray(initial), "initial must be a string or an array of blocks");
  await awaitWasm();
  const database = new DatabaseHandle(name);
  try {
    const loaded = await database.transact("default", (transaction) =>
      load(transaction, initial, documentOptions, rescuedHistory(name)),
    );
    // They were edits to a document that is gone.
    if (loaded.isNew) removeRescues(rescueKeys(name));
    const keeper = new Keeper(name, database, loaded, documentOptions);
    return { doc: loaded.doc, flush: () => keeper.flush(), close: () => keeper.close() };
  } catch (error) {
    database.close();
    throw storageError(error);
  }
}

/** Removes what is stored under `name`. Tabs that have it open stop storing, and get a STORAGE_LOST error. */
export async function deleteDocument(name: string): Promise<void> {
  check(string(name), "name must be a string");
  try {
    await deleteDB(databaseName(name));
    removeRescues(rescueKeys(name));
  } catch (error) {
    throw storageError(error);
  }
}

function check(isValid: boolean, message: string): void {
  if (!isValid) throw new VarveError("INVALID_ARGUMENT", message);
}
