// `varve/indexeddb`: documents that survive a reload.

import { deleteDB } from "idb";
import { checkOptionalString, checkOptions, checkString } from "../arguments.js";
import { hasWasm } from "../engine.js";
import { reportUncaught } from "../errors.js";
import { type Database, databaseName, openDatabase, storageError, transact } from "./database.js";
import { Keeper } from "./keeper.js";
import { load } from "./load.js";
import { removeRescues, rescueKeys } from "./rescue.js";
import type { OpenOptions, StoredDocument } from "./types.js";

export type * from "./types.js";

/** Loads the document stored under `name`, or starts one, and stores each change to it from then on. */
export async function openDocument(name: string, options?: OpenOptions): Promise<StoredDocument> {
  checkString("name", name);
  const { initial, ...documentOptions } = checkOptions(options);
  const text = checkOptionalString("initial", initial) ?? "";
  // A page may import nothing else. One that started `varve/slim` is spared the inlined wasm.
  if (!hasWasm()) await import("../index.js");
  let database: Database | undefined;
  let onEvicted = () => database?.close();
  try {
    database = await openDatabase(name, () => onEvicted());
    const loaded = await transact(database, "default", (transaction) =>
      load(transaction, text, documentOptions),
    );
    // They were edits to a document that is gone.
    if (loaded.isNew) removeRescues(rescueKeys(name));
    const keeper = new Keeper(name, database, loaded, documentOptions.onError ?? reportUncaught);
    onEvicted = () => keeper.evict();
    return { doc: loaded.doc, flush: () => keeper.flush(), close: () => keeper.close() };
  } catch (error) {
    database?.close();
    throw storageError(error);
  }
}

/** Removes what is stored under `name`. Tabs that have it open stop storing, and get a STORAGE_LOST error. */
export async function deleteDocument(name: string): Promise<void> {
  try {
    await deleteDB(databaseName(checkString("name", name)));
    removeRescues(rescueKeys(name));
  } catch (error) {
    throw storageError(error);
  }
}
