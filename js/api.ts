// What `varve` and `varve/slim` both export. The client, storage and bindings import this, so that they
// work with either.

export { combineChanges } from "./changes.js";
export { Cursor } from "./cursor.js";
export { Document } from "./document.js";
export type { DocumentOptions, ReceiveOptions, SaveOptions } from "./document-options.js";
export { wasmMemoryBytes } from "./engine.js";
export { VarveError, type ErrorCode } from "./errors.js";
export { History, type DocumentHistory } from "./history.js";
export type { ChangeListener, DocumentEvent } from "./listeners.js";
export { Patch } from "./patch.js";
export type { Span } from "./span.js";
export type * from "./types.js";
