// What `varve` and `varve/slim` both export. The client, storage and bindings import this, so that they
// work with either.

export { combineChanges } from "./document/changes.js";
/** @internal */
export { countCombinable } from "./document/changes.js";
export { Cursor } from "./document/cursor.js";
export { Document } from "./document/document.js";
export type {
  DocumentOptions,
  EditOptions,
  ReceiveOptions,
  RestoreOptions,
  SaveOptions,
} from "./document/options.js";
export { wasmMemoryBytes } from "./wasm/engine.js";
/** @internal */
export { hasWasm } from "./wasm/engine.js";
export { VarveError, type ErrorCode } from "./values/errors.js";
export { History, type DocumentHistory } from "./history/history.js";
export type { HistoryOptions, LandmarkOptions } from "./history/options.js";
export type * from "./history/types.js";
export type { ChangeListener, DocumentEvent } from "./document/listeners.js";
export { Patch } from "./patch/patch.js";
export type { Span } from "./document/span.js";
export type { SuggestedFormat, SuggestedText, Suggestion, SuggestOptions } from "./document/suggestion.js";
export type { Comment, Thread } from "./document/thread.js";
export type * from "./values/blocks.js";
export type * from "./values/types.js";

// So that `using` type-checks, and the declarations do, whichever `lib` a project has.
declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}
