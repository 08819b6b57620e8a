// The documents that components have open. Those that name one document share it, and it closes after the last.

import { connect } from "../client/index.js";
import type { Connection } from "../client/types.js";
import { openDocument, type StoredDocument } from "../indexeddb/index.js";
import { reportUncaught } from "../values/errors.js";
import type { DocumentState, UseDocumentOptions } from "./types.js";

export const OPENING: DocumentState = {
  doc: undefined,
  connection: undefined,
  status: "opening",
  access: "write",
  readOnly: false,
  error: undefined,
};

/** Gives a component's options as of its last render. */
type User = { options(): UseDocumentOptions; onChange(): void };

const opened = new Map<string, OpenDocument>();

export function stateOf(key: string): DocumentState {
  return opened.get(key)?.state ?? OPENING;
}

/** Opens the document unless it is open. Returns what lets go of it. */
export function hold(key: string, name: string, user: User): () => void {
  const open = opened.get(key) ?? new OpenDocument(name, user);
  opened.set(key, open);
  open.users.add(user);
  return () => {
    open.users.delete(user);
    // StrictMode and hot reloading let go and take hold again at once.
    setTimeout(() => {
      if (open.users.size > 0 || opened.get(key) !== open) return;
      opened.delete(key);
      void open.close();
    });
  };
}

class OpenDocument {
  state = OPENING;
  readonly users = new Set<User>();
  readonly #firstUser: User;
  readonly #opening: Promise<void>;
  #stored: StoredDocument | undefined;
  #isClosed = false;

  constructor(name: string, user: User) {
    this.#firstUser = user;
    this.#opening = this.#open(name).catch((error) => {
      this.#set({ status: "failed" });
      this.#report(error);
    });
  }

  /** Edits that are on their way to the server get there first. Any others are sent when it is next opened. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#opening;
    const { connection } = this.state;
    if (connection?.status === "syncing") await new Promise((resolve) => connection.on("status", resolve));
    connection?.close();
    await this.#stored?.close().catch((error) => this.#report(error));
  }

  get #options(): UseDocumentOptions {
    const [user = this.#firstUser] = this.users;
    return user.options();
  }

  async #open(name: string): Promise<void> {
    const { url, initial, token, access, ...options } = this.#options;
    const onError = (error: unknown) => this.#report(error);
    // With a server, only it can tell whether the document is new.
    this.#stored = await openDocument(name, { ...options, onError, initial: url ? undefined : initial });
    const { doc } = this.#stored;
    if (this.#isClosed) return;
    if (!url) return this.#set({ doc, status: "local" });
    const latestToken = () => {
      const latest = this.#options.token ?? token!;
      return typeof latest === "function" ? latest() : latest;
    };
    const connection = connect(doc, documentUrl(url, name), { initial, access, token: token && latestToken });
    this.#follow(connection);
    this.#set({ doc, connection, status: connection.status, ...accessOf(connection) });
  }

  #follow(connection: Connection): void {
    connection.on("status", (status) => {
      const error = status === "synced" ? undefined : this.state.error;
      this.#set({ status, error });
    });
    connection.on("access", () => this.#set(accessOf(connection)));
    connection.on("error", (error) => this.#set({ error }));
  }

  #report(error: unknown): void {
    this.#set({ error: error as Error });
    (this.#options.onError ?? reportUncaught)(error);
  }

  #set(fields: Partial<DocumentState>): void {
    this.state = { ...this.state, ...fields };
    for (const user of this.users) user.onChange();
  }
}

function accessOf({ access, readOnly }: Connection): Partial<DocumentState> {
  return { access, readOnly };
}

/** Takes a document's address, or a server's. */
function documentUrl(url: string, name: string): string {
  const [, path = "", query = ""] = /^([^?]*?)\/?(\?.*)?$/s.exec(url)!;
  if (/\/\/.+\/docs\/[^/]+$/.test(path)) return path + query;
  return `${path.replace(/(\/\/.+)\/docs$/, "$1")}/docs/${encodeURIComponent(name)}${query}`;
}
