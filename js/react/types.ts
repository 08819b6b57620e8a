import type { BlockInput, Document, DocumentOptions, Landmark } from "../api.js";
import type { Connection, ConnectOptions, Status } from "../client/types.js";

/** How `useDocument` opens a document. Only a change of `url`, or a first `token`, opens it again. */
export interface UseDocumentOptions extends DocumentOptions, Pick<ConnectOptions, "token" | "access"> {
  /** The server, as `ws://host:port`, or the document's own address on it. Default: none, so it stays in this browser. */
  url?: string;
  /** The text or the blocks that a new document starts with, once, however many clients open it. */
  initial?: string | readonly BlockInput[];
  /** Gets each failure to open or store, and what a listener throws. Default: `reportError`. */
  onError?: (error: unknown) => void;
}

/** What `useDocument` gives. */
export interface DocumentState {
  /** Undefined until it is open, and on a server. */
  doc: Document | undefined;
  /** It comes with `doc`, if there is a `url`. */
  connection: Connection | undefined;
  /** The connection's, or else "opening", "local" without a `url`, or "failed" if it could not be opened. */
  status: Status | "opening" | "local" | "failed";
  /** What the server allows. */
  access: Connection["access"];
  /** Whether that is "read" or "comment". */
  readOnly: boolean;
  /** The last failure to open, store or connect. It clears when the status is next "synced". */
  error: Error | undefined;
}

/** What `useHistory` gives. */
export interface HistoryState {
  /** Whether this user has a step to undo. */
  canUndo: boolean;
  /** Whether this user has a step to redo. */
  canRedo: boolean;
  /** The document's undo. An editor's own command also puts the selection back. */
  undo(): void;
  /** The document's redo. */
  redo(): void;
  /** The versions that people come back for, oldest first. They are worked out only if this is read. */
  readonly landmarks: Landmark[];
}

/** What the hooks that bind an element take, beside the binding's own options. */
export interface BindHookOptions<Binding> {
  /** Gets the binding once it is made, for a toolbar, and undefined once it ends. A state's setter will do. */
  onBind?: (binding: Binding | undefined) => void;
}
