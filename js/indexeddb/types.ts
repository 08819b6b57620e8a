import type { BlockInput, Document, DocumentOptions } from "../api.js";

export interface OpenOptions extends Omit<DocumentOptions, "onError"> {
  /**
   * The text or blocks to start with, if nothing is stored under the name. Leave it out if the document will be connected:
   * it would be added to the server's text. Give `initial` to `connect` instead.
   */
  initial?: string | readonly BlockInput[];
  /** Gets each failure to store, as a `VarveError`, and what a listener throws. Default: `reportError`. */
  onError?: (error: unknown) => void;
}

export interface StoredDocument {
  /** The document. Each change to it is stored. */
  readonly doc: Document;
  /** Resolves once every change so far is on disk, and those of other tabs are in `doc`. */
  flush(): Promise<void>;
  /** Flushes, and stops storing. It rejects if the flush fails. `doc` stays usable either way. */
  close(): Promise<void>;
}
