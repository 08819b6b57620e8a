// `varve/slim/indexeddb`: documents that survive a reload, for a page that loads the wasm itself.

import { hasWasm } from "../api.js";
import { open } from "./open.js";
import type { OpenOptions, StoredDocument } from "./types.js";

export { deleteDocument } from "./open.js";
export type * from "./types.js";

/**
 * Loads the document stored under `name`, or starts one, and stores each change to it from then on. It waits for an
 * `init` that is under way.
 *
 * @throws NOT_INITIALIZED unless `varve` was imported or `init` called.
 */
export function openDocument(name: string, options?: OpenOptions): Promise<StoredDocument> {
  return open(name, options, hasWasm);
}
