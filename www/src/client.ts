// Each pane is a client of its own, with its own replica, storage and socket. They meet only at the server.

import { type Connection, connect } from "varve/client";
import { deleteDocument, openDocument, type StoredDocument } from "varve/indexeddb";
import { showError } from "./notice.js";

/** Without a colour, a client gets one by its name. */
export type Role = { key: string; label: string; color?: string };

export const WRITER: Role = { key: "rich", label: "Entry" };
export const SECOND: Role = { key: "code", label: "Second client", color: "#0369a1" };

export interface Client {
  readonly role: Role;
  readonly stored: StoredDocument;
  readonly connection: Connection;
  /** The offline switch. It keeps its position through a reload. */
  isOnline: boolean;
  /** Sets the name on this client's edits and on its caret. */
  rename(name: string): void;
}

export function openReplica(entryId: string, role: Role): Promise<StoredDocument> {
  return openDocument(storageName(entryId, role), { onError: showError });
}

export async function deleteReplicas(entryId: string): Promise<void> {
  await Promise.all([WRITER, SECOND].map((role) => deleteDocument(storageName(entryId, role))));
}

export async function startClient(entryId: string, role: Role, name: string): Promise<Client> {
  const stored = await openReplica(entryId, role);
  const connection = connect(stored.doc, `${location.origin}/docs/${entryId}`);
  // The status already says when the server cannot be reached.
  connection.on("error", (error) => connection.status === "refused" && showError(error));

  const offlineKey = `varve-offline/${entryId}/${role.key}`;
  const client = {
    role,
    stored,
    connection,
    get isOnline() {
      return sessionStorage.getItem(offlineKey) === null;
    },
    set isOnline(isOnline) {
      if (isOnline) {
        sessionStorage.removeItem(offlineKey);
        connection.reconnect();
      } else {
        sessionStorage.setItem(offlineKey, "");
        connection.disconnect();
      }
    },
    rename(name: string) {
      stored.doc.author = name;
      connection.setPresence({ name, color: role.color });
    },
  };
  client.rename(name);
  if (!client.isOnline) connection.disconnect();
  return client;
}

function storageName(entryId: string, role: Role): string {
  return `journal/${entryId}/${role.key}`;
}
