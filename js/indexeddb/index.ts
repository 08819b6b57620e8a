// `varve/indexeddb`: documents that survive a reload.

import { hasWasm } from "../api.js";
import { open } from "./open.js";
import type { OpenOptions, StoredDocument } from "./types.js";

export { deleteDocument } from "./open.js";
export type * from "./types.js";

/**
 * Loads the document stored under `name`, or starts one, and stores each change to it from then on.
 *
 * @throws DAMAGED or NEWER_FORMAT if what is stored cannot be read. It is left as it is.
 * @example const { doc } = await openDocument("notes");
 */
export function openDocument(name: string, options?: OpenOptions): Promise<StoredDocument> {
  // A page may import nothing else. One that uses `varve/slim` never fetches this.
  return open(name, options, async () => (await hasWasm()) || import("../index.js"));
}
